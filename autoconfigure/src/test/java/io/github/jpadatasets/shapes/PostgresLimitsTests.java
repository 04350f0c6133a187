package io.github.jpadatasets.shapes;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.RunsOn;
import io.github.jpadatasets.testsupport.TestApplication;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/**
 * What PostgreSQL's table of locks and its driver's fetches limit. The server has room
 * for few locks, so that small shapes meet the limit.
 */
@RunsOn(Engine.POSTGRESQL)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PostgresLimitsTests {

	private static final DatasetSpec NOTES = DatasetSpec.of(Note.class).deleteMissing();

	private EmbeddedPostgres server;

	private TestApplication application;

	private JdbcTemplate jdbc;

	@BeforeAll
	void start() throws IOException {
		this.server = EmbeddedPostgres.builder()
			.setServerConfig("max_connections", "20")
			.setServerConfig("max_locks_per_transaction", "10")
			.start();
		Database database = new Database(Engine.POSTGRESQL,
				"jdbc:postgresql://localhost:" + this.server.getPort() + "/postgres", "postgres", "");
		this.application = TestApplication.on(database, Note.class).createSchema().start();
		this.jdbc = this.application.jdbc();
	}

	@AfterAll
	void stop() throws IOException {
		this.application.close();
		this.server.close();
	}

	@BeforeEach
	void empty() {
		this.jdbc.execute("truncate note");
	}

	@Test
	void moreLargeObjectsThanLocksAreChangedAndDeleted() {
		long before = number("select count(*) from pg_largeobject_metadata");
		this.application.load(notesOverMany());
		assertThat(number("select count(*) from note where lo_get(body) = 'new'")).isEqualTo(1500);
		assertThat(number("select count(*) from pg_largeobject_metadata")).isEqualTo(before + 1500);
	}

	@Test
	void inTheCallersTransactionTheyAreEmptiedWithAWarning() {
		String dump = notesOverMany();
		this.application.inTransaction((entityManager) -> assertThat(this.application.load(dump).warnings())
			.anyMatch((warning) -> warning.contains("vacuumlo") && warning.contains("max_locks_per_transaction")));
		assertThat(number("select count(*) from pg_largeobject where data = 'old'")).isZero();
	}

	@Test
	void aDryRunLeavesThemAll() {
		this.application.load(notesOverMany(), LoadOptions.defaults().dryRun());
		assertThat(number("select count(*) from note where lo_get(body) = 'old'")).isEqualTo(6000);
		this.jdbc.execute("select lo_put(body, 0, 'odd') from note");
	}

	/**
	 * Stores 6,000 notes, and returns a dump that changes a quarter and lacks the rest.
	 */
	private String notesOverMany() {
		this.jdbc
			.execute("insert into note (id, body) select i, lo_from_bytea(0, 'old') from generate_series(1, 6000) i");
		return dumpOf("{'model': 'shapes.note', 'delete_missing': true}",
				IntStream.rangeClosed(1, 1500).mapToObj((id) -> note(id, "'body': 'new'")).toList());
	}

	@Test
	void filesOfOneTransactionTakeNoMoreLocksThanOne() {
		this.jdbc.execute("insert into note (id) values (0)");
		IntToLongFunction locks = (count) -> locksOf(() -> this.application.service()
			.load(IntStream.rangeClosed(1, count)
				.mapToObj((id) -> new ByteArrayResource(
						dumpOf("{'model': 'shapes.note'}", List.of(note(id, "'text': 'file " + count + "'")))
							.getBytes(StandardCharsets.UTF_8)))
				.toList(), LoadOptions.defaults().atomic()));
		assertThat(locks.applyAsLong(30)).isEqualTo(locks.applyAsLong(10));
		assertThat(this.jdbc.queryForList("select text from note where id in (10, 11) order by id", String.class))
			.containsExactly("file 10", "file 30");
	}

	@Test
	void deletingSpecsTakeNoMoreLocksThanOne() {
		IntToLongFunction locks = (count) -> {
			this.jdbc.execute("insert into note (id) select generate_series(1, " + count + ")");
			String specs = IntStream.rangeClosed(1, count)
				.mapToObj((id) -> "{'model': 'shapes.note', 'delete_missing': true, 'filter': {'pk': " + id + "}}")
				.collect(Collectors.joining(", "));
			return locksOf(() -> assertThat(this.application.load(dumpOf(specs, List.of())).total().deleted())
				.isEqualTo(count));
		};
		assertThat(locks.applyAsLong(30)).isEqualTo(locks.applyAsLong(3));
	}

	@Test
	void aReloadTakesFiveLocksAndAsManyStatementsForEachModel() {
		Cost ten = reload("few", 10);
		Cost twenty = reload("some", 20);
		Cost forty = reload("more", 40);
		assertThat(forty.locks() - twenty.locks()).isLessThanOrEqualTo(5 * 20);
		assertThat(forty.statements() - twenty.statements()).isEqualTo(2 * (twenty.statements() - ten.statements()));
	}

	private Cost reload(String prefix, int models) {
		forEachTable(prefix, models,
				"create table %s (id int primary key, name varchar(50)); insert into %<s values (1, 'a'), (2, 'b')");
		try (TestApplication tables = this.application.variant(List.of("datasets.tables=" + prefix + "*"))) {
			String dump = tables.dump(DatasetSpec.ofAll().deleteMissing());
			forEachTable(prefix, models, "update %s set name = 'c' where id = 1; update %<s set id = 3 where id = 2");
			long[] locks = new long[1];
			int statements = Statements.of(() -> locks[0] = locksOf(() -> {
				LoadReport.Counts total = tables.load(dump).total();
				assertThat(List.of(total.inserted(), total.updated(), total.deleted())).containsOnly((long) models);
			})).size();
			assertThat(tables.dump(DatasetSpec.ofAll().deleteMissing())).isEqualTo(dump);
			return new Cost(locks[0], statements);
		}
	}

	@Test
	void tooManyModelsAreRefusedBeforeAnyWriteByTheSettingsName() throws SQLException {
		forEachTable("many", 110, "create table %s (id int primary key); insert into %<s values (1)");
		try (TestApplication tables = this.application.variant(List.of("datasets.tables=many*"));
				Connection other = this.server.getPostgresDatabase().getConnection()) {
			String dump = tables.dump(DatasetSpec.ofAll().deleteMissing());
			forEachTable("many", 110, "update %s set id = 2");
			leaveRoomFor(400, other);
			assertThat(Statements
				.of(() -> assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> tables.load(dump))
					.withMessageContainingAll("nothing was changed", "Raise max_locks_per_transaction")))
				.noneMatch((sql) -> sql.startsWith("insert into many"));
		}
	}

	/** Stands for the other sessions of a busy server. */
	private static void leaveRoomFor(int locks, Connection connection) {
		JdbcTemplate session = new JdbcTemplate(new SingleConnectionDataSource(connection, true));
		assertThatThrownBy(() -> session.execute("select pg_advisory_lock(n) from generate_series(1, 1000000) n"))
			.hasMessageContaining("out of shared memory");
		session.execute("select pg_advisory_unlock(n) from generate_series(1, " + locks + ") n");
	}

	@Test
	void aFetchHoldsFewMegabytesWhereverTheLongValuesStand() {
		this.jdbc.execute(
				"insert into note (id, text) select i, case when i > 40 then repeat('x', 100000) end from generate_series(1, 300) i");
		String[] dump = new String[1];
		String query = Statements.of(() -> dump[0] = this.application.dump(NOTES))
			.stream()
			.filter((sql) -> sql.contains("order by r.id"))
			.findFirst()
			.orElseThrow();
		long[] fetches = new long[300];
		this.jdbc.query(query, (RowCallbackHandler) (row) -> {
			for (int column = row.getMetaData().getColumnCount(); column > 0; column--) {
				fetches[(row.getRow() - 1) / 2000] += String.valueOf(row.getString(column)).length();
			}
		});
		assertThat(LongStream.of(fetches).max().orElseThrow()).isBetween(1L << 20, 9L << 20);
		assertThat(dump[0].lines()
			.filter((line) -> line.contains("\"fields\""))
			.map((line) -> line.length() / 100_000)
			.toList()).isEqualTo(IntStream.rangeClosed(1, 300).mapToObj((id) -> (id > 40) ? 1 : 0).toList());
	}

	private void forEachTable(String prefix, int count, String script) {
		IntStream.rangeClosed(1, count).forEach((n) -> this.jdbc.execute(script.formatted(prefix + n)));
	}

	/** A transaction keeps its locks on tables, those that it has dropped too. */
	private long locksOf(Runnable work) {
		long[] locks = new long[1];
		this.application.inTransaction((entityManager) -> {
			work.run();
			locks[0] = number(
					"select count(distinct coalesce(relation, objid)) from pg_locks where locktype <> 'advisory' and pid = pg_backend_pid() and coalesce(relation, objid) >= 16384");
		});
		return locks[0];
	}

	private long number(String query) {
		return this.jdbc.queryForObject(query, Long.class);
	}

	private static String note(int id, String fields) {
		return "{'model': 'shapes.note', 'pk': " + id + ", 'fields': {" + fields + "}}";
	}

	private static String dumpOf(String specs, List<String> objects) {
		return ("{'version': 1, 'specs': [" + specs + "], 'objects': [" + String.join(", ", objects) + "]}")
			.replace('\'', '"');
	}

	private record Cost(long locks, int statements) {
	}

	@Entity(name = "Note")
	static class Note {

		@Id
		Long id;

		@Column(columnDefinition = "text")
		String text;

		@Lob
		String body;

	}

}
