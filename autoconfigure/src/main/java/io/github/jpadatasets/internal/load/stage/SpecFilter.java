package io.github.jpadatasets.internal.load.stage;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.filter.Filter;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * A spec's filter in this database's ids, which differ from the dumped ones for copied,
 * matched and renumbered rows.
 */
public final class SpecFilter {

	private final StagedDump dump;

	private final AssignedIds ids;

	private final ResolvedSpec spec;

	public SpecFilter(StagedDump dump, AssignedIds ids, ResolvedSpec spec) {
		this.dump = dump;
		this.ids = ids;
		this.spec = spec;
	}

	/** Returns the filter, or fails if an id in it cannot be translated. */
	public Filter filter() {
		Map<String, @Nullable Object> entries = new LinkedHashMap<>(this.spec.source().getFilter());
		FilterTranslation translation = new FilterTranslation(this.dump, this.ids, this.spec);
		this.spec.mapped().forEach((key, model) -> {
			if (!translation.translates(model)) {
				entries.put(key, idsOfCopies(key, entries.get(key), model));
			}
		});
		return translation.apply(this.spec.mapped().isEmpty() ? this.spec.filter()
				: Filter.of(this.spec.model(), entries, this.dump.layout()));
	}

	private Object idsOfCopies(String entry, @Nullable Object value, ModelPlan model) {
		if (!this.dump.specs().isCopied(model) && model.family().stream().noneMatch(this.dump.specs()::isCopied)) {
			throw failure(entry, model, "but " + model + " has no save_as_new.");
		}
		KeyMap map = this.ids.of(model.hierarchy());
		List<Object> mapped = new ArrayList<>();
		Map<Object, Object> copies = new HashMap<>();
		List<Row> dumpedIds = ((value instanceof List<?> list) ? list : Collections.singletonList(value)).stream()
			.map((id) -> decode(entry, id, model))
			.toList();
		if (map != null && !dumpedIds.isEmpty()) {
			Slot first = model.hierarchy().idSlots().get(0);
			map.read(this.dump.layout(),
					this.dump.database()
						.values()
						.in("x.o0", dumpedIds.stream().map((id) -> Objects.requireNonNull(id.get(first))).toList(),
								this.dump.layout().type(first)),
					OptionalLong.empty(), (label, dumped, copy) -> copies.put(dumped, copy));
		}
		for (Row id : dumpedIds) {
			Object dumped = this.dump.layout().plainId(model.hierarchy(), id.values());
			Object copy = copies.get(dumped);
			if (copy == null) {
				throw failure(entry, model, "but the dump holds no " + model + " " + Json.show(dumped) + " to copy.");
			}
			mapped.add(copy);
		}
		return (value instanceof List<?>) ? mapped : mapped.get(0);
	}

	private Row decode(String entry, @Nullable Object id, ModelPlan model) {
		Row row = new Row(model.hierarchy().idSlots().size());
		try {
			this.dump.layout().key(model.hierarchy()).read(id, row);
			return row;
		}
		catch (BadValue ex) {
			throw failure(entry, model, "but " + ex.getMessage() + ".");
		}
	}

	private DatasetException failure(String entry, ModelPlan model, String problem) {
		return new DatasetException(Reason.BAD_FILE, "The spec for " + this.spec.model() + " maps the filter entry "
				+ Json.show(entry) + " to the copies of " + model + ", " + problem, this.spec.model().label(), null,
				entry, null);
	}

}
