package io.github.jpadatasets.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

import jakarta.persistence.OneToMany;
import jakarta.persistence.PrimaryKeyJoinColumn;
import jakarta.persistence.metamodel.PluralAttribute;
import org.hibernate.generator.Generator;
import org.hibernate.metamodel.mapping.BasicValuedModelPart;
import org.hibernate.metamodel.mapping.CollectionPart;
import org.hibernate.metamodel.mapping.ForeignKeyDescriptor;
import org.hibernate.metamodel.mapping.ModelPart;
import org.hibernate.metamodel.mapping.PluralAttributeMapping;
import org.hibernate.metamodel.mapping.SelectableMapping;
import org.hibernate.metamodel.mapping.SoftDeleteMapping;
import org.hibernate.metamodel.mapping.internal.EntityCollectionPart;
import org.hibernate.metamodel.mapping.internal.ManyToManyCollectionPart;
import org.hibernate.metamodel.mapping.internal.ToOneAttributeMapping;
import org.hibernate.persister.collection.AbstractCollectionPersister;
import org.hibernate.persister.collection.CollectionPersister;
import org.hibernate.sql.model.TableMapping;
import org.jspecify.annotations.Nullable;

/**
 * Turns collections and inverse links into plans.
 */
final class CollectionReader {

	private final PlanReader plans;

	private final ModelPlan owner;

	CollectionReader(PlanReader plans, ModelPlan owner) {
		this.plans = plans;
		this.owner = owner;
	}

	CollectionPlan read(PluralAttributeMapping attribute, String path) {
		CollectionPersister persister = attribute.getCollectionDescriptor();
		ForeignKeyDescriptor key = attribute.getKeyDescriptor();
		CollectionPlan plan = start(path, key.getKeyPart(), key.getTargetPart());
		boolean ofEntities = attribute.getElementDescriptor() instanceof EntityCollectionPart;
		plan.owned = !persister.isInverse();
		plan.cascades = ofEntities && ShapeReader.cascadesRemoval(attribute)
				&& (persister.isOneToMany() || ShapeReader.isAnnotated(attribute, OneToMany.class));
		plan.removesOrphans = plan.cascades && persister.hasOrphanDelete();
		plan.kind = persister.getCollectionSemantics()
			.getCollectionClassification()
			.toJpaClassification() == PluralAttribute.CollectionType.SET ? CollectionPlan.Kind.SET
					: CollectionPlan.Kind.BAG;
		CollectionPart index = attribute.getIndexDescriptor();
		if (index != null && hasIndexColumn(attribute) && !isMap(attribute)) {
			plan.orderColumn = ColumnName.allOf(index).get(0).column();
		}
		if (persister.isOneToMany()) {
			ModelPlan child = this.plans
				.planOf(((EntityCollectionPart) attribute.getElementDescriptor()).getAssociatedEntityMappingType());
			linkToChild(plan, child);
			this.plans.later(this.owner, path, () -> completeChild(plan, attribute, child));
		}
		else {
			readOwnTable(plan, attribute);
		}
		this.owner.collections.add(plan);
		return plan;
	}

	/**
	 * Returns the plan of a to-one whose columns are the other side's, or else
	 * {@code null}.
	 */
	@Nullable CollectionPlan readInverse(ToOneAttributeMapping toOne, String path, boolean cascades) {
		ForeignKeyDescriptor key = toOne.getForeignKeyDescriptor();
		TableMapping joinTable = Arrays.stream(this.owner.persister().getTableMappings())
			.filter((table) -> table.isInverse() && table.getTableName().equals(key.getKeyTable()))
			.findFirst()
			.orElse(null);
		CollectionPlan plan;
		if (joinTable != null) {
			plan = new CollectionPlan(path, this.owner, joinTable.getTableName());
			Columns columns = Columns.of(plan);
			plan.ownerColumns = joinTable.getKeyDetails()
				.getKeyColumns()
				.stream()
				.map((column) -> columns
					.claim(new ColumnName(plan.table(), column.getColumnName()), this.plans.types().of(column))
					.slot())
				.toList();
			plan.element = new ShapeReader(this.plans, this.owner, columns).link(path,
					toOne.getAssociatedEntityMappingType(), key, toOne.isReferenceToPrimaryKey(), true, false);
		}
		else if (toOne.getSideNature() == ForeignKeyDescriptor.Nature.TARGET) {
			plan = start(path, key.getKeyPart(), key.getTargetPart());
			linkToChild(plan, this.plans.planOf(toOne.getAssociatedEntityMappingType()));
		}
		else if (sharesOwnKey(toOne)) {
			plan = start(path, key.getTargetPart(), key.getKeyPart());
			linkToChild(plan, this.plans.planOf(toOne.getAssociatedEntityMappingType()));
		}
		else {
			return null;
		}
		plan.cascades = cascades;
		this.owner.collections.add(plan);
		return plan;
	}

