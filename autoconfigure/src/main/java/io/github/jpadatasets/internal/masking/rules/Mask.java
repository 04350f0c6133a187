package io.github.jpadatasets.internal.masking.rules;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.model.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * A rule that changes values, with the attribute that it was declared for. References to
 * that attribute have the same mask, whatever their own mapping says.
 *
 * @param rule the rule
 * @param type what the attribute says about its values
 * @param exemption the rows that it spares, if any
 * @param members the rules inside a JSON value, which then take the place of the rule
 */
public record Mask(MaskingRule rule, ValueType type, @Nullable Exemption exemption, @Nullable MemberRules members) {

	/**
	 * To all that judges a column as a whole, the rules of its members are a function.
	 */
	private static final MaskingRule BY_MEMBERS = MaskingRule.function(Object.class, (value) -> value);

	public Mask(MaskingRule rule, ValueType type) {
		this(rule, type, null, null);
	}

	public static Mask of(MemberRules members, ValueType type) {
		return new Mask(BY_MEMBERS, type, null, members);
	}

	public MaskingRule.Kind kind() {
		return this.rule.getKind();
	}

	public boolean isNull() {
		return kind() == MaskingRule.Kind.NULL;
	}

	/** A masked value may equal one that is spared. */
	public boolean isOneToOne() {
		return this.exemption == null && isPermutation();
	}

	public boolean isPermutation() {
		return kind() == MaskingRule.Kind.HASH || kind() == MaskingRule.Kind.SHIFT_DATES;
	}

	public static @Nullable MaskingRule ruleOf(@Nullable Mask mask) {
		return (mask != null) ? mask.rule : null;
	}

}
