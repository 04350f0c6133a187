package io.github.jpadatasets.internal.hibernate;

import java.lang.reflect.Modifier;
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

import io.github.jpadatasets.internal.model.CollectionPlan;
import io.github.jpadatasets.internal.model.ColumnName;
import io.github.jpadatasets.internal.model.Field;
import io.github.jpadatasets.internal.model.Labels;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.PlanSource;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.model.Slot;
import io.github.jpadatasets.internal.model.SoftDelete;
import io.github.jpadatasets.internal.model.TableModels;
import io.github.jpadatasets.internal.model.TablePlan;
import io.github.jpadatasets.internal.model.ValueType;
import io.github.jpadatasets.internal.support.Texts;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.generator.internal.TenantIdGeneration;
import org.hibernate.metamodel.RepresentationMode;
import org.hibernate.metamodel.mapping.AttributeMapping;
import org.hibernate.metamodel.mapping.AttributeMappingsList;
import org.hibernate.metamodel.mapping.EntityMappingType;
import org.hibernate.metamodel.mapping.NaturalIdMapping;
import org.hibernate.metamodel.mapping.SoftDeleteMapping;
import org.hibernate.metamodel.mapping.TableDetails;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.persister.entity.UnionSubclassEntityPersister;
import org.hibernate.sql.model.TableMapping;

/**
 * Reads the plans of all entities. A mapping that is not supported is noted on its model,
 * and stops no other. It takes several passes, since one entity can add to another: a
 * one-to-many with a join column gives its child a column that the child does not map.
 */
final class PlanReader {

	private static final Set<String> REVISION_ANNOTATIONS = Set.of("org.hibernate.envers.RevisionEntity",
			"org.hibernate.annotations.Changelog");

	private final SessionFactoryImplementor factory;

	private final Labels labels;

	private final ValueTypes types;

	private final Map<String, Entity> entities = new LinkedHashMap<>();

	private final List<CollectionPlan.Builder> collections = new ArrayList<>();

	private final List<Runnable> later = new ArrayList<>();

	PlanReader(SessionFactoryImplementor factory, Labels labels) {
		this.factory = factory;
		this.labels = labels;
		this.types = new ValueTypes(factory);
	}

	Map<ModelPlan, EntityPersister> read() {
		List<EntityPersister> persisters = new ArrayList<>();
		this.factory.getMappingMetamodel().forEachEntityDescriptor(persisters::add);
		persisters.stream()
			// Entities without a class, such as Envers' audit tables, have no label.
			.filter((persister) -> persister.getRepresentationStrategy().getMode() == RepresentationMode.POJO)
			.sorted(Comparator.comparing(EntityPersister::getEntityName))
			.forEach(this::declare);
		List<Entity> roots = entities().stream().filter((entity) -> entity.plan().parent() == null).toList();
		HierarchyReader hierarchies = new HierarchyReader(this, this.factory);
		roots.forEach((root) -> attempt(root, "pk", () -> hierarchies.readId(root)));
		entities().forEach(this::readAttributes);
		entities().forEach((entity) -> attempt(entity, "@SQLDelete",
				() -> entity.builder().sqlDeletes(SqlDeleteReader.read(entity.persister()))));
		roots.forEach((root) -> attempt(root, "the entity", () -> hierarchies.readRoot(root)));
		SharedTables shared = new SharedTables(this.collections);
		shared.collections()
			.forEach((collection) -> later(entityOf(collection.owner()), collection.name(),
					() -> shared.settle(collection)));
		this.later.forEach(Runnable::run);
		entities().forEach(PlanReader::checkNames);
		Map<ModelPlan, EntityPersister> plans = new LinkedHashMap<>();
		entities().forEach((entity) -> plans.put(entity.plan(), entity.persister()));
		return plans;
	}

	/** Lets a second source add to the plans that were read. */
	TableModels addFrom(PlanSource source) {
		return source.addTo(entities().stream().map(Entity::builder).toList(), this.collections);
	}

	Collection<Entity> entities() {
		return this.entities.values();
	}

	ValueTypes types() {
		return this.types;
	}

	ModelPlan planOf(EntityMappingType type) {
		return entityOf(type).plan();
	}

	Entity entityOf(EntityMappingType type) {
		Entity entity = this.entities.get(type.getEntityName());
		if (entity == null) {
			throw new UnsupportedMapping("an association to " + type.getEntityName() + ", which has no class");
		}
		return entity;
	}

	Entity entityOf(ModelPlan plan) {
		return entities().stream().filter((entity) -> entity.plan() == plan).findFirst().orElseThrow();
	}

	CollectionPlan add(Entity owner, CollectionPlan.Builder collection) {
		this.collections.add(collection);
		owner.builder().addCollection(collection.plan());
		return collection.plan();
	}

