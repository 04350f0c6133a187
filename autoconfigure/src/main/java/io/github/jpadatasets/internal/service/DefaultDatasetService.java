package io.github.jpadatasets.internal.service;

import java.io.OutputStream;
import java.nio.file.Path;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetLoadedEvent;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.IncompleteLoadException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.dump.Dumper;
import io.github.jpadatasets.internal.format.ObjectMappers;
import io.github.jpadatasets.internal.spec.Context;
import io.github.jpadatasets.internal.spec.SpecExpander;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.context.ApplicationEventPublisher;
import org.springframework.core.io.Resource;

/**
 * The {@link DatasetService} of one persistence unit.
 */
public final class DefaultDatasetService implements DatasetService {

	private static final Log LOGGER = LogFactory.getLog(DefaultDatasetService.class);

	private final Transactions transactions;

	private final DatasetRegistry registry;

	private final LoadPolicy policy;

	private final ApplicationEventPublisher events;

	public DefaultDatasetService(Transactions transactions, DatasetRegistry registry, LoadPolicy policy,
			ApplicationEventPublisher events) {
		this.transactions = transactions;
		this.registry = registry;
		this.policy = policy;
		this.events = events;
	}

	@Override
	public DumpReport dumpDatasets(List<String> datasets, OutputStream out, DumpOptions options) {
		return dump(out, options,
				(context) -> datasets.stream()
					.map((name) -> new DatasetNames(this.registry, context).resolve(name, options.isDeleteMissing()))
					.toList());
	}

	@Override
	public DumpReport dumpDatasets(List<String> datasets, Path file, DumpOptions options) {
		return DumpFile.write(file, (out) -> dumpDatasets(datasets, out, options));
	}

	@Override
	public DumpReport dump(List<DatasetSpec> specs, OutputStream out, DumpOptions options) {
		List<DatasetSpec> wanted = options.isDeleteMissing() ? specs.stream().map(DatasetSpec::deleteMissing).toList()
				: specs;
		return dump(out, options, (context) -> List
			.of(new DatasetNames.Resolved(new SpecExpander(context).expand(wanted, null, List.of()), Map.of())));
	}

	@Override
	public DumpReport dump(List<DatasetSpec> specs, Path file, DumpOptions options) {
		return DumpFile.write(file, (out) -> dump(specs, out, options));
	}

	private DumpReport dump(OutputStream out, DumpOptions options,
			Function<Context, List<DatasetNames.Resolved>> resolver) {
		return this.transactions.read(options.getCancelWhen(), (context, joined) -> {
			List<DatasetNames.Resolved> datasets = resolver.apply(context);
			// A mapper holds for the whole dump: a row that two datasets select must not
			// be written once without it.
			ObjectMappers mappers = new ObjectMappers(Stream
				.concat(datasets.stream().map(DatasetNames.Resolved::mappers).distinct(),
						Stream.of(options.getMappers()))
				.toList(), context.models());
			List<String> warnings = (joined && context.database()
				.isolation() < Connection.TRANSACTION_REPEATABLE_READ) ? List
					.of("The dump joined a transaction below repeatable read, so it may not show one point in time.")
						: List.of();
			List<DatasetSpec> specs = datasets.stream().flatMap((dataset) -> dataset.specs().stream()).toList();
			return new Dumper(context, specs, mappers, options).dump(out,
					options.isSignature() ? context.schema().sign(specs) : Map.of(), warnings);
		});
	}

	@Override
	public List<LoadReport> load(List<? extends Resource> dumps, LoadOptions options) {
		LoadOptions complete = this.policy.complete(options);
		LoadTransaction transaction = new LoadTransaction(this.transactions, complete,
				this.policy.allowedModels(options), this::publish);
		if (options.isAtomic() || options.isDryRun()) {
			return transaction.load(dumps);
		}
		List<LoadReport> reports = new ArrayList<>();
		for (Resource dump : dumps) {
			try {
				reports.addAll(transaction.load(List.of(dump)));
			}
			catch (DatasetException ex) {
				throw (reports.isEmpty() || transaction.isJoined()) ? ex : new IncompleteLoadException(ex, reports);
			}
		}
		return List.copyOf(reports);
	}

	/** The load is committed, so a listener's failure must not make it look failed. */
	private void publish(LoadReport report) {
		try {
			this.events.publishEvent(new DatasetLoadedEvent(this, report));
		}
		catch (RuntimeException ex) {
			LOGGER.error("A listener failed after " + report.source() + " was committed", ex);
		}
	}

}