	/**
	 * With {@code @PrimaryKeyJoinColumn}, Hibernate calls either side the holder of the
	 * foreign key. The side that generates the key holds none.
	 */
	@SuppressWarnings({ "deprecation", "removal" })
	private boolean sharesOwnKey(ToOneAttributeMapping toOne) {
		Generator generator = this.owner.persister().getGenerator();
		return ShapeReader.isAnnotated(toOne, PrimaryKeyJoinColumn.class) && toOne.isOptional()
				&& this.owner.persister().getIdentifierMapping() instanceof BasicValuedModelPart
				&& generator.generatesOnInsert() && !(generator instanceof org.hibernate.id.ForeignGenerator);
	}

	private CollectionPlan start(String path, ModelPart keyPart, ModelPart targetPart) {
		List<SelectableMapping> keyColumns = ColumnName.selectablesOf(keyPart);
		CollectionPlan plan = new CollectionPlan(path, this.owner, keyColumns.get(0).getContainingTableExpression());
		Columns columns = Columns.of(plan);
		plan.ownerColumns = keyColumns.stream()
			.map((column) -> columns.claim(column, this.plans.types().of(column)).slot())
			.toList();
		plan.referenced = ColumnName.allOf(targetPart);
		return plan;
	}

	private void linkToChild(CollectionPlan plan, ModelPlan child) {
		List<TablePlan> tables = child.hierarchy().tables();
		List<String> keyColumns = tables.stream()
			.filter((table) -> table.name().equals(plan.table()))
			.findFirst()
			.or(() -> tables.stream().findFirst())
			.orElseThrow(() -> new UnsupportedMapping(child + " has no table"))
			.keyColumns();
		plan.child = child;
		plan.kind = CollectionPlan.Kind.SET;
		plan.element = new ShapeReader(this.plans, this.owner, Columns.of(plan)).linkByKey(plan.name(),
				child.persister(), plan.table(), keyColumns);
		plan.condition = (!tables.isEmpty() && tables.get(0).name().equals(plan.table())) ? child.membership() : null;
	}

	/**
	 * Adds the columns to the child that the collection writes and none of the child's
	 * attributes map.
	 */
	private void completeChild(CollectionPlan plan, PluralAttributeMapping attribute, ModelPlan child) {
		Columns childColumns = Columns.of(child);
		List<ColumnName> joinColumns = ColumnName.allOf(attribute.getKeyDescriptor().getKeyPart());
		if (ColumnName.selectablesOf(attribute.getKeyDescriptor().getKeyPart())
			.stream()
			.anyMatch(SelectableMapping::isFormula)) {
			plan.owned = false;
			plan.cascades = false;
			return;
		}
		boolean mappedByChild = joinColumns.stream().allMatch(childColumns::has);
		List<Slot> joinSlots = plan.ownerColumns.stream()
			.map((slot) -> childColumns.claim(new ColumnName(slot.table(), slot.column()), slot.type()).slot())
			.toList();
		if (child.links.stream().noneMatch((link) -> link.slots().equals(joinSlots)) && plan.owned) {
			childColumns.add(new Link(child.fieldName(joinSlots.get(0)), joinSlots, this.owner, plan.referenced,
					attribute.getKeyDescriptor().hasConstraint(), false, null));
		}
		// A column that the child maps travels with the child, whoever writes it.
		plan.owned &= !mappedByChild;
		if (plan.owned && child.hierarchy().isUnion() && child.family().size() > 1) {
			throw new UnsupportedMapping("a join column in the several tables of " + child);
		}
		CollectionPart index = attribute.getIndexDescriptor();
		if (index == null || !hasIndexColumn(attribute)
				|| ColumnName.allOf(index).stream().allMatch(childColumns::has)) {
			return;
		}
		if (plan.owned) {
			readIndex(plan, attribute);
			plan.slots.forEach((slot) -> childColumns.claim(new ColumnName(slot.table(), slot.column()), slot.type()));
		}
		else {
			String name = Names.plain(ColumnName.allOf(index).get(0).column());
			child.fields.add(new Field(name, name,
					readPart(index, name, new ShapeReader(this.plans, child, childColumns)), false));
		}
	}

