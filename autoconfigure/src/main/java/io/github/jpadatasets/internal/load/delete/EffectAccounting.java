package io.github.jpadatasets.internal.load.delete;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.load.delete.RowsToDelete.Origin;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.report.Tally;
import io.github.jpadatasets.internal.load.stage.Stage;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.stage.TableRole;
import io.github.jpadatasets.internal.load.touched.TouchedRows;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.RowSource;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Counts the effects of deletions and cascades for the report, holds them against the
 * guards, and has their rows kept as they are, all before they happen.
 */
final class EffectAccounting {

	private final StagedDump dump;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final List<MissingRows> specs;

	private final PendingEffects pending;

	private final DeletionChanges changes;

	/** How many rows that no spec deletes each cascade has reached. */
	private final Map<Cascade, Long> cascades = new LinkedHashMap<>();

	EffectAccounting(StagedDump dump, LoadOptions options, LoadRecorder recorder, List<MissingRows> specs,
			TouchedRows touched) {
		this.changes = new DeletionChanges(touched);
		this.dump = dump;
		this.options = options;
		this.recorder = recorder;
		this.specs = specs;
		this.pending = new PendingEffects(dump.database());
	}

	void add(DeletionPlan plan) {
		plan.sets().forEach(this::refuseBypassOfSqlDelete);
		add(DeletionEffects.of(plan));
		this.pending.forget(plan);
	}

	void add(List<DeletionEffect> effects) {
		record(effects.stream().map(this::withoutPending).toList(), this::isMissing);
	}

	/** Adds rows that row-level security hides, of which only the number is known. */
	void addHidden(TableRole role, RowChange.Kind kind, long rows) {
		if (rows <= 0) {
			return;
		}
		String cascade = "The load " + new Cascade(role.name(), kind).describe(Texts.count(rows, "row"))
				+ ", which row-level security hides from this role";
		this.recorder.tally().add(role.name(), role.model(), kind, rows);
		if (this.options.isNoCascade()) {
			throw refusal(role, cascade + ", and " + noCascade() + " forbids that.");
		}
		this.recorder.tally().checkDeletions();
		this.changes.reportHidden(Texts.count(rows, "row") + " of " + role.name());
		this.recorder.warn(cascade + ". The report counts such rows, but cannot name them.");
	}

	/** Fails if a guard could forbid a cascade that cannot be counted, and else warns. */
	void addUncountable(TableRole role, RowChange.Kind kind, String because) {
		String cascade = "A cascade may reach rows of " + role.name()
				+ " that row-level security hides from this role, and they cannot be counted: " + because + ".";
		if (this.options.isNoCascade() || !this.recorder.tally().allows(role.name(), role.model())
				|| (kind == RowChange.Kind.CASCADED && this.options.getMaxDeletes() != null)) {
			throw refusal(role, cascade + " So the guards cannot hold. Load as a role that sees all its rows.");
		}
		this.changes.reportHidden("rows of " + role.name());
		this.recorder.warn(cascade);
	}

	private static DatasetException refusal(TableRole role, String message) {
		return new DatasetException(Reason.GUARD, message, role.name(), null, null, null);
	}

	/**
	 * Warns of rows that their {@code @SQLDelete} has kept where a spec still finds them.
	 */
	void afterRemoval(DeletionPlan plan) {
		for (RowsToDelete set : plan.sets()) {
			TableRole role = set.role();
			if (set.areSoftDeleted() && role.isRoot()
					&& Objects.requireNonNull(role.hierarchy()).softDelete() == null) {
				isMissing(role).map(new AffectedRows(role, set.stored(Alias.AFFECTED))::where)
					.filter((rows) -> rows.count() > 0)
					.ifPresent((rows) -> this.recorder.warn("After its @SQLDelete, the spec for " + role.name()
							+ " still covers " + rows.list() + ", so each load deletes such rows again."
							+ " Leave them out with the spec's filter, or with @SQLRestriction."));
			}
		}
	}

	/** Called once all specs have deleted their rows. */
	void finish() {
		record(this.pending.remaining(), (role) -> Optional.empty());
		this.cascades
			.forEach((cascade, rows) -> this.recorder.warn("The load " + cascade.describe(Texts.count(rows, "row"))
					+ cascade.outside() + ". " + noCascade() + " would make it fail instead."));
	}

	/** A row that changes now may yet be deleted by a later spec. */
	private DeletionEffect withoutPending(DeletionEffect effect) {
		Sql missing = (effect.keepsRows() && effect.role().plan() != null) ? isMissing(effect.role()).orElse(null)
				: null;
		// Asking each of thousands of specs costs far more than a count.
		if (missing == null || effect.rows().count() == 0) {
			return effect;
		}
		this.pending.add(effect.only(missing));
		this.changes.keep(effect.only(missing));
		return effect.without(missing);
	}

	/**
	 * Returns the condition that a spec deletes the entity that the affected row is or
	 * belongs to, unless no spec deletes such entities.
	 */
	private Optional<Sql> isMissing(TableRole role) {
		List<Sql> conditions = this.specs.stream()
			.filter((missing) -> missing.spec().model().hierarchy() == role.hierarchy())
			.map((missing) -> missing.containEntityOf(role))
			.toList();
		return conditions.isEmpty() ? Optional.empty() : Optional.of(Sql.join(" or ", conditions));
	}

