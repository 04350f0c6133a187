package io.github.jpadatasets.internal.masking.values;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.MaskingRule.Kind;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.masking.rules.Mask;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.Codecs;
import org.jspecify.annotations.Nullable;

/**
 * Turns a mask into a function on the stored values of one column. A rule's result does
 * not depend on the column, so that equal values mask equally everywhere.
 */
public final class ColumnMasks {

	/** The rules that Datafaker serves, with the fewest characters that each needs. */
	static final Map<Kind, Integer> MADE_UP = Map.ofEntries(Map.entry(Kind.FIRST_NAME, 2), Map.entry(Kind.LAST_NAME, 2),
			Map.entry(Kind.FULL_NAME, 2), Map.entry(Kind.STREET_ADDRESS, 2), Map.entry(Kind.PHONE, 7),
			Map.entry(Kind.EMAIL, 13), Map.entry(Kind.TEXT, 1), Map.entry(Kind.USERNAME, 6), Map.entry(Kind.COMPANY, 2),
			Map.entry(Kind.CITY, 2), Map.entry(Kind.POSTAL_CODE, 3));

	private static final Set<ColumnType.Kind> DATED = EnumSet.of(ColumnType.Kind.DATE, ColumnType.Kind.TIMESTAMP,
			ColumnType.Kind.INSTANT);

	private final Secret secret;

	private final Scrambler scrambler;

	private final Codecs codecs;

	private final TextLimits limits;

	private final FakeSource source;

	private @Nullable Fakes fakes;

	public ColumnMasks(Secret secret, Codecs codecs, TextLimits limits, FakeSource source) {
		this.secret = secret;
		this.scrambler = new Scrambler(secret);
		this.codecs = codecs;
		this.limits = limits;
		this.source = source;
	}

	public static boolean needsDatafaker(Kind kind) {
		return MADE_UP.containsKey(kind);
	}

	/** Returns the fewest characters that a column needs for a rule. */
	public static int leastWidth(Kind kind) {
		return (kind == Kind.IP_ADDRESS) ? IpAddresses.LEAST_WIDTH : MADE_UP.getOrDefault(kind, 0);
	}

	/**
	 * Returns the function, or throws a {@link MaskFailure}.
	 * @param identifies whether other rows rely on the column's values
	 */
	public Function<Object, @Nullable Object> of(Mask mask, StoredColumn column, boolean identifies) {
		if (column.generated()) {
			throw new MaskFailure("the database computes the column, so it is not dumped");
		}
		ColumnValues values = new ColumnValues(mask.type(), column.type(), this.codecs);
		return switch (mask.kind()) {
			case NULL -> {
				if (!column.nullable()) {
					throw new MaskFailure("the column takes no null");
				}
				yield (stored) -> null;
			}
			case CONSTANT -> {
				Object constant = values.storeConstant(mask.rule().getArguments().get(0));
				yield (stored) -> constant;
			}
			case FUNCTION -> new FunctionMask(mask.rule(), values, column.nullable(), identifies)::apply;
			default -> each(mask.rule(), values, column.nullable() && !identifies);
		};
	}

	/**
	 * Returns the function for members of JSON values, or throws a {@link MaskFailure}.
	 */
	public Function<Object, @Nullable Object> ofMember(MaskingRule rule) {
		ColumnValues text = new ColumnValues(ValueType.STORED, ColumnType.VARCHAR, this.codecs);
		return switch (rule.getKind()) {
			case NULL -> (member) -> null;
			case CONSTANT -> MemberMask.constant(rule, this.codecs);
			case FUNCTION -> MemberMask.function(rule, this.codecs);
			case SHIFT_DATES -> MemberMask.dates(new DateShift(this.secret, (Integer) rule.getArguments().get(0)));
			case HASH -> MemberMask.text(hash(text), this.scrambler);
			default -> MemberMask.text(madeUp(rule.getKind(), text), this.scrambler);
		};
	}

	public JsonValues jsonIn(ValueType type, StoredColumn column) {
		return new JsonValues(new ColumnValues(type, column.type(), this.codecs));
	}

