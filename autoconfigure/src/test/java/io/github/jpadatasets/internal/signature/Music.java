package io.github.jpadatasets.internal.signature;

import java.util.Set;

import io.github.jpadatasets.DatasetModel;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;

/**
 * One application before and after {@code signatures/music/V2__artists.sql}.
 */
final class Music {

	static final Class<?>[] BEFORE = { Band.class, OldGenre.class, OldAlbum.class };

	static final Class<?>[] AFTER = { Artist.class, Genre.class, Album.class };

	enum OldFormat {

		CD, VINYL, TAPE

	}

	enum Format {

		VINYL, CD

	}

	@Entity(name = "Band")
	@DatasetModel("music.band")
	static class Band {

		@Id
		Long id;

		String name;

	}

	@Entity(name = "Genre")
	@DatasetModel("chinook.genre")
	static class OldGenre {

		@Id
		Long id;

		String title;

	}

	@Entity(name = "Album")
	@DatasetModel("chinook.album")
	static class OldAlbum {

		@Id
		Long id;

		String title;

		String notes;

		@Enumerated(EnumType.STRING)
		OldFormat format;

		OldStudio studio;

		@ManyToOne
		Band band;

		@ManyToMany
		@JoinTable(name = "album_genres", inverseJoinColumns = @JoinColumn(name = "genre_id"))
		Set<OldGenre> genres;

	}

	@Embeddable
	record OldStudio(String city) {
	}

	@Entity(name = "Artist")
	@DatasetModel("chinook.artist")
	static class Artist {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		String name;

	}

	@Entity(name = "Genre")
	@DatasetModel("chinook.genre")
	static class Genre {

		@Id
		Long id;

		String name;

	}

	@Entity(name = "Album")
	@DatasetModel("chinook.album")
	static class Album {

		@Id
		Long id;

		String title;

		String notes;

		@Enumerated(EnumType.STRING)
		Format format;

		Studio studio;

		Integer rating;

		Integer stock;

		String currency = "CHF";

		@ManyToOne
		Artist artist;

		@ManyToMany
		@JoinTable(name = "album_genres", inverseJoinColumns = @JoinColumn(name = "genre_id"))
		Set<Genre> genres;

	}

	@Embeddable
	record Studio(String town) {
	}

}
