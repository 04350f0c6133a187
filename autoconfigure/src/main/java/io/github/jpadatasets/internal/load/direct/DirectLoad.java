package io.github.jpadatasets.internal.load.direct;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.database.Checkpoint;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.RowWriter;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpSource;
import io.github.jpadatasets.internal.format.choice.load.LoadFormats;
import io.github.jpadatasets.internal.load.keys.Generators;
import io.github.jpadatasets.internal.load.keys.PooledIds;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.AssignedIds;
import io.github.jpadatasets.internal.load.stage.BulkWrites;
import io.github.jpadatasets.internal.load.stage.CombinedSpecs;
import io.github.jpadatasets.internal.load.stage.DumpInput;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.WriteChecks;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.sql.Rows;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * The shortcut for the plainest loads: complete objects of one-table models, from a file,
 * into empty tables without triggers. The rows go straight in, and the database checks
 * every constraint.
 * <p>
 * It decides nothing itself. At anything unusual, and at any error in the dump, it logs
 * why, rolls back, and leaves the file to the staged load, so rows and errors are the
 * same.
 */
public final class DirectLoad {

	private static final Log LOGGER = LogFactory.getLog("io.github.jpadatasets.load");

	private static final int MANY_ROWS = 500;

	private final UnitSession session;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final WriteChecks checks;

	private final Database database;

	private final BulkWrites bulk;

	private final Map<String, DirectTable> targets = new LinkedHashMap<>();

	private final Set<DirectTable> started = new HashSet<>();

	private CombinedSpecs specs = new CombinedSpecs(List.of());

	private @Nullable DirectTable current;

	private @Nullable Checkpoint checkpoint;

	public DirectLoad(UnitSession session, LoadOptions options, LoadRecorder recorder, WriteChecks checks) {
		this.checks = checks;
		this.session = session;
		this.options = options;
		this.recorder = recorder;
		this.database = session.database();
		this.bulk = new BulkWrites(this.database, options, recorder, checks);
	}

	/**
	 * Returns whether the dump is loaded. If not, no row has changed, and the recorder is
	 * of no further use.
	 */
	public boolean attempt(Resource dump) {
		try {
			write(dump);
		}
		catch (NeedsStaging ex) {
			return stepBack(ex.getMessage(), ex);
		}
		catch (SqlFailure ex) {
			if (this.checkpoint == null || this.database.dialect().isLockTimeout(ex)) {
				throw ex;
			}
			return stepBack("the database refused a statement", ex);
		}
		catch (DatasetException | BadValue | RowWriter.RejectedValue ex) {
			// The message may quote a value, which must not reach a log.
			return stepBack("the dump has an error", ex);
		}

		written().forEach(
				(target) -> this.recorder.done(target.model() + ": inserted " + Texts.count(target.rows(), "row")));
		return true;
	}

	private boolean stepBack(@Nullable String reason, RuntimeException cause) {
		this.database.cancellation().check();
		LOGGER.debug("Loading through staging tables, as " + reason);
		try {
			if (this.checkpoint != null) {
				this.checkpoint.rollback();
			}
			return false;
		}
		catch (SqlFailure ex) {
			// A deadlock may have ended the transaction, and is then what to report.
			throw (cause instanceof SqlFailure failure) ? failure : ex;
		}
	}

	private void write(Resource dump) {
		NeedsStaging.unless(!this.database.session().isClustered(), "the database", "cannot roll back to a savepoint");
		NeedsStaging.unless(DumpSource.isRereadable(dump), "the dump", "is a stream, which cannot be read twice");
		NeedsStaging.unless(LoadFormats.labelOfSheet(dump, this.options.getCsv()) == null, "the dump",
				"is a spreadsheet");
		NeedsStaging.unless(this.options.getMappers().isEmpty() && this.options.getRenames().isEmpty()
				&& this.options.getDefaultValues().isEmpty(), "the load", "has mappers, renames or defaults");
		long objects = new DumpInput(this.session, this.options, this.recorder).read(dump, this::prepare, this::add);
		NeedsStaging.unless(this.checkpoint != null, "the dump", "has no specs");
		if (this.current != null) {
			this.current.flush();
		}
		this.recorder.progress("Reading", objects, 1);
		this.bulk.afterFilling();
		for (DirectTable target : this.targets.values()) {
			NeedsStaging.unless(!this.checks.hasTriggersOrRules(target.table()), target.model(),
					"may have a trigger that this user cannot see");
			NeedsStaging.unless(this.database.number("select count(*) from " + target.table().sql()) == target.rows(),
					target.model(), "does not have the rows that were written");
			this.recorder.tally().add(target.model(), RowChange.Kind.INSERTED, target.rows());
		}
		this.database.loadDialect().checkDeferredConstraints(this.database, () -> {
		});
		StagedDump unstaged = new StagedDump(this.session, this.specs, List.of());
		PooledIds pooled = new PooledIds(unstaged);
		for (DirectTable target : written()) {
			Hierarchy hierarchy = target.model().hierarchy();
			pooled.warn(hierarchy, Sql.qualify("w", Slot.columns(hierarchy.idSlots())),
					Rows.of(target.table().sql() + " w"), this.recorder);
		}
		new Generators(unstaged, AssignedIds.NONE, this.options)
			.move(written().stream().map((target) -> target.model().hierarchy()).toList(), this.recorder);
		Objects.requireNonNull(this.checkpoint).release();
	}

	private List<DirectTable> written() {
		return this.targets.values().stream().filter((target) -> target.rows() > 0).toList();
	}

	private void prepare(List<DatasetSpec> dumped) {
		for (DatasetSpec spec : dumped) {
			ModelPlan model = this.session.models().require(spec.getModels());
			NeedsStaging.unless(isPlain(spec), model, "has a spec that copies, matches or follows rows");
			DirectTable target = this.targets.computeIfAbsent(model.label(),
					(label) -> new DirectTable(model, this.session.layout(), this.checks));
			NeedsStaging.unless(!this.database.any(target.table().sql()), model, "already has rows");
			this.recorder.tally().mention(model);
		}
		this.specs = new CombinedSpecs(
				dumped.stream().map((spec) -> ResolvedSpec.of(spec, this.session, ResolvedSpec::refuse)).toList());
		NeedsStaging.unless(
				this.targets.values().stream().map(DirectTable::table).distinct().count() == this.targets.size(),
				"the dump", "has two models on one table");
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

	private void add(DumpObject object) {
		NeedsStaging.unless(object.origin() == null && object.hasId(), "the dump", "has rows that a person wrote");
		DirectTable target = this.current;
		if (target == null || !target.model().label().equals(object.model())) {
			target = start(object.model());
		}
		target.write(target.read(object));
	}

	private DirectTable start(String label) {
		DirectTable target = this.targets.get(label);
		if (target == null || !this.started.add(target)) {
			throw new NeedsStaging("the objects of a model do not stand together after their spec");
		}
		DirectTable previous = this.current;
		if (previous != null) {
			previous.flush();
			if (previous.rows() > MANY_ROWS) {
				this.database.loadDialect().forgetPlans(this.database);
			}
		}
		this.recorder.tally().requireAllowed(label, target.model(), RowChange.Kind.INSERTED, 1);
		this.bulk.beforeFilling(List.of(target.table()));
		this.current = target;
		return target;
	}

}
