package io.github.jpadatasets.mapping;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PrimaryKeyJoinColumn;
import org.hibernate.annotations.SQLRestriction;
import org.junit.jupiter.api.Test;

/**
 * Join columns that both ends, or several collections, map.
 */
class SharedColumnTests extends RoundTripSuite {

	@Override
	boolean hibernateLoadsEveryLink() {
		return false;
	}

	@Override
	void fill(Rows rows) {
		Album album = rows.add(new Album(), "album");
		for (String name : List.of("b", "a")) {
			album.tracks.add(0, rows.add(new Track(), name, (row) -> row.album = album));
		}
		rows.add(new Crate(), "crate", (row) -> row.bottles.add(new Bottle()));
		Login login = rows.add(new Login(), "login");
		rows.add(new Avatar(), (row) -> {
			row.id = login.id;
			row.login = login;
			row.name = "avatar";
		});
		rows.add(new Login(), "faceless");
		Forum forum = rows.add(new Forum(), "forum");
		forum.pinned.add(rows.add(new Message(), "pinned", (row) -> row.pinned = true));
		forum.others.add(rows.add(new Message(), "other"));
		Poster poster = rows.add(new Poster(), "poster");
		poster.captions.put("en", rows.add(new Caption(), "caption", (row) -> row.poster = poster));
		rows.sql("update caption set language = 'en'");
	}

	@Override
	void drift(Rows rows) {
		Album album = rows.add(new Album(), "new");
		album.tracks.add(rows.add(new Track(), "c", (row) -> row.album = album));
		rows.sql("update track set tracks_order = 1 - tracks_order where name <> 'c'");
		Crate crate = rows.get(Crate.class, "crate");
		crate.bottles.clear();
		crate.bottles.add(new Bottle());
		rows.sql("delete from avatar");
		rows.add(new Login(), "new");
		rows.get(Forum.class, "forum").others.add(rows.add(new Message(), "reply"));
		rows.sql("update caption set language = 'de'");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Entity(name = "Album")
	static class Album extends Named {

		@OneToMany
		@JoinColumn(name = "album_id")
		@OrderColumn
		List<Track> tracks = new ArrayList<>();

	}

	@Entity(name = "Track")
	static class Track extends Named {

		@ManyToOne(optional = false)
		@JoinColumn(name = "album_id")
		Album album;

	}

	@Entity(name = "Crate")
	static class Crate extends Named {

		@OneToMany(cascade = CascadeType.ALL, orphanRemoval = true)
		@JoinColumn(name = "crate_id", nullable = false)
		Set<Bottle> bottles = new HashSet<>();

	}

	@Entity(name = "Bottle")
	static class Bottle extends Named {

		@ManyToOne
		@JoinColumn(name = "crate_id", insertable = false, updatable = false)
		Crate crate;

	}

	@Entity(name = "Login")
	static class Login extends Named {

		@OneToOne
		@PrimaryKeyJoinColumn
		Avatar avatar;

	}

	@Entity(name = "Avatar")
	static class Avatar {

		@Id
		Long id;

		String name;

		@OneToOne(optional = false)
		@PrimaryKeyJoinColumn
		Login login;

	}

	@Entity(name = "Forum")
	static class Forum extends Named {

		@OneToMany
		@JoinColumn(name = "forum_id")
		@SQLRestriction("pinned")
		Set<Message> pinned = new HashSet<>();

		@OneToMany
		@JoinColumn(name = "forum_id")
		@SQLRestriction("not pinned")
		Set<Message> others = new HashSet<>();

	}

	@Entity(name = "Message")
	static class Message extends Named {

		boolean pinned;

	}

	@Entity(name = "Poster")
	static class Poster extends Named {

		@OneToMany(mappedBy = "poster")
		@MapKeyColumn(name = "language", nullable = true)
		Map<String, Caption> captions = new HashMap<>();

		@OneToMany(mappedBy = "poster")
		@MapKey(name = "name")
		Map<String, Caption> byName = new HashMap<>();

	}

	@Entity(name = "Caption")
	static class Caption extends Named {

		@ManyToOne
		Poster poster;

	}

}
