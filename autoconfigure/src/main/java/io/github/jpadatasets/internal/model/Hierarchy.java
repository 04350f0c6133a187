package io.github.jpadatasets.internal.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

/**
 * An entity and its subclasses: the rows that share one space of ids. {@code Payment},
 * {@code Card} and {@code Transfer} are one hierarchy of three models, whether one table
 * holds them or three. It does not change once its {@link Builder} is done.
 */
public final class Hierarchy {

	private final List<ModelPlan> models = new ArrayList<>();

	private final List<Slot> slots = new ArrayList<>();

	private final List<Slot> marks = new ArrayList<>();

	private final List<Slot> lastModified = new ArrayList<>();

	private final Map<Slot, KeyGenerator> generators = new LinkedHashMap<>();

	private final boolean union;

	private Shape key = new Shape.Group(List.of());

	private List<Slot> idSlots = List.of();

	private @Nullable Slot discriminator;

	private @Nullable String discriminatorTemplate;

	private @Nullable Slot version;

	private @Nullable Slot tenant;

	private @Nullable SoftDelete softDelete;

	private Shape.@Nullable Computed restriction;

	private Hierarchy(boolean union) {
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

	/** Returns the columns of all models, the id's first. */
	public List<Slot> slots() {
		return Collections.unmodifiableList(this.slots);
	}

	public Shape key() {
		return this.key;
	}

	public List<Slot> idSlots() {
		return this.idSlots;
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
			.flatMap((model) -> model.declaredCollections().stream())
			.filter(CollectionPlan::isOwned)
			.toList();
	}

	public @Nullable Slot discriminator() {
		return this.discriminator;
	}

	/** Returns the SQL template that gives a row's discriminator in a single table. */
	public @Nullable String discriminatorTemplate() {
		return this.discriminatorTemplate;
	}

	Shape.@Nullable Computed restriction() {
		return this.restriction;
	}

	public @Nullable Slot version() {
		return this.version;
	}

	/** Returns the columns that say when, or by whom, a row was last changed. */
	public List<Slot> lastModified() {
		return Collections.unmodifiableList(this.lastModified);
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
	 * soft-deleted.
	 */
	public boolean decidesScope(Slot slot) {
		return slot == this.discriminator || slot == this.tenant
				|| (this.softDelete != null && slot == this.softDelete.slot())
				|| (this.restriction != null && Names.mentions(this.restriction.template(), slot))
				|| (this.discriminatorTemplate != null && Names.mentions(this.discriminatorTemplate, slot));
	}

	/** Returns whether it has {@code @SoftDelete} or {@code @SQLRestriction}. */
	public boolean hasSoftDeletedRows() {
		return this.softDelete != null || this.restriction != null;
	}

	/** Returns the generator of each id column that has one. */
	public Map<Slot, KeyGenerator> generators() {
		return Collections.unmodifiableMap(this.generators);
	}

	@Override
	public String toString() {
		return root().label();
	}

	/**
	 * Adds what a hierarchy's models share. {@link ModelPlan.Builder#hierarchy()} has
	 * one.
	 */
	public static final class Builder {

		private final Hierarchy plan;

		Builder(boolean union) {
			this.plan = new Hierarchy(union);
		}

		public Hierarchy plan() {
			return this.plan;
		}

		void add(ModelPlan model) {
			this.plan.models.add(model);
		}

		Slot addSlot(String table, String column, ValueType type) {
			Slot slot = new Slot(this.plan.slots.size(), table, column, type);
			this.plan.slots.add(slot);
			return slot;
		}

		/**
		 * Adds the id's next column. These come before all others, and go by the names
		 * that the first table has for them.
		 */
		public Slot addIdColumn(ColumnName name, ValueType type) {
			List<TablePlan> tables = this.plan.tables();
			return tables.isEmpty() ? addSlot(name.table(), name.column(), type)
					: addSlot(tables.get(0).name(), tables.get(0).keyColumns().get(this.plan.slots.size()), type);
		}

		/** Sets the id, which lies over the columns that were added so far. */
		public void id(Shape id) {
			this.plan.key = id;
			this.plan.idSlots = List.copyOf(this.plan.slots);
		}

		public void discriminator(Slot slot) {
			this.plan.discriminator = slot;
		}

		public void discriminatorTemplate(String template) {
			this.plan.discriminatorTemplate = template;
		}

		public void version(Slot slot) {
			this.plan.version = slot;
		}

		public void addLastModified(List<Slot> columns) {
			this.plan.lastModified.addAll(columns);
		}

		public void tenant(Slot slot) {
			this.plan.tenant = slot;
		}

		public void softDelete(SoftDelete softDelete) {
			this.plan.softDelete = softDelete;
		}

		public void restriction(Shape.Computed restriction) {
			this.plan.restriction = restriction;
		}

		/** Adds a column that only the restriction names. */
		public void addRestrictionColumn(Slot slot) {
			this.plan.marks.add(slot);
		}

		public void addGenerator(Slot slot, KeyGenerator generator) {
			this.plan.generators.put(slot, generator);
		}

	}

}
