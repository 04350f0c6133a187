package io.github.jpadatasets.internal.service;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpSource;
import io.github.jpadatasets.internal.format.DumpSpecs;
import io.github.jpadatasets.internal.format.JoinedDump;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.signature.DumpRenamer;
import io.github.jpadatasets.internal.signature.RenamedValues;
import io.github.jpadatasets.internal.signature.Renames;
import io.github.jpadatasets.internal.support.Runs;
import io.github.jpadatasets.internal.value.UsedNames;

import org.springframework.core.io.Resource;

/**
 * Joins the fixtures of one load that share names, with the files between them, so that
 * the order holds. Of a file in another shape it reads only the start.
 */
final class SharedNames {

	private final Units units;

	private final LoadOptions options;

	SharedNames(Units units, LoadOptions options) {
		this.units = units;
		this.options = options;
	}

	List<Resource> join(List<? extends Resource> dumps) {
		Set<String> names = new HashSet<>();
		if (dumps.size() > 1) {
			dumps.forEach((dump) -> scan(dump, (row) -> Optional.ofNullable(row.name()).ifPresent(names::add)));
		}
		if (names.isEmpty()) {
			return List.copyOf(dumps);
		}
		List<Scanned> files = dumps.stream().map((dump) -> new Scanned(dump, namesIn(dump, names))).toList();
		return Runs.of(files, (one, other) -> one.names().areSharedWith(other.names()))
			.stream()
			.map((run) -> (run.size() == 1) ? run.get(0).dump()
					: new JoinedDump(run.stream()
						.flatMap((file) -> JoinedDump.filesOf(file.dump()).stream())
						.map((file) -> new JoinedDump.Part(LoadTransaction.nameOf(file), file))
						.toList(), false))
			.toList();
	}

	private UsedNames namesIn(Resource dump, Set<String> names) {
		UsedNames used = new UsedNames(names::contains);
		List<UnitTransactions> candidates = (this.options.getUnit() != null)
				? List.of(this.units.named(this.options.getUnit())) : this.units.all();
		for (UnitTransactions unit : candidates) {
			Models models = unit.unit().models();
			DumpRenamer renamer = new DumpRenamer(new Renames(this.options.getRenames(), models),
					new RenamedValues(Map.of(), models));
			scan(dump, (written) -> {
				DumpObject row = renamer.apply(written);
				Optional.ofNullable(models.find(row.model())).ifPresent((model) -> used.add(model, row));
			});
		}
		return used;
	}

	private void scan(Resource dump, Consumer<DumpObject> rows) {
		if (dump instanceof JoinedDump || DumpSource.givesBytesOnce(dump)) {
			return;
		}
		BooleanSupplier cancelled = Objects.requireNonNullElse(this.options.getCancelWhen(), () -> false);
		try {
			DumpFormats.reader(dump, this.units.all().get(0).limits()).read(new DumpHandler() {

				@Override
				public void specs(DumpSpecs specs) {
				}

				@Override
				public void object(DumpObject object) {
					if (object.origin() == null || !object.origin().standalone() || cancelled.getAsBoolean()) {
						throw new CancellationException();
					}
					rows.accept(object);
				}

			});
		}
		catch (CancellationException | DatasetException ex) {
			// It is no fixture, or its load will say what is wrong.
		}
	}

	private record Scanned(Resource dump, UsedNames names) {
	}

}
