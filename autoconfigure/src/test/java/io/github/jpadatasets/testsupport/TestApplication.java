package io.github.jpadatasets.testsupport;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

import javax.sql.DataSource;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.autoconfigure.DatasetsAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SignatureAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SnapshotAutoConfiguration;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.context.annotation.Configurations;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.orm.jpa.SharedEntityManagerCreator;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * A running Spring Boot context with the library, a database, and a chosen set of
 * entities.
 */
public final class TestApplication implements AutoCloseable {

	private final Database database;

	private final AnnotationConfigApplicationContext context;

	private TestApplication(Database database, AnnotationConfigApplicationContext context) {
		this.database = database;
		this.context = context;
	}

	/** Starts with these entities, on the schema that the database has. */
	public static Builder on(Database database, Class<?>... entities) {
		return new Builder(database, List.of(entities));
	}

	public Database database() {
		return this.database;
	}

	public ConfigurableApplicationContext context() {
		return this.context;
	}

	public DatasetService service() {
		return this.context.getBean(DatasetService.class);
	}

	/** Plain SQL on the application's pool, which joins a running transaction. */
	public JdbcTemplate jdbc() {
		return new JdbcTemplate(this.context.getBean(DataSource.class));
	}

	public void inTransaction(Consumer<EntityManager> work) {
		EntityManager entityManager = SharedEntityManagerCreator
			.createSharedEntityManager(this.context.getBean(EntityManagerFactory.class));
		new TransactionTemplate(this.context.getBean(PlatformTransactionManager.class))
			.executeWithoutResult((status) -> work.accept(entityManager));
	}

	public String dump(DatasetSpec... specs) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		service().dump(List.of(specs), out);
		return out.toString(StandardCharsets.UTF_8);
	}

	public LoadReport load(String dump) {
		return load(dump, LoadOptions.defaults());
	}

	public LoadReport load(String dump, LoadOptions options) {
		return service().load(new ByteArrayInputStream(dump.getBytes(StandardCharsets.UTF_8)), options);
	}

	/**
	 * Starts the library a second time on this application's persistence unit, with other
	 * properties and beans. Far quicker than a new application, and closing it leaves
	 * this one running.
	 */
	public TestApplication variant(List<String> properties, Class<?>... configurations) {
		return variant(properties, List.of(configurations), List.of());
	}

	/** Returns such a variant that can take snapshots. */
	public TestApplication withSnapshotsIn(Path folder, String... properties) {
		List<String> all = new ArrayList<>(List.of(properties));
		all.add("datasets.snapshots.location=" + folder);
		return variant(all, List.of(), List.of(SignatureAutoConfiguration.class, SnapshotAutoConfiguration.class));
	}

	private TestApplication variant(List<String> properties, List<Class<?>> configurations, List<Class<?>> features) {
		return variant((variant) -> {
			TestPropertyValues.of(properties).applyTo(variant);
			configurations.forEach(variant::register);
		}, features);
	}

	/** Returns such a variant whose context is prepared by the caller. */
	public TestApplication variant(Consumer<AnnotationConfigApplicationContext> preparation, List<Class<?>> features) {
		AnnotationConfigApplicationContext variant = new AnnotationConfigApplicationContext();
		preparation.accept(variant);
		for (String name : List.of("dataSource", "entityManagerFactory", "transactionManager")) {
			variant.getBeanFactory().registerSingleton(name, this.context.getBean(name));
		}
		variant.register(DatasetsAutoConfiguration.class);
		features.forEach(variant::register);
		variant.refresh();
		return new TestApplication(this.database, variant);
	}

	@Override
	public void close() {
		this.context.close();
	}

	public static final class Builder {

		private final Database database;

		private final List<Class<?>> entities;

		private final List<String> properties = new ArrayList<>();

		private final List<Class<?>> configurations = new ArrayList<>();

		private final List<Class<?>> autoConfigurations = new ArrayList<>(List.of(Versions.DATA_SOURCE,
				Versions.HIBERNATE_JPA, Versions.TRANSACTION, DatasetsAutoConfiguration.class));

		private Builder(Database database, List<Class<?>> entities) {
			this.database = database;
			this.entities = entities;
			properties("spring.datasource.url=" + database.url(), "spring.datasource.username=" + database.user(),
					"spring.datasource.password=" + database.password(), "spring.datasource.hikari.minimum-idle=1",
					"spring.jpa.hibernate.ddl-auto=none",
					"spring.jpa.properties.jakarta.persistence.validation.mode=none",
					"spring.jpa.properties.hibernate.cache.use_second_level_cache=false");
			if (!Versions.hasHibernate("7")) {
				properties("spring.jpa.hibernate.naming.physical-strategy=" + KeepQuotedNames.class.getName());
			}
		}

		/** Lets Hibernate create the tables. */
		public Builder createSchema() {
			return properties("spring.jpa.hibernate.ddl-auto=create-only",
					"spring.jpa.properties.hibernate.hbm2ddl.halt_on_error=true");
		}

		public Builder properties(String... pairs) {
			this.properties.addAll(List.of(pairs));
			return this;
		}

		public Builder configuration(Class<?>... classes) {
			this.configurations.addAll(List.of(classes));
			return this;
		}

		public Builder autoConfiguration(Class<?>... classes) {
			this.autoConfigurations.addAll(List.of(classes));
			return this;
		}

		public TestApplication start() {
			AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();
			TestPropertyValues.of(this.properties).applyTo(context);
			context.registerBean(PersistenceManagedTypes.class, () -> PersistenceManagedTypes
				.of(this.entities.stream().map(Class::getName).toArray(String[]::new)));
			this.configurations.forEach(context::register);
			context.register(
					Configurations.getClasses(AutoConfigurations.of(this.autoConfigurations.toArray(Class<?>[]::new))));
			context.refresh();
			return new TestApplication(this.database, context);
		}

	}

}
