package io.github.jpadatasets.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * An entity and its subclasses: the rows that share one space of keys.
 */
public final class Hierarchy {

	final List<ModelPlan> models = new ArrayList<>();

	final List<Slot> slots = new ArrayList<>();

	final List<Slot> marks = new ArrayList<>();

	final Map<Slot, KeyGenerator> generators = new LinkedHashMap<>();

	final boolean union;

	Shape key = new Shape.Group(List.of());

	List<Slot> keySlots = List.of();

	@Nullable Slot discriminator;

	@Nullable String discriminatorTemplate;

	@Nullable Slot version;

	@Nullable Slot tenant;

	@Nullable SoftDelete softDelete;

	Shape.@Nullable Computed restriction;

	Hierarchy(boolean union) {
		this.union = union;
	}

	public ModelPlan root() {
		return this.models.get(0);
	}

	/**
	 * Returns the models, each after its superclass. A model's id is its position here.
	 */
	public List<ModelPlan> models() {
		return Collections.unmodifiableList(this.models);
	}

	/** Returns the columns of all models, the key's first. */
	public List<Slot> slots() {
		return Collections.unmodifiableList(this.slots);
	}

	public Shape key() {
		return this.key;
	}

	public List<Slot> keySlots() {
		return this.keySlots;
	}

	/** Returns whether each concrete class has one table with all its columns. */
	public boolean isUnion() {
		return this.union;
	}

	/** Returns every table, each after those of its superclasses. */
	public List<TablePlan> tables() {
		return this.models.stream().flatMap((model) -> model.tables().stream()).distinct().toList();
	}

	/** Returns the tables in which each row appears exactly once. */
	public List<TablePlan> rootTables() {
		return this.union ? tables() : tables().stream().limit(1).toList();
	}

	/** Returns the collections that any of the models owns. */
	public List<CollectionPlan> collections() {
		return this.models.stream()
			.flatMap((model) -> model.collections.stream())
			.filter(CollectionPlan::isOwned)
			.toList();
	}

	public @Nullable Slot discriminator() {
		return this.discriminator;
	}

	public @Nullable Slot version() {
		return this.version;
	}

	public @Nullable Slot tenant() {
		return this.tenant;
	}

	public @Nullable SoftDelete softDelete() {
		return this.softDelete;
	}

	/** Returns the columns that only a {@code @SQLRestriction} names. */
	public List<Slot> marks() {
		return Collections.unmodifiableList(this.marks);
	}

	/**
	 * Returns whether a column has a say in a row's class, its tenant, or whether it is
	 * hidden.
	 */
	public boolean decidesScope(Slot slot) {
		return slot == this.discriminator || slot == this.tenant
				|| (this.softDelete != null && slot == this.softDelete.slot())
				|| (this.restriction != null && Names.mentions(this.restriction.template(), slot))
				|| (this.discriminatorTemplate != null && Names.mentions(this.discriminatorTemplate, slot));
	}

	public boolean hidesRows() {
		return this.softDelete != null || this.restriction != null;
	}

	/** Returns the generator of each key column that has one. */
	public Map<Slot, KeyGenerator> generators() {
		return Collections.unmodifiableMap(this.generators);
	}

	@Override
	public String toString() {
		return root().label();
	}

}
