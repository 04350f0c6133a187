package io.github.jpadatasets.internal.load;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.dialect.Checkpoint;
import io.github.jpadatasets.internal.dialect.Database;
import io.github.jpadatasets.internal.dialect.RowWriter;
import io.github.jpadatasets.internal.dialect.SqlFailure;
import io.github.jpadatasets.internal.dialect.StoredTable;
import io.github.jpadatasets.internal.dialect.TableKeys;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpReader;
import io.github.jpadatasets.internal.format.DumpSource;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.GroupPart;
import io.github.jpadatasets.internal.format.Layout;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.Part;
import io.github.jpadatasets.internal.format.Row;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.Link;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * The shortcut for the plainest load: whole objects of one-table models, from a file,
 * into empty tables. The rows go straight in, with every constraint on. It decides
 * nothing itself: at anything unusual, or any failure, it is rolled back and the staged
 * load reads the file again, so rows and errors are the same.
 */
final class DirectLoad {

	private static final int PROGRESS_OBJECTS = 1000;

	private static final int MANY_ROWS = 500;

	private final Load load;

	private final Database database;

	private final Map<String, Target> targets = new LinkedHashMap<>();

	private @Nullable Checkpoint checkpoint;

	private @Nullable Target current;

	private long objects;

	DirectLoad(Load load) {
		this.load = load;
		this.database = load.database();
	}

	/** Returns whether the dump is loaded. If not, nothing has changed. */
	boolean attempt(Resource dump) {
		LoadOptions options = this.load.options();
		if (!DumpSource.isRereadable(dump) || !options.getMappers().isEmpty() || options.getChangeListener() != null
				|| !options.getRenames().isEmpty()) {
			return false;
		}
		try {
			write(dump);
			Objects.requireNonNull(this.checkpoint).release();
		}
		catch (IOException | RuntimeException ex) {
			if (ex instanceof SqlFailure failure
					&& (this.checkpoint == null || this.load.dialect().isLockTimeout(failure))) {
				throw failure;
			}
			this.database.cancellation().check();
			if (this.checkpoint != null) {
				this.checkpoint.rollback();
			}
			return false;
		}
		this.targets.values()
			.stream()
			.filter((target) -> target.rows > 0)
			.forEach((target) -> this.load.done(target.model + ": inserted " + Texts.count(target.rows, "row")));
		return true;
	}

	private void write(Resource dump) throws IOException {
		long size = Staging.sizeOf(dump);
		Limits limits = this.load.context().limits();
		try (InputStream in = dump.getInputStream(); DumpText text = new DumpText(in, limits)) {
			new DumpReader(text, limits, Map.of(), (object) -> {
				if (this.objects++ % PROGRESS_OBJECTS == 0) {
					this.load.progress("Reading", this.objects - 1,
							(size > 0) ? Math.min(1, (double) text.position() / size) : -1);
				}
				targetOf(object.model()).add(object);
			}).read(this::prepare);
		}
		require(this.checkpoint != null);
		if (this.current != null) {
			this.current.writer.flush();
		}
		this.load.progress("Reading", this.objects, 1);
		this.targets.values()
			.forEach((target) -> this.load.tally().add(target.model, RowChange.Kind.INSERTED, target.rows));
		this.load.dialect().checkDeferredConstraints(this.database);
		new Generators(this.load).move(this.targets.values()
			.stream()
			.filter((target) -> target.rows > 0)
			.map((target) -> target.model.hierarchy())
			.toList());
	}

