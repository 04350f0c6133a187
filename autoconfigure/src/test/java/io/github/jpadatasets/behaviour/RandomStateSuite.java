package io.github.jpadatasets.behaviour;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.testsupport.JsonValues;
import io.github.jpadatasets.testsupport.atlas.Bureau;
import io.github.jpadatasets.testsupport.atlas.Chapter;
import io.github.jpadatasets.testsupport.atlas.Editor;
import io.github.jpadatasets.testsupport.atlas.Guide;
import io.github.jpadatasets.testsupport.atlas.Place;
import io.github.jpadatasets.testsupport.atlas.Region;
import io.github.jpadatasets.testsupport.atlas.Topic;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Loads between random states, with specs and objects in random order. The seeds are
 * fixed; {@code -Drandom.states=N} tries more of them.
 */
abstract class RandomStateSuite extends AtlasSuite {

	static IntStream seeds() {
		return IntStream.range(0, Integer.getInteger("random.states", 20));
	}

	@ParameterizedTest
	@MethodSource("seeds")
	void loadingOneStateOverAnotherGivesItAndReportsTheDifference(int seed) {
		Random random = random(seed);
		this.tables.replaceAll(RandomAtlas.create(random));
		Object source = this.tables.snapshot();
		String dump = dumpOf(DatasetSpec.ofApp("atlas").deleteMissing());
		this.tables.replaceAll(RandomAtlas.create(random));
		Map<String, Object> before = objectsByRow(dumpOf("atlas"));
		Map<String, Object> after = objectsByRow(dump);

		List<RowChange> changes = new ArrayList<>();
		LoadReport.Counts total = load(shuffled(dump, random), DEFAULTS.changeListener(changes::add).noCascade())
			.total();
		assertThat(this.tables.snapshot()).isEqualTo(source);
		long kept = before.keySet().stream().filter(after::containsKey).count();
		long equal = before.entrySet().stream().filter(after.entrySet()::contains).count();
		assertThat(List.of(total.inserted(), total.updated(), total.unchanged(), total.deleted() + total.cascaded(),
				total.nulled()))
			.containsExactly(after.size() - kept, kept - equal, equal, before.size() - kept, 0L);
		assertThat(changes).hasSize((int) (after.size() + before.size() - kept - equal));
	}

	@ParameterizedTest
	@MethodSource("seeds")
	void aPartialLoadStoresEveryDumpedObjectAndReportsEveryLostRowOrChangesNothing(int seed) {
		Random random = random(seed);
		Map<String, List<Map<String, Object>>> source = RandomAtlas.create(random);
		this.tables.replaceAll(source);
		String dump = dumpOf(Stream
			.of(Region.class, Bureau.class, Editor.class, Topic.class, Guide.class, Chapter.class, Place.class)
			.filter((model) -> random.nextBoolean())
			.map((model) -> DatasetSpec.of(model).filter("pk__gte", 1 + random.nextInt(3)).deleteMissing())
			.toArray(DatasetSpec[]::new));
		Map<String, List<Map<String, Object>>> target = RandomAtlas.create(random);
		target.remove("atlas_contract");
		this.tables.replaceAll(target);
		Object stored = this.tables.snapshot();
		Map<String, Object> before = objectsByRow(dumpOf("atlas"));

		List<RowChange> changes = new ArrayList<>();
		try {
			load(shuffled(dump, random), DEFAULTS.changeListener(changes::add));
		}
		catch (DatasetException ex) {
			assertThat(ex.getModel()).as(ex.getMessage()).isNotNull();
			assertThat(ex.getKey()).as(ex.getMessage()).isNotNull();
			assertThat(this.tables.snapshot()).isEqualTo(stored);
			return;
		}
		Map<String, Object> after = objectsByRow(dumpOf("atlas"));
		assertThat(after.entrySet()).containsAll(objectsByRow(dump).entrySet());
		assertThat(changes)
			.filteredOn((change) -> change.kind() == RowChange.Kind.DELETED || change.kind() == RowChange.Kind.CASCADED)
			.extracting((change) -> row(change.model(), change.key()))
			.containsExactlyInAnyOrderElementsOf(
					before.keySet().stream().filter((row) -> !after.containsKey(row)).toList());
	}

	/** Neighbouring seeds would give a {@link Random} nearly the same first values. */
	private static Random random(int seed) {
		return new Random(new SplittableRandom(seed).nextLong());
	}

	private static String shuffled(String dump, Random random) {
		Map<String, Object> content = JsonValues.object(JsonValues.parse(dump));
		Collections.shuffle(JsonValues.objects(content.get("specs")), random);
		Collections.shuffle(JsonValues.objects(content.get("objects")), random);
		return JsonValues.write(content);
	}

	private static Map<String, Object> objectsByRow(String dump) {
		Map<String, Object> objects = new HashMap<>();
		JsonValues.objectsOf(dump).forEach((object) -> objects.put(row(object.get("model"), object.get("pk")), object));
		return objects;
	}

	private static String row(Object label, Object key) {
		return (label.equals("atlas.museum") ? "atlas.place" : label) + " " + key;
	}

}
