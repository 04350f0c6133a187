package io.github.jpadatasets.internal.masking.rules;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.support.JsonPath;
import org.jspecify.annotations.Nullable;

/**
 * The rules inside one JSON column, as they stand at one place in a value. A walk through
 * the value takes them along by {@link #atKey} and {@link #atElement}.
 * <p>
 * A rule holds for all below its member that has no rule of its own. Of several that name
 * one member, the one with the fewest {@code *} wins, and then one that masks.
 */
public final class MemberRules {

	private static final Comparator<MemberRule> PRECEDENCE = Comparator.comparingLong(MemberRule::namedSteps)
		.reversed()
		.thenComparing((rule) -> !rule.changes())
		.thenComparing(MemberRule::isReview);

	private final List<MemberRule> all;

	private final List<Rest> open;

	private final @Nullable MemberRule inForce;

	private MemberRules(List<MemberRule> all, List<Rest> rests, @Nullable MemberRule inherited) {
		this.all = all;
		this.open = rests.stream().filter((rest) -> !rest.steps.isEmpty()).toList();
		MemberRule own = rests.stream().filter((rest) -> rest.steps.isEmpty()).map(Rest::rule).findFirst().orElse(null);
		if (own == null || (own.isReview() && inherited != null && inherited.changes())) {
			this.inForce = inherited;
		}
		else {
			this.inForce = own.isReview() ? null : own;
		}
	}

	/** Returns the rules at the top of a value. An empty path is the whole column's. */
	static MemberRules of(List<MemberRule> rules) {
		List<MemberRule> all = rules.stream().sorted(PRECEDENCE).toList();
		return new MemberRules(all,
				all.stream().map((rule) -> new Rest(rule, FieldPath.loose(rule.path().steps()))).toList(), null);
	}

	/** Returns all of the column's rules. */
	public List<MemberRule> all() {
		return this.all;
	}

	/** Returns the rule that holds here, if any does. */
	public @Nullable MemberRule inForce() {
		return this.inForce;
	}

	/** Returns whether a rule names something below this place. */
	public boolean goesDeeper() {
		boolean masked = this.inForce != null && this.inForce.changes();
		return this.open.stream().anyMatch((rest) -> !masked || !rest.rule.isReview());
	}

	/** Returns whether a rule says that the keys here vary, and so may be data. */
	public boolean takesEachKey() {
		return this.open.stream().anyMatch((rest) -> rest.next().equals(JsonPath.EACH));
	}

	public MemberRules atKey(String key) {
		String loose = FieldPath.loose(key);
		return at(this.open.stream().filter((rest) -> rest.accepts(loose)).map(Rest::step));
	}

	/** A key that meets an array applies to each element. */
	public MemberRules atElement(int index) {
		return at(this.open.stream()
			.flatMap((rest) -> rest.accepts(Integer.toString(index)) ? Stream.of(rest.step())
					: rest.next().chars().allMatch(Character::isDigit) ? Stream.empty() : Stream.of(rest)));
	}

	/** Follows a path, in which {@code *} is any element or key. */
	public MemberRules at(List<String> steps) {
		MemberRules rules = this;
		for (String step : steps) {
			rules = step.equals(JsonPath.EACH) ? rules.atElement(-1) : rules.atKey(step);
		}
		return rules;
	}

	private MemberRules at(Stream<Rest> rests) {
		return new MemberRules(this.all, rests.toList(), this.inForce);
	}

	/** A rule with the steps of its path that are still to go. */
	private record Rest(MemberRule rule, List<String> steps) {

		String next() {
			return this.steps.get(0);
		}

		boolean accepts(String step) {
			return next().equals(JsonPath.EACH) || next().equals(step);
		}

		Rest step() {
			return new Rest(this.rule, this.steps.subList(1, this.steps.size()));
		}

	}

}
