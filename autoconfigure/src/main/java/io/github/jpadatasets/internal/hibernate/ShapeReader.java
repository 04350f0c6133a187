package io.github.jpadatasets.internal.hibernate;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;

import io.github.jpadatasets.internal.model.Association;
import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ColumnName;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Names;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Texts;
import jakarta.persistence.ManyToOne;
import org.hibernate.AssertionFailure;
import org.hibernate.HibernateException;
import org.hibernate.engine.spi.CascadeStyle;
import org.hibernate.engine.spi.CascadingActions;
import org.hibernate.metamodel.mapping.AttributeMapping;
import org.hibernate.metamodel.mapping.BasicValuedModelPart;
import org.hibernate.metamodel.mapping.DiscriminatedAssociationModelPart;
import org.hibernate.metamodel.mapping.DiscriminatorMapping;
import org.hibernate.metamodel.mapping.EmbeddableDiscriminatorMapping;
import org.hibernate.metamodel.mapping.EmbeddableMappingType;
import org.hibernate.metamodel.mapping.EmbeddableValuedModelPart;
import org.hibernate.metamodel.mapping.EntityIdentifierMapping;
import org.hibernate.metamodel.mapping.EntityMappingType;
import org.hibernate.metamodel.mapping.ForeignKeyDescriptor;
import org.hibernate.metamodel.mapping.ModelPart;
import org.hibernate.metamodel.mapping.NonAggregatedIdentifierMapping;
import org.hibernate.metamodel.mapping.PluralAttributeMapping;
import org.hibernate.metamodel.mapping.SelectableMapping;
import org.hibernate.metamodel.mapping.internal.ToOneAttributeMapping;
import org.jspecify.annotations.Nullable;

/**
 * Turns the attributes of an entity, an embeddable or a collection's element into shapes.
 */
final class ShapeReader {

	private final PlanReader plans;

	private final Entity entity;

	private final Columns columns;

	ShapeReader(PlanReader plans, Entity entity, Columns columns) {
		this.plans = plans;
		this.entity = entity;
		this.columns = columns;
	}

	/** Returns whether Hibernate made an attribute up for its own purposes. */
	static boolean isSynthetic(AttributeMapping attribute) {
		String name = attribute.getAttributeName();
		return name.startsWith("_") && (attribute.isVirtual() || name.endsWith("Backref")
				|| "_identifierMapper".equals(name) || attribute.getPropertyAccess().getGetter().getMember() == null);
	}

	/**
	 * Returns the part's shape, or {@code null} if it has no columns and filters cannot
	 * use it.
	 */
	@Nullable Shape read(ModelPart part, String path) {
		if (part instanceof PluralAttributeMapping plural) {
			return new Shape.Many(new CollectionReader(this.plans, this.entity).read(plural, path));
		}
		if (part instanceof ToOneAttributeMapping toOne) {
			return readToOne(toOne, path);
		}
		if (part instanceof DiscriminatedAssociationModelPart any) {
			return readAny(any, path);
		}
		if (part instanceof EmbeddableValuedModelPart embedded) {
			return readEmbeddable(embedded.getEmbeddableTypeDescriptor(), path);
		}
		if (part instanceof BasicValuedModelPart basic) {
			ValueType type = this.plans.types().of(basic);
			return basic.isFormula()
					? new Shape.Computed(basic.getContainingTableExpression(),
							VersionAdapter.get().template(basic.getSelectionExpression()), type)
					: this.columns.claim(basic, type);
		}
		throw new UnsupportedMapping("Hibernate's " + part.getClass().getSimpleName() + " is not known");
	}

	private Shape readEmbeddable(EmbeddableMappingType embeddable, String path) {
		SelectableMapping aggregate = embeddable.getAggregateMapping();
		if (aggregate != null) {
			Class<?> declared = embeddable.getJavaType().getJavaTypeClass();
			return this.columns.claim(aggregate, new ValueType(declared, true, Map.of(), null, ValueType.Lob.NONE, null,
					Object.class, null, JsonMembers.of(embeddable)));
		}
		List<Field> fields = new ArrayList<>();
		embeddable.forEachAttributeMapping((attribute) -> {
			Shape shape = read(attribute, path + "__" + Texts.snakeCase(attribute.getAttributeName()));
			if (shape != null) {
				fields.add(Field.of(attribute.getAttributeName(), shape));
			}
		});
		EmbeddableDiscriminatorMapping discriminator = embeddable.getDiscriminatorMapping();
		if (discriminator != null && !discriminator.isFormula()) {
			fields.add(Field.of(Names.plain(discriminator.getSelectionExpression()),
					this.columns.claim(discriminator, ValueType.STORED)));
		}
		return new Shape.Group(fields);
	}

