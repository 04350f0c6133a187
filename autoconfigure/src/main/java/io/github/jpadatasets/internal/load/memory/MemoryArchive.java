package io.github.jpadatasets.internal.load.memory;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.signature.Renames;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

/**
 * The memory in a snapshot: one {@link MemoryEntry} a line. It is read in the transaction
 * of the snapshot's dump, and restored in that of its load.
 */
public final class MemoryArchive {

	private MemoryArchive() {
	}

	/** Hands over the entries of the rows that a dump selects. */
	public static void write(UnitSession session, List<DatasetSpec> dumped, Sink sink) {
		MemoryTable.find(session.database(), null).ifPresent((memory) -> {
			List<ResolvedSpec> specs = dumped.stream()
				.map((spec) -> ResolvedSpec.of(spec, session, ResolvedSpec::refuse))
				.toList();
			if (session.database().countUpTo(Sql.of(memory.where(memory.isOf(hierarchies(specs))).toString()), 1) > 0) {
				sink.open();
				SelectedEntries.forEach(memory, session, specs,
						(entry) -> sink.add((Json.write(entry.toPlain()) + "\n").getBytes(StandardCharsets.UTF_8)));
			}
		});
	}

	private static List<Hierarchy> hierarchies(List<ResolvedSpec> specs) {
		return specs.stream()
			.filter((spec) -> !spec.onlyCovers())
			.map((spec) -> spec.model().hierarchy())
			.distinct()
			.toList();
	}

	/** Replaces the entries of the rows that a restore is about to replace. */
	public static void restore(Source source, StagedDump dump, AssignedIds ids, LoadOptions options,
			LoadRecorder recorder, MemoryTable.@Nullable Journal journal) {
		Database database = dump.database();
		MemoryTable memory = MemoryTable.find(database, journal).orElse(null);
		List<Hierarchy> restored = hierarchies(dump.specs().specs());
		if (memory == null) {
			if (source.hasMemory() && !options.isDryRun()) {
				recorder.warn("What merges remembered is not restored, as the database has no table "
						+ Database.MERGE_TABLE + ". " + MemorySchema.advice(database));
			}
			return;
		}
		// Entries speak of the snapshot's ids.
		if (!source.hasMemory() || ids.maps()
			.values()
			.stream()
			.anyMatch((map) -> database.any(map.table() + " x where " + map.isRenumbered("x")))) {
			memory.clear(restored);
			return;
		}
		PendingEntries replaced = new PendingEntries(memory);
		SelectedEntries.forEach(memory, dump.session(), dump.specs().specs(), replaced::remove);
		replaced.apply();
		Set<String> labels = restored.stream().map((hierarchy) -> hierarchy.root().label()).collect(Collectors.toSet());
		PendingEntries brought = new PendingEntries(memory);
		try (BufferedReader lines = new BufferedReader(
				new InputStreamReader(source.openMemory(), StandardCharsets.UTF_8))) {
			lines.lines()
				.map((line) -> MemoryEntry.fromPlain(Json.parse(line)))
				.map((entry) -> entry.withModel(Renames.labelAfter(options.getRenames(), entry.model())))
				.filter((entry) -> labels.contains(entry.model()))
				.forEach((entry) -> brought.put(entry, 0));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		brought.takeSourceIds();
		brought.apply();
	}

	/**
	 * The output stream of a snapshot's dump, which takes the memory too.
	 */
	public interface Sink {

		/** Called if any of the dumped models has entries, selected or not. */
		void open();

		void add(byte[] line);

	}

	/**
	 * The resource of a snapshot's dump, which knows of the memory beside it.
	 */
	public interface Source {

		boolean hasMemory();

		InputStream openMemory() throws IOException;

	}

}
