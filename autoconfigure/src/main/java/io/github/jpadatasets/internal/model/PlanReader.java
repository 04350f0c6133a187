package io.github.jpadatasets.internal.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.support.Texts;
import org.hibernate.annotations.TenantId;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.generator.internal.TenantIdGeneration;
import org.hibernate.metamodel.RepresentationMode;
import org.hibernate.metamodel.mapping.AttributeMapping;
import org.hibernate.metamodel.mapping.AttributeMappingsList;
import org.hibernate.metamodel.mapping.DiscriminatorValue;
import org.hibernate.metamodel.mapping.EntityDiscriminatorMapping;
import org.hibernate.metamodel.mapping.EntityMappingType;
import org.hibernate.metamodel.mapping.SoftDeleteMapping;
import org.hibernate.metamodel.mapping.TableDetails;
import org.hibernate.metamodel.mapping.TenantIdMapping;
import org.hibernate.persister.entity.AbstractEntityPersister;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.persister.entity.SingleTableEntityPersister;
import org.hibernate.persister.entity.UnionSubclassEntityPersister;
import org.hibernate.sql.ast.tree.expression.ColumnReference;
import org.hibernate.sql.model.TableMapping;

import org.springframework.util.ReflectionUtils;

/**
 * Reads the plans of all entities. A mapping that cannot be carried is noted on its
 * model, and stops no other.
 */
final class PlanReader {

	private final SessionFactoryImplementor factory;

	private final Labels labels;

	private final ValueTypes types;

	private final Map<String, ModelPlan> plans = new LinkedHashMap<>();

	private final List<Runnable> later = new ArrayList<>();

	PlanReader(SessionFactoryImplementor factory, Labels labels) {
		this.factory = factory;
		this.labels = labels;
		this.types = new ValueTypes(factory);
	}

	Collection<ModelPlan> read() {
		List<EntityPersister> persisters = new ArrayList<>();
		this.factory.getMappingMetamodel().forEachEntityDescriptor(persisters::add);
		persisters.stream()
			// Entities without a class, such as Envers' audit tables, have no label.
			.filter((persister) -> persister.getRepresentationStrategy().getMode() == RepresentationMode.POJO)
			.sorted(Comparator.comparing(EntityPersister::getEntityName))
			.forEach(this::declare);
		all().stream()
			.filter((model) -> model.parent() == null)
			.forEach((root) -> attempt(root, "pk", () -> readKey(root)));
		all().forEach(this::readAttributes);
		all().stream()
			.filter((model) -> model.parent() == null)
			.forEach((root) -> attempt(root, "the entity", () -> readRoot(root)));
		SharedTables shared = new SharedTables(all());
		shared.collections()
			.forEach((collection) -> later(collection.owner(), collection.name(), () -> shared.settle(collection)));
		this.later.forEach(Runnable::run);
		all().forEach(this::checkNames);
		return all();
	}

	Collection<ModelPlan> all() {
		return this.plans.values();
	}

	ValueTypes types() {
		return this.types;
	}

	ModelPlan planOf(EntityMappingType entity) {
		ModelPlan plan = this.plans.get(entity.getEntityName());
		if (plan == null) {
			throw new UnsupportedMapping("a link to " + entity.getEntityName() + ", which has no class");
		}
		return plan;
	}

	/** Runs work once every model has its own attributes. */
	void later(ModelPlan model, String field, Runnable work) {
		this.later.add(() -> attempt(model, field, work));
	}

	private void attempt(ModelPlan model, String field, Runnable work) {
		try {
			work.run();
		}
		catch (RuntimeException ex) {
			if (model.refusal == null) {
				model.refusal = field + ": "
						+ ((ex instanceof UnsupportedMapping) ? ex.getMessage() : "it could not be read (" + ex + ")");
			}
		}
	}

