package io.github.jpadatasets.internal.masking.rules;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.support.JsonPath;
import org.jspecify.annotations.Nullable;

/**
 * The rule for what a path names inside a JSON value.
 *
 * @param path the path, in the keys of the value
 * @param rule the rule
 * @param exemption the rows that it spares, if any
 */
public record MemberRule(JsonPath path, MaskingRule rule, @Nullable Exemption exemption) {

	public boolean changes() {
		return this.rule.getKind() != MaskingRule.Kind.KEEP && !isReview();
	}

	boolean isReview() {
		return this.rule.getKind() == MaskingRule.Kind.REVIEW;
	}

	long namedSteps() {
		return this.path.steps().stream().filter((step) -> !step.equals(JsonPath.EACH)).count();
	}

}
