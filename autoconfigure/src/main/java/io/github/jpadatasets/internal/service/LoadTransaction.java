package io.github.jpadatasets.internal.service;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.LoadLock;
import io.github.jpadatasets.internal.load.ChangeWatch;
import io.github.jpadatasets.internal.load.Loader;
import io.github.jpadatasets.internal.load.report.LoadWarnings;
import io.github.jpadatasets.internal.session.UnitSession;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Loads dumps in one transaction, one load at a time, and lets the application see the
 * result.
 */
final class LoadTransaction {

	private final UnitTransactions transactions;

	private final LoadOptions options;

	private final List<List<String>> allowedModels;

	private final Consumer<LoadReport> committed;

	private boolean joined;

	LoadTransaction(UnitTransactions transactions, LoadOptions options, List<List<String>> allowedModels,
			Consumer<LoadReport> committed) {
		this.transactions = transactions;
		this.options = options;
		this.allowedModels = allowedModels;
		this.committed = committed;
	}

	/**
	 * Loads dumps.
	 * @param forgets whether the name of the merge is cleared first
	 */
	List<LoadReport> load(List<DumpRouter.Routed> dumps, boolean forgets) {
		return runWatched(dumps.size(), (context, loader) -> {
			if (forgets) {
				loader.forget();
			}
			return dumps.stream()
				.map((dump) -> LoadWarnings.prepend(dump.warnings(), load(dump.dump(), context, loader)))
				.toList();
		});
	}

	/** The rows are found under the load's lock, so that no other load adds any. */
	LoadReport delete(Deletion deletion) {
		return runWatched(1, (context, loader) -> {
			LoadReport report = deletion.run(context, loader);
			context.database().dropTemporaryTables();
			return List.of(report);
		}).get(0);
	}

	void reset(Reset reset) {
		run((context) -> {
			List<LoadReport> reports = reset.run(context, (session) -> new Loader(session, this.options,
					this.allowedModels, new ChangeWatch(session, LoadOptions.defaults(), 1)));
			context.database().dropTemporaryTables();
			return reports;
		});
	}

	private List<LoadReport> run(Function<UnitSession, List<LoadReport>> loads) {
		List<LoadReport> reports = this.transactions.write(this.options, (context, inCallers) -> {
			this.joined = inCallers;
			return runLocked(loads, context);
		});
		if (!this.joined && !this.options.isDryRun()) {
			reports.forEach(this.committed);
		}
		return reports;
	}

	/**
	 * Returns whether the load became part of the caller's transaction, and so is not
	 * committed yet.
	 */
	boolean isJoined() {
		return this.joined;
	}

	private List<LoadReport> runLocked(Function<UnitSession, List<LoadReport>> loads, UnitSession context) {
		Database database = context.database();
		database.session().prepareLoad(this.options.getLockTimeout());
		LoadLock lock = new LoadLock(database, this.transactions.name());
		Runnable unlock = lock.take(this.options.getLockTimeout());
		afterCompletion((status) -> unlock.run());
		List<LoadReport> reports = loads.apply(context);
		if (this.joined && !this.options.isDryRun()) {
			Runnable forget = lock.keep();
			afterCompletion((status) -> forget.run());
		}
		if (!this.options.isDryRun()) {
			show(reports, context);
		}
		return reports;
	}

	private List<LoadReport> runWatched(int dumps, BiFunction<UnitSession, Loader, List<LoadReport>> loads) {
		return run((context) -> {
			ChangeWatch watch = new ChangeWatch(context, this.options, dumps);
			return watch.complete(loads.apply(context, new Loader(context, this.options, this.allowedModels, watch)));
		});
	}

	private LoadReport load(Resource dump, UnitSession context, Loader loader) {
		String source = nameOf(dump);
		try {
			LoadReport report = loader.load(dump, source);
			context.database().dropTemporaryTables();
			return report;
		}
		catch (RuntimeException ex) {
			throw Failures.in(source, Failures.explain(ex, "load", context.database()));
		}
	}

	private void show(List<LoadReport> reports, UnitSession context) {
		if (reports.stream().anyMatch(LoadReport::hasChanges)) {
			context.entityManager().clear();
			context.unit().evictCaches();
			// Until the transaction ends, others may cache the old state again, and the
			// caller the uncommitted one.
			afterCompletion((status) -> context.unit().evictCaches());
		}
		if (this.joined) {
			afterCompletion((status) -> {
				if (status == TransactionSynchronization.STATUS_COMMITTED) {
					reports.forEach(this.committed);
				}
			});
		}
	}

	private static void afterCompletion(IntConsumer action) {
		TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
			@Override
			public void afterCompletion(int status) {
				action.accept(status);
			}
		});
	}

	static String nameOf(Resource dump) {
		if (dump instanceof FileSystemResource file) {
			return file.getPath();
		}
		if (dump instanceof ClassPathResource resource) {
			return "classpath:" + resource.getPath();
		}
		return dump.getDescription().replaceFirst("^(?:InputStream|Byte array) resource \\[(.*)]$", "$1");
	}

}
