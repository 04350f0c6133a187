package io.github.jpadatasets.internal.service;

import java.sql.Connection;
import java.time.Clock;
import java.time.ZoneId;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.database.Cancellation;
import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Dialect;
import io.github.jpadatasets.internal.database.Isolation;
import io.github.jpadatasets.internal.database.Session;
import io.github.jpadatasets.internal.database.detection.Dialects;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.model.PersistenceUnit;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.signature.MigrationHistory;
import io.github.jpadatasets.internal.spec.DeclaredNaturalKeys;
import io.github.jpadatasets.internal.tables.TableSchema;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Codecs;
import io.github.jpadatasets.internal.value.DateTimes;
import io.github.jpadatasets.internal.value.RelativeDates;
import jakarta.persistence.EntityManager;
import org.jspecify.annotations.Nullable;

import org.springframework.orm.jpa.EntityManagerFactoryUtils;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.util.function.SingletonSupplier;

/**
 * Runs work on one connection of a persistence unit, in a transaction of its own or in
 * the caller's. A failure leaves the caller's transaction as it was, and usable.
 */
public final class UnitTransactions {

	private final PersistenceUnit unit;

	private final UnitPlans plans;

	private final Supplier<PlatformTransactionManager> manager;

	private final Limits limits;

	private final MigrationHistory history;

	private final boolean liftsTimeouts;

	private final DateTimes.@Nullable Reading dateTimes;

	private final DeclaredNaturalKeys naturalKeys;

	private final boolean masksAlways;

	private final Supplier<Clock> clock;

	private volatile @Nullable Dialect dialect;

	public UnitTransactions(UnitPlans plans, Supplier<PlatformTransactionManager> manager, Limits limits,
			MigrationHistory history, boolean liftsTimeouts, DateTimes.@Nullable Reading dateTimes,
			DeclaredNaturalKeys naturalKeys, Supplier<Clock> clock, boolean masksAlways) {
		this.masksAlways = masksAlways;
		this.clock = clock;
		this.unit = plans.mapped();
		this.plans = plans;
		this.manager = SingletonSupplier.of(manager);
		this.limits = limits;
		this.history = history;
		this.liftsTimeouts = liftsTimeouts;
		this.dateTimes = dateTimes;
		this.naturalKeys = naturalKeys;
	}

	public String name() {
		return this.unit.identity().name();
	}

	DeclaredNaturalKeys naturalKeys() {
		return this.naturalKeys;
	}

	Limits limits() {
		return this.limits;
	}

	public PersistenceUnit unit() {
		return this.plans.latest(this::readTables);
	}

	private TableSchema readTables(Function<UnitSession, TableSchema> work) {
		return run(this.unit, new Settings(null, null, false, "search for the tables of datasets.tables", true),
				(session, joined) -> work.apply(session));
	}

	/** Reads at one point in time, unless it joins the caller's transaction. */
	public <T> T read(Function<UnitSession, T> work) {
		return dump(null, null, (context, joined) -> work.apply(context));
	}

	/**
	 * Reads from the replica, if one is given, unless it joins the caller's transaction.
	 */
	<T> T dump(@Nullable BooleanSupplier cancelWhen, @Nullable Replica replica, Work<T> work) {
		return run(new Settings(cancelWhen, null, false, "dump", true, replica), work);
	}

	<T> T read(String what, @Nullable BooleanSupplier cancelWhen, Work<T> work) {
		return run(new Settings(cancelWhen, null, false, what, true), work);
	}

	private Dialect dialectOf(Connection connection) {
		Dialect known = this.dialect;
		if (known == null) {
			known = Dialects.of(connection, this.unit.dialectNames());
			this.dialect = known;
		}
		return known;
	}

	/** Under read committed, a load that waited for another sees what that one wrote. */
	<T> T write(LoadOptions options, Work<T> work) {
		if (TransactionSynchronizationManager.isActualTransactionActive()
				&& TransactionSynchronizationManager.hasResource(this.unit.entityManagerFactory())
				&& TransactionSynchronizationManager.isCurrentTransactionReadOnly()) {
			throw new DatasetException(Reason.BAD_REQUEST,
					"A load, even a dry run, cannot join a read-only transaction.");
		}

		CommitOutcome outcome = new CommitOutcome();
		try {
			return run(new Settings(options.getCancelWhen(), options.getTimeZone(), options.isDryRun(), "load", false),
					(context, joined) -> {
						context.database().session().requireFitForLoads(joined);
						outcome.begin(context.database().session());
						T result = work.run(context, joined);
						if (!joined && !options.isDryRun()) {
							outcome.watch(context.database().session());
						}
						return result;
					});
		}
		catch (DatasetException ex) {
			throw outcome.explain(ex);
		}
	}

	private <T> T run(Settings settings, Work<T> work) {
		return run(this.plans.current(this::readTables), settings, work);
	}

	/**
	 * The isolation level is set inside the transaction. That is too late where the
	 * application runs a query whenever one begins, to name the tenant for example. The
	 * transaction manager then sets it on the connection, for a second transaction.
	 */
	private <T> T run(PersistenceUnit planned, Settings settings, Work<T> work) {
		TransactionTemplate template = new TransactionTemplate(this.manager.get());
		template.setReadOnly(settings.readOnly());
		try {
			return run(planned, template, settings, work);
		}
		catch (TooLateToIsolate ex) {
			template.setIsolationLevel(ex.level);
			return run(planned, template, settings, work);
		}
	}

