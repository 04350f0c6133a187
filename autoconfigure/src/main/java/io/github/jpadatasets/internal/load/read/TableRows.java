package io.github.jpadatasets.internal.load.read;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Searches the stored rows, and those that were staged before any object was held back.
 */
final class TableRows {

	private final UnitSession session;

	private final Database database;

	private final Map<Hierarchy, Staged> staged = new HashMap<>();

	TableRows(UnitSession session, Collection<StageWriter> writers) {
		this.session = session;
		this.database = session.database();
		for (StageWriter writer : writers) {
			long rows = writer.flush();
			if (rows > 0) {
				this.staged.put(writer.stage().hierarchy(), new Staged(writer.stage(), "s.seq <= " + rows));
			}
		}
	}

	/** Returns the highest number in an id column, at least zero. */
	long highest(Hierarchy hierarchy, Slot slot) {
		RowSource stored = new RowSource(hierarchy.root(), "r");
		Staged rows = this.staged.get(hierarchy);
		return Math.max(
				Math.max(0,
						this.database
							.number(stored.select("max(" + stored.column(slot) + ")", Condition.ALWAYS.toSql()))),
				(rows != null)
						? this.database.number(
								rows.stage().all().where(rows.condition()).select("max(" + Stage.column(slot) + ")"))
						: 0);
	}

	/** Hands over the visible rows whose values equal the given ones of a row. */
	void forEachStored(ModelPlan model, List<Slot> columns, Row wanted, Consumer<Row> action) {
		RowSource stored = new RowSource(model, "r");
		stream(model, columns, stored.select(Sql.list(stored.columns(columns)),
				where(this.session.scope(false).conditions(stored), columns, wanted, stored::column)), action);
	}

	void forEachStaged(ModelPlan model, List<Slot> columns, Row wanted, Consumer<Row> action) {
		Staged rows = this.staged.get(model.hierarchy());
		if (rows != null) {
			Sql scope = rows.stage().isOf((other) -> other.isA(model)).and(rows.condition()).toSql();
			stream(model, columns, where(List.of(scope), columns, wanted, Stage::column)
				.wrap("select " + Sql.list(Stage.columns(columns)) + " from " + rows.stage().from() + " where ", ""),
					action);
		}
	}

	private Sql where(List<Sql> scope, List<Slot> columns, Row wanted, Function<Slot, String> column) {
		List<Sql> conditions = new ArrayList<>(scope);
		for (Slot slot : columns.stream().filter(wanted::isGiven).toList()) {
			Object value = wanted.get(slot);
			conditions.add((value == null) ? Sql.of(column.apply(slot) + " is null")
					: this.database.values().equalTo(column.apply(slot), value, this.session.layout().type(slot)));
		}
		return conditions.isEmpty() ? Condition.ALWAYS.toSql() : Sql.join(" and ", conditions);
	}

	private void stream(ModelPlan model, List<Slot> columns, Sql query, Consumer<Row> action) {
		List<ColumnType> types = this.session.layout().types(columns);
		int width = model.hierarchy().slots().size();
		this.database.stream(query, (result) -> {
			@Nullable Object[] values = this.database.read(result, 1, types);
			Row row = new Row(width);
			for (int i = 0; i < values.length; i++) {
				row.set(columns.get(i), values[i]);
			}
			action.accept(row);
		});
	}

	/**
	 * Returns some values of a row in a form that is equal where they are the same. Text
	 * is so letter for letter, whatever its collation says.
	 */
	List<@Nullable Object> comparable(Row row, List<Slot> slots) {
		List<@Nullable Object> values = row.identity(slots);
		for (int i = 0; i < values.size(); i++) {
			Object value = values.get(i);
			if (value instanceof BigDecimal number) {
				values.set(i, number.stripTrailingZeros());
			}
			else if (value instanceof OffsetDateTime time) {
				values.set(i, time.toInstant());
			}
			else if (value instanceof String text && isPadded(this.session.layout().type(slots.get(i)))) {
				values.set(i, text.stripTrailing());
			}
		}
		return values;
	}

	private static boolean isPadded(ColumnType type) {
		String name = type.sql().toLowerCase(Locale.ROOT);
		return name.startsWith("char(") || name.startsWith("character(");
	}

	private record Staged(Stage stage, String condition) {
	}

}
