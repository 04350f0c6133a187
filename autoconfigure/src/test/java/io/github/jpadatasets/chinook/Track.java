package io.github.jpadatasets.chinook;

import java.math.BigDecimal;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@Table(name = "chinook_track")
public class Track {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@Column(nullable = false, length = 200)
	public String name;

	@ManyToOne(fetch = FetchType.LAZY)
	public Album album;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	public MediaType mediaType;

	@ManyToOne(fetch = FetchType.LAZY)
	public Genre genre;

	public String composer;

	public int milliseconds;

	public Integer bytes;

	@Column(nullable = false, precision = 10, scale = 2)
	public BigDecimal unitPrice;

}
