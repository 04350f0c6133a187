package io.github.jpadatasets.internal.service;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntConsumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.LoadLock;
import io.github.jpadatasets.internal.load.ChangeWatch;
import io.github.jpadatasets.internal.load.Loader;
import io.github.jpadatasets.internal.load.report.LoadWarnings;
import io.github.jpadatasets.internal.session.UnitSession;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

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

	private static final Log LOGGER = LogFactory.getLog("io.github.jpadatasets.load");

	private static final String LEFTOVERS = "Large objects that no row uses any more were emptied, but not all removed. Run vacuumlo to remove them.";

	private final UnitTransactions transactions;

	private final LoadOptions options;

	private final List<List<String>> allowedModels;

	private final Consumer<LoadReport> committed;

	private boolean joined;

	private List<Consumer<Database>> afterCommit = List.of();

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
			return List.of(report);
		}).get(0);
	}

	void reset(Reset reset) {
		run((context) -> {
			List<LoadReport> reports = reset.run(context,
					(session) -> new Loader(session, this.options, this.allowedModels, ChangeWatch.none(session)));
			return reports;
		});
	}

	private List<LoadReport> run(Function<UnitSession, List<LoadReport>> loads) {
		List<LoadReport> reports = this.transactions.write(this.options, (context, inCallers) -> {
			this.joined = inCallers;
			return runLocked(loads, context);
		});
		if (!this.joined && !this.options.isDryRun()) {
			tidyUp();
			reports.forEach(this.committed);
		}
		return reports;
	}

	/** The load is committed, and must not look as if it had failed. */
	private void tidyUp() {
		try {
			this.afterCommit.forEach((work) -> this.transactions.write(LoadOptions.defaults(), (context, inCallers) -> {
				work.accept(context.database());
				return true;
			}));
		}
		catch (DatasetException ex) {
			LOGGER.warn(LEFTOVERS, ex);
		}
	}

	/** The caller may yet return to a savepoint, where the rows need their objects. */
	private List<LoadReport> warnOfLeftovers(List<LoadReport> reports, Database database) {
		if (!this.joined || database.afterCommit().isEmpty()) {
			return reports;
		}
		List<LoadReport> all = new ArrayList<>(reports);
		all.set(0,
				LoadWarnings.prepend(List.of(LEFTOVERS
						+ " Or raise max_locks_per_transaction, as each takes a lock in the caller's transaction."),
						all.get(0)));
		return List.copyOf(all);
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
		database.session().beginLoad(this.options.isDryRun());
		List<LoadReport> reports = warnOfLeftovers(loads.apply(context), database);
		database.dropTemporaryTables();
		this.afterCommit = database.afterCommit();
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
		UndoFiles undoFiles = new UndoFiles(this.options);
		undoFiles.requireWritable();
		return run((context) -> {
			try (ChangeWatch watch = new ChangeWatch(context, this.options, dumps, undoFiles)) {
				return watch
					.complete(loads.apply(context, new Loader(context, this.options, this.allowedModels, watch)));
			}
			catch (RuntimeException ex) {
				// In a caller's transaction, only the load is rolled back.
				undoFiles.remove();
				throw ex;
			}
		});
	}

	private LoadReport load(Resource dump, UnitSession context, Loader loader) {
		String source = nameOf(dump);
		try {
			// An earlier dump's tables serve again.
			context.database().releaseTemporaryTables();
			return loader.load(dump, source);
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