	private void record(List<DeletionEffect> candidates, Function<TableRole, Optional<Sql>> isMissing) {
		Map<DeletionEffect, Long> counts = new LinkedHashMap<>();
		candidates.forEach((effect) -> counts.put(effect, count(effect)));
		counts.values().removeIf((rows) -> rows == 0);
		counts.forEach((effect, rows) -> {
			refuseOtherTenants(effect);

			if (effect.kind() != RowChange.Kind.DELETED) {
				DeletionEffect outside = isMissing.apply(effect.role()).map(effect::without).orElse(effect);
				addCascade(outside, (outside == effect) ? rows : outside.rows().count());
			}
		});
		this.recorder.tally().checkDeletions();
		counts.keySet().forEach(this.changes::report);
	}

	DeletionChanges changes() {
		return this.changes;
	}

	/** Adds an effect to the report, and returns the number of its rows. */
	long count(DeletionEffect effect) {
		TableRole role = effect.role();
		// The compare step has counted a dumped row as unchanged.
		Condition wasUnchanged = (effect.kind() == RowChange.Kind.UPDATED)
				? StagedRows.contain(this.dump.asDumped(), role.table(), Stage::isObject) : Condition.NEVER;
		Sql rows = effect.rows()
			.select(((role.plan() != null) ? role.typeOf(Alias.AFFECTED) : "0") + " as t, case when " + wasUnchanged
					+ " then 1 else 0 end as dumped");
		List<Count> counts = this.dump.database()
			.list(rows.wrap("select g.t, count(*), sum(g.dumped) from (", ") g group by g.t"),
					(row) -> new Count(row.getInt(1), row.getLong(2), row.getLong(3)));
		Tally tally = this.recorder.tally();
		for (Count count : counts) {
			if (role.plan() != null) {
				tally.add(role.modelWithId(count.model()), effect.kind(), count.rows());
				tally.addUnchanged(role.modelWithId(count.model()), -count.dumped());
			}
			else {
				tally.add(role.name(), role.model(), effect.kind(), count.rows());
			}
		}
		return counts.stream().mapToLong(Count::rows).sum();
	}

	private void addCascade(DeletionEffect effect, long rows) {
		if (rows == 0) {
			return;
		}

		Cascade cascade = new Cascade(effect.role().name(), effect.kind());
		if (this.options.isNoCascade()) {
			effect.rows()
				.refuse(Reason.GUARD, (names) -> "The load would " + verb(effect) + " " + names + cascade.outside()
						+ ", and " + noCascade() + " forbids that." + effect.role().advice());
		}
		if (!effect.asked()) {
			this.cascades.merge(cascade, rows, Long::sum);
		}
	}

	private static String noCascade() {
		return Advice.option("LoadOptions.noCascade") + " (or datasets.load.no-cascade)";
	}

	private void refuseOtherTenants(DeletionEffect effect) {
		Hierarchy hierarchy = effect.role().hierarchy();
		Slot tenant = (hierarchy != null) ? hierarchy.tenant() : null;
		if (hierarchy == null || tenant == null || this.dump.session().tenant() == null) {
			return;
		}
		RowSource entity = new RowSource(hierarchy.root(), "y");
		Sql current = this.dump.session().scope(true).boundTenant(tenant);
		Sql isForeign = new Sql(
				effect.role().isEntityOf(Alias.AFFECTED, entity) + " and "
						+ this.dump.database().values().distinct(entity.column(tenant), current.text()),
				current.parameters());
		effect.rows()
			.where(entity.exists(isForeign))
			.refuse(Reason.GUARD,
					(rows) -> "The load would " + verb(effect) + " rows of another tenant: " + rows + ".");
	}

	/**
	 * The statement cannot keep a row whose parent is removed under it, nor one for which
	 * it covers only a further table.
	 */
	private void refuseBypassOfSqlDelete(RowsToDelete set) {
		TableRole role = set.role();
		Hierarchy hierarchy = role.hierarchy();
		if (set.areSoftDeleted() || hierarchy == null || !role.isRoot() || hierarchy.softDelete() != null
				|| this.dump.specs().removesSoftDeleted(hierarchy)) {
			return;
		}
		Condition bypassed = SoftDeletes.isOf(role, (model) -> !model.sqlDeletes().isEmpty())
			.and(Origin.PART.applies().not())
			.and(Origin.MISSING.applies().and(SoftDeletes.applyTo(role)).not());
		if (!bypassed.isNever()) {
			new AffectedRows(role, set.stored(Alias.AFFECTED).where(bypassed)).refuse(Reason.GUARD,
					(rows) -> "The deletions would remove " + rows
							+ " for good, where the entity's @SQLDelete would keep the row."
							+ " To allow that, give its model a spec with include_hidden.");
		}
	}

	private static String verb(DeletionEffect effect) {
		return effect.keepsRows() ? "change" : "cascade to";
	}

	/** What happens to the rows of one model, or of a table without an entity. */
	private record Cascade(String name, RowChange.Kind kind) {

		String describe(String rows) {
			return switch (this.kind) {
				case UPDATED -> "updates by cascade ";
				case NULLED -> "clears a reference in ";
				default -> "deletes by cascade ";
			} + rows + " of " + this.name;
		}

		String outside() {
			return (this.kind == RowChange.Kind.UPDATED) ? ", which the dump does not change"
					: ", which no spec deletes";
		}

	}

	private record Count(int model, long rows, long dumped) {
	}

}
