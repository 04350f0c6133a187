package io.github.jpadatasets.internal.service;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/**
 * Shows the mistakes in declared datasets in place of a stack trace.
 */
final class DeclarationsFailureAnalyzer extends AbstractFailureAnalyzer<InvalidDeclarationsException> {

	@Override
	protected FailureAnalysis analyze(Throwable rootFailure, InvalidDeclarationsException failure) {
		return new FailureAnalysis(failure.getMessage(),
				"Correct these Dataset and DatasetSpec beans. To start anyway, set datasets.validate=false: "
						+ "a faulty dataset then fails when it is used.",
				failure);
	}

}
