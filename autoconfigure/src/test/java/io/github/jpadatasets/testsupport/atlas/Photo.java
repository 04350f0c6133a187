package io.github.jpadatasets.testsupport.atlas;

import java.util.UUID;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@Table(name = "atlas_photo")
public class Photo {

	@Id
	@GeneratedValue
	public UUID id;

	@Column(nullable = false, length = 100)
	public String caption;

	@ManyToOne(fetch = FetchType.LAZY, optional = false)
	public Guide guide;

}
