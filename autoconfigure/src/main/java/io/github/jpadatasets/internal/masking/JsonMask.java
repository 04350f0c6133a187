package io.github.jpadatasets.internal.masking;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.masking.rules.Exemption;
import io.github.jpadatasets.internal.masking.rules.MemberRule;
import io.github.jpadatasets.internal.masking.rules.MemberRules;
import io.github.jpadatasets.internal.masking.rules.ModelColumn;
import io.github.jpadatasets.internal.masking.rules.StrictCheck;
import io.github.jpadatasets.internal.masking.values.ColumnMasks;
import io.github.jpadatasets.internal.masking.values.JsonValues;
import io.github.jpadatasets.internal.masking.values.MaskFailure;
import io.github.jpadatasets.internal.support.JsonPath;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Masks the members of one column's JSON values, and leaves the rest of each as it is.
 */
final class JsonMask {

	/** Any other key is likely to be data, which an error must not show. */
	private static final Pattern NAME = Pattern.compile("[$@_]?\\p{L}[\\p{L}_-]{0,39}\\d{0,2}");

	/** The rules that take an object or an array whole. Others go to each value in it. */
	private static final Set<MaskingRule.Kind> WHOLE = EnumSet.of(MaskingRule.Kind.NULL, MaskingRule.Kind.CONSTANT,
			MaskingRule.Kind.FUNCTION);

	private final ModelColumn place;

	private final MemberRules rules;

	private final JsonValues values;

	private final boolean strict;

	private final Map<MemberRule, Function<Object, @Nullable Object>> masks = new IdentityHashMap<>();

	private final Set<MemberRule> met = Collections.newSetFromMap(new IdentityHashMap<>());

	private final Deque<String> steps = new ArrayDeque<>();

	private final Set<String> withoutRule = new TreeSet<>();

	private boolean used;

	JsonMask(ModelColumn place, MemberRules rules, ColumnMasks masks, StoredColumn column, boolean strict) {
		this.place = place;
		this.rules = rules;
		this.values = masks.jsonIn(place.slot().type(), column);
		this.strict = strict;
		for (MemberRule rule : rules.all().stream().filter(MemberRule::changes).toList()) {
			try {
				this.masks.put(rule, masks.ofMember(rule.rule()));
			}
			catch (MaskFailure ex) {
				throw place.refuse(rule.rule(), String.valueOf(ex.getMessage()));
			}
		}
	}

	/**
	 * In strict mode, a member without a rule fails the dump before its row is written.
	 */
	@Nullable Object apply(Object stored, Row owner) {
		this.used = true;
		Object masked = this.values.change(stored, (value) -> visit(value, this.rules, owner));
		if (!this.withoutRule.isEmpty()) {
			throw StrictCheck.failure(this.place.model(), this.withoutRule);
		}
		return masked;
	}

	private @Nullable Object visit(@Nullable Object member, MemberRules here, Row owner) {
		MemberRule rule = here.inForce();
		if (rule != null) {
			this.met.add(rule);
		}
		boolean hasParts = member instanceof Map<?, ?> || member instanceof List<?>;
		if (member == null || (hasParts && here.goesDeeper())) {
			return visitParts(member, here, owner);
		}
		if (rule == null) {
			if (this.strict && !hasParts) {
				this.withoutRule.add(nameOf(new JsonPath(List.copyOf(this.steps))));
			}
			return this.strict ? visitParts(member, here, owner) : member;
		}
		if (!rule.changes() || Exemption.spares(rule.exemption(), owner)) {
			return member;
		}
		if (hasParts && !WHOLE.contains(rule.rule().getKind())) {
			return visitParts(member, here, owner);
		}
		try {
			return Objects.requireNonNull(this.masks.get(rule)).apply(member);
		}
		catch (MaskFailure ex) {
			throw ex.at("under the rule for " + nameOf(rule.path()));
		}
	}

	private @Nullable Object visitParts(@Nullable Object member, MemberRules here, Row owner) {
		if (member instanceof Map<?, ?> entries) {
			Map<Object, @Nullable Object> copy = new LinkedHashMap<>();
			entries.forEach((key, value) -> {
				boolean shown = this.strict && !here.takesEachKey() && NAME.matcher(key.toString()).matches();
				copy.put(key, visit(shown ? key.toString() : JsonPath.EACH, value, here.atKey(key.toString()), owner));
			});
			return copy;
		}
		if (member instanceof List<?> elements) {
			List<@Nullable Object> copy = new ArrayList<>(elements.size());
			elements.forEach((element) -> copy.add(visit(JsonPath.EACH, element, here.atElement(copy.size()), owner)));
			return copy;
		}
		return member;
	}

	private @Nullable Object visit(String step, @Nullable Object member, MemberRules here, Row owner) {
		this.steps.addLast(step);
		Object masked = visit(member, here, owner);
		this.steps.removeLast();
		return masked;
	}

	private String nameOf(JsonPath path) {
		return path.steps().isEmpty() ? this.place.field() : this.place.field() + "__" + path;
	}

	/**
	 * Returns the fields of the masking rules, each with whether it named a member of any
	 * value. Only an embeddable's paths can be checked beforehand.
	 */
	Map<String, Boolean> findings() {
		Map<String, Boolean> findings = new HashMap<>();
		if (this.used && this.place.slot().type().members().isEmpty()) {
			this.masks.keySet()
				.stream()
				.filter((rule) -> !rule.path().steps().isEmpty())
				.forEach((rule) -> findings.put(this.place.model().hierarchy() + "." + nameOf(rule.path()),
						this.met.contains(rule)));
		}
		return findings;
	}

}