	private ModelPlan declare(EntityPersister persister) {
		ModelPlan known = this.plans.get(persister.getEntityName());
		if (known != null) {
			return known;
		}
		EntityMappingType superType = persister.getSuperMappingType();
		ModelPlan parent = (superType != null) ? declare(superType.getEntityPersister()) : null;
		Hierarchy hierarchy = (parent != null) ? parent.hierarchy()
				: new Hierarchy(persister instanceof UnionSubclassEntityPersister);
		String name = Objects.requireNonNullElse(persister.getJpaEntityName(), persister.getEntityName());
		ModelPlan model = new ModelPlan(this.labels.of(persister.getMappedClass(), name), persister, hierarchy, parent);
		hierarchy.models.add(model);
		this.plans.put(persister.getEntityName(), model);
		if (!hierarchy.union || !persister.isAbstract()) {
			for (TableMapping table : persister.getTableMappings()) {
				if (!table.isInverse()) {
					List<String> keyColumns = table.getKeyDetails()
						.getKeyColumns()
						.stream()
						.map(TableDetails.KeyColumn::getColumnName)
						.toList();
					model.tables.add(new TablePlan(table.getTableName(), keyColumns, table.isOptional()));
				}
			}
		}
		return model;
	}

	private void readKey(ModelPlan root) {
		Hierarchy hierarchy = root.hierarchy();
		hierarchy.key = new ShapeReader(this, root, Columns.ofKey(root))
			.readKey(root.persister().getIdentifierMapping());
		hierarchy.keySlots = List.copyOf(hierarchy.slots);
		EntityDiscriminatorMapping discriminator = root.persister().getDiscriminatorMapping();
		if (discriminator != null && !hierarchy.union) {
			attempt(root, "the discriminator", () -> readDiscriminator(root, discriminator));
		}
	}

	private void readDiscriminator(ModelPlan root, EntityDiscriminatorMapping discriminator) {
		Hierarchy hierarchy = root.hierarchy();
		boolean singleTable = root.persister() instanceof SingleTableEntityPersister;
		if (discriminator.hasPhysicalColumn()) {
			hierarchy.discriminator = Columns.of(root).claim(ColumnName.of(discriminator), ValueType.STORED).slot();
		}
		if (singleTable) {
			hierarchy.discriminatorTemplate = discriminator.hasPhysicalColumn()
					? "{@}." + discriminator.getSelectionExpression()
					: "(" + discriminator.getSelectionExpression() + ")";
		}
		for (ModelPlan model : hierarchy.models) {
			DiscriminatorValue value = model.persister().getDiscriminatorValue();
			if (value == DiscriminatorValue.Special.NOT_NULL) {
				throw new UnsupportedMapping(
						"@DiscriminatorValue(\"not null\") on " + model + ", whose stored value a dump cannot hold");
			}
			if (value instanceof DiscriminatorValue.Literal literal) {
				model.discriminatorValue = literal.value();
				model.discriminatorLiteral = model.persister().getDiscriminatorSQLValue();
			}
			model.needsDiscriminator = singleTable
					&& ((AbstractEntityPersister) model.persister()).needsDiscriminator();
		}
	}

	private void readAttributes(ModelPlan model) {
		ModelPlan parent = model.parent();
		List<AttributeMapping> declared = new ArrayList<>();
		model.persister().forEachAttributeMapping((attribute) -> {
			if (!ShapeReader.isSynthetic(attribute)
					&& (parent == null || !declares(parent, attribute.getAttributeName()))) {
				declared.add(attribute);
			}
		});
		Columns columns = Columns.of(model);
		attempt(model, "the entity", () -> {
			declared.forEach(columns::reserve);
			columns.releaseKnown(declared);
		});
		ShapeReader reader = new ShapeReader(this, model, columns);
		for (AttributeMapping attribute : declared) {
			String name = Texts.snakeCase(attribute.getAttributeName());
			attempt(model, name, () -> {
				Shape shape = reader.read(attribute, name);
				if (shape != null) {
					model.fields.add(Field.of(attribute.getAttributeName(), shape));
				}
				if (attribute.getGenerator() instanceof TenantIdGeneration && shape instanceof Shape.Value value) {
					model.hierarchy().tenant = value.slot();
				}
			});
		}
	}

	private static boolean declares(ModelPlan model, String attributeName) {
		AttributeMappingsList attributes = model.persister().getAttributeMappings();
		return IntStream.range(0, attributes.size())
			.anyMatch((i) -> attributes.get(i).getAttributeName().equals(attributeName));
	}

