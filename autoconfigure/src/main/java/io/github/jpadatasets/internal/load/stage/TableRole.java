package io.github.jpadatasets.internal.load.stage;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.Unreadable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * What a table is to the mapping: an entity's, a collection's, or nobody's. That decides
 * how its rows are told apart and named.
 *
 * @param layout the database
 * @param table the table
 * @param hierarchy the entities that its rows are or belong to
 * @param plan the entity table that it is
 * @param collection the collection that it holds
 */
public record TableRole(BoundSchema layout, StoredTable table, @Nullable Hierarchy hierarchy, @Nullable TablePlan plan,
		@Nullable CollectionPlan collection) {

	public Database database() {
		return this.layout.database();
	}

	/** Returns whether each row of the table is one entity. */
	public boolean isRoot() {
		return this.hierarchy != null && this.plan != null && this.hierarchy.rootTables().contains(this.plan);
	}

	/** Returns the most general model whose rows the table holds or belongs to. */
	public @Nullable ModelPlan model() {
		if (this.collection != null || this.hierarchy == null) {
			return (this.collection != null) ? this.collection.owner() : null;
		}
		return this.hierarchy.models()
			.stream()
			.filter((model) -> model.tables().contains(this.plan))
			.findFirst()
			.orElseThrow();
	}

	/** Returns what ends an error that the table causes, if no model covers it. */
	public String advice() {
		return (this.hierarchy == null && this.collection == null)
				? " No entity maps " + name() + ". To dump and load its rows, list it in the property datasets.tables."
				: "";
	}

	public String name() {
		return (this.plan != null) ? Objects.requireNonNull(model()).label() : this.table.display();
	}

	/**
	 * Returns the columns that tell its rows apart. A table that nothing refers to needs
	 * none.
	 */
	public List<String> identity() {
		if (this.plan != null) {
			return this.table.sqlNames(this.plan.keyColumns());
		}
		TableKeys keys = database().keys(this.table);
		return keys.referrers().isEmpty() ? List.of()
				: keys.primary().isEmpty() ? keys.referrers().get(0).targetColumns() : keys.primary();
	}

	/** Returns the mapped columns that the table holds. */
	public List<Slot> slots() {
		TablePlan own = this.plan;
		if (own != null && this.hierarchy != null) {
			return this.hierarchy.models()
				.stream()
				.filter((model) -> model.tables().contains(own))
				.flatMap((model) -> model.slotsIn(own).stream())
				.distinct()
				.toList();
		}
		return (this.collection != null) ? this.collection.slots() : List.of();
	}

	/** Returns the fields behind its columns, for messages. */
	public String fieldsOf(List<String> columns) {
		if (this.collection != null) {
			return this.collection.name();
		}
		ModelPlan model = model();
		return columns.stream()
			.map((column) -> slots().stream()
				.filter((slot) -> model != null && this.table.column(slot.column()).sql().equals(column))
				.findFirst()
				.map((slot) -> Objects.requireNonNull(model).fieldName(slot))
				.orElseGet(() -> StoredTable.fold(this.table.column(column).name())))
			.distinct()
			.collect(Collectors.joining(", "));
	}

	/**
	 * Returns the condition that a source's row is the entity that a row of this table is
	 * or belongs to.
	 */
	public String isEntityOf(String alias, RowSource source) {
		return (this.collection != null)
				? Sql.equal(source.columns(this.collection.ownerSlots()),
						Sql.qualify(alias, Slot.columns(this.collection.ownerColumns())))
				: Sql.equal(source.key(), Sql.qualify(alias, identity()));
	}

	/**
	 * Returns the expression for the id of the model that a row of an entity's table is
	 * of.
	 */
	public String typeOf(String alias) {
		ModelPlan model = Objects.requireNonNull(model());
		if (model.hierarchy().isUnion() || model.family().size() == 1) {
			return String.valueOf(model.id());
		}
		RowSource source = new RowSource(model.hierarchy().root(), "y");
		return "(" + source.select(source.type(), Sql.of(isEntityOf(alias, source))).text() + ")";
	}

	public ModelPlan modelWithId(int id) {
		ModelPlan model = Objects.requireNonNull(model());
		return (id >= 0) ? model.hierarchy().models().get(id) : model;
	}

	public RowName first(String alias, String from) {
		return names(alias, Sql.of(from), 1).get(0);
	}

	/** Names the first few rows of {@code from ... where ...}. */
	public List<RowName> names(String alias, Sql from, int limit) {
		List<RowName> names = new ArrayList<>();
		forEach(alias, from, Map.of(), (name, values) -> {
			if (names.size() < limit) {
				names.add(name);
			}
		});
		return names;
	}

	/**
	 * Hands over the name of each row, in id order, with the plain values of further
	 * expressions.
	 */
	public void forEach(String alias, Sql from, Map<String, ColumnType> extra,
			BiConsumer<RowName, List<@Nullable Object>> consumer) {

		List<String> primary = (this.plan != null) ? identity() : this.layout.database().keys(this.table).primary();
		List<String> key = !primary.isEmpty() ? primary
				: this.table.columns().stream().filter(TableRole::isShort).map(StoredColumn::sql).toList();
		List<String> columns = Stream.concat(Sql.qualify(alias, key).stream(), extra.keySet().stream()).toList();
		List<ColumnType> types = Stream
			.concat(key.stream().map((column) -> this.table.column(column).type()), extra.values().stream())
			.toList();
		String select = "select " + ((this.plan != null) ? typeOf(alias) : "0") + ", " + Sql.list(columns) + " from ";
		this.layout.database().stream(from.wrap(select, " order by " + Sql.list(Sql.qualify(alias, key))), (row) -> {
			@Nullable Object[] values = this.layout.database().read(row, 2, types);
			List<@Nullable Object> plain = IntStream.range(0, values.length)
				.<@Nullable Object>mapToObj((i) -> plain(values[i], types.get(i)))
				.toList();
			Map<String, @Nullable Object> byColumn = new LinkedHashMap<>();
			key.forEach((column) -> byColumn.put(StoredTable.fold(this.table.column(column).name()),
					plain.get(key.indexOf(column))));
			consumer.accept(
					(this.plan != null && this.hierarchy != null) ? new RowName(modelWithId(row.getInt(1)).label(),
							this.layout.plainId(this.hierarchy, values)) : new RowName(name(), byColumn),
					plain.subList(key.size(), plain.size()));
		});
	}

	private @Nullable Object plain(@Nullable Object value, ColumnType type) {
		try {
			return (value == null) ? null : this.layout.codecs().of(ValueType.STORED, type).write(value);
		}
		catch (BadValue ex) {
			return (value instanceof Unreadable unreadable) ? unreadable.text() : value;
		}
	}

	private static boolean isShort(StoredColumn column) {
		return !EnumSet
			.of(ColumnType.Kind.JSON, ColumnType.Kind.ARRAY, ColumnType.Kind.OTHER, ColumnType.Kind.UNSUPPORTED)
			.contains(column.type().kind());
	}

}
