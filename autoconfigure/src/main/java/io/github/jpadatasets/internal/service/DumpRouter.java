package io.github.jpadatasets.internal.service;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Cancellation;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpSource;
import io.github.jpadatasets.internal.format.DumpSpecs;
import io.github.jpadatasets.internal.format.JoinedDump;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.format.choice.load.LoadFormats;
import io.github.jpadatasets.internal.signature.Renames;
import io.github.jpadatasets.internal.spill.Replay;

import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;

/**
 * Finds the persistence unit of each dump of one load, from its labels.
 */
final class DumpRouter implements AutoCloseable {

	private final Units units;

	private final LoadOptions options;

	private final List<String> warnings;

	private final List<Replay> replays = new ArrayList<>();

	/**
	 * Prepares the search.
	 * @param warnings what the report of each dump should say
	 */
	DumpRouter(Units units, LoadOptions options, List<String> warnings) {
		this.warnings = warnings;
		this.units = units;
		this.options = options;
	}

	Routed route(Resource dump) {
		UnitTransactions given = this.units.given(this.options.getUnit());
		if (given != null) {
			return new Routed(dump, given, this.warnings);
		}
		if (dump instanceof JoinedDump) {
			return routeJoined(dump);
		}
		String source = LoadTransaction.nameOf(dump);
		try {
			return search(dump, source);
		}
		catch (IOException ex) {
			throw Failures.in(source, DumpSource.failure("", ex));
		}
		catch (CancellationException ex) {
			throw Failures.in(source, Failures.cancelled("load", ex));
		}
		catch (DatasetUsageException ex) {
			throw new DatasetUsageException(source + ": " + ex.getMessage(), ex);
		}
		catch (RuntimeException ex) {
			throw Failures.in(source, Failures.explain(ex, "load"));
		}
	}

	private Routed search(Resource dump, String source) throws IOException {
		String label = LoadFormats.labelOfSheet(dump, this.options.getCsv());
		if (label != null) {
			UnitSearch search = new UnitSearch(this.units);
			search.label(Renames.labelAfter(this.options.getRenames(), label));
			return routed(dump, search);
		}
		if (DumpSource.isRereadable(dump)) {
			return search(dump, dump);
		}
		Replay replay = new Replay(source, DumpSource.open(dump));
		this.replays.add(replay);
		return search(new InputStreamResource(replay.recording()), replay);
	}

	private Routed search(Resource start, Resource dump) {
		Set<String> unseen = new HashSet<>(this.units.labels());
		UnitSearch search = new UnitSearch(this.units);
		try (Cancellation cancellation = new Cancellation(this.options.getCancelWhen())) {
			DumpFormats.reader(start, this.units.all().get(0).limits()).read(new LabelScan((dumped) -> {
				cancellation.check();
				String label = Renames.labelAfter(this.options.getRenames(), dumped);
				if (unseen.remove(label)) {
					search.label(label);
				}
			}));
		}
		return routed(dump, search);
	}

	private Routed routed(Resource dump, UnitSearch search) {
		UnitSearch.Choice choice = search.choose("The dump");
		return new Routed(dump, choice.unit(),
				Stream.concat(this.warnings.stream(), choice.warnings().stream()).toList());
	}

	/**
	 * The file that leaves the least doubt decides. Another unit's model then fails the
	 * load.
	 */
	private Routed routeJoined(Resource dump) {
		Routed surest = JoinedDump.filesOf(dump)
			.stream()
			.filter((file) -> !DumpSource.givesBytesOnce(file))
			.map(this::route)
			.min(Comparator.comparingInt((routed) -> routed.warnings().size()))
			.orElseThrow();
		return new Routed(dump, surest.unit(), surest.warnings());
	}

	@Override
	public void close() {
		this.replays.forEach(Replay::close);
	}

	/**
	 * A dump that is ready to be loaded.
	 *
	 * @param dump gives the dump from its first byte
	 * @param unit where it belongs
	 * @param warnings what its report should say about that
	 */
	record Routed(Resource dump, UnitTransactions unit, List<String> warnings) {
	}

	/** Reads up to the specs, which cover every object, or all of a bare array. */
	private record LabelScan(Consumer<String> labels) implements DumpHandler {

		@Override
		public void specs(DumpSpecs specs) {
			specs.parsed().forEach((spec) -> this.labels.accept(spec.getModels().name()));
		}

		@Override
		public void object(DumpObject object) {
			this.labels.accept(object.model());
		}

		@Override
		public boolean stopsAtSpecs() {
			return true;
		}

	}

}