	private @Nullable Shape readToOne(ToOneAttributeMapping toOne, String path) {
		boolean cascades = toOne.getCardinality() != ToOneAttributeMapping.Cardinality.MANY_TO_ONE
				&& !isAnnotated(toOne, ManyToOne.class) && cascadesRemoval(toOne);
		ForeignKeyDescriptor foreignKey = toOne.getForeignKeyDescriptor();
		List<SelectableMapping> keyColumns = Columns.selectablesOf(foreignKey.getKeyPart());
		if (keyColumns.stream().anyMatch(SelectableMapping::isFormula)) {
			if (keyColumns.stream().anyMatch((column) -> !column.isFormula() && column.isInsertable())) {
				throw new UnsupportedMapping("an association made of both columns and formulas");
			}
			return null;
		}
		CollectionPlan inverse = new CollectionReader(this.plans, this.entity).readInverse(toOne, path, cascades);
		if (inverse != null) {
			return new Shape.Many(inverse);
		}
		boolean constrained = foreignKey.hasConstraint() && !toOne.hasNotFoundAction();
		return association(path, toOne.getAssociatedEntityMappingType(), foreignKey, toOne.isReferenceToPrimaryKey(),
				constrained, cascades);
	}

	Shape.ToOne association(String path, EntityMappingType target, ForeignKeyDescriptor foreignKey, boolean toId,
			boolean constrained, boolean cascades) {
		List<SelectableMapping> keyColumns = Columns.selectablesOf(foreignKey.getKeyPart());
		List<ColumnName> referenced = Columns.namesOf(foreignKey.getTargetPart());
		Optional<List<SelectableMapping>> inIdOrder = inIdOrder(keyColumns, referenced, target);
		boolean byId = toId || inIdOrder.isPresent();
		Iterator<SelectableMapping> remaining = inIdOrder.orElse(keyColumns).iterator();
		Shape key = mirror(byId ? target.getIdentifierMapping() : foreignKey.getTargetPart(),
				(type) -> this.columns.claim(remaining.next(), type));
		return register(new Association(path, key.slots(), this.plans.planOf(target), byId ? List.of() : referenced,
				constrained, cascades, null), key);
	}

	/** Returns an association to the rows whose id these columns are. */
	Shape.ToOne associationById(String path, EntityMappingType target, String table, List<String> keyColumns) {
		Iterator<String> remaining = keyColumns.iterator();
		Shape key = mirror(target.getIdentifierMapping(),
				(type) -> this.columns.claim(new ColumnName(table, remaining.next()), type));
		return register(new Association(path, key.slots(), this.plans.planOf(target), List.of(), true, false, null),
				key);
	}

	private Shape.ToOne register(Association association, Shape key) {
		this.columns.add(association);
		return new Shape.ToOne(association, key);
	}

	private static Optional<List<SelectableMapping>> inIdOrder(List<SelectableMapping> keyColumns,
			List<ColumnName> referenced, EntityMappingType target) {
		List<String> names = referenced.stream().map((name) -> Names.plain(name.column())).toList();
		List<Integer> positions = Columns.namesOf(target.getIdentifierMapping())
			.stream()
			.map((name) -> names.indexOf(Names.plain(name.column())))
			.toList();
		return (positions.size() != names.size() || positions.contains(-1)) ? Optional.empty()
				: Optional.of(positions.stream().map(keyColumns::get).toList());
	}

	/** Lays a referenced id's structure over other columns. */
	private Shape mirror(ModelPart part, Function<ValueType, Shape.Value> nextColumn) {
		if (part instanceof ToOneAttributeMapping toOne) {
			return mirror(
					toOne.isReferenceToPrimaryKey() ? toOne.getAssociatedEntityMappingType().getIdentifierMapping()
							: toOne.getForeignKeyDescriptor().getTargetPart(),
					nextColumn);
		}
		if (part instanceof EmbeddableValuedModelPart embedded) {
			List<Field> fields = new ArrayList<>();
			embeddableOf(embedded).forEachAttributeMapping(
					(attribute) -> fields.add(Field.of(attribute.getAttributeName(), mirror(attribute, nextColumn))));
			return idOf(part, fields);
		}
		return nextColumn.apply(this.plans.types().of(Columns.selectablesOf(part).get(0)));
	}