	/** Runs work once every model has its own attributes. */
	void later(Entity entity, String field, Runnable work) {
		this.later.add(() -> attempt(entity, field, work));
	}

	void attempt(Entity entity, String field, Runnable work) {
		try {
			work.run();
		}
		catch (UnsupportedMapping ex) {
			entity.builder().refuse(field, String.valueOf(ex.getMessage()));
		}
		catch (RuntimeException ex) {
			entity.builder().refuse(field, "it could not be read (" + ex + ")");
		}
	}

	private Entity declare(EntityPersister persister) {
		Entity known = this.entities.get(persister.getEntityName());
		if (known != null) {
			return known;
		}
		Class<?> type = persister.getMappedClass();
		String jpaName = VersionAdapter.get().jpaName(persister);
		String label = this.labels.of(type, Objects.requireNonNullElse(jpaName, persister.getEntityName()));
		String name = Objects.requireNonNullElse(jpaName, type.getSimpleName());
		EntityMappingType superType = persister.getSuperMappingType();
		ModelPlan.Builder model = (superType != null)
				? declare(superType.getEntityPersister()).builder().subclass(label, name, type)
				: ModelPlan.Builder.root(label, name, type, persister instanceof UnionSubclassEntityPersister);
		model.isAbstract(persister.isAbstract() || Modifier.isAbstract(type.getModifiers()));
		model.idName(persister.getIdentifierPropertyName());
		model.naturalId(naturalIdOf(persister));
		model.listsRevisions(listsRevisions(type));
		if (!model.plan().hierarchy().isUnion() || !persister.isAbstract()) {
			addTables(persister, model);
		}
		Entity entity = new Entity(persister, model);
		this.entities.put(persister.getEntityName(), entity);
		return entity;
	}

	private static void addTables(EntityPersister persister, ModelPlan.Builder model) {
		for (TableMapping table : VersionAdapter.get().tables(persister)) {
			if (!table.isInverse()) {
				List<String> idColumns = table.getKeyDetails()
					.getKeyColumns()
					.stream()
					.map(TableDetails.KeyColumn::getColumnName)
					.toList();
				model.addTable(new TablePlan(table.getTableName(), idColumns, table.isOptional()),
						table.getTableName().equals(persister.getMappedTableDetails().getTableName()));
			}
		}
	}

	private static List<String> naturalIdOf(EntityPersister persister) {
		NaturalIdMapping mapping = persister.getNaturalIdMapping();
		return (mapping == null) ? List.of()
				: mapping.getNaturalIdAttributes()
					.stream()
					.map((attribute) -> Texts.snakeCase(attribute.getAttributeName()))
					.sorted()
					.toList();
	}

	private static boolean listsRevisions(Class<?> type) {
		return type.getName().startsWith("org.hibernate.envers.") || type.getName().startsWith("org.hibernate.audit.")
				|| Stream.of(type.getAnnotations())
					.anyMatch((annotation) -> REVISION_ANNOTATIONS.contains(annotation.annotationType().getName()));
	}

	private void readAttributes(Entity entity) {
		EntityMappingType parent = entity.persister().getSuperMappingType();
		List<AttributeMapping> declared = new ArrayList<>();
		entity.persister().forEachAttributeMapping((attribute) -> {
			if (!ShapeReader.isSynthetic(attribute)
					&& (parent == null || !declares(parent, attribute.getAttributeName()))) {
				declared.add(attribute);
			}
		});
		Columns columns = entity.columns();
		attempt(entity, "the entity", () -> {
			declared.forEach(columns::reserve);
			columns.releaseKnown(declared);
		});
		ShapeReader reader = new ShapeReader(this, entity, columns);
		for (AttributeMapping attribute : declared) {
			String name = Texts.snakeCase(attribute.getAttributeName());
			attempt(entity, name, () -> {
				Shape shape = reader.read(attribute, name);
				if (shape != null) {
					entity.builder().addField(Field.of(attribute.getAttributeName(), shape));
					entity.builder().hierarchy().addLastModified(LastModified.columnsOf(attribute, shape));
				}
				if (attribute.getGenerator() instanceof TenantIdGeneration && shape instanceof Shape.Value value) {
					entity.builder().hierarchy().tenant(value.slot());
				}
			});
		}
	}

	private static boolean declares(EntityMappingType type, String attributeName) {
		AttributeMappingsList attributes = type.getAttributeMappings();
		return IntStream.range(0, attributes.size())
			.anyMatch((i) -> attributes.get(i).getAttributeName().equals(attributeName));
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
		return VersionAdapter.get().softDelete(mapping, slot);
	}

	private static void checkNames(Entity entity) {
		Set<String> seen = new HashSet<>();
		for (Field field : entity.plan().fields()) {
			if (!seen.add(field.name())) {
				entity.builder().refuse(field.name(), "two fields have this name in a dump");
			}
		}
	}

}
