package io.github.jpadatasets.signature;

import java.util.List;

import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * What the changes since an older signature mean for the data that was dumped under it.
 *
 * @param findings all findings, harmless and harmful
 */
public record Drift(List<Finding> findings) {

	/**
	 * Create a drift.
	 * @param findings the findings, which are copied
	 */
	public Drift {
		findings = List.copyOf(findings);
	}

	/**
	 * Return whether nothing was found.
	 * @return {@code true} if there is no finding of either kind
	 */
	public boolean isEmpty() {
		return this.findings.isEmpty();
	}

	/**
	 * Return the findings that a load warns of.
	 * @return the harmless findings
	 */
	public List<Finding> harmless() {
		return this.findings.stream().filter((finding) -> !finding.harmful()).toList();
	}

	/**
	 * Return the findings for which a load is refused.
	 * @return the harmful findings
	 */
	public List<Finding> harmful() {
		return this.findings.stream().filter(Finding::harmful).toList();
	}

	/**
	 * Fail as a load would.
	 * @throws HarmfulDriftException if any finding is harmful
	 */
	public void verify() {
		if (!harmful().isEmpty()) {
			throw new HarmfulDriftException(null, this);
		}
	}

	/**
	 * One change, and what follows from it.
	 *
	 * @param harmful whether a load is refused for it
	 * @param model the label that the older signature gives the model, or {@code null} if
	 * the change concerns no single one
	 * @param field the field, or {@code null} if the change concerns no single one
	 * @param message one printable line that names the place, the change, and any remedy
	 */
	public record Finding(boolean harmful, @Nullable String model, @Nullable String field, String message) {

		/**
		 * Create a finding.
		 * @param harmful whether a load is refused for it
		 * @param model the model's label, if any
		 * @param field the field, if any
		 * @param message the finding in words; control characters are escaped
		 */
		public Finding {
			message = Texts.printable(message);
		}

		@Override
		public String toString() {
			return this.message;
		}

	}

}
