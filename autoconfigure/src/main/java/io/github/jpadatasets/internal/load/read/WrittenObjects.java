package io.github.jpadatasets.internal.load.read;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.load.report.Problems;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.Row;
import io.github.jpadatasets.internal.value.WrittenFields;
import org.jspecify.annotations.Nullable;

/**
 * The objects that a person wrote. A name or an object of fields may lead to a row
 * further down, so they are held back until the dump is read, and then made plain ones.
 */
final class WrittenObjects implements AutoCloseable {

	private final UnitSession session;

	private final Problems problems;

	private final HeldObjects held = new HeldObjects();

	private final TableRows tables;

	private final RowNames names;

	private final PlaceholderIds placeholders;

	private final RowValues values;

	private final DjangoObjects django;

	/**
	 * Starts to hold objects.
	 * @param writers those that have the objects which came before
	 */
	WrittenObjects(UnitSession session, Collection<StageWriter> writers, Problems problems) {
		this.session = session;
		this.problems = problems;
		this.tables = new TableRows(session, writers);
		this.names = new RowNames(session, problems);
		this.placeholders = new PlaceholderIds(session, this.tables);
		this.values = new RowValues(session, this.names, this.placeholders, this.tables);
		this.django = new DjangoObjects(session.naturalKeys(), problems);
	}

	void add(ModelPlan model, DumpObject read) {
		DumpObject object = this.django.respell(model, this.values.fieldsOf(model), read);
		if (object == null) {
			return;
		}
		Hierarchy hierarchy = model.hierarchy();
		HeldRow row = new HeldRow(model, object, this.placeholders.count(hierarchy));
		this.held.add(row);
		this.names.add(row);
		this.values.lookups().collect(row);
		this.placeholders.avoid(hierarchy, object.key());
		WrittenFields fields = this.values.fieldsOf(model);
		object.fields().forEach((name, value) -> this.placeholders.avoid(hierarchy, fields.isId(name) ? value : null));
	}

	void resolve(Consumer<ResolvedObject> consumer) {
		this.values.lookups().findCandidates(this.held);
		this.names.refuseIds(this.held, this.values, this.tables);
		this.held.forEach((row) -> {
			this.session.database().cancellation().check();
			resolve(row).ifPresent(consumer);
		});
	}

	private Optional<ResolvedObject> resolve(HeldRow row) {
		DumpObject object = row.object();
		WrittenFields known = this.values.fieldsOf(row.model());
		Map<String, @Nullable Object> fields = new LinkedHashMap<>();
		this.values.takeRelativeDates();
		object.fields().forEach((name, value) -> {
			if (!known.isId(name)) {
				attempt(row, Texts.snakeCase(name),
						() -> fields.put(name, this.values.member(known.own(), name, value)));
			}
		});
		Set<Slot> relative = this.values.takeRelativeDates();
		List<ResolvedObject> resolved = new ArrayList<>();
		attempt(row, "pk", () -> resolved.add(withId(row, fields, relative)));
		return resolved.stream().findFirst();
	}

	private ResolvedObject withId(HeldRow row, Map<String, @Nullable Object> fields, Set<Slot> relative) {
		DumpObject object = row.object();
		Hierarchy hierarchy = row.model().hierarchy();
		if (object.origin() == null && object.hasId() && fields.size() == object.fields().size()) {
			return new ResolvedObject(object.withFields(fields), null, List.of(), false, relative);
		}
		long uses = this.placeholders.uses();
		Row id = this.values.given(row, hierarchy.idSlots());
		List<Slot> missing = hierarchy.idSlots().stream().filter((slot) -> id.get(slot) == null).toList();
		missing.forEach((slot) -> id.set(slot, this.placeholders.of(row, slot)));
		return new ResolvedObject(new DumpObject(object.model(), this.session.layout().plainId(hierarchy, id.values()),
				object.exact(), fields), object.origin(), missing, this.placeholders.uses() > uses, relative);
	}

	private void attempt(HeldRow row, String field, Runnable reading) {
		try {
			this.values.lookups().at(row.name(), field);
			reading.run();
		}
		catch (BadValue ex) {
			String problem = String.valueOf(ex.getMessage());
			this.problems.add(() -> row.name()
				.failure(Reason.BAD_FILE, field,
						problem + ((problem.endsWith(".") || problem.endsWith("?")) ? "" : ".")));
		}
	}

	/** Called once the rows are staged. */
	void finish(StagedDump dump) {
		this.values.lookups().finish(dump, this.problems);
		this.problems.throwIfAny();
	}

	@Override
	public void close() {
		this.held.close();
	}

}