	Shape readId(EntityIdentifierMapping identifier) {
		if (!(identifier instanceof EmbeddableValuedModelPart embedded)) {
			return Objects.requireNonNull(read(identifier, "pk"));
		}
		List<Field> fields = new ArrayList<>();
		embeddableOf(embedded).forEachAttributeMapping((attribute) -> {
			Shape shape = read(attribute, Texts.snakeCase(attribute.getAttributeName()));
			if (shape == null || shape.values().isEmpty()) {
				throw new UnsupportedMapping("its part " + attribute.getAttributeName() + " has no column");
			}
			fields.add(Field.of(attribute.getAttributeName(), shape));
		});
		if (identifier instanceof NonAggregatedIdentifierMapping) {
			// Such parts are attributes of the entity, so filters find them under their
			// own names.
			fields.forEach(
					(field) -> this.entity.builder().addField(Field.of(field.javaName(), asShared(field.shape()))));
		}
		return idOf(identifier, fields);
	}

	private static Shape asShared(Shape shape) {
		if (shape instanceof Shape.Value value) {
			return new Shape.Value(value.slot(), value.type(), true, value.reader());
		}
		if (shape instanceof Shape.ToOne toOne) {
			return new Shape.ToOne(toOne.association(), asShared(toOne.key()));
		}
		if (shape instanceof Shape.Group group) {
			return new Shape.Group(group.fields()
				.stream()
				.map((field) -> Field.of(field.javaName(), asShared(field.shape())))
				.toList());
		}
		throw new UnsupportedMapping("an id part of this kind");
	}

	private static EmbeddableMappingType embeddableOf(EmbeddableValuedModelPart part) {
		return (part instanceof NonAggregatedIdentifierMapping virtual) ? virtual.getVirtualIdEmbeddable()
				: part.getEmbeddableTypeDescriptor();
	}

	/**
	 * An id that is just one association, as in {@code @Id @OneToOne}, is written as its
	 * target's id.
	 */
	private static Shape idOf(ModelPart part, List<Field> fields) {
		boolean wrapper = fields.size() == 1 && (part.isVirtual() || part instanceof NonAggregatedIdentifierMapping);
		return wrapper ? fields.get(0).shape() : new Shape.Group(fields);
	}

	private Shape readAny(DiscriminatedAssociationModelPart any, String path) {
		DiscriminatorMapping discriminatorMapping = any.getDiscriminatorMapping();
		if (discriminatorMapping.isFormula()) {
			throw new UnsupportedMapping("an @Any whose discriminator is a formula");
		}
		Shape.Value discriminator = this.columns.claim(discriminatorMapping, ValueType.STORED);
		Shape.Value key = this.columns.claim(any.getKeyPart(), this.plans.types().of(any.getKeyPart()));
		boolean cascades = any instanceof AttributeMapping attribute && cascadesRemoval(attribute);
		Map<String, ModelPlan> targets = new LinkedHashMap<>();
		for (Entity candidate : this.plans.entities()) {
			ModelPlan target = candidate.plan();
			Object value = discriminatorOf(any, candidate);
			if (value != null) {
				String text = (value instanceof Enum<?> constant) ? constant.name() : value.toString();
				String literal = (value instanceof Number) ? text : "'" + text.replace("'", "''") + "'";
				targets.put(text, target);
				this.columns.add(new Association(path, List.of(key.slot()), target, List.of(), false, cascades,
						new Association.Guard(discriminator.slot(), literal)));
			}
		}
		return new Shape.AnyOne(discriminator, key, Collections.unmodifiableMap(targets));
	}

	private static @Nullable Object discriminatorOf(DiscriminatedAssociationModelPart any, Entity target) {
		if (!any.getJavaType().getJavaTypeClass().isAssignableFrom(target.plan().javaType())
				|| target.persister().getIdentifierMapping().getJavaType().getJavaTypeClass() != any.getKeyPart()
					.getJavaType()
					.getJavaTypeClass()) {
			return null;
		}
		try {
			return any.resolveDiscriminatorForEntityType(target.persister());
		}
		catch (HibernateException | AssertionFailure ex) {
			// The mapping has no discriminator value for this entity.
			return null;
		}
	}

	static boolean cascadesRemoval(AttributeMapping attribute) {
		CascadeStyle style = attribute.getAttributeMetadata().getCascadeStyle();
		return style != null && (style.doCascade(CascadingActions.REMOVE) || style.hasOrphanDelete());
	}

	static boolean isAnnotated(AttributeMapping attribute, Class<? extends Annotation> annotation) {
		return attribute.getPropertyAccess().getGetter().getMember() instanceof AnnotatedElement member
				&& member.isAnnotationPresent(annotation);
	}

}
