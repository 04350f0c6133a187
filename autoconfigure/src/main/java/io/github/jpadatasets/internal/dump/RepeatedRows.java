package io.github.jpadatasets.internal.dump;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.internal.dump.select.Selection;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.spill.KeyIndex;
import io.github.jpadatasets.internal.spill.Spill;
import io.github.jpadatasets.internal.support.Json;

/**
 * Tells the rows that several specs select, for a format that may hold each only once.
 */
final class RepeatedRows implements AutoCloseable {

	private final Spill spill = new Spill();

	private final Map<Hierarchy, KeyIndex> seen = new HashMap<>();

	RepeatedRows(List<Selection> selections) {
		Set<Hierarchy> selected = new HashSet<>();
		for (Selection selection : selections) {
			if (!selected.add(selection.model().hierarchy())) {
				this.seen.computeIfAbsent(selection.model().hierarchy(), (key) -> this.spill.newIndex());
			}
		}
	}

	boolean isFirst(ModelPlan model, Object id) {
		KeyIndex ids = this.seen.get(model.hierarchy());
		return ids == null || ids.update(Json.write(id), (before) -> 0) == KeyIndex.ABSENT;
	}

	@Override
	public void close() {
		this.spill.close();
	}

}
