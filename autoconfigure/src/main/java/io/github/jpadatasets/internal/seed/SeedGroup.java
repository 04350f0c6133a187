package io.github.jpadatasets.internal.seed;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.fixture.PlainDump;
import io.github.jpadatasets.internal.fixture.PlainObject;
import io.github.jpadatasets.internal.format.DumpFlags;
import io.github.jpadatasets.internal.format.JoinedDump;
import io.github.jpadatasets.internal.support.Runs;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Neighbouring seed files that load as one dump. Files that set the same row, or whose
 * deletions reach each other's models, would undo each other at every start if they
 * loaded one by one. As one dump, the later value wins before anything is written. And
 * only within one dump do references follow a row that is matched by a natural key.
 * <p>
 * For example, {@code 1.json} calls genre 1 "Jazz" and {@code 3.json} calls it "Soul".
 * Files 1 to 3 form one group, which stores "Soul" once and changes nothing at the next
 * start.
 *
 * @param files the files, in order
 */
record SeedGroup(List<SeedFile> files) {

	static List<SeedGroup> of(List<SeedFile> files) {
		return Runs
			.of(files,
					(earlier, later) -> earlier.overlaps(later) || earlier.sharesNamesWith(later)
							|| later.refersToMatchedRowOf(earlier))
			.stream()
			.map(SeedGroup::new)
			.toList();
	}

	String name() {
		return this.files.stream().map((file) -> file.dump().name()).collect(Collectors.joining(" + "));
	}

	/** Returns what to load for this group. */
	List<Resource> dumps() {
		if (this.files.size() > 1) {
			checkKeys();
		}
		// JSON has no way to say what names, scalars and lines do.
		if (this.files.size() == 1 || this.files.stream().anyMatch(SeedFile::isWrittenByHand)) {
			return List.of(new JoinedDump(this.files.stream().map(this::partOf).toList(), true));
		}
		List<Resource> dumps = new ArrayList<>();
		for (SeedFile file : this.files) {
			// A signature speaks of its own file, so it is judged in a dump without rows.
			PlainDump dump = file.dump();
			if (!dump.extras().isEmpty()) {
				dumps.add(PlainDump.compose(dump.name(), dump.extras(),
						dump.labels().stream().map((label) -> Map.of("model", label)).toList(), List.of()));
			}
		}
		Resource whole = PlainDump.compose(name(), sharedEntries(),
				this.files.stream().flatMap((file) -> file.dump().plainSpecs().stream()).distinct().toList(),
				objects());
		dumps.add(new JoinedDump(List.of(new JoinedDump.Part(name(), whole)), true));
		return dumps;
	}

	/** One dump has one reading of its times. */
	private Map<String, @Nullable Object> sharedEntries() {
		List<@Nullable Object> readings = this.files.stream()
			.<@Nullable Object>map((file) -> file.dump().extras().get(DumpFlags.DATETIMES))
			.distinct()
			.toList();
		if (readings.size() > 1) {
			throw new SeedException(name(),
					"These files share rows, references or deletions, so they load as one dump. They differ in \"datetimes\".",
					"Give all of these files the same \"datetimes\".", null);
		}
		return (readings.get(0) != null) ? Collections.singletonMap(DumpFlags.DATETIMES, readings.get(0)) : Map.of();
	}

	private List<PlainObject> objects() {
		return this.files.stream()
			.flatMap((file) -> file.objects().stream().filter((object) -> keeps(file, object)))
			.toList();
	}

	private boolean keeps(SeedFile file, PlainObject object) {
		return this.files.subList(this.files.indexOf(file) + 1, this.files.size())
			.stream()
			.noneMatch((later) -> later.drops(object, file.rowOf(object)));
	}

	private JoinedDump.Part partOf(SeedFile file) {
		return new JoinedDump.Part(file.dump().name(), file.dump().file(),
				(object) -> keeps(file, new PlainObject(object)));
	}

	/** Under a natural key, "pk" means nothing outside its file; in one dump it would. */
	private void checkKeys() {
		Map<List<String>, SeedFile.Row> rows = new HashMap<>();
		Map<SeedFile.Row, String> keys = new HashMap<>();

		for (SeedFile file : this.files) {
			for (PlainObject object : file.objects().stream().filter((each) -> each.source().hasId()).toList()) {
				SeedFile.Row row = file.rowOf(object);
				if (!rows.computeIfAbsent(List.of(row.family(), object.key()), (key) -> row).equals(row)
						|| !keys.computeIfAbsent(row, (key) -> object.key()).equals(object.key())) {
					throw new SeedException(name(),
							"These files share rows, references or deletions, so they load as one dump. They disagree on which row "
									+ object.label() + " " + Texts.shorten(object.key()) + " of " + file.dump().name()
									+ " is.",
							"Give each row of " + row.family()
									+ " the same \"pk\" and natural key in all of these files.",
							null);
				}
			}
		}
	}

	/** Returns the files that a failure of this group concerns. */
	String blame(DatasetException failure) {
		String model = failure.getModel();
		Object key = failure.getKey();
		List<SeedFile> concerned = this.files.stream()
			.filter((file) -> model != null && ((key != null) ? file.holds(model, key)
					: file.dump().labels().contains(model.toLowerCase(Locale.ROOT))))
			.toList();
		return concerned.isEmpty() ? name() : new SeedGroup(concerned).name();
	}

}