	private void prepare(List<DatasetSpec> specs) {
		List<ResolvedSpec> resolved = new ArrayList<>();
		for (DatasetSpec spec : specs) {
			require(isPlain(spec));
			ModelPlan model = this.load.context().models().require(spec.getModels());
			Hierarchy hierarchy = model.hierarchy();
			require(hierarchy.models().size() == 1 && model.tables().size() == 1 && !model.isAbstract()
					&& !model.isSubselect() && hierarchy.collections().isEmpty() && hierarchy.tenant() == null
					&& !hierarchy.hidesRows()
					&& !this.database.any(this.database.table(model.tables().get(0).name()).sql()));
			resolved.add(ResolvedSpec.of(spec, this.load.context(), ResolvedSpec::refuse));
			this.load.tally().mention(model);
		}
		this.load.setRules(new Rules(resolved));
		resolved
			.forEach((spec) -> this.targets.computeIfAbsent(spec.model().label(), (label) -> new Target(spec.model())));
		require(this.targets.values().stream().map((target) -> target.table).distinct().count() == this.targets.size());
		this.checkpoint = this.database.checkpoint();
	}

	/**
	 * Compares with a spec made of the settings that mean nothing in an empty table, so
	 * that any other one counts.
	 */
	private static boolean isPlain(DatasetSpec spec) {
		DatasetSpec plain = DatasetSpec.ofLabel(spec.getModels().name())
			.deferValues(spec.getDeferValues().toArray(String[]::new));
		for (Map.Entry<String, @Nullable Object> entry : spec.getFilter().entrySet()) {
			plain = plain.filter(entry.getKey(), entry.getValue());
		}
		plain = spec.isIncludeHidden() ? plain.includeHidden() : plain;
		return spec.equals(spec.isDeleteMissing() ? plain.deleteMissing() : plain);
	}

	private Target targetOf(String label) {
		Target previous = this.current;
		if (previous != null && previous.model.label().equals(label)) {
			return previous;
		}
		Target target = this.targets.get(label);
		if (target == null || target.rows > 0) {
			throw new Unusual();
		}
		if (previous != null) {
			previous.writer.flush();
			if (previous.rows > MANY_ROWS) {
				this.load.dialect().forgetPlans(this.database);
			}
		}
		this.load.tally().requireAllowed(label, target.model, RowChange.Kind.INSERTED, 1);
		this.current = target;
		return target;
	}

	private static void require(boolean usual) {
		if (!usual) {
			throw new Unusual();
		}
	}

	private final class Target {

		private final ModelPlan model;

		private final StoredTable table;

		private final List<Slot> slots;

		private final Part key;

		private final GroupPart fields;

		private final RowWriter writer;

		private long rows;

		Target(ModelPlan model) {
			Layout layout = DirectLoad.this.load.layout();
			Database database = layout.database();
			this.model = model;
			this.table = database.table(model.tables().get(0).name());
			this.slots = model.hierarchy().slots();
			this.key = layout.key(model.hierarchy());
			this.fields = layout.fields(model, true);
			TableKeys keys = database.keys(this.table);
			// The database must be the one to notice a repeated key or a dangling link.
			require(!this.table.view()
					&& Set.copyOf(keys.primary()).equals(Set.copyOf(columns(model.hierarchy().keySlots())))
					&& this.slots.stream()
						.map(layout::column)
						.noneMatch((column) -> column.generated() || column.largeObject())
					&& model.declaredLinks()
						.stream()
						.filter(Link::constrained)
						.allMatch((link) -> keys.references()
							.stream()
							.anyMatch((key) -> key.columns().containsAll(columns(link.slots())))));
			this.writer = database.dialect()
				.writer(database, this.table.sql(), columns(this.slots), layout.types(this.slots),
						(rejection) -> rejection);
		}

		private List<String> columns(List<Slot> wanted) {
			return this.table.sqlNames(Slot.columns(wanted));
		}

		void add(DumpObject object) {
			Row row = new Row(this.slots.size());
			this.key.read(object.key(), row);
			object.fields().forEach((name, value) -> Objects.requireNonNull(this.fields.find(name)).read(value, row));
			for (int i = 0; i < this.slots.size(); i++) {
				require(row.isGiven(this.slots.get(i)));
			}
			this.writer.add(row.values());
			this.rows++;
		}

	}

	private static final class Unusual extends RuntimeException {

		private static final long serialVersionUID = 1L;

		Unusual() {
			super(null, null, false, false);
		}

	}

}
