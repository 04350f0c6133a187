package io.github.jpadatasets.shapes;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.snapshot.RestoreOptions;
import io.github.jpadatasets.snapshot.SnapshotOptions;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.RunsOn;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.jdbc.core.JdbcTemplate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * {@link LoadOptions#bulk()}, from a file that goes straight into the tables, and from a
 * stream that is staged.
 */
@RunsOn(Engine.POSTGRESQL)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BulkLoadTests {

	private static final LoadOptions BULK = LoadOptions.defaults().bulk();

	private static final String SCHEMA = """
			drop schema public cascade; create schema public;
			create table land (id bigint primary key);
			create table town (id bigint primary key, name varchar(255), land_id bigint constraint town_land references land deferrable initially deferred);
			create table house (id bigint primary key, name varchar(255) unique, town_id bigint, next_id bigint,
			  constraint "In ""a"" town?" foreign key (town_id) references town on delete cascade deferrable,
			  constraint house_next foreign key (next_id) references house on delete set null);
			create table tour (id bigint primary key);
			create table tour_houses (tour_id bigint constraint of_tour references tour, houses_id bigint constraint of_house references house, primary key (tour_id, houses_id));
			create index "By town" on house (town_id desc nulls last) include (name) with (fillfactor = 70);
			create index town_name on town (name collate "C" text_pattern_ops);
			create index town_lower on town (lower(name));
			alter table town cluster on town_name;
			comment on index "By town" is 'It''s {d ?} \\ here';
			comment on constraint "In ""a"" town?" on house is 'Each house''s';
			insert into land values (1);""";

	private static final String ROWS = """
			insert into town values (1, 'Ayr', 1), (2, 'Bath', 1);
			insert into house values (1, 'Mill', 1, 2), (2, 'Barn', 2, 1), (3, 'Hut', 2, null);
			insert into tour values (1); insert into tour_houses values (1, 1), (1, 3)""";

	private static final String DEFINITIONS = """
			select concat_ws(' ', conname, pg_get_constraintdef(oid), convalidated, obj_description(oid, 'pg_constraint'))
			from pg_constraint where connamespace = 'public'::regnamespace
			union all
			select concat_ws(' ', pg_get_indexdef(oid), reltablespace, indisclustered, indisvalid, obj_description(oid, 'pg_class'))
			from pg_index join pg_class on oid = indexrelid where relnamespace = 'public'::regnamespace order by 1""";

	private static final String OBJECTS = """
			select oid || ' ' || conname from pg_constraint where connamespace = 'public'::regnamespace
			union all select oid || ' ' || relname from pg_class where relnamespace = 'public'::regnamespace""";

	private TestApplication application;

	private JdbcTemplate jdbc;

	@BeforeAll
	void start() {
		this.application = TestApplication.on(Engine.POSTGRESQL.create(), MappingSuite.entitiesIn(getClass())).start();
		this.jdbc = this.application.jdbc();
	}

	@AfterAll
	void stop() {
		this.application.close();
	}

	@BeforeEach
	void createTables() {
		this.jdbc.execute(SCHEMA + ROWS);
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void keysBetweenFilledTablesAndPlainIndexesComeBackExactly(boolean file) {
		String dump = dumpAndEmpty(Town.class, House.class);
		List<String> statements = Statements
			.of(() -> assertThat(remade(() -> assertThat(load(dump, file, BULK).warnings()).isEmpty()))
				.containsExactlyInAnyOrder("In \"a\" town?", "house_next", "By town", "town_name"));
		assertThat(statements.stream().anyMatch((sql) -> sql.startsWith("create temporary"))).isEqualTo(!file);
		assertThat(this.application.dump(DatasetSpec.of(Town.class, House.class))).isEqualTo(dump);
	}

	@Test
	void itIsNeverTheDefault() {
		String dump = dumpAndEmpty(Town.class, House.class);
		assertThat(remade(() -> load(dump, true, LoadOptions.defaults()))).isEmpty();
	}

	@Test
	void aRestoreCoversJoinTablesToo(@TempDir Path folder) {
		try (TestApplication application = this.application.withSnapshotsIn(folder)) {
			SnapshotService snapshots = application.context().getBean(SnapshotService.class);
			String name = snapshots.create(SnapshotOptions.defaults()).name();
			String dump = dumpAndEmpty(Town.class, House.class, Tour.class);
			assertThat(remade(() -> snapshots.restore(name, RestoreOptions.defaults().loadOptions(BULK))))
				.contains("of_tour", "of_house")
				.doesNotContain("town_land");
			assertThat(this.application.dump(DatasetSpec.of(Town.class, House.class, Tour.class))).isEqualTo(dump);
		}
	}

	@Test
	void aTableThatIsOnlyReferredToStaysReadable() {
		String dump = dumpAndEmpty(Town.class, House.class);
		this.application.inTransaction((entityManager) -> {
			load(dump, true, BULK);
			assertThat(this.jdbc.queryForList(
					"select relname from pg_locks join pg_class on oid = relation where pid = pg_backend_pid() and mode = 'AccessExclusiveLock' and relkind = 'r'",
					String.class))
				.containsOnly("town", "house");
		});
	}

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void errorsNameTheRowAndChangeNothing(boolean file) {
		String dump = dumpAndEmpty(Town.class, House.class);
		for (String bad : List.of(dump.replace("\"town\": 1", "\"town\": 9"), dump.replace("Hut", "Mill"))) {
			String usual = catchThrowable(() -> load(bad, file, LoadOptions.defaults())).getMessage();
			assertThat(usual).containsPattern("shapes.house [13]");
			assertThat(remade(
					() -> assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> load(bad, file, BULK))
						.withMessage(usual)))
				.isEmpty();
		}
		assertThat(this.jdbc.queryForList("select id from town")).isEmpty();
	}

	@Test
	void keysThatWouldNotComeBackTheSameStay() {
		this.jdbc.execute("""
				alter table house add constraint unchecked foreign key (town_id) references town not valid;
				alter table house add constraint whole foreign key (town_id) references town match full;
				alter table house add twin_id bigint default 1 constraint unmapped references town""");
		String dump = dumpAndEmpty(Town.class, House.class);
		assertThat(remade(() -> load(dump, false, BULK))).contains("house_next")
			.doesNotContain("unchecked", "whole", "unmapped");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|',
			textBlock = """
					insert into town values (5, 'Wells', 1) | town, as it has rows already
					create trigger t before update on town for each row execute function suppress_redundant_updates_trigger() | town, as it has triggers
					create table village () inherits (town) | town, as it has partitions
					""")
	void aTableThatItDoesNotApplyToKeepsItsIndexesAndTheKeysToIt(String change, String warning) {
		String dump = dumpAndEmpty(Town.class, House.class);
		this.jdbc.execute(change);
		assertThat(remade(() -> assertThat(load(dump, true, BULK).warnings()).singleElement()
			.asString()
			.startsWith("LoadOptions.bulk does not apply to " + warning)))
			.containsExactlyInAnyOrder("house_next", "By town");
	}

	@Test
	void anotherRoleThanTheOwnerLoadsAsUsual() {
		String dump = dumpAndEmpty(Town.class, House.class);
		this.jdbc.execute(
				"create role bulk_guest; grant usage on schema public to bulk_guest; grant all on all tables in schema public to bulk_guest");
		assertThat(remade(() -> this.application.inTransaction((entityManager) -> {
			this.jdbc.execute("set local role bulk_guest");
			assertThat(load(dump, true, BULK).warnings()).containsExactly(
					"LoadOptions.bulk does not apply to any of town, house, as only its owner, postgres, may alter it.");
		}))).isEmpty();
		assertThat(this.jdbc.queryForList("select id from house")).hasSize(3);
	}

	@Test
	void pendingChecksOfTheCallerKeepItFromApplying() {
		String dump = dumpAndEmpty(Town.class, House.class);
		this.application.inTransaction((entityManager) -> {
			this.jdbc.execute("insert into town values (7, 'Gone', 1); delete from town");
			assertThat(load(dump, false, BULK).warnings()).singleElement()
				.asString()
				.contains("pending trigger events");
		});
		assertThat(this.jdbc.queryForList("select id from house")).hasSize(3);
	}

	@Test
	void aDryRunAndALoadWithoutInsertsSayWhy() {
		String dump = dumpAndEmpty(Town.class, House.class);
		assertThat(load(dump, true, BULK.dryRun()).warnings()).singleElement().asString().contains("a dry run");
		load(dump, true, BULK);
		assertThat(load(dump, true, BULK).warnings()).singleElement().asString().contains("inserts no rows");
	}

	private String dumpAndEmpty(Class<?>... models) {
		String dump = this.application.dump(DatasetSpec.of(models));
		this.jdbc.execute("truncate town, house, tour, tour_houses");
		return dump;
	}

	private LoadReport load(String dump, boolean file, LoadOptions options) {
		return file
				? this.application.service().load(new ByteArrayResource(dump.getBytes(StandardCharsets.UTF_8)), options)
				: this.application.load(dump, options);
	}

	/** Returns the names of what some work makes anew, with its old definition. */
	private List<String> remade(Runnable work) {
		List<String> definitions = this.jdbc.queryForList(DEFINITIONS, String.class);
		List<String> before = this.jdbc.queryForList(OBJECTS, String.class);
		work.run();
		assertThat(this.jdbc.queryForList(DEFINITIONS, String.class)).isEqualTo(definitions);
		return this.jdbc.queryForList(OBJECTS, String.class)
			.stream()
			.filter((object) -> !before.contains(object))
			.map((object) -> object.split(" ", 2)[1])
			.toList();
	}

	@Entity(name = "Land")
	static class Land {

		@Id
		Long id;

	}

	@Entity(name = "Town")
	static class Town {

		@Id
		Long id;

		String name;

		@ManyToOne
		Land land;

	}

	@Entity(name = "House")
	static class House {

		@Id
		Long id;

		String name;

		@ManyToOne
		Town town;

		@ManyToOne
		House next;

	}

	@Entity(name = "Tour")
	static class Tour {

		@Id
		Long id;

		@ManyToMany
		Set<House> houses;

	}

}