	private <T> T run(PersistenceUnit planned, TransactionTemplate template, Settings settings, Work<T> work) {
		AtomicReference<@Nullable RuntimeException> failure = new AtomicReference<>();
		try (Cancellation cancellation = new Cancellation(settings.cancelWhen())) {
			Optional<T> result = template.execute((status) -> {
				boolean joined = !status.isNewTransaction();
				EntityManager entityManager = Objects.requireNonNull(
						EntityManagerFactoryUtils.getTransactionalEntityManager(this.unit.entityManagerFactory()));
				if (joined && !TransactionSynchronizationManager.isCurrentTransactionReadOnly()) {
					entityManager.flush();
				}
				// An exception that left this callback would mark the caller's
				// transaction for rollback.
				Optional<T> outcome = withConnection(entityManager, joined ? null : settings.replica(),
						(connection) -> {
							Database database = new Database(connection, dialectOf(connection), cancellation);
							try (Isolation isolation = new Isolation(database, connection)) {
								if (!joined) {
									isolate(isolation, database, template, settings);
								}
								return attempt(planned, entityManager, database, settings, joined, work, failure);
							}
						});
				if (!joined && (outcome.isEmpty() || settings.rollback())) {
					status.setRollbackOnly();
				}
				return outcome;
			});
			if (failure.get() == null) {
				return Objects.requireNonNull(result).orElseThrow();
			}
		}
		catch (TooLateToIsolate ex) {
			throw ex;
		}
		catch (RuntimeException ex) {
			if (failure.get() == null) {
				throw Failures.explain(ex, settings.what());
			}
			Objects.requireNonNull(failure.get()).addSuppressed(ex);
		}
		throw Objects.requireNonNull(failure.get());
	}

	private <T> T withConnection(EntityManager entityManager, @Nullable Replica replica, Function<Connection, T> work) {
		return (replica != null) ? replica.withConnection(this.unit, work)
				: this.unit.withConnection(entityManager, work);
	}

	private static void isolate(Isolation isolation, Database database, TransactionDefinition definition,
			Settings settings) {
		int level = settings.readOnly() ? database.dialect().snapshotIsolation()
				: Connection.TRANSACTION_READ_COMMITTED;
		boolean setByManager = definition.getIsolationLevel() != TransactionDefinition.ISOLATION_DEFAULT;
		try {
			if (setByManager ? database.isolation() >= level : isolation.set(level, settings.readOnly())) {
				return;
			}
		}
		catch (RuntimeException ex) {
			throw Failures.explain(ex, settings.what(), database);
		}
		if (!setByManager) {
			throw new TooLateToIsolate(level);
		}
		throw new DatasetException(Reason.BAD_CONFIGURATION,
				"The " + settings.what() + " cannot set its isolation level: the application runs a query"
						+ " whenever a transaction begins, and a pooler keeps the level from being set earlier."
						+ " Replace select set_config(...) by SET LOCAL, or connect without the pooler.");
	}

	private <T> Optional<T> attempt(PersistenceUnit planned, EntityManager entityManager, Database database,
			Settings settings, boolean joined, Work<T> work, AtomicReference<@Nullable RuntimeException> failure) {
		BoundSchema layout = new BoundSchema(database, new Codecs(database.values(), this.limits, settings.zone(),
				this.unit.jdbcTimeZone(), new DateTimes(database, this.dateTimes, this.unit.jdbcTimeZone())));
		Checkpoint checkpoint = joined ? database.checkpoint() : null;
		boolean keep = false;
		try (Session session = database.session()) {
			session.open(() -> InstantColumns.of(planned.models(), database));
			if (this.liftsTimeouts) {
				session.liftTimeouts();
			}
			T result = work.run(new UnitSession(planned, entityManager, layout, this.limits, this.history,
					this.naturalKeys.knownIn(planned.models()), new RelativeDates(this.clock), this.masksAlways),
					joined);
			keep = !settings.rollback();
			return Optional.of(result);
		}
		catch (RuntimeException ex) {
			keep = false;
			failure.set(Failures.explain(ex, settings.what(), database));
			return Optional.empty();
		}
		finally {
			if (checkpoint != null && keep) {
				checkpoint.release();
			}
			else if (checkpoint != null) {
				checkpoint.rollback();
			}
		}
	}

	private record Settings(@Nullable BooleanSupplier cancelWhen, @Nullable ZoneId zone, boolean rollback, String what,
			boolean readOnly, @Nullable Replica replica) {

		Settings(@Nullable BooleanSupplier cancelWhen, @Nullable ZoneId zone, boolean rollback, String what,
				boolean readOnly) {
			this(cancelWhen, zone, rollback, what, readOnly, null);
		}
	}

	private static final class TooLateToIsolate extends RuntimeException {

		private static final long serialVersionUID = 1L;

		private final int level;

		TooLateToIsolate(int level) {
			super(null, null, false, false);
			this.level = level;
		}

	}

	@FunctionalInterface
	interface Work<T> {

		T run(UnitSession context, boolean joined);

	}

}
