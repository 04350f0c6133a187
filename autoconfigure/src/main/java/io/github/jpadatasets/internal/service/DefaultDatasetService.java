package io.github.jpadatasets.internal.service;

import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetLoadedEvent;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DeleteOptions;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MaskingSuggestions;
import io.github.jpadatasets.internal.expected.RowComparison;
import io.github.jpadatasets.internal.expected.WrittenForms;
import io.github.jpadatasets.internal.load.report.LoadWarnings;
import io.github.jpadatasets.internal.masking.MaskingPolicy;
import io.github.jpadatasets.internal.masking.suggest.Suggestions;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.owned.Ownership;
import io.github.jpadatasets.internal.spec.Exclusion;
import io.github.jpadatasets.internal.spec.SpecExpander;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationEventPublisher;
import org.springframework.core.io.Resource;

/**
 * The {@link DatasetService} of all persistence units. Each dump and load works in one of
 * them.
 */
public final class DefaultDatasetService implements DatasetService {

	private static final Log LOGGER = LogFactory.getLog(DefaultDatasetService.class);

	private final Units units;

	private final DatasetRegistry registry;

	private final LoadPolicy policy;

	private final MaskingPolicy masking;

	private final ApplicationEventPublisher events;

	private final Monitor monitor;

	private final @Nullable Replica replica;

	public DefaultDatasetService(Units units, DatasetRegistry registry, LoadPolicy policy, MaskingPolicy masking,
			ApplicationEventPublisher events, Monitor monitor, @Nullable Replica replica) {
		this.units = units;
		this.registry = registry;
		this.policy = policy;
		this.masking = masking;
		this.events = events;
		this.monitor = monitor;
		this.replica = replica;
	}

	@Override
	public DumpReport dumpDatasets(List<String> datasets, OutputStream out, DumpOptions options) {
		return dump(out, options, (search) -> search.datasets(this.registry, datasets),
				new DumpTransaction.Request(
						(session) -> datasets.stream()
							.flatMap((name) -> new DatasetNames(this.registry, session).knownSpecs(name).stream())
							.toList(),
						(session, exclusion) -> datasets.stream()
							.map((name) -> new DatasetNames(this.registry, session).resolve(name,
									options.isDeleteMissing(), exclusion))
							.toList()));
	}

	@Override
	public DumpReport dumpDatasets(List<String> datasets, Path file, DumpOptions options) {
		return DumpFile.write(file, (out) -> dumpDatasets(datasets, out, options));
	}

	@Override
	public DumpReport dump(List<DatasetSpec> specs, OutputStream out, DumpOptions options) {
		List<DatasetSpec> wanted = options.isDeleteMissing() ? specs.stream().map(DatasetSpec::deleteMissing).toList()
				: specs;
		return dump(out, options, (search) -> search.specs(specs),
				new DumpTransaction.Request((session) -> specs,
						(session,
								exclusion) -> List.of(new DatasetNames.Resolved(null,
										new SpecExpander(session, exclusion).expand(wanted, null, List.of()), Map.of(),
										List.of(), false))));
	}

	@Override
	public DumpReport dump(List<DatasetSpec> specs, Path file, DumpOptions options) {
		return DumpFile.write(file, (out) -> dump(specs, out, options));
	}

	private DumpReport dump(OutputStream out, DumpOptions options, UnaryOperator<UnitSearch> models,
			DumpTransaction.Request request) {
		Monitor.Tags tags = new Monitor.Tags();
		return this.monitor.dump(tags, () -> {
			UnitSearch.Choice choice = this.units.choose(options.getUnit(), "The dump", models);
			tags.addUnit(choice.unit().name());
			boolean replicated = !options.isFromPrimary()
					&& (this.units.isSingle() || choice.unit().unit().identity().primary());
			return new DumpTransaction(choice, request, options, this.masking, tags).dump(out,
					replicated ? this.replica : null);
		});
	}

	@Override
	public MaskingSuggestions suggestMasking() {
		return Suggestions.join(this.units.all().stream().map(this::suggestMasking).toList());
	}

	@Override
	public MaskingSuggestions suggestMasking(String unit) {
		return suggestMasking(this.units.named(unit));
	}

	private Suggestions suggestMasking(UnitTransactions unit) {
		return unit.read("search for personal data", null, (session, joined) -> this.masking
			.discreetly(DumpOptions.defaults().mask(), session.models(), () -> this.masking.suggest(session)));
	}

	@Override
	public List<LoadReport> load(List<? extends Resource> dumps, LoadOptions options) {
		LoadOptions complete = this.policy.complete(options);
		try (DumpRouter router = new DumpRouter(this.units, complete, this.policy.unknown().others())) {
			return new LoadRequest(router, complete,
					(unit) -> new LoadTransaction(unit, complete, this.policy.allowedModels(options),
							(report) -> publish(unit, report)),
					this.monitor, this.policy.memorySchema())
				.load(joinByNames(dumps, options));
		}
	}

	@Override
	public List<Resource> joinByNames(List<? extends Resource> dumps, LoadOptions options) {
		return new SharedNames(this.units, this.policy.withRenames(options)).join(dumps);
	}

