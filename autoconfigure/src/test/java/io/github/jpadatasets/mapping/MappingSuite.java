package io.github.jpadatasets.mapping;

import java.io.OutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Converter;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

/**
 * Runs a class's tests on each database, in an application whose entities are the classes
 * nested in it. Each test starts with empty tables.
 */
@ParameterizedClass
@EnumSource(names = { "H2", "POSTGRESQL" })
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class MappingSuite {

	static final DatasetSpec EVERYTHING = DatasetSpec.ofAll().deleteMissing();

	private final Map<Engine, TestApplication> applications = new EnumMap<>(Engine.class);

	private Place home;

	@Parameter
	Engine engine;

	static Class<?>[] entitiesIn(Class<?> holder) {
		return Arrays.stream(holder.getDeclaredClasses())
			.filter((type) -> type.isAnnotationPresent(Entity.class) || type.isAnnotationPresent(Embeddable.class)
					|| type.isAnnotationPresent(Converter.class))
			.sorted(Comparator.comparing(Class::getName))
			.toArray(Class<?>[]::new);
	}

	/** Properties of the application. */
	List<String> properties() {
		return List.of();
	}

	/** Statements that adjust the schema which Hibernate made. */
	List<String> schemaChanges() {
		return List.of();
	}

	@BeforeEach
	void enterEmptyTarget() {
		this.home = Place.TARGET.enter();
		empty(application());
	}

	@AfterEach
	void returnHome() {
		this.home.enter();
	}

	@AfterAll
	void closeApplications() {
		this.applications.values().forEach(TestApplication::close);
	}

	/** Starts another application, on a new database. The caller closes it. */
	TestApplication start(Engine engine, String... moreProperties) {
		TestApplication application = TestApplication.on(engine.create(), entitiesIn(getClass()))
			.createSchema()
			.properties(properties().toArray(String[]::new))
			.properties(moreProperties)
			.start();
		schemaChanges().forEach(application.jdbc()::execute);
		return application;
	}

	TestApplication application(Engine engine) {
		return this.applications.computeIfAbsent(engine, this::start);
	}

	TestApplication application() {
		return application(this.engine);
	}

	static void empty(TestApplication application) {
		Vendor.of(application.database().engine()).empty(application.jdbc());
	}

	Vendor vendor() {
		return Vendor.of(this.engine);
	}

	Tables tables() {
		return Tables.of(application().database());
	}

	void write(Consumer<Rows> work) {
		write(application(), work);
	}

	static void write(TestApplication application, Consumer<Rows> work) {
		application.inTransaction((entityManager) -> work.accept(new Rows(entityManager)));
	}

	/** Returns a query's rows, each as its values with spaces between them. */
	List<String> query(String sql) {
		return application().jdbc().query(sql, (row, number) -> {
			StringJoiner values = new StringJoiner(" ");
			for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
				values.add(row.getString(i));
			}
			return values.toString();
		});
	}

	String dump(DatasetSpec... specs) {
		return application().dump(specs);
	}

	List<String> warningsOfDump(DatasetSpec... specs) {
		return application().service().dump(List.of(specs), OutputStream.nullOutputStream()).warnings();
	}

	LoadReport load(String dump) {
		return application().load(dump);
	}

	/** Loads a dump that must fail and change nothing. */
	DatasetException refusalOf(String dump) {
		Tables before = tables();
		DatasetException refusal = catchThrowableOfType(DatasetException.class, () -> load(dump));
		assertThat(refusal).as("the load's failure").isNotNull();
		tables().assertEqualTo(before);
		return refusal;
	}

}
