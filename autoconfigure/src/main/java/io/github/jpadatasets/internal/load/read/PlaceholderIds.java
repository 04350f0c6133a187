package io.github.jpadatasets.internal.load.read;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import java.util.stream.LongStream;

import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.Codec;
import org.jspecify.annotations.Nullable;

/**
 * Gives the rows without an id one that no other row has, so that references can lead to
 * them until the id step has matched or numbered them. A number lies far above those in
 * use, where no mistaken reference hits it.
 */
final class PlaceholderIds {

	private static final long FAR = 1_234_500_000;

	private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d{1,18}");

	private final UnitSession session;

	private final TableRows tables;

	private final Map<Hierarchy, Long> counts = new HashMap<>();

	private final Map<Hierarchy, Long> highestGiven = new HashMap<>();

	private final Map<Slot, LongFunction<Object>> makers = new HashMap<>();

	private long uses;

	PlaceholderIds(UnitSession session, TableRows tables) {
		this.session = session;
		this.tables = tables;
	}

	/** Returns the number of a hierarchy's next row. */
	long count(Hierarchy hierarchy) {
		return this.counts.merge(hierarchy, 1L, Long::sum);
	}

	/** Notes an id, or a part of one, that the dump gives. */
	void avoid(Hierarchy hierarchy, @Nullable Object id) {
		if (id instanceof Map<?, ?> parts) {
			parts.values().forEach((part) -> avoid(hierarchy, part));
		}
		else if (id != null && WHOLE_NUMBER.matcher(id.toString()).matches()) {
			this.highestGiven.merge(hierarchy, Long.parseLong(id.toString()), Math::max);
		}
	}

	/** Returns how many were handed out, repeated ones included. */
	long uses() {
		return this.uses;
	}

	/** Returns the stored form of a row's placeholder in one id column. */
	Object of(HeldRow row, Slot slot) {
		this.uses++;
		try {
			return this.makers.computeIfAbsent(slot, (key) -> maker(row.model().hierarchy(), slot)).apply(row.number());
		}
		catch (BadValue ex) {
			throw new BadValue("the row has no id, and the column " + Names.plain(slot.column())
					+ " is too narrow or of the wrong type for a provisional one. Give the row a pk");
		}
	}

	private LongFunction<Object> maker(Hierarchy hierarchy, Slot slot) {
		ColumnType type = this.session.layout().type(slot);
		Codec codec = this.session.layout().codec(slot);
		if (type.kind() == ColumnType.Kind.UUID || slot.type().javaType() == UUID.class) {
			return (number) -> codec.read(new UUID(-FAR, number).toString());
		}
		if (type.kind() == ColumnType.Kind.INTEGER || type.kind() == ColumnType.Kind.DECIMAL) {
			long highest = Math.max(this.tables.highest(hierarchy, slot),
					this.highestGiven.getOrDefault(hierarchy, 0L));
			long base = LongStream.iterate(FAR, (far) -> far > highest, (far) -> far / 2)
				.filter((far) -> fits(codec, far + this.counts.getOrDefault(hierarchy, 0L)))
				.findFirst()
				.orElse(highest);
			return (number) -> codec.read(BigDecimal.valueOf(base).add(BigDecimal.valueOf(number)));
		}
		return (number) -> codec.read((type.size() >= 16) ? "~new~" + number : "~" + Long.toString(number, 36));
	}

	private static boolean fits(Codec codec, long number) {
		try {
			codec.read(number);
			return true;
		}
		catch (BadValue ex) {
			return false;
		}
	}

}
