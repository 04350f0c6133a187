package io.github.jpadatasets.internal.load.read;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.stage.CollectionStage;
import io.github.jpadatasets.internal.load.stage.RowOrigins;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;

/**
 * Sends rows to a stage and its collections.
 */
final class StageWriter {

	private static final int MANY_ROWS = 10_000;

	private final Stage stage;

	private final Set<ModelPlan> labels = new LinkedHashSet<>();

	private final BitSet leftOut = new BitSet();

	private final RowWriter rows;

	private final Map<CollectionPlan, Elements> elements = new LinkedHashMap<>();

	private @Nullable Long lastKey = Long.MIN_VALUE;

	private long count;

	private final Set<ModelPlan> withId = new HashSet<>();

	private final Set<ModelPlan> withoutId = new LinkedHashSet<>();

	private final Set<Slot> missingId = new LinkedHashSet<>();

	StageWriter(Stage stage) {
		this.stage = stage;
		this.rows = stage.database().writer(stage.table(), this::rejected);
	}

	void addLabel(ModelPlan model) {
		this.labels.add(model);
	}

	Set<ModelPlan> labels() {
		return Collections.unmodifiableSet(this.labels);
	}

	Stage stage() {
		return this.stage;
	}

	/**
	 * Adds a row.
	 * @param given the positions that the object gave
	 * @param positions those that its model has
	 */
	void add(Row row, ModelPlan model, int flags, BitSet given, BitSet positions, List<CollectionPlan> collections) {
		long seq = ++this.count;
		@Nullable Object[] values = row.values();
		// Ids that only ever rise cannot repeat, which spares the search for objects to
		// merge.
		this.lastKey = (this.lastKey != null && values[0] instanceof Long key && key > this.lastKey) ? key : null;
		boolean whole = given.equals(positions);
		if (!whole) {
			BitSet missing = (BitSet) positions.clone();
			missing.andNot(given);
			this.leftOut.or(missing);
		}
		this.stage.columns().fill(values, seq, model, flags, whole ? null : given);
		this.rows.add(values);
		for (CollectionPlan collection : collections) {
			List<Row> listed = row.get(collection);
			if (listed != null) {
				this.elements.computeIfAbsent(collection, (plan) -> new Elements(this.stage.addCollection(plan)))
					.add(seq, listed);
			}
		}
	}

	/** Notes what the values of the next row do not tell. */
	void describeNext(ModelPlan model, ResolvedObject object) {
		long seq = this.count + 1;
		RowOrigins origins = this.stage.origins();
		(object.missingId().isEmpty() ? this.withId : this.withoutId).add(model);
		if (object.origin() != null) {
			origins.add(seq, object.origin());
		}
		if (object.provisional()) {
			origins.addProvisionalId(seq);
			this.missingId.addAll(object.missingId());
		}
		for (Slot slot : object.relativeDates()) {
			Hierarchy hierarchy = this.stage.hierarchy();
			if (hierarchy.slots().contains(slot) && !hierarchy.idSlots().contains(slot)) {
				origins.addRelativeDate(seq, slot.index());
			}
			hierarchy.collections()
				.stream()
				.filter((collection) -> collection.child() == null && collection.slots().contains(slot))
				.forEach((collection) -> origins.addRelativeDate(seq, this.stage.columns().position(collection)));
		}
	}

	Set<ModelPlan> modelsWithoutId() {
		return Collections.unmodifiableSet(this.withoutId);
	}

	List<Slot> missingIdSlots() {
		return List.copyOf(this.missingId);
	}

	boolean hasOnlyRowsWithoutId(ModelPlan model) {
		return this.withoutId.stream().anyMatch((each) -> each.isA(model))
				&& this.withId.stream().noneMatch((each) -> each.isA(model));
	}

	/** Sends the rows so far, and returns their number. */
	long flush() {
		this.rows.flush();
		return this.count;
	}

	private boolean isCompared() {
		return this.stage.tables()
			.stream()
			.anyMatch((write) -> write.isRoot() && this.stage.database().any(write.table().sql()));
	}

	/**
	 * Ends the writing.
	 * @param keepsTable whether the stage keeps this table, which it does not where ids
	 * are replaced
	 */
	void finish(boolean keepsTable, boolean takesListedChildren) {
		this.rows.flush();
		this.elements.values().forEach(Elements::flush);
		if (this.count >= MANY_ROWS && keepsTable && isCompared()) {
			// Joining in id order is twice as quick as hashing whole rows.
			this.stage.database().indexAhead(this.stage.table(), this.stage.table().columns().get(0));
		}
		this.stage.filled(new Stage.Contents(this.count, this.labels, this.leftOut,
				(this.count > 0) ? this.lastKey : null, takesListedChildren));
		this.elements.values().forEach((each) -> each.collection.filled(each.count));
		if (this.lastKey == null) {
			new DuplicateObjects(this.stage).run();
		}
	}

	private DatasetException rejected(RowWriter.RejectedValue rejection) {
		Hierarchy hierarchy = this.stage.hierarchy();
		ModelPlan model = this.stage.columns().dumpedModel(rejection.row());
		long seq = this.stage.columns().seq(rejection.row());
		return new RowName(model.label(), this.stage.layout().plainId(hierarchy, rejection.row()),
				this.stage.origins().of(seq), this.stage.origins().hasId(seq))
			.failure(Reason.BAD_FILE,
					(rejection.column() >= 0) ? model.fieldName(hierarchy.slots().get(rejection.column())) : null,
					"the database refuses the value: " + rejection.getMessage() + ".");
	}

	private final class Elements {

		private final CollectionStage collection;

		private final RowWriter writer;

		private final boolean distinct;

		private long count;

		Elements(CollectionStage collection) {
			this.collection = collection;
			this.writer = collection.owner().database().writer(collection.table(), this::rejected);
			this.distinct = collection.isDistinct();
		}

		void add(long seq, List<Row> listed) {
			List<Slot> slots = this.collection.plan().slots();
			Set<List<@Nullable Object>> seen = new HashSet<>();
			for (Row element : listed) {
				if (!this.distinct || seen.add(element.identity(slots))) {
					this.writer.add(this.collection.toRow(element, seq, ++this.count));
				}
			}
		}

		void flush() {
			this.writer.flush();
		}

		private DatasetException rejected(RowWriter.RejectedValue ex) {
			CollectionPlan plan = this.collection.plan();
			return new DatasetException(Reason.BAD_FILE, plan.owner() + ", field " + plan.name()
					+ ": the database refuses an element: " + ex.getMessage() + ".", plan.owner().label(), null,
					plan.name(), ex);
		}

	}

}