	@Override
	public LoadReport copy(List<DatasetSpec> specs, LoadOptions options) {
		LoadOptions complete = this.policy.withoutRenames(options);
		if (specs.stream().anyMatch(DatasetSpec::isFollow)) {
			throw new DatasetUsageException("A copy cannot follow references, as it shares the rows that they lead to."
					+ " To copy the rows below the selected ones, use DatasetSpec.owned.");
		}
		UnitSearch.Choice choice = this.units.choose(options.getUnit(), "The copy", (search) -> search.specs(specs));
		DumpOptions reading = DumpOptions.defaults().saveAsNew().unmasked().fromPrimary().unit(choice.unit().name());
		BooleanSupplier cancelled = options.getCancelWhen();
		try (TemporaryDump dump = new TemporaryDump("the copy")) {
			DumpReport dumped = dump
				.write((out) -> dump(specs, out, (cancelled != null) ? reading.cancelWhen(cancelled) : reading));
			if (dumped.objects() == 0) {
				throw new DatasetException(Reason.BAD_REQUEST, "No row is selected, so nothing was copied.");
			}
			List<String> warnings = new ArrayList<>(dumped.warnings());
			warnings.addAll(Ownership.warningsOf(dumped.unwalked()));
			return write(choice, complete, options,
					(transaction) -> transaction
						.load(List.of(new DumpRouter.Routed(dump, choice.unit(), warnings)), false)
						.get(0));
		}
	}

	@Override
	public LoadReport deleteDatasets(List<String> datasets, DeleteOptions options) {
		return delete((search) -> search.datasets(this.registry, datasets),
				new Deletion(String.join(" ", datasets), options,
						(session) -> datasets.stream()
							.map((name) -> new DatasetNames(this.registry, session).resolve(name, true, Exclusion.NONE))
							.toList()));
	}

	@Override
	public LoadReport delete(List<DatasetSpec> specs, DeleteOptions options) {
		if (specs.stream().anyMatch((spec) -> spec.getLimit() != null)) {
			throw new DatasetUsageException("A spec with a limit cannot delete. Select the rows with a filter.");
		}
		return delete((search) -> search.specs(specs),
				new Deletion("the deletion", options,
						(session) -> List.of(new DatasetNames.Resolved(null,
								new SpecExpander(session, Exclusion.NONE).expand(specs, null, List.of()), Map.of(),
								List.of(), false))));
	}

	private LoadReport delete(UnaryOperator<UnitSearch> models, Deletion deletion) {
		LoadOptions options = deletion.options().getLoadOptions();
		LoadOptions complete = this.policy.withoutRenames(options);
		return write(this.units.choose(options.getUnit(), "The deletion", models), complete, options,
				(transaction) -> transaction.delete(deletion));
	}

	/** Compares an expected file with the database, in a dry run. */
	public <T> T compare(Resource file, LoadOptions options, Predicate<ModelPlan> ignoresIds,
			Function<RowComparison, T> result) {
		LoadOptions complete = this.policy.complete(options.dryRun());
		try (DumpRouter router = new DumpRouter(this.units, complete, List.of())) {
			DumpRouter.Routed routed = router.route(file);
			return routed.unit().write(complete, (session, joined) -> {
				try {
					session.database().session().prepareLoad(complete.getLockTimeout());
					T outcome = result.apply(new RowComparison(routed.dump(), session, complete, ignoresIds));
					session.database().dropTemporaryTables();
					return outcome;
				}
				finally {
					session.database().settle();
				}
			});
		}
	}

	/** Reads how an expected file spells its values. */
	public WrittenForms formsOf(Resource file) {
		LoadOptions complete = this.policy.complete(LoadOptions.defaults().dryRun());
		try (DumpRouter router = new DumpRouter(this.units, complete, List.of())) {
			DumpRouter.Routed routed = router.route(file);
			return routed.unit().read((session) -> new WrittenForms(routed.dump(), session, complete));
		}
	}

	/** Empties the models of every persistence unit, once all are known to allow it. */
	public void reset(Reset reset) {
		LoadOptions options = this.policy.withoutRenames(LoadOptions.defaults());
		this.units.all().forEach((unit) -> unit.read((session) -> {
			reset.check(session);
			return true;
		}));
		this.units.all()
			.forEach((unit) -> new LoadTransaction(unit, options, this.policy.allowedModels(LoadOptions.defaults()),
					(done) -> publish(unit, done))
				.reset(reset));
	}

	private LoadReport write(UnitSearch.Choice choice, LoadOptions complete, LoadOptions given,
			Function<LoadTransaction, LoadReport> work) {
		UnitTransactions unit = choice.unit();
		Monitor.Tags tags = new Monitor.Tags();
		tags.addUnit(unit.name());
		LoadReport report = this.monitor
			.load(tags, complete.isDryRun(), () -> List.of(work.apply(new LoadTransaction(unit, complete,
					this.policy.allowedModels(given), (done) -> publish(unit, done)))))
			.get(0);
		return LoadWarnings.prepend(
				Stream.concat(this.policy.unknown().others().stream(), choice.warnings().stream()).toList(), report);
	}

	/** The load is committed, so a listener's failure must not make it look failed. */
	private void publish(UnitTransactions unit, LoadReport report) {
		try {
			this.monitor.committed(unit.name(), report);
			this.events.publishEvent(new DatasetLoadedEvent(this, report));
		}
		catch (RuntimeException ex) {
			LOGGER.error("A listener failed after " + report.source() + " was committed", ex);
		}
	}

}