	private Function<Object, @Nullable Object> each(MaskingRule rule, ColumnValues values, boolean nullable) {
		if (values.column().kind() == ColumnType.Kind.ARRAY) {
			Function<Object, @Nullable Object> element = each(rule, values.elements(), true);
			return (stored) -> elements(stored, element);
		}
		if (rule.getKind() != Kind.SHIFT_DATES) {
			UnaryOperator<Object> mask = (rule.getKind() == Kind.HASH) ? hash(values) : madeUp(rule.getKind(), values);
			return (stored) -> (values.convertsText() && values.attribute(stored) == null)
					? values.storeNull(stored, nullable) : mask.apply(stored);
		}
		if (!DATED.contains(values.column().kind())) {
			throw values.isNot("dates or timestamps");
		}
		return new DateShift(this.secret, (Integer) rule.getArguments().get(0))::apply;
	}

	private static @Nullable Object elements(Object stored, Function<Object, @Nullable Object> mask) {
		if (!(stored instanceof List<?> elements)) {
			return mask.apply(stored);
		}
		List<@Nullable Object> masked = new ArrayList<>(elements.size());
		elements.forEach((element) -> masked.add((element != null) ? elements(element, mask) : null));
		return masked;
	}

	private UnaryOperator<Object> hash(ColumnValues values) {
		if (values.isText() || values.isUuid()) {
			// The result fits wherever the original does; a filter's value need not fit.
			ColumnValues unbounded = values.unbounded();
			return (stored) -> unbounded.storeText(this.scrambler.text(unbounded.text(stored)));
		}
		if (values.isBytes()) {
			return (stored) -> this.scrambler.bytes((byte[]) stored);
		}
		if (!values.isExactNumber()) {
			throw values.isNot("free text, whole or decimal numbers, UUIDs or bytes");
		}
		return (stored) -> {
			if (stored instanceof Long whole) {
				return this.scrambler.number(BigDecimal.valueOf(whole)).longValueExact();
			}
			return (stored instanceof BigDecimal decimal)
					? this.scrambler.number(decimal).setScale(Math.max(0, decimal.scale())) : stored;
		};
	}

	private UnaryOperator<Object> madeUp(Kind kind, ColumnValues values) {
		int least = leastWidth(kind);
		if (kind == Kind.IP_ADDRESS && values.isAddressInBytes()) {
			IpAddresses addresses = new IpAddresses(this.secret, this.limits.width(kind), this.limits.isDistinct(kind));
			return (stored) -> addresses.mask((byte[]) stored);
		}
		if (!values.isText() && !(kind == Kind.IP_ADDRESS && values.isNetworkAddress())) {
			throw values.isNot("free text");
		}
		if (values.width() < least) {
			throw new MaskFailure(
					"the column holds " + Texts.count(values.width(), "character") + ", and the rule needs " + least);
		}
		boolean distinct = this.limits.isDistinct(kind);
		int width = Math.max(least, this.limits.width(kind));
		if (kind == Kind.IBAN) {
			return onText(values.unbounded(), new Ibans(this.scrambler)::mask);
		}
		if (kind == Kind.IP_ADDRESS) {
			return onText(values, new IpAddresses(this.secret, width, distinct)::mask);
		}
		Fakes fakes = fakes();
		if (distinct && (kind == Kind.PHONE || kind == Kind.POSTAL_CODE)) {
			// There are too few of these to draw distinct ones.
			return hash(values);
		}
		return onText(values, (text) -> fakes.make(kind, text, width, distinct));
	}

	private static UnaryOperator<Object> onText(ColumnValues values, UnaryOperator<String> mask) {
		boolean padded = values.column().isPadded();
		return (stored) -> {
			String text = values.text(stored);
			return text.isBlank() ? stored : values.storeText(mask.apply(padded ? text.stripTrailing() : text));
		};
	}

	private Fakes fakes() {
		if (this.fakes == null) {
			this.fakes = this.source.open(this.secret);
		}
		return this.fakes;
	}

}
