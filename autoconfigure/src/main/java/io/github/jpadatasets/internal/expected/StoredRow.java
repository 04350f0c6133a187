package io.github.jpadatasets.internal.expected;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.filter.Filter;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.rows.ObjectReader;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * A row of the database. Each is its own, however alike two are.
 */
final class StoredRow {

	private final ModelPlan model;

	private final Row row;

	private final List<@Nullable Object> id;

	private final boolean selected;

	private final boolean claimed;

	private StoredRow(ModelPlan model, Row row, BoundSchema layout, boolean selected, boolean claimed) {
		this.model = model;
		this.row = row;
		this.id = Values.of(row, model.hierarchy().idSlots(), layout);
		this.selected = selected;
		this.claimed = claimed;
	}

	/**
	 * Reads the rows of a hierarchy that the specs, or without any the application, can
	 * see.
	 */
	static List<StoredRow> all(Hierarchy hierarchy, CombinedSpecs specs, UnitSession session) {
		BoundSchema layout = session.layout();
		List<ResolvedSpec> own = specs.specs()
			.stream()
			.filter((spec) -> spec.model().hierarchy() == hierarchy)
			.toList();
		Map<List<@Nullable Object>, List<ResolvedSpec>> selecting = new HashMap<>();
		for (ResolvedSpec spec : own) {
			ObjectReader.ofIds(spec.model(), layout)
				.readRows((source) -> spec.filter().matches(source, session.scope(spec.source().isIncludeHidden())),
						List.of(),
						(type, row) -> selecting
							.computeIfAbsent(Values.of(row, hierarchy.idSlots(), layout), (id) -> new ArrayList<>())
							.add(spec));
		}
		boolean softDeleted = specs.bringsSoftDeleted(hierarchy);
		Filter all = Filter.of(hierarchy.root(), Map.of(), layout);
		List<StoredRow> rows = new ArrayList<>();
		new ObjectReader(hierarchy.root(), layout, softDeleted)
			.readRows((source) -> all.matches(source, session.scope(softDeleted)), List.of(), (type, row) -> {
				List<ResolvedSpec> selectors = selecting.getOrDefault(Values.of(row, hierarchy.idSlots(), layout),
						List.of());
				if (type >= 0) {
					rows.add(new StoredRow(hierarchy.models().get(type), row, layout,
							own.isEmpty() || !selectors.isEmpty(),
							selectors.stream().anyMatch((spec) -> spec.source().isDeleteMissing())));
				}
			});
		return rows;
	}

	ModelPlan model() {
		return this.model;
	}

	Row row() {
		return this.row;
	}

	List<@Nullable Object> id() {
		return this.id;
	}

	/** Returns whether a dump of the file's specs would hold it. */
	boolean isSelected() {
		return this.selected;
	}

	/**
	 * Returns whether a spec with {@code delete_missing} says that the file must have it.
	 */
	boolean isClaimed() {
		return this.claimed;
	}

}