	private void readOwnTable(CollectionPlan plan, PluralAttributeMapping attribute) {
		// The rows of a join table that an entity maps travel as that entity.
		plan.owned &= this.plans.all()
			.stream()
			.flatMap((model) -> model.tables.stream())
			.noneMatch((table) -> Names.same(table.name(), plan.table()));
		if (plan.owned && attribute.getIdentifierDescriptor() != null) {
			throw new UnsupportedMapping("a bag with a @CollectionId");
		}
		if (plan.owned && (attribute.getTemporalMapping() != null)) {
			throw new UnsupportedMapping("a @Temporal collection");
		}
		readIndex(plan, attribute);
		plan.element = readPart(attribute.getElementDescriptor(), plan.name(),
				new ShapeReader(this.plans, this.owner, Columns.of(plan)));
		SoftDeleteMapping softDelete = attribute.getSoftDeleteMapping();
		if (softDelete != null) {
			splitHiddenRows(plan, softDelete);
		}
		String restriction = Internals.text(attribute.getCollectionDescriptor(), "sqlWhereStringTemplate");
		if (plan.owned && restriction != null) {
			Columns columns = Columns.of(plan);
			Names.columnsOf(restriction)
				.stream()
				.filter((column) -> !columns.has(new ColumnName(plan.table(), column)))
				.findFirst()
				.ifPresent((column) -> {
					throw new UnsupportedMapping(
							"a restriction on the column " + column + ", which the collection does not map");
				});
		}
	}

	private void splitHiddenRows(CollectionPlan plan, SoftDeleteMapping mapping) {
		CollectionPlan hidden = new CollectionPlan(plan.name() + "_hidden", this.owner, plan.table());
		hidden.slots.addAll(plan.slots);
		hidden.links.addAll(plan.links);
		hidden.ownerColumns = plan.ownerColumns;
		hidden.referenced = plan.referenced;
		hidden.kind = CollectionPlan.Kind.BAG;
		hidden.owned = plan.owned;
		SoftDelete softDelete = this.plans.softDeleteOf(mapping, Columns.of(hidden));
		List<Field> fields = new ArrayList<>();
		if (plan.index != null) {
			fields.add(Field.of("key", plan.index));
		}
		fields.add(Field.of("value", plan.element));
		fields.add(Field.of("mark", new Shape.Value(softDelete.slot(), softDelete.slot().type(), false, null)));
		hidden.element = new Shape.Group(List.copyOf(fields));
		plan.condition = softDelete.isAlive("{@}." + softDelete.slot().column());
		hidden.condition = "not (" + plan.condition + ")";
		plan.softDelete = softDelete;
		if (plan.owned) {
			plan.hiddenRows = hidden;
			this.owner.collections.add(hidden);
			this.owner.fields.add(new Field(hidden.name(), hidden.name(), new Shape.Many(hidden), true));
		}
	}

	private void readIndex(CollectionPlan plan, PluralAttributeMapping attribute) {
		CollectionPart index = attribute.getIndexDescriptor();
		if (index != null && hasIndexColumn(attribute)) {
			plan.index = readPart(index, plan.name(), new ShapeReader(this.plans, this.owner, Columns.of(plan)));
			boolean map = isMap(attribute);
			plan.kind = map ? CollectionPlan.Kind.MAP : CollectionPlan.Kind.LIST;
			plan.firstIndex = map ? 0 : Math.max(0, attribute.getIndexMetadata().getListIndexBase());
		}
	}

	private static boolean isMap(PluralAttributeMapping attribute) {
		return Map.class
			.isAssignableFrom(attribute.getCollectionDescriptor().getCollectionSemantics().getCollectionJavaType());
	}

	/**
	 * A map whose key is an attribute of its elements ({@code @MapKey}) has no column for
	 * it.
	 */
	private static boolean hasIndexColumn(PluralAttributeMapping attribute) {
		return attribute.getIndexMetadata().getIndexPropertyName() == null
				&& ((AbstractCollectionPersister) attribute.getCollectionDescriptor()).hasPhysicalIndexColumn();
	}

	private static Shape readPart(CollectionPart part, String path, ShapeReader reader) {
		Shape shape = (part instanceof ManyToManyCollectionPart entity)
				? reader.link(path, entity.getAssociatedEntityMappingType(), entity.getForeignKeyDescriptor(),
						entity.isReferenceToPrimaryKey(),
						entity.getForeignKeyDescriptor().hasConstraint() && entity.getNotFoundAction() == null, false)
				: reader.read(part, path);
		if (shape == null || shape.values().isEmpty()) {
			throw new UnsupportedMapping("elements or keys without a column");
		}
		return shape;
	}

}
