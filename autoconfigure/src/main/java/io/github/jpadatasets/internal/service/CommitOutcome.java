package io.github.jpadatasets.internal.service;

import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Session;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.support.Advice;
import org.jspecify.annotations.Nullable;

import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Tells a load that failed from one whose commit got no answer, and which the server may
 * well have committed, and from one that a cluster has rolled back.
 */
final class CommitOutcome implements TransactionSynchronization {

	private static final int MOST_CAUSES = 100;

	private boolean clustered;

	private boolean committing;

	private @Nullable String check;

	void begin(Session session) {
		this.clustered = session.isClustered();
	}

	/** Watches the current transaction, which is the load's own. */
	void watch(Session session) {
		this.check = session.commitCheck();
		TransactionSynchronizationManager.registerSynchronization(this);
	}

	@Override
	public void beforeCommit(boolean readOnly) {
		this.committing = true;
	}

	private static Stream<SqlFailure> causes(DatasetException failure) {
		return Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
			.limit(MOST_CAUSES)
			.flatMap((cause) -> (cause instanceof SQLException sql) ? Stream.of(new SqlFailure("commit", sql))
					: Stream.empty());
	}

	DatasetException explain(DatasetException failure) {
		if (this.clustered && causes(failure).anyMatch(SqlFailure::isDeadlock)) {
			return new DatasetException(Reason.LOCK_TIMEOUT,
					"The Galera cluster rolled the load back in favour of another load or transaction,"
							+ " and nothing was changed. Load again.",
					failure.getCause());
		}
		if (this.clustered && causes(failure).anyMatch((cause) -> cause.reason().contains("writeset size exceeded"))) {
			return new DatasetException(Reason.DATABASE,
					"The load changes more than the Galera cluster replicates at once, and nothing was changed."
							+ " Raise wsrep_max_ws_size, or load fewer rows at a time.",
					failure.getCause());
		}
		Optional<SqlFailure> lost = causes(failure).filter(SqlFailure::isConnectionLost).findFirst();
		if (!this.committing || lost.isEmpty()) {
			return failure;
		}
		String advice = (this.check != null) ? "run \"" + this.check + "\", which answers committed or aborted."
				: "load the same dumps with " + Advice.option("LoadOptions.dryRun")
						+ ", which reports no change if it was committed. Under save_as_new, look for the copies instead.";
		return new DatasetException(Reason.OUTCOME_UNKNOWN,
				"The outcome of the load is unknown: the connection was lost during its commit (" + lost.get().reason()
						+ "). Either all of it was committed, or nothing. To find out, " + advice,
				failure.getCause());
	}

}
