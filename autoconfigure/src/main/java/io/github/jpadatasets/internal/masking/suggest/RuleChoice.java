package io.github.jpadatasets.internal.masking.suggest;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.masking.rules.Mask;
import io.github.jpadatasets.internal.masking.values.ColumnMasks;
import io.github.jpadatasets.internal.masking.values.MaskFailure;

/**
 * Picks the rule for a personal field: the first of its category's that suits the column,
 * and under which the dump still loads.
 */
final class RuleChoice {

	/** One for all dates, so that they keep their order. */
	private static final MaskingRule SHIFT = MaskingRule.shiftDates(365);

	/**
	 * Made-up text is cut to the narrowest column with its rule, so narrow ones get none.
	 */
	private static final int ROOM = 20;

	private final ColumnMasks masks;

	private final boolean datafaker;

	RuleChoice(ColumnMasks masks, boolean datafaker) {
		this.masks = masks;
		this.datafaker = datafaker;
	}

	Optional<MaskingRule> choose(Candidate field, Category category, Constraints constraints) {
		return options(field, category, constraints).stream()
			.filter((rule) -> keeps(constraints, rule, field) && suits(rule, field, constraints))
			.findFirst();
	}

	private static List<MaskingRule> options(Candidate field, Category category, Constraints constraints) {
		MaskingRule none = MaskingRule.setNull();
		MaskingRule hash = MaskingRule.hash();
		if (field.form() == Form.JSON || field.form() == Form.KEYS || field.holdsJsonAsText()) {
			boolean list = field.clues().values().stream().anyMatch((value) -> value.startsWith("["))
					|| Iterable.class.isAssignableFrom(field.java().type().toClass());
			return List.of(none, MaskingRule.constant(list ? "[]" : "{}"));
		}
		if (constraints.identifies()) {
			return List.of(hash, SHIFT);
		}
		return switch (field.form()) {
			case DATE -> List.of(SHIFT, none);
			// A constant of an enum would show a stored value.
			case CHOICE -> isBoolean(field) ? List.of(none, MaskingRule.constant(false)) : List.of(none);
			case NUMBER -> switch (category) {
				case AGE, MONEY, IDENTIFIER, ACCOUNT, PHONE, POSTAL_CODE, DEVICE, PROFILE, DECLARED ->
					List.of(hash, none, MaskingRule.constant(0));
				// Few values, or values in a range, which a hash would give away or
				// leave.
				default -> List.of(none, MaskingRule.constant(0), hash);
			};
			case TEXT -> forText(category);
			case UUID -> List.of(hash, none);
			default -> List.of(none, hash);
		};
	}

	private static boolean isBoolean(Candidate field) {
		Class<?> type = field.java().valueClass();
		return type == Boolean.class || type == boolean.class
				|| field.column().type().kind() == ColumnType.Kind.BOOLEAN;
	}

	private static List<MaskingRule> forText(Category category) {
		List<MaskingRule> options = new ArrayList<>(switch (category) {
			case FIRST_NAME -> List.of(MaskingRule.firstName());
			case LAST_NAME -> List.of(MaskingRule.lastName());
			case FULL_NAME, NAME -> List.of(MaskingRule.fullName());
			case USERNAME -> List.of(MaskingRule.username());
			case EMAIL -> List.of(MaskingRule.email());
			case PHONE -> List.of(MaskingRule.phone());
			case STREET -> List.of(MaskingRule.streetAddress());
			case CITY -> List.of(MaskingRule.city());
			case POSTAL_CODE -> List.of(MaskingRule.postalCode());
			case COMPANY -> List.of(MaskingRule.company());
			case IBAN -> List.of(MaskingRule.iban());
			case IP_ADDRESS -> List.of(MaskingRule.ipAddress());
			case IDENTIFIER, ACCOUNT, DEVICE, DECLARED -> List.<MaskingRule>of();
			case BIRTH_DATE, LIFE_DATE -> List.of(MaskingRule.setNull(), MaskingRule.constant("1970-01-01"));
			case FREE_TEXT -> List.of(MaskingRule.text(), MaskingRule.setNull(), MaskingRule.constant("masked"));
			// A hash keeps the length and the count of each value, which tell few values
			// apart.
			default -> List.of(MaskingRule.setNull(), MaskingRule.constant("masked"), MaskingRule.constant("x"));
		});
		options.addAll(List.of(MaskingRule.hash(), MaskingRule.setNull()));
		return options;
	}

	private boolean keeps(Constraints constraints, MaskingRule rule, Candidate field) {
		// What a check allows is unknown. A real-looking value is likely to pass it.
		return switch (rule.getKind()) {
			case NULL -> constraints.takesNull() && !field.java().needsValue();
			case CONSTANT -> !constraints.unique() && !constraints.checked();
			case HASH -> !constraints.checked() || constraints.unique() || constraints.identifies();
			case SHIFT_DATES, IBAN -> true;
			case EMAIL, IP_ADDRESS -> hasRoom(rule, field);
			// In a unique column, the rule would add letters to its values everywhere.
			default -> hasRoom(rule, field) && (!constraints.unique() || rule.getKind() == MaskingRule.Kind.USERNAME);
		};
	}

	private boolean hasRoom(MaskingRule rule, Candidate field) {
		int room = switch (rule.getKind()) {
			case TEXT -> 1;
			case POSTAL_CODE -> 5;
			case PHONE, FIRST_NAME, LAST_NAME, IP_ADDRESS -> 15;
			default -> ROOM;
		};
		ColumnType type = field.column().type();
		ColumnType values = (type.element() != null) ? type.element() : type;
		return (this.datafaker || !ColumnMasks.needsDatafaker(rule.getKind()))
				&& (values.kind() != ColumnType.Kind.TEXT || values.size() >= room);
	}

	private boolean suits(MaskingRule rule, Candidate field, Constraints constraints) {
		if (!field.steps().isEmpty()) {
			return !rule.equals(SHIFT)
					|| field.clues().values().stream().allMatch((value) -> value.matches("\\d{4}-\\d\\d-\\d\\d.*"));
		}
		try {
			this.masks.of(new Mask(rule, field.place().slot().type(), null, null), field.column(),
					constraints.identifies());
			return true;
		}
		catch (MaskFailure ex) {
			return false;
		}
	}

	/**
	 * What the schema asks of a field's values.
	 *
	 * @param identifies whether they are ids, or other rows refer to them
	 * @param unique whether they are part of a unique key
	 * @param checked whether a check constraint names their column
	 * @param takesNull whether all of them can be null
	 */
	record Constraints(boolean identifies, boolean unique, boolean checked, boolean takesNull) {

	}

}
