package io.github.jpadatasets.internal.load.read;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;

import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.load.report.Problems;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.signature.FieldDefaults;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.GroupPart;
import io.github.jpadatasets.internal.value.Part;
import io.github.jpadatasets.internal.value.PlainValues;
import io.github.jpadatasets.internal.value.Row;
import io.github.jpadatasets.internal.value.WrittenFields;
import org.jspecify.annotations.Nullable;

/**
 * Turns the objects of one model into staged rows.
 */
final class ModelStaging {

	private final ModelPlan model;

	private final Hierarchy hierarchy;

	private final StageWriter writer;

	private final Part key;

	private final GroupPart fields;

	private final BitSet positions;

	private final List<CollectionPlan> collections;

	private final BitSet rootPositions = new BitSet();

	private final @Nullable Object discriminator;

	private final @Nullable Object tenant;

	private final WrittenFields written;

	private final boolean skipsUnknownFields;

	ModelStaging(ModelPlan model, StageWriter writer, UnitSession session, boolean skipsUnknownFields) {
		this.written = WrittenFields.of(model);
		this.skipsUnknownFields = skipsUnknownFields;
		this.model = model;
		this.hierarchy = model.hierarchy();
		this.writer = writer;
		this.key = session.layout().key(this.hierarchy);
		this.fields = session.layout().fields(model, true);
		this.positions = writer.stage().columns().positionsOf(model);
		this.collections = this.hierarchy.collections();
		Slot discriminatorSlot = this.hierarchy.discriminator();
		Object value = PlainValues.of(model.discriminatorValue());
		this.discriminator = (discriminatorSlot != null && value != null && !model.isAbstract())
				? session.layout().codec(discriminatorSlot).read(value) : null;
		Slot tenantSlot = this.hierarchy.tenant();
		this.tenant = (tenantSlot != null && session.tenant() != null) ? session.scope(true).storedTenant(tenantSlot)
				: null;
		if (!this.hierarchy.isUnion() && model.tables()
			.stream()
			.anyMatch((table) -> !table.optional() && !this.hierarchy.root().tables().contains(table))) {
			this.hierarchy.root()
				.fields()
				.stream()
				.filter((field) -> field.shape().travels() && !field.hiddenOnly())
				.flatMap((field) -> field.shape().slots().stream())
				.forEach((slot) -> this.rootPositions.set(slot.index()));
		}
		writer.addLabel(model);
	}

	ModelPlan model() {
		return this.model;
	}

	/**
	 * Stages an object if it is in plain values that all fit. If not, it does nothing.
	 * @param unknown takes the fields that the model lacks
	 */
	boolean addIfPlain(ResolvedObject object, Problems problems, UnknownFields unknown) {
		Problems own = new Problems();
		List<Runnable> unknownFields = new ArrayList<>();
		Row row = read(object, own, (name, field, known) -> {
			if ((this.written.isId(field) && !this.skipsUnknownFields) || this.written.associationOf(field) != null) {
				own.add(() -> name.failure(field, "is another name of the id or of an association."));
			}
			unknownFields.add(() -> unknown.accept(name, field, known));
		});
		if (own.isEmpty()) {
			unknownFields.forEach(Runnable::run);
			stage(row, object, problems);
		}
		return own.isEmpty();
	}

	void add(ResolvedObject object, Problems problems, UnknownFields unknown) {
		stage(read(object, problems, unknown), object, problems);
	}

	private Row read(ResolvedObject resolved, Problems problems, UnknownFields unknown) {
		DumpObject object = resolved.object();
		RowName name = resolved.name(this.model);
		Row row = new Row(this.writer.stage().columns().width());
		BiConsumer<String, Collection<String>> unknownMember = (member, known) -> unknown.accept(name, member, known);
		try {
			this.key.read(object.key(), row);
		}
		catch (BadValue ex) {
			problems.add(() -> name.failure(Reason.BAD_FILE, "pk", ex.getMessage() + "."));
		}
		object.fields().forEach((field, value) -> {
			Part part = this.fields.find(field);
			try {
				if (part == null) {
					unknown.accept(name, field, this.fields.written().keySet());
				}
				else {
					part.read(value, row, unknownMember);
				}
			}
			catch (BadValue ex) {
				problems.add(() -> name.failure(Reason.BAD_FILE, Texts.snakeCase(field),
						ex.getMessage() + "." + adviceAfterMigration(field, value)));
			}
		});
		setTenant(row, name, problems);
		return row;
	}

	private String adviceAfterMigration(String name, @Nullable Object value) {
		Field field = Field.find(this.model.fields(), name);
		if (field != null && value == null) {
			return " To give such rows a value, use " + FieldDefaults.advice(this.model.label(), field.name()) + ".";
		}
		return (field != null && field.shape() instanceof Shape.Value single && !single.type().constants().isEmpty()
				&& value instanceof String constant)
						? " If the constant was renamed, use " + Advice.option("LoadOptions.renameValue",
								this.model + "." + field.name() + "." + Texts.shorten(constant), "NEW") + "."
						: "";
	}

	private void setTenant(Row row, RowName name, Problems problems) {
		Slot slot = this.hierarchy.tenant();
		if (slot != null && this.tenant != null) {
			if (row.isGiven(slot) && !Objects.deepEquals(row.get(slot), this.tenant)) {
				problems.add(() -> name.failure(Reason.GUARD, this.model.fieldName(slot),
						"the object belongs to the tenant " + Json.show(row.get(slot)) + ", and the current tenant is "
								+ Json.show(this.tenant) + "."));
			}
			row.set(slot, this.tenant);
		}
	}

	private void stage(Row row, ResolvedObject object, Problems problems) {
		if (!problems.isEmpty()) {
			return;
		}
		Slot discriminatorSlot = this.hierarchy.discriminator();
		if (discriminatorSlot != null && !this.hierarchy.idSlots().contains(discriminatorSlot)) {
			row.set(discriminatorSlot, this.discriminator);
		}
		BitSet given = new BitSet();
		List<Slot> slots = this.hierarchy.slots();
		for (int i = 0; i < slots.size(); i++) {
			given.set(i, row.isGiven(slots.get(i)));
		}
		for (int i = 0; i < this.collections.size(); i++) {
			given.set(slots.size() + i, row.get(this.collections.get(i)) != null);
		}
		int flags = (object.object().exact() ? Stage.EXACT : 0) | (object.missingId().isEmpty() ? 0 : Stage.WITHOUT_ID)
				| (object.provisional() ? Stage.PROVISIONAL : 0)
				| ((this.rootPositions.isEmpty() || this.rootPositions.intersects(given) || object.isStandalone())
						? Stage.ROOTED : 0);
		this.writer.describeNext(this.model, object);
		this.writer.add(row, this.model, flags, given, this.positions, this.collections);
	}

	/**
	 * Is told of fields that the model lacks.
	 */
	@FunctionalInterface
	interface UnknownFields {

		void accept(RowName row, String field, Collection<String> known);

	}

}
