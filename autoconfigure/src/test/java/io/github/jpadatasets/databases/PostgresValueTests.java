package io.github.jpadatasets.databases;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.RunsOn;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static io.github.jpadatasets.mapping.Dumps.object;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Values that PostgreSQL takes for equal though they differ, or that depend on the
 * session.
 */
@RunsOn(Engine.POSTGRESQL)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PostgresValueTests {

	private static final DatasetSpec SAMPLES = DatasetSpec.of(Sample.class);

	private TestApplication application;

	@BeforeAll
	void start() {
		Database database = Engine.POSTGRESQL.create();
		database.jdbc().execute("""
				create extension citext;
				create collation caseless (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
				create table sample (id bigint primary key, span interval, ratio float8, payload json, words text[]);
				create table tag (id citext primary key);
				create table code (id varchar(9) collate caseless primary key);
				create domain whole as bigint not null; create domain positive as whole check (value > 0);
				create domain money2 as numeric(6, 2) not null default 1; create domain price as money2;
				create domain flag as boolean; create domain switch as flag;
				create domain moment as timestamptz; create domain deadline as moment;
				create domain bytes as bytea; create domain picture as bytes;
				create table offer (id positive primary key, price price, open switch, ends deadline, logo picture)""");
		this.application = TestApplication.on(database, MappingSuite.entitiesIn(getClass())).start();
	}

	@BeforeEach
	void empty() {
		sql("truncate sample, tag, code, offer");
	}

	@AfterAll
	void stop() {
		this.application.close();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			span    | 1 mon            | 30 days
			span    | 30 days          | 1 mon
			span    | 1 year           | 360 days
			span    | 1 mon 1 day      | 1 mon 24:00:00
			payload | {"b":1,"a":2}    | {"a":2,"b":1}
			payload | [1e2]            | [100]
			payload | ["\\u0000"]      | ["\\u00010000"]
			payload | ["\\u0000"]      | ["\\\\u0000"]
			""")
	void aValueThatOnlyLooksEqualIsRestored(String column, String dumped, String changed) {
		sql("insert into sample (id, " + column + ") values (1, '" + dumped + "')");
		String dump = this.application.dump(SAMPLES);
		sql("update sample set " + column + " = '" + changed + "'");
		assertThat(this.application.load(dump).total().updated()).isOne();
		assertThat(rows("select " + column + " from sample")).containsExactly(dumped);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			span    | 26:00:00
			span    | 1 day -01:00:00
			payload | {"z": "\\u0000", "\\u0000": "\\\\u0000 \\u0001"}
			payload | { "a b" : [1.50, 1E2, -0, "\\u00e9 \\/ \\"", "\\ud83d\\ude00"] }
			""")
	void aDumpOverItsOwnRowsChangesNothing(String column, String stored) {
		sql("insert into sample (id, " + column + ") values (1, '" + stored + "')");
		assertThat(this.application.load(this.application.dump(SAMPLES)).hasChanges()).isFalse();
	}

	@ParameterizedTest
	@ValueSource(strings = { "tag", "code" })
	void anIdTakesTheSpellingOfTheDump(String table) {
		sql("insert into " + table + " values ('JAVA')");
		String model = "databases." + table;
		assertThat(
				this.application.load(Dumps.of(Dumps.deleting(model), object(model, "'Java'", ""))).total().updated())
			.isOne();
		assertThat(rows("select id from " + table)).containsExactly("Java");
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> this.application
				.load(Dumps.of(Dumps.spec(model), object(model, "'Go'", ""), object(model, "'GO'", ""))))
			.withMessageContaining("collation");
	}

	@ParameterizedTest
	@ValueSource(strings = { "tag", "code" })
	void aListenerHearsOfNewSpellingsThatChangeTheOrderOfIds(String table) {
		sql("insert into " + table + " values ('JAVA'), ('kotlin')");
		String model = "databases." + table;
		List<RowChange> changes = new ArrayList<>();
		this.application.load(Dumps.of(Dumps.spec(model), object(model, "'java'", ""), object(model, "'KOTLIN'", "")),
				LoadOptions.defaults().changeListener(changes::add));
		assertThat(changes.stream().flatMap((change) -> change.fields().stream()))
			.map((field) -> field.name() + ": " + field.oldValue() + " -> " + field.newValue())
			.containsExactly("pk: kotlin -> KOTLIN", "pk: JAVA -> java");
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> this.application.load(Dumps.of(Dumps.spec(model), object(model, "'Java'", "")),
					LoadOptions.defaults().dryRun().undoFile(Path.of("undo.json"))))
			.withMessageContainingAll("The undo file cannot keep", "another spelling");
	}

	@ParameterizedTest
	@ValueSource(strings = { "intervalstyle = sql_standard", "intervalstyle = iso_8601",
			"intervalstyle = postgres_verbose", "extra_float_digits = 0", "array_nulls = off" })
	void noSettingOfTheSessionChangesAValue(String setting) {
		sql("insert into sample values (1, '-1 days -02:00:00', 0.1::float8 + 0.2, null, array['a', null]), (2, '-1 mons 3 days', null, null, null)");
		List<String> stored = rows("select s::text from sample s order by id");
		String dump = this.application.dump(SAMPLES);
		this.application.inTransaction((entityManager) -> {
			sql("set local " + setting);
			assertThat(this.application.dump(SAMPLES)).isEqualTo(dump);
			sql("delete from sample");
			this.application.load(dump);
			assertThat(rows("show " + setting.split(" ")[0])).containsExactly(setting.split(" ")[2]);
		});
		assertThat(rows("select s::text from sample s order by id")).isEqualTo(stored);
	}

	@Test
	void aDomainOverADomainHasTheTypeBelowBoth() {
		this.application.load(offers(object("databases.offer", 10, "'open': true, 'logo': 'AP8='"),
				object("databases.offer", 9, "'price': '2.50'")));
		assertThat(Dumps.objects(this.application.dump(DatasetSpec.of(Offer.class)))).extracting((row) -> row.get("pk"))
			.containsExactly(9L, 10L);
		assertThat(rows("select concat_ws(' ', price, open, logo) from offer order by id")).containsExactly("2.50",
				"1.00 t \\x00ff");
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> this.application.load(offers(object("databases.offer", 9, "'price': '2.505'"))))
			.withMessageContaining("price");
	}

	@Test
	void aStoredDumpThatHasSuchADomainAsTextStillLoads() {
		this.application.load(offers(object("databases.offer", "'9'",
				"'price': '2.50', 'open': 't', 'ends': '2024-03-01 13:00:00+01', 'logo': '\\\\x00ff'")));
		assertThat(rows("select concat_ws(' ', id, price, open, ends at time zone 'UTC', logo) from offer"))
			.containsExactly("9 2.50 t 2024-03-01 12:00:00 \\x00ff");
	}

	private static String offers(String... objects) {
		return Dumps.of(Dumps.spec("databases.offer"), objects);
	}

	private void sql(String statement) {
		this.application.jdbc().execute(statement);
	}

	private List<String> rows(String query) {
		return this.application.jdbc().queryForList(query, String.class);
	}

	@Entity(name = "Sample")
	static class Sample {

		@Id
		Long id;

		@JdbcTypeCode(SqlTypes.INTERVAL_SECOND)
		Duration span;

		Double ratio;

		@JdbcTypeCode(SqlTypes.JSON)
		String payload;

		String[] words;

	}

	@Entity(name = "Tag")
	static class Tag {

		@Id
		String id;

	}

	@Entity(name = "Code")
	static class Code {

		@Id
		String id;

	}

	@Entity(name = "Offer")
	static class Offer {

		@Id
		Long id;

		BigDecimal price;

		Boolean open;

		Instant ends;

		byte[] logo;

	}

}
