package io.github.jpadatasets.internal.masking.suggest;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.database.schema.TableDesign;
import io.github.jpadatasets.internal.database.schema.TableKeys;
import io.github.jpadatasets.internal.masking.rules.MappedTable;
import io.github.jpadatasets.internal.masking.rules.MaskPlan;
import io.github.jpadatasets.internal.masking.unique.UniqueKey;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Slot;

/**
 * What the mapping and the catalogue ask of one model's columns.
 */
final class ModelFacts {

	private final ModelPlan model;

	private final MaskPlan plan;

	private final List<UniqueKey> unique;

	private final Set<Slot> referring = new HashSet<>();

	private final Set<Slot> referred = new HashSet<>();

	private final Set<Slot> checked = new HashSet<>();

	private final Set<Slot> checkedForNull = new HashSet<>();

	ModelFacts(ModelPlan model, MaskPlan plan, Database database) {
		this.model = model;
		this.plan = plan;
		this.unique = UniqueKey.of(model, database);
		for (MappedTable table : MappedTable.of(model, database)) {
			TableKeys keys = database.keys(table.stored());
			keys.references().forEach((key) -> this.referring.addAll(slotsOf(key.columns().stream(), table)));
			keys.referrers().forEach((key) -> this.referred.addAll(slotsOf(key.targetColumns().stream(), table)));
			for (TableDesign.Check check : database.design(table.stored()).checks()) {
				String condition = check.condition().toLowerCase(Locale.ROOT);
				List<Slot> slots = slotsOf(Names.wordsOf(check.condition())
					.flatMap((word) -> Stream.ofNullable(table.stored().find(word)))
					.map((column) -> column.sql()), table);
				// MariaDB gives each JSON column such a check.
				if (!condition.contains("json_valid")) {
					this.checked.addAll(slots);
				}
				if (condition.contains("not null")) {
					this.checkedForNull.addAll(slots);
				}
			}
		}
	}

	private static List<Slot> slotsOf(Stream<String> columns, MappedTable table) {
		return columns.flatMap((column) -> Stream.ofNullable(table.slots().get(column))).toList();
	}

	/** Returns whether a field holds another column's values, and so has its rule. */
	boolean refers(Candidate field) {
		Slot slot = field.place().slot();
		// The id of a subclass's table refers to its own row.
		boolean ownRow = field.place().isKey() && this.model.tables().size() > 1;
		return field.leaf().isAssociation() || (this.referring.contains(slot) && !ownRow)
				|| this.plan.targetsOf(field.place()).stream().anyMatch((target) -> target.slot() != slot);
	}

	/** Returns whether a field takes no rule that changes it. */
	boolean isTechnical(Candidate field) {
		Hierarchy hierarchy = this.model.hierarchy();
		Slot slot = field.place().slot();
		return slot == hierarchy.version() || slot == hierarchy.tenant() || slot == hierarchy.discriminator()
				|| hierarchy.generators().containsKey(slot) || field.column().identity();
	}

	RuleChoice.Constraints constraintsOf(Candidate field) {
		if (!field.steps().isEmpty()) {
			return new RuleChoice.Constraints(false, false, false, true);
		}
		Slot slot = field.place().slot();
		List<UniqueKey> keys = this.unique.stream().filter((key) -> key.slots().contains(slot)).toList();
		boolean identifies = field.place().isKey() || this.referred.contains(slot)
				|| this.plan.isReferenced(field.place()) || this.model.naturalId().contains(field.name());
		return new RuleChoice.Constraints(identifies, identifies || !keys.isEmpty(), this.checked.contains(slot),
				!identifies && field.leaf().collection() == null && !this.checkedForNull.contains(slot)
						&& keys.stream().allMatch(UniqueKey::nullsDistinct));
	}

	/** Returns the names that say what a model is about, the most telling first. */
	static List<String> namesOf(ModelPlan model) {
		List<String> names = new ArrayList<>();
		for (ModelPlan line = model; line != null; line = line.parent()) {
			names.add(line.isTable() ? line.label().substring(line.label().indexOf('.') + 1)
					: line.javaType().getSimpleName());
		}
		model.tables().forEach((table) -> names.add(Names.bare(table.name())));
		return names;
	}

}
