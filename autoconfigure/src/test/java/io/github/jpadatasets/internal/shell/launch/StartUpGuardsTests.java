package io.github.jpadatasets.internal.shell.launch;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import javax.sql.DataSource;

import io.github.jpadatasets.internal.support.JdbcUrls;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.Versions;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.core.io.ClassPathResource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.init.DataSourceInitializer;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.jdbc.datasource.lookup.IsolationLevelDataSourceRouter;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;
import org.springframework.orm.jpa.vendor.HibernateJpaVendorAdapter;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The application's DataSource is a bean of its own here, so no property tells its URL.
 */
class StartUpGuardsTests {

	private static final String ACTION = "spring.jpa.properties.jakarta.persistence.schema-generation.database.action=";

	private DataSource dataSource;

	private JdbcTemplate jdbc;

	@BeforeEach
	void useAFile(@TempDir Path folder) {
		use("jdbc:h2:file:" + folder.resolve("real"));
	}

	@ParameterizedTest
	@ValueSource(strings = { "spring.jpa.hibernate.ddl-auto=create", "spring.jpa.hibernate.ddl-auto=create-drop",
			"spring.jpa.hibernate.ddl-auto=drop", ACTION + "TRUNCATE",
			"spring.jpa.properties.hibernate.hbm2ddl.auto=create", ACTION + "drop-and-create" })
	void hibernateNeverDropsRealRows(String property) {
		this.jdbc.batchUpdate("create table thing (id bigint primary key)", "insert into thing values (1)");
		start(withHibernate(true, property));
		assertThat(this.jdbc.queryForList("select id from thing", Long.class)).containsExactly(1L);
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "spring.jpa.hibernate.ddl-auto=update", "spring.jpa.generate-ddl=true", ACTION + "create" })
	void hibernateAddsTablesOnlyWhereMigrationsRun(String property) {
		start(withHibernate(false, property));
		assertThat(tables()).isEmpty();
		start(withHibernate(true, property));
		assertThat(tables()).containsExactly("THING");
	}

	@Test
	void hibernateStillValidates() {
		withHibernate(false, "spring.jpa.hibernate.ddl-auto=validate")
			.run((context) -> assertThat(StartFailure.explain(context.getStartupFailure(), null, true))
				.hasMessageContainingAll("The application did not start (bean entityManagerFactory)",
						"SchemaManagementException", "missing table"));
	}

	@Test
	void hibernateCreatesADatabaseInMemory() {
		use(Engine.H2.create().url());
		start(withHibernate(false, "spring.jpa.hibernate.ddl-auto=create"));
		assertThat(tables()).containsExactly("THING");
	}

	@Test
	void migrationsAndScriptsSkipARealDatabase() {
		withMigrations().run((context) -> assertThat(context).hasSingleBean(Flyway.class));
		assertThat(tables()).isEmpty();
	}

	@Test
	void eachUnitIsGuardedByItsOwnDatabase() {
		this.jdbc.batchUpdate("create table thing (id bigint primary key)", "insert into thing values (1)");
		JdbcTemplate memory = Engine.H2.create().jdbc();
		ApplicationContextRunner runner = new ApplicationContextRunner().withInitializer((context) -> {
			Databases databases = new Databases();
			context.getBeanFactory().addBeanPostProcessor(new SchemaGuard(databases, false));
			context.getBeanFactory().addBeanPostProcessor(new MigrationGuard(context, databases));
		});
		start(withUnit(withUnit(runner, "memory", memory.getDataSource()), "real", this.dataSource));
		assertThat(tables()).containsExactly("THING");
		assertThat(this.jdbc.queryForList("select id from thing", Long.class)).containsExactly(1L);
		this.jdbc = memory;
		assertThat(tables()).contains("THING", "MIGRATED", "SCRIPTED");
	}

	private static ApplicationContextRunner withUnit(ApplicationContextRunner runner, String name, DataSource target) {
		DataSourceInitializer scripts = new DataSourceInitializer();
		scripts.setDataSource(target);
		scripts.setDatabasePopulator(new ResourceDatabasePopulator(new ClassPathResource("shell/init.sql")));
		LocalContainerEntityManagerFactoryBean factory = new LocalContainerEntityManagerFactoryBean();
		factory.setDataSource(target);
		factory.setJpaVendorAdapter(new HibernateJpaVendorAdapter());
		factory.setManagedTypes(PersistenceManagedTypes.of(Thing.class.getName()));
		factory.setJpaPropertyMap(Map.of("hibernate.hbm2ddl.auto", "create", "jakarta.persistence.validation.mode",
				"none", "hibernate.cache.use_second_level_cache", "false"));
		return runner.withBean(name, DataSource.class, () -> target)
			.withBean(name + "Flyway", Flyway.class,
					() -> Flyway.configure()
						.dataSource(target)
						.baselineOnMigrate(true)
						.baselineVersion("0")
						.locations("classpath:shell/migrations")
						.load(),
					(definition) -> definition.setInitMethodName("migrate"))
			.withBean(name + "Scripts", DataSourceInitializer.class, () -> scripts)
			.withBean(name + "Factory", LocalContainerEntityManagerFactoryBean.class, () -> factory);
	}

	@Test
	void migrationsAndScriptsRunInMemory() {
		use(Engine.H2.create().url());
		start(withMigrations());
		assertThat(tables()).contains("MIGRATED", "SCRIPTED");
	}

	@Test
	void migrationsWithARealUrlOfTheirOwnAreSkipped() {
		use(Engine.H2.create().url());
		start(withMigrations().withPropertyValues("spring.flyway.url=jdbc:h2:file:./elsewhere"));
		assertThat(tables()).isEmpty();
	}

	@ParameterizedTest
	@CsvSource({ "jdbc:h2:mem:test, true", "jdbc:hsqldb:mem:test, true", "jdbc:derby:memory:test, true",
			"jdbc:h2:./mem, false", "jdbc:h2:tcp://localhost/mem:test, false", "jdbc:derby:files, false",
			"jdbc:postgresql://localhost/a?name=jdbc:h2:mem:x, false" })
	void onlyThisProcesssMemoryCounts(String url, boolean inMemory) {
		assertThat(JdbcUrls.isInMemory(url)).isEqualTo(inMemory);
	}

	@Test
	void routerCountsAsReal() {
		use(Engine.H2.create().url());
		AbstractRoutingDataSource router = new IsolationLevelDataSourceRouter();
		router.setTargetDataSources(Map.of());
		router.setDefaultTargetDataSource(this.dataSource);
		router.afterPropertiesSet();
		assertThat(new Databases().isInMemory(router)).isFalse();
	}

	@Test
	void refusedConnectionIsNamedRatherThanTheDialect(@TempDir Path folder) {
		use("jdbc:h2:file:" + folder.resolve("absent") + ";IFEXISTS=TRUE");
		Databases databases = new Databases();
		withHibernate(new SchemaGuard(databases, false), "spring.jpa.hibernate.ddl-auto=none")
			.run((context) -> assertThat(
					StartFailure.explain(context.getStartupFailure(), databases.connectionFailure(), false))
				.hasMessageContainingAll("absent", "not found", "--debug"));
	}

	private void use(String url) {
		this.dataSource = new DriverManagerDataSource(url, "sa", "");
		this.jdbc = new JdbcTemplate(this.dataSource);
	}

	private List<String> tables() {
		return this.jdbc.queryForList("select table_name from information_schema.tables where table_schema = 'PUBLIC'",
				String.class);
	}

	private ApplicationContextRunner withHibernate(boolean migrate, String property) {
		return withHibernate(new SchemaGuard(new Databases(), migrate), property);
	}

	private ApplicationContextRunner withHibernate(SchemaGuard guard, String property) {
		return new ApplicationContextRunner().withBean(DataSource.class, () -> this.dataSource)
			.withBean(PersistenceManagedTypes.class, () -> PersistenceManagedTypes.of(Thing.class.getName()))
			.withConfiguration(AutoConfigurations.of(Versions.HIBERNATE_JPA))
			.withPropertyValues(property, "spring.jpa.properties.jakarta.persistence.validation.mode=none",
					"spring.jpa.properties.hibernate.cache.use_second_level_cache=false")
			.withInitializer((context) -> context.getBeanFactory().addBeanPostProcessor(guard));
	}

	private ApplicationContextRunner withMigrations() {
		return new ApplicationContextRunner().withBean(DataSource.class, () -> this.dataSource)
			.withBean("flyway", Flyway.class,
					() -> Flyway.configure().dataSource(this.dataSource).locations("classpath:shell/migrations").load(),
					(definition) -> definition.setInitMethodName("migrate"))
			.withConfiguration(AutoConfigurations.of(Versions.SQL_SCRIPTS))
			.withPropertyValues("spring.sql.init.mode=always",
					"spring.sql.init.schema-locations=classpath:shell/init.sql")
			.withInitializer((context) -> context.getBeanFactory()
				.addBeanPostProcessor(new MigrationGuard(context, new Databases())));
	}

	private static void start(ApplicationContextRunner runner) {
		runner.run((context) -> assertThat(context).hasNotFailed());
	}

	@Entity(name = "Thing")
	static class Thing {

		@Id
		Long id;

	}

}
