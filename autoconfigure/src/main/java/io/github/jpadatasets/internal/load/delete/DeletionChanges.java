package io.github.jpadatasets.internal.load.delete;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.ColumnType;
import io.github.jpadatasets.internal.database.schema.StoredColumn;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.load.touched.RowImage;
import io.github.jpadatasets.internal.load.touched.TouchedRows;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.PlainValues;
import org.jspecify.annotations.Nullable;

/**
 * Hands the rows that an effect is about to remove or change to the {@link TouchedRows}:
 * as entities where their objects show the change, and else by their columns.
 */
final class DeletionChanges {

	private final TouchedRows touched;

	DeletionChanges(TouchedRows touched) {
		this.touched = touched;
	}

	void report(DeletionEffect effect) {
		if (!this.touched.isObserved()) {
			return;
		}
		TableRole role = effect.role();
		Hierarchy hierarchy = role.hierarchy();
		String obstacle = (hierarchy == null) ? role.advice().strip() : this.touched.obstacleIn(hierarchy);
		if (obstacle == null && !mappedColumns(role, role.slots()).containsAll(effect.columns())) {
			obstacle = "No field maps its column " + role.fieldsOf(effect.columns()) + ".";
		}
		if (obstacle != null) {
			this.touched.beyondObjects(Texts.count(effect.rows().count(), "row") + " of " + role.name(), obstacle);
		}
		boolean shownByObjects = role.plan() != null && hierarchy != null && (effect.columns().isEmpty()
				|| (obstacle == null && mappedColumns(role, slotsOfFields(hierarchy)).containsAll(effect.columns())));
		keep(effect, shownByObjects ? effect.kind() : null);
		if (!shownByObjects) {
			reportColumns(effect);
		}
	}

	/** Keeps the entities as they are, though it is not yet known what they count as. */
	void keep(DeletionEffect effect) {
		keep(effect, null);
	}

	private void keep(DeletionEffect effect, RowChange.@Nullable Kind kind) {
		TableRole role = effect.role();
		Hierarchy hierarchy = role.hierarchy();
		if (hierarchy == null) {
			return;
		}
		if (role.plan() != null) {
			this.touched.touch(hierarchy,
					effect.rows().select(TemporaryTable.aliased(Alias.affected(role.identity()), "k")), kind);
		}
		else {
			RowSource owner = new RowSource(hierarchy.root(), "y");
			this.touched.touch(hierarchy,
					owner.select(TemporaryTable.aliased(owner.key(), "k"),
							effect.rows()
								.where(Sql.of(role.isEntityOf(Alias.AFFECTED, owner)))
								.select("1")
								.wrap("exists (", ")")),
					kind);
		}
	}

	/** Reports rows of which only the number is known, if that. */
	void reportHidden(String what) {
		this.touched.beyondObjects(what,
				"Row-level security hides them from this role. Load as a role that sees all rows.");
	}

	/** Reports references that keep their value, but get another target. */
	void reportRetargeted(Stage referring) {
		this.touched.beyondObjects("references of " + referring.hierarchy(),
				"A unique value that they refer to passes from one row to another.");
	}

	private static List<Slot> slotsOfFields(Hierarchy hierarchy) {
		return hierarchy.models()
			.stream()
			.flatMap((model) -> model.fields().stream())
			.filter((field) -> field.shape().travels())
			.flatMap((field) -> field.shape().slots().stream())
			.toList();
	}

	private static List<String> mappedColumns(TableRole role, List<Slot> among) {
		List<String> columns = new ArrayList<>((role.plan() != null) ? role.identity() : List.of());
		role.slots()
			.stream()
			.filter(among::contains)
			.flatMap((slot) -> Stream.ofNullable(role.table().find(slot.column())))
			.forEach((column) -> columns.add(column.sql()));
		return columns;
	}

	private void reportColumns(DeletionEffect effect) {
		TableRole role = effect.role();
		List<String> columns = effect.keepsRows() ? effect.columns() : readableColumns(role);
		Map<String, ColumnType> oldAndNew = new LinkedHashMap<>();
		columns.forEach((column) -> oldAndNew.put(Alias.AFFECTED + "." + column, role.table().column(column).type()));
		for (int i = 0; i < effect.values().size(); i++) {
			oldAndNew.put(effect.values().get(i), role.table().column(columns.get(i)).type());
		}
		List<String> names = columns.stream().map((column) -> role.fieldsOf(List.of(column))).toList();
		this.touched.touchColumns(effect.kind(), (images) -> effect.rows().forEach(oldAndNew, (name, values) -> {
			List<@Nullable Object> after = values.subList(columns.size(), values.size());
			images.accept(image(name, names, values), effect.keepsRows() ? image(name, names, after) : null);
		}));
	}

	private static List<String> readableColumns(TableRole role) {
		List<String> columns = role.table()
			.columns()
			.stream()
			.filter((column) -> column.type().kind() != ColumnType.Kind.UNSUPPORTED)
			.map(StoredColumn::sql)
			.toList();
		String probe = Rows.of(role.table().sql()).where(Condition.NEVER).select(columns);
		return role.database().attempt(() -> role.database().number(probe)).isPresent() ? columns : List.of();
	}

	/** Columns beyond the values are null, and those of one field make a list. */
	private static RowImage image(RowName row, List<String> names, List<@Nullable Object> values) {
		Map<String, List<@Nullable Object>> byName = new LinkedHashMap<>();
		for (int i = 0; i < names.size(); i++) {
			byName.computeIfAbsent(names.get(i), (name) -> new ArrayList<>())
				.add((i < values.size()) ? PlainValues.of(values.get(i)) : null);
		}
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		byName.forEach((name, parts) -> fields.put(name, (parts.size() == 1) ? parts.get(0) : parts));
		return RowImage
			.of(new DumpObject(row.model(), Objects.requireNonNull(PlainValues.of(row.key())), false, fields));
	}

}
