package io.github.jpadatasets.internal.service;

import java.io.OutputStream;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.dump.Contents;
import io.github.jpadatasets.internal.dump.Dumper;
import io.github.jpadatasets.internal.dump.check.DumpLocks;
import io.github.jpadatasets.internal.dump.check.UnmatchedArguments;
import io.github.jpadatasets.internal.load.memory.MemoryArchive;
import io.github.jpadatasets.internal.masking.MaskingPolicy;
import io.github.jpadatasets.internal.owned.Ownership;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.DumpTables;
import io.github.jpadatasets.internal.spec.Exclusion;
import io.github.jpadatasets.internal.spec.SpecTables;
import io.github.jpadatasets.internal.spill.Spill;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.tables.LeftOutTables;
import io.github.jpadatasets.internal.value.ObjectMappers;
import org.jspecify.annotations.Nullable;

/**
 * Runs one dump in a transaction in which its tables are locked.
 * <p>
 * The locks must come before the first query, which fixes the point in time. But a
 * dataset's function may itself query before it tells its specs. Its tables are locked
 * afterwards, and if one was rewritten in between, the dump starts over with those locks
 * first. Nothing has been written by then. The same holds for the tables of owned rows.
 */
final class DumpTransaction {

	private final UnitSearch.Choice choice;

	private final Request request;

	private final DumpOptions options;

	private final MaskingPolicy masking;

	private final Monitor.Tags tags;

	private final Set<String> tables = new TreeSet<>();

	private boolean startedOver;

	DumpTransaction(UnitSearch.Choice choice, Request request, DumpOptions options, MaskingPolicy masking,
			Monitor.Tags tags) {
		this.choice = choice;
		this.request = request;
		this.options = options;
		this.masking = masking;
		this.tags = tags;
	}

	DumpReport dump(OutputStream out, @Nullable Replica replica) {
		Optional<DumpReport> report = this.choice.unit()
			.dump(this.options.getCancelWhen(), replica, (session, joined) -> this.masking.discreetly(this.options,
					session.models(), () -> attempt(session, joined, out)));
		this.startedOver = true;
		return report.orElseGet(() -> dump(out, replica));
	}

	/** Returns nothing if the dump has to start over. */
	private Optional<DumpReport> attempt(UnitSession session, boolean joined, OutputStream out) {
		Exclusion exclusion = Exclusion.of(this.options.getExclude(), session.models());
		DumpLocks locks = new DumpLocks(session.database());
		this.tables
			.addAll(DumpTables.of(this.request.knownSpecs().apply(session), this.options, exclusion, session.models()));
		locks.lock(this.tables);

		List<DatasetNames.Resolved> datasets = this.request.resolver().apply(session, exclusion);
		datasets.stream().map(DatasetNames.Resolved::name).filter(Objects::nonNull).forEach(this.tags::addDataset);
		if (this.options.isMaskStrictly()) {
			this.masking.refuseGuesses(datasets.stream().flatMap((dataset) -> dataset.specs().stream()).toList(),
					datasets.stream().flatMap((dataset) -> dataset.reached().stream()).toList(), session);
		}
		Ownership ownership = Ownership.of(new Narrowing(this.options, session).specsOf(datasets), this.options,
				exclusion, session, this.masking.masks(this.options));
		List<DatasetSpec> specs = ownership.specs();
		Set<String> needed = DumpTables.of(specs, this.options, exclusion, session.models());
		this.tables.addAll(needed);
		if (locks.lock(needed) && !joined && !this.startedOver && !locks.areIntact()) {
			return Optional.empty();
		}
		locks.requireIntact();

		// A mapper holds for the whole dump: a row that two datasets select must not be
		// written once without it.
		ObjectMappers mappers = new ObjectMappers(Stream
			.concat(datasets.stream().map(DatasetNames.Resolved::mappers).distinct(),
					Stream.of(this.options.getMappers()))
			.toList(), session.models());
		try (Spill spill = new Spill()) {
			boolean follows = this.options.isFollow() || specs.stream().anyMatch(DatasetSpec::isFollow);
			Contents contents = new Contents(session, ownership,
					follows ? this.options.stopAt(exclusion.labels()) : this.options, this.choice.unit().naturalKeys(),
					spill);
			if (out instanceof MemoryArchive.Sink snapshot && !this.masking.masks(this.options)) {
				MemoryArchive.write(session, contents.specs(), snapshot);
			}
			Dumper dumper = new Dumper(session, contents, mappers, this.masking, this.options);
			return Optional
				.of(dumper.dump(out, this.options.isSignature() ? session.schema().sign(contents.specs()) : Map.of(),
						warnings(session, joined, datasets, specs, needed), locks));
		}
	}

	private List<String> warnings(UnitSession session, boolean joined, List<DatasetNames.Resolved> datasets,
			List<DatasetSpec> specs, Set<String> read) {
		List<String> warnings = new ArrayList<>(this.choice.warnings());
		if (joined && session.database().isolation() < Connection.TRANSACTION_REPEATABLE_READ) {
			warnings.add("The dump joined a transaction below repeatable read, so it may not show one point in time.");
		}
		List<String> limited = SpecTables.limitedByPolicies(read, session.database());
		if (!limited.isEmpty()) {
			warnings.add("Row-level security limits what this role sees of " + Texts.list(limited)
					+ ", so the dump may lack rows. To dump them all, use a role that no policy limits.");
		}
		if (specs.stream().anyMatch(DatasetSpec::isOwned) || this.request.knownSpecs()
			.apply(session)
			.stream()
			.anyMatch((spec) -> spec.getModels().kind() == ModelSelector.Kind.ALL)) {
			warnings.addAll(LeftOutTables.warnings("The dump lacks", read, session));
		}
		UnmatchedArguments arguments = new UnmatchedArguments(session, this.masking.masks(this.options));
		datasets.forEach((dataset) -> arguments.find(String.valueOf(dataset.name()), dataset.argumentUses())
			.ifPresent(warnings::add));
		return warnings;
	}

	/**
	 * What is to be dumped.
	 *
	 * @param knownSpecs gives those specs that can be told without a query
	 * @param resolver gives them all
	 */
	record Request(Function<UnitSession, List<DatasetSpec>> knownSpecs,
			BiFunction<UnitSession, Exclusion, List<DatasetNames.Resolved>> resolver) {
	}

}