	private void readRoot(ModelPlan root) {
		Hierarchy hierarchy = root.hierarchy();
		EntityPersister persister = root.persister();
		if (root.isSubselect()) {
			throw new UnsupportedMapping("a @Subselect has no table");
		}
		if (persister.getTemporalMapping() != null) {
			throw new UnsupportedMapping("a @Temporal entity keeps several rows for a key");
		}
		if (persister.getVersionMapping() != null) {
			hierarchy.version = root.findSlot(ColumnName.of(persister.getVersionMapping())).orElseThrow();
		}
		TenantIdMapping tenant = persister.getTenantIdMapping();
		if (tenant != null && hierarchy.tenant == null) {
			hierarchy.tenant = tenantInKey(root);
		}
		if (persister.getSoftDeleteMapping() != null) {
			boolean mapped = Columns.of(root).has(ColumnName.of(persister.getSoftDeleteMapping()));
			hierarchy.softDelete = softDeleteOf(persister.getSoftDeleteMapping(), Columns.of(root));
			if (!mapped) {
				addMark(root, hierarchy.softDelete.slot());
			}
		}
		if (persister.hasWhereRestrictions()) {
			later(root, "@SQLRestriction", () -> readRestriction(root));
		}
		GeneratorReader generators = new GeneratorReader(this.factory);
		KeyGenerator generator = generators.read(persister);
		if (generator != null && root.links.stream().noneMatch((link) -> hierarchy.keySlots.equals(link.slots()))) {
			hierarchy.generators.put(hierarchy.keySlots.get(0), generator);
		}
		if (hierarchy.key instanceof Shape.Group key) {
			generators.readParts(persister)
				.forEach((name, part) -> hierarchy.generators
					.put(Objects.requireNonNull(Field.find(key.fields(), name)).shape().slots().get(0), part));
		}
	}

	private static Slot tenantInKey(ModelPlan root) {
		List<Field> parts = (root.hierarchy().key instanceof Shape.Group key) ? key.fields() : List.of();
		Class<?> keyType = root.persister().getIdentifierMapping().getJavaType().getJavaTypeClass();
		return parts.stream()
			.filter((part) -> Stream.of(root.javaType(), keyType)
				.map((type) -> ReflectionUtils.findField(type, part.javaName()))
				.anyMatch((member) -> member != null && member.isAnnotationPresent(TenantId.class)))
			.map((part) -> part.shape().slots().get(0))
			.findFirst()
			.orElseThrow(() -> new UnsupportedMapping(
					"a @TenantId that is neither a plain attribute nor a part of the key"));
	}

	private void readRestriction(ModelPlan root) {
		Hierarchy hierarchy = root.hierarchy();
		String template = Objects.requireNonNull(Internals.text(root.persister(), "sqlWhereStringTemplate"));
		String table = Objects.requireNonNull(Internals.text(root.persister(), "sqlWhereStringTableExpression"));
		hierarchy.restriction = new Shape.Computed(table, template, ValueType.STORED);
		for (String column : Names.columnsOf(template)) {
			if (hierarchy.slots.stream().noneMatch((slot) -> Names.same(slot.column(), column))) {
				Slot mark = Columns.of(root)
					.claim(new ColumnName(table, column), ValueType.storedAs(Boolean.class))
					.slot();
				hierarchy.marks.add(mark);
				addMark(root, mark);
			}
		}
	}

	private static void addMark(ModelPlan root, Slot slot) {
		String name = Names.plain(slot.column());
		root.fields.add(new Field(name, name, new Shape.Value(slot, slot.type(), false, null), true));
	}

	SoftDelete softDeleteOf(SoftDeleteMapping mapping, Columns columns) {
		String column = this.factory.getJdbcServices()
			.getJdbcEnvironment()
			.getIdentifierHelper()
			.toIdentifier(mapping.getColumnName())
			.render(this.factory.getJdbcServices().getDialect());
		Slot slot = columns
			.claim(new ColumnName(mapping.getTableName(), column),
					ValueType.storedAs(ValueTypes.boundTypeOf(mapping.getJdbcMapping())))
			.slot();
		ColumnReference reference = new ColumnReference((String) null, mapping);
		String alive = mapping.createNonDeletedValueBinding(reference).getValueExpression().getFragment();
		return new SoftDelete(slot, Objects.requireNonNullElse(alive, "null"),
				mapping.createDeletedValueBinding(reference).getValueExpression().getFragment());
	}

	private void checkNames(ModelPlan model) {
		Set<String> seen = new HashSet<>();
		for (Field field : model.fields()) {
			if (!seen.add(field.name()) && model.refusal == null) {
				model.refusal = field.name() + ": two fields have this name in a dump";
			}
		}
	}

}
