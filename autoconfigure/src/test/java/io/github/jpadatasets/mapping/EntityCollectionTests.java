package io.github.jpadatasets.mapping;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.OrderColumn;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class EntityCollectionTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		Song one = rows.add(new Song(), "one");
		Song two = rows.add(new Song(), "two");
		Playlist other = rows.add(new Playlist(), "other");
		Playlist mix = rows.add(new Playlist(), "mix", (row) -> {
			row.liked.addAll(List.of(two, one));
			row.played.addAll(List.of(two, one, two));
			row.queue.addAll(List.of(two, one, two));
			row.byMood.putAll(Map.of("sad", one, "glad", two));
			row.byName.put(one.name, one);
			row.stars.put(two, 5);
			row.remixes.put(one, two);
			row.cues.addAll(List.of(new Cue(two, 30), new Cue(null, 1), new Cue(one, null)));
			row.similar.add(other);
		});
		other.similar.addAll(List.of(mix, other));
	}

	@Override
	void drift(Rows rows) {
		Song added = rows.add(new Song(), "added");
		Song one = rows.get(Song.class, "one");
		Playlist mix = rows.get(Playlist.class, "mix");
		mix.liked.remove(one);
		mix.liked.add(added);
		mix.played.add(one);
		Collections.swap(mix.queue, 0, 1);
		mix.byMood.put("sad", added);
		mix.stars.put(added, 1);
		mix.remixes.put(one, added);
		mix.cues.set(0, new Cue(added, 30));
		mix.similar.clear();
		rows.remove(Playlist.class, "other");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void copyKeepsLinksToRowsOutsideTheDump() {
		assertCopies(DatasetSpec.of(Playlist.class).saveAsNew());
	}

	@Test
	void elementsAreKeys() {
		assertDumped("mix", """
				'liked': [ONE, TWO], 'played': [ONE, TWO, TWO], 'queue': [TWO, ONE, TWO],
				'by_mood': {'glad': TWO, 'sad': ONE}, 'stars': [[TWO, 5]], 'remixes': [[ONE, TWO]]
				""".replace("ONE", key("one")).replace("TWO", key("two")));
		assertThat(dumpedFields("one")).containsOnlyKeys("name");
	}

	@Test
	void linkInsideAnElementMustLeadToARow() {
		assertThat(refusalOf(
				Dumps.of(Dumps.spec("playlist"), Dumps.object("playlist", 1, "'cues': [{'song': 404, 'start': 1}]"))))
			.hasMessageContainingAll("mapping.playlist", "cues", "404");
	}

	@Test
	void skippedLinkLeavesNoHoleInAList() {
		loadSource();
		load(Dumps.of("{'model': 'mapping.playlist', 'ignore_missing_m2m': ['queue']}",
				Dumps.object("playlist", key("mix"), "'queue': [404, " + key("one") + "]")));
		assertThat(query("select queue_order, queue_id from queue")).containsExactly("0 " + key("one"));
	}

	@Entity(name = "Song")
	static class Song extends Named {

		@ManyToMany(mappedBy = "liked")
		Set<Playlist> likedIn = new HashSet<>();

	}

	@Embeddable
	record Cue(@ManyToOne Song song, Integer start) {
	}

	@Entity(name = "Playlist")
	static class Playlist extends Named {

		@ManyToMany
		@JoinTable(name = "liked")
		Set<Song> liked = new HashSet<>();

		@ManyToMany
		@JoinTable(name = "played")
		List<Song> played = new ArrayList<>();

		@ManyToMany
		@JoinTable(name = "queue")
		@OrderColumn
		List<Song> queue = new ArrayList<>();

		@ManyToMany
		@JoinTable(name = "by_mood")
		Map<String, Song> byMood = new HashMap<>();

		@ManyToMany
		@JoinTable(name = "by_name")
		@MapKey(name = "name")
		Map<String, Song> byName = new HashMap<>();

		@ElementCollection
		Map<Song, Integer> stars = new HashMap<>();

		@ManyToMany
		@JoinTable(name = "remixes")
		Map<Song, Song> remixes = new HashMap<>();

		@ElementCollection
		@OrderColumn
		List<Cue> cues = new ArrayList<>();

		@ManyToMany
		@JoinTable(name = "related")
		Set<Playlist> similar = new HashSet<>();

	}

}
