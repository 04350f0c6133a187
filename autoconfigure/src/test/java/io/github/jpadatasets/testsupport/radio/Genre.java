package io.github.jpadatasets.testsupport.radio;

import java.time.Instant;

import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;

@Entity
public class Genre {

	@Id
	@GeneratedValue(strategy = GenerationType.IDENTITY)
	public Long id;

	@Column(nullable = false, unique = true, length = 40)
	public String name;

	@Version
	public int version;

	@Column(nullable = false)
	public Instant updatedAt;

	@Embedded
	public Review review;

	@ManyToOne(fetch = FetchType.LAZY)
	public Song anthem;

	public static Genre named(String name) {
		Genre genre = new Genre();
		genre.name = name;
		genre.updatedAt = Instant.now();
		return genre;
	}

	@Embeddable
	public record Review(String reviewer, Integer stars) {
	}

}
