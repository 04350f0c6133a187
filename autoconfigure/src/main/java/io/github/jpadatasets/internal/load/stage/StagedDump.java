package io.github.jpadatasets.internal.load.stage;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.Catalogue;
import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.LoadDialect;
import io.github.jpadatasets.internal.database.TemporaryTable;
import io.github.jpadatasets.internal.database.schema.StoredTable;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.sql.Condition;
import io.github.jpadatasets.internal.sql.Sql;
import io.github.jpadatasets.internal.value.BoundSchema;
import org.jspecify.annotations.Nullable;

/**
 * A dump in its staging tables, with its specs: what the read step gives, and every later
 * step takes.
 */
public final class StagedDump {

	private final UnitSession session;

	private final CombinedSpecs specs;

	private final Map<Hierarchy, Stage> stages = new LinkedHashMap<>();

	private final Map<StoredTable, List<StagedTable>> byTable;

	private final @Nullable StagedDump unmerged;

	private @Nullable StagedDump later;

	private final Map<Hierarchy, TemporaryTable> lost;

	private final Map<Hierarchy, Function<String, DatasetException>> storedLookups = new LinkedHashMap<>();

	public StagedDump(UnitSession session, CombinedSpecs specs, List<Stage> stages) {
		this(session, specs, stages, null, Map.of());
	}

	private StagedDump(UnitSession session, CombinedSpecs specs, List<Stage> stages, @Nullable StagedDump unmerged,
			Map<Hierarchy, TemporaryTable> lost) {
		this.unmerged = unmerged;
		this.lost = Map.copyOf(lost);
		this.session = session;
		this.specs = specs;
		stages.forEach((stage) -> this.stages.put(stage.hierarchy(), stage));
		this.byTable = tables().stream()
			.collect(Collectors.groupingBy(StagedTable::table, Collectors.toUnmodifiableList()));
	}

	/**
	 * Returns what a merge leaves to do of this dump.
	 * @param toWrite a selection of each stage
	 * @param toDelete the ids {@code k0..} of the only rows that can be missing
	 */
	public StagedDump merged(List<Stage> toWrite, Map<Hierarchy, TemporaryTable> toDelete) {
		return new StagedDump(this.session, this.specs, toWrite, this, toDelete);
	}

	/**
	 * Says, before its ids are assigned, that this is the base of a dump that has its
	 * ids.
	 */
	public StagedDump asBaseOf(StagedDump dump) {
		StagedDump base = new StagedDump(this.session, this.specs, stages());
		base.later = dump;
		return base;
	}

	/** Returns the dump whose base this is, if it is one. */
	public @Nullable StagedDump later() {
		return this.later;
	}

	public boolean isMerged() {
		return this.unmerged != null;
	}

	/** Returns all rows as the dump has them, also those that a merge leaves alone. */
	public StagedDump asDumped() {
		return (this.unmerged != null) ? this.unmerged : this;
	}

	/** Returns the condition that a merge deletes the row with an id. */
	public Condition isLost(Hierarchy hierarchy, List<String> id) {
		TemporaryTable ids = this.lost.get(hierarchy);
		return (ids == null) ? Condition.NEVER : Condition.of(Sql.tuple(id) + " in (select "
				+ Sql.list(TemporaryTable.numbered("k", id.size())) + " from " + ids + ")");
	}

	public UnitSession session() {
		return this.session;
	}

	public Database database() {
		return this.session.database();
	}

	public LoadDialect dialect() {
		return database().loadDialect();
	}

	public BoundSchema layout() {
		return this.session.layout();
	}

	public CombinedSpecs specs() {
		return this.specs;
	}

	/** Returns a stage for each entity hierarchy, in the order of the dump. */
	public List<Stage> stages() {
		return List.copyOf(this.stages.values());
	}

	public @Nullable Stage findStage(Hierarchy hierarchy) {
		return this.stages.get(hierarchy);
	}

	public Stage stage(Hierarchy hierarchy) {
		return Objects.requireNonNull(findStage(hierarchy));
	}

	public List<StagedTable> tables() {
		return this.stages.values().stream().flatMap((stage) -> stage.tables().stream()).toList();
	}

	/** Returns what the dump holds for an entity's table: one element, or none. */
	public List<StagedTable> tablesFor(StoredTable table) {
		return this.byTable.getOrDefault(table, List.of());
	}

	/**
	 * Returns the same for a foreign key's target, which may be a partition of that
	 * table.
	 */
	public List<StagedTable> tablesReferredToBy(TableKeys.Reference key) {
		StoredTable target = database().table(key.target());
		if (!tablesFor(target).isEmpty()) {
			return tablesFor(target);
		}
		List<String> wholes = database().partition(target).map(Catalogue.Partition::ancestors).orElse(List.of());
		return tables().stream().filter((staged) -> wholes.contains(staged.table().sql())).toList();
	}

	/**
	 * Returns the hierarchies whose stored rows some reference has found by fields, and
	 * so has a local id of. Each has the failure for a reason why that cannot be.
	 */
	public Map<Hierarchy, Function<String, DatasetException>> storedLookups() {
		return this.storedLookups;
	}

	/** Returns whether any row gets another id than it has in its stage. */
	public boolean replacesIds() {
		return this.specs.replacesKeys()
				|| this.stages.values().stream().anyMatch((stage) -> stage.withoutId().exist());
	}

	/**
	 * Refuses rows that each load would insert anew.
	 * @param need what cannot work with them, as the start of a sentence
	 */
	public void requireIdentities(String need) {
		requireIdentities(need, (model) -> true);
	}

	public void requireIdentities(String need, Predicate<ModelPlan> among) {
		for (Stage stage : this.stages.values()) {
			if (!stage.withoutId().exist()) {
				continue;
			}
			Condition anonymous = stage
				.isOf((model) -> among.test(model) && stage.withoutId().inserted().contains(model))
				.and(stage.isWithoutId());
			stage.find(stage.where(anonymous)).ifPresent((found) -> {
				throw stage.name(found.seq())
					.failure(Reason.BAD_FILE, "pk",
							"the row has no id and its model no natural key, so each load would add it again."
									+ found.others() + " " + need + " must tell which stored row it is. Give it a pk,"
									+ " or name the model's natural key with match_by or datasets.natural-keys.");
			});
		}
	}

	public List<CollectionStage> collections() {
		return this.stages.values().stream().flatMap((stage) -> stage.collections().stream()).toList();
	}

}
