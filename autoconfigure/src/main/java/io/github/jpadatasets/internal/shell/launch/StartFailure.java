package io.github.jpadatasets.internal.shell.launch;

import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.shell.command.Failures;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanCreationException;

/**
 * Finds the sentence that matters in a failed start's chain of causes.
 */
final class StartFailure {

	private StartFailure() {
	}

	/**
	 * Explains a failure.
	 * @param refusal why the database gave no connection, if it did not: Hibernate drops
	 * that, and complains that it cannot determine the dialect
	 */
	static DatasetException explain(Throwable failure, @Nullable SQLException refusal, boolean debug) {
		if (failure instanceof DatasetUsageException usage) {
			return usage;
		}
		List<Throwable> causes = Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(100).toList();
		Throwable reason = causes.stream()
			.filter((cause) -> cause instanceof DatasetException || cause instanceof SQLException)
			.findFirst()
			.orElse((refusal != null) ? refusal : causes.get(causes.size() - 1));
		String bean = causes.stream()
			.filter(BeanCreationException.class::isInstance)
			.map((cause) -> " (bean " + ((BeanCreationException) cause).getBeanName() + ")")
			.reduce((outer, inner) -> inner)
			.orElse("");
		String message = Objects.requireNonNullElse(reason.getMessage(), reason.toString());
		return new DatasetException("The application did not start" + bean + ": "
				+ ((reason instanceof DatasetException) ? message : Failures.firstLines(message))
				+ Failures.adviceUnless(debug), failure);
	}

}
