package io.github.jpadatasets.internal.masking.suggest;

import java.math.BigDecimal;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.LoadDialect;
import io.github.jpadatasets.internal.database.Unreadable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.masking.rules.MappedTable;
import io.github.jpadatasets.internal.model.Conversion;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * Reads a bounded sample of a table: its first and its last rows by primary key, which an
 * index finds however large it is. The last ones have what the application stores today.
 */
final class Sampler {

	/** How many rows are read at each end. */
	static final int ROWS = 1000;

	/**
	 * How many values of a column are kept from each end. JSON keeps all, for its keys.
	 */
	private static final int VALUES = 100;

	private static final int LONGEST_TEXT = 2000;

	/** Reading an end stops after this many characters. */
	private static final long CHARACTERS = 8 << 20;

	private static final int FETCH_ROWS = 32;

	private final BoundSchema layout;

	private final Database database;

	private final Set<String> unread = new LinkedHashSet<>();

	Sampler(BoundSchema layout) {
		this.layout = layout;
		this.database = layout.database();
	}

	/** Returns the tables that the database refused to show. */
	Set<String> unread() {
		return this.unread;
	}

	/** Returns the values of each column that can tell something, without nulls. */
	Map<Slot, List<Object>> sample(MappedTable table) {
		Map<Slot, String> columns = new HashMap<>();
		table.slots().forEach((column, slot) -> {
			if (Set.of(Form.TEXT, Form.NUMBER, Form.DATE, Form.JSON)
				.contains(Form.of(slot.type(), this.layout.type(slot)))) {
				columns.put(slot, this.layout.content("t." + column, slot));
			}
		});
		Map<Slot, List<Object>> values = new HashMap<>();
		if (columns.isEmpty()) {
			return values;
		}
		StoredTable stored = table.stored();
		List<Slot> slots = List.copyOf(columns.keySet());
		String query = "select " + Sql.list(slots.stream().map(columns::get).toList()) + " from " + stored.sql() + " t";
		List<String> id = Sql.qualify("t", this.database.keys(stored).primary());
		boolean read = this.database.attempt(() -> {
			boolean more = read(id.isEmpty() ? query : query + " order by " + Sql.list(id), slots, values);
			return more && !id.isEmpty()
					&& read(query + " order by " + String.join(" desc, ", id) + " desc", slots, values);
		}).isPresent();
		if (!read) {
			this.unread.add(stored.display());
		}
		return values;
	}

	/** Returns whether rows are left. */
	private boolean read(String query, List<Slot> slots, Map<Slot, List<Object>> values) {
		// Only a limit in the statement makes the planner use the index.
		String limited = (this.database.dialect() instanceof LoadDialect dialect) ? dialect.limit(query, ROWS) : query;
		List<ColumnType> types = this.layout.types(slots);
		return this.database.run(Sql.of(limited), (statement) -> {
			statement.setMaxRows(ROWS);
			this.database.values().prepareToRead(statement, types);
			int[] kept = new int[slots.size()];
			int count = 0;
			long characters = 0;
			try (ResultSet rows = this.database.session().rows(statement, FETCH_ROWS)) {
				for (; characters < CHARACTERS && rows.next(); count++) {
					@Nullable Object[] row = this.database.read(rows, 1, types);
					for (int i = 0; i < row.length; i++) {
						Object value = row[i];
						characters += (value instanceof String text) ? text.length() : 0;
						if (value != null && !"".equals(value)
								&& (kept[i]++ < VALUES || types.get(i).kind() == ColumnType.Kind.JSON)) {
							add(attribute(value, slots.get(i)),
									values.computeIfAbsent(slots.get(i), (slot) -> new ArrayList<>()));
						}
					}
				}
			}
			return count == ROWS || characters >= CHARACTERS;
		});
	}

	/** Encrypted text tells something only once its converter has read it. */
	private static @Nullable Object attribute(Object stored, Slot slot) {
		Conversion converter = slot.type().converter();
		try {
			return (converter != null && slot.type().declared() == String.class) ? converter.toAttribute().apply(stored)
					: stored;
		}
		catch (RuntimeException ex) {
			// Its message may quote the value, which is still evidence as it is stored.
			return stored;
		}
	}

	private static void add(@Nullable Object value, List<Object> values) {
		if (value instanceof List<?> elements) {
			elements.stream().limit(VALUES).forEach((element) -> add(element, values));
		}
		else if (value != null && !(value instanceof Unreadable)) {
			values.add(value);
		}
	}

	/** Returns values as the evidence wants them. */
	static List<String> texts(List<Object> values) {
		int step = Math.max(1, values.size() / (2 * VALUES));
		List<String> texts = new ArrayList<>();
		for (int i = 0; i < values.size(); i += step) {
			String text = ((values.get(i) instanceof BigDecimal number && Math.abs(number.scale()) < 100)
					? number.toPlainString() : values.get(i).toString())
				.strip();
			if (!text.isEmpty()) {
				texts.add(text.substring(0, Math.min(text.length(), LONGEST_TEXT)));
			}
		}
		return texts;
	}

}
