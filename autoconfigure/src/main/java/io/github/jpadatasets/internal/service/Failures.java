package io.github.jpadatasets.internal.service;

import java.io.IOException;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.MergeConflictException;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.signature.HarmfulDriftException;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.PessimisticLockException;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;

/**
 * Turns whatever went wrong into a {@link DatasetException} in plain words.
 */
final class Failures {

	private static final String LOAD = "load";

	private static final int MOST_CAUSES = 100;

	private Failures() {
	}

	static DatasetException explain(RuntimeException failure, String what, Database database) {
		if (failure instanceof DatasetException known) {
			return known;
		}
		if (failure instanceof CancellationException || database.cancellation().isCancelled()) {
			return cancelled(what, failure);
		}
		if (!(failure instanceof SqlFailure sql)) {
			return explain(failure, what);
		}
		if (sql.isOutOfLocks()) {
			return new DatasetException(Reason.DATABASE,
					"The " + what + " needs more locks than the server has room for, several for each table"
							+ (LOAD.equals(what) ? ", and nothing was changed" : "")
							+ ". Raise max_locks_per_transaction, or " + what + " fewer models at a time.",
					sql);
		}
		List<String> tables = database.tablesIn(sql.sql());
		if (database.dialect().isLockTimeout(sql)) {
			String named = database.dialect().lockedTable(sql);
			String lock = (named != null || !tables.isEmpty())
					? "a lock on the table " + ((named != null) ? named : String.join(" or ", tables))
					: "another load to end";
			return new DatasetException(Reason.LOCK_TIMEOUT, "The " + what + " timed out waiting for " + lock
					+ ". Try again later, or raise datasets.load.lock-timeout.", sql);
		}
		return new DatasetException(reasonOf(sql, what),
				"The " + what + " failed in the database" + (tables.isEmpty() ? "" : ", on " + Texts.list(tables))
						+ ": " + sql.reason() + "." + timeoutsBehind(sql, database),
				sql);
	}

	private static String timeoutsBehind(SqlFailure failure, Database database) {
		List<String> timeouts = database.session().timeoutsBehind(failure);
		return timeouts.isEmpty() ? "" : " The likely cause is the session's " + String.join(" or ", timeouts)
				+ ". Set datasets.lift-session-timeouts=true to lift such limits during dumps and loads.";
	}

	static DatasetException explain(RuntimeException failure, String what) {
		if (failure instanceof DatasetException known) {
			return known;
		}
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		String reason = (cause instanceof SQLException sql) ? new SqlFailure("", sql).reason()
				: Objects.requireNonNullElse(cause.getMessage(), cause.toString());
		return new DatasetException(reasonOf(failure, what), "The " + what + " failed: " + reason, failure);
	}

	/**
	 * Judges by the outermost cause that tells: a lost connection has an I/O failure
	 * below it.
	 */
	private static Reason reasonOf(Throwable failure, String what) {
		return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
			.limit(MOST_CAUSES)
			.flatMap((cause) -> Stream.ofNullable(ownReasonOf(cause, what)))
			.findFirst()
			.orElse(Reason.OTHER);
	}

	private static @Nullable Reason ownReasonOf(Throwable failure, String what) {
		if (failure instanceof SqlFailure sql) {
			if (sql.isDeadlock() || SqlFailure.isBusyRow(sql)) {
				return Reason.LOCK_TIMEOUT;
			}
			return (sql.isAboutData() && LOAD.equals(what)) ? Reason.CONSTRAINT : Reason.DATABASE;
		}
		if (failure instanceof SQLException sql) {
			return ownReasonOf(new SqlFailure("", sql), what);
		}
		if (failure instanceof LockTimeoutException || failure instanceof PessimisticLockException) {
			return Reason.LOCK_TIMEOUT;
		}
		if (failure instanceof DatasetException known) {
			return known.getReason();
		}
		return (failure instanceof IOException) ? Reason.IO : null;
	}

	static DatasetException cancelled(String what, RuntimeException failure) {
		return new DatasetException(Reason.CANCELLED,
				"The " + what + " was cancelled" + (LOAD.equals(what) ? ", and nothing was changed." : "."), failure);
	}

	/** Puts the file's name before a failure's message. */
	static DatasetException in(String source, DatasetException failure) {
		if (failure instanceof HarmfulDriftException refusal) {
			return new HarmfulDriftException(source, refusal.getDrift());
		}
		if (failure instanceof DatasetUsageException) {
			// The request is at fault, and not the file.
			return failure;
		}
		String message = String.valueOf(failure.getMessage());
		if (failure instanceof MergeConflictException) {
			return new MergeConflictException(source + ": " + message, failure.getProblems(), failure.getConflicts());
		}
		return new DatasetException(failure.getReason(), source + (message.startsWith("line ") ? ", " : ": ") + message,
				failure.getProblems(), failure);
	}

}
