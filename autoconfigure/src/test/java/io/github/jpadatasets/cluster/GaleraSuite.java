package io.github.jpadatasets.cluster;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DeleteOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.SequenceGenerator;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Dumps and loads on a real cluster. One that is frozen still reports itself as healthy,
 * so each load is followed by one more write, which must arrive at the other node.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class GaleraSuite {

	static final DatasetSpec ALL = DatasetSpec.of(Author.class, Book.class, Review.class);

	private static final String MATCHED = ", \"match_by\": [\"name\"]";

	private static final List<String> SCHEMA = List.of(
			"create table author (id bigint auto_increment primary key, name varchar(40) not null, slug varchar(40) not null unique, constraint no_bad check (name <> 'bad'))",
			"create sequence book_seq increment by 50 nocache", "create sequence review_seq increment by 0",
			"create table book (id bigint primary key, title varchar(40), author_id bigint not null references author (id), sequel_id bigint references book (id), check (title <> 'bad'))",
			"create table review (id bigint primary key, book_id bigint not null unique references book (id))",
			"create table beat (id bigint auto_increment primary key)");

	private final String[] options;

	private GaleraCluster cluster;

	private TestApplication first;

	private TestApplication second;

	GaleraSuite(String... options) {
		this.options = options;
	}

	@BeforeAll
	void start() throws Exception {
		this.cluster = new GaleraCluster(this.options);
		this.cluster.start();
		this.cluster.database(0, "").jdbc().execute("create database site");
		SCHEMA.forEach(database(0).jdbc()::execute);
		this.first = application(database(0)).start();
		this.second = application(database(1)).start();
	}

	@AfterAll
	void stop() {
		try (GaleraCluster cluster = this.cluster;
				TestApplication first = this.first;
				TestApplication second = this.second) {
			assertThat(cluster.status(1, "wsrep_cluster_size")).isEqualTo("2");
		}
	}

	@BeforeEach
	void empty() {
		sql("delete from review", "update book set sequel_id = null", "delete from book", "delete from author",
				"alter table author add unique if not exists slug (slug)");
		assertInStep();
	}

	/** Writes on each node, awaits that on the other, and compares all rows. */
	@AfterEach
	void assertInStep() {
		for (int node = 0; node < 2; node++) {
			long beat = database(node).jdbc().queryForObject("insert into beat values (null) returning id", Long.class);
			assertThat(database(1 - node).jdbc()
				.queryForObject("set statement wsrep_sync_wait = 1 for select count(*) from beat where id = " + beat,
						Long.class))
				.isOne();
		}
		assertThat(this.second.dump(ALL)).isEqualTo(this.first.dump(ALL));
	}

	@Test
	void aFileFillsEmptyTablesAndIsDumpedAlike(@TempDir Path folder) throws IOException {
		fill();
		String dump = this.first.dump(ALL);
		empty();
		this.first.service().load(Files.writeString(folder.resolve("all.json"), dump));
		assertInStep();
		assertThat(this.second.dump(ALL)).isEqualTo(dump);
	}

	@Test
	void copiesTakeIdsFromCountersAndSequences() {
		fill();
		withoutUniqueSlugs();
		for (TestApplication node : List.of(this.first, this.second, this.first)) {
			node.service().copy(List.of(ALL));
			assertInStep();
		}
		for (TestApplication node : List.of(this.first, this.second)) {
			node.inTransaction((entityManager) -> {
				Book book = new Book();
				book.author = entityManager.find(Author.class, 1L);
				entityManager.persist(book);
			});
			assertInStep();
		}
		assertThat(Stream.of("author", "book", "review").map(this::count)).containsExactly(16L, 18L, 16L);
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void reservedIdsAreNotGivenToTheApplication(boolean filled) {
		if (filled) {
			sql("insert into author values (1, 'old', 'old')");
		}
		this.first.load(authors(MATCHED, author(1, "ann"), author(2, "bob")),
				once("Writing", () -> sql("insert into author values (null, 'cy', 'z')")));
		assertThat(names()).endsWith("ann", "bob", "cy");
	}

	@Test
	void naturalKeysMatchWhatAnotherNodeHasJustLoaded() {
		for (int i = 0; i < 6; i++) {
			assertThat(((i % 2 == 0) ? this.first : this.second).load(manyAuthors(200 * (i + 1))).total().inserted())
				.isEqualTo(200);
		}
	}

	@Test
	void aDryRunChangesNothing() {
		fill();
		withoutUniqueSlugs();
		String before = this.first.dump(ALL);
		assertThat(this.first.service().copy(List.of(ALL), LoadOptions.defaults().dryRun()).total().inserted())
			.isEqualTo(6);
		assertInStep();
		assertThat(this.second.dump(ALL)).isEqualTo(before);
	}

	@Test
	void aDeletionIsUndoneOnTheOtherNode(@TempDir Path folder) {
		fill();
		String before = this.first.dump(ALL);
		Path undo = folder.resolve("undo.json");
		this.first.service()
			.delete(List.of(ALL),
					DeleteOptions.defaults().allRows().loadOptions(LoadOptions.defaults().undoFile(undo)));
		assertInStep();
		assertThat(names()).isEmpty();
		this.second.service().load(undo);
		assertInStep();
		assertThat(this.first.dump(ALL)).isEqualTo(before);
	}

	@Test
	void mergesKeepTheTargetsEdits() {
		String base = authors("", author(1, "ann"), author(2, "bob"));
		this.first.load(base);
		sql("update author set name = 'Ann' where id = 1");
		this.second.load(authors("", author(1, "ann"), author(2, "bo")), LoadOptions.defaults().base(resource(base)));
		assertThat(names()).containsExactly("Ann", "bo");
	}

	@Test
	void aMergeRemembersAcrossNodes() {
		LoadOptions merge = LoadOptions.defaults().merge("staff");
		this.first.load(authors("", author(1, "ann"), author(2, "bob")), merge);
		sql("update author set name = 'Ann' where name = 'ann'");
		assertInStep();
		this.second.load(authors("", author(1, "ann"), author(2, "bo"), author(3, "cy")), merge);
		assertThat(names()).containsExactlyInAnyOrder("Ann", "bo", "cy");
	}

	@Test
	void uniqueValuesChangeHands() {
		fill();
		this.first.load(authors("", author(1, "bob"), author(2, "ann"), author(3, "cy")));
		assertThat(names()).containsExactly("bob", "ann", "cy");
	}

	@Test
	void refusedPlaceholdersGiveWayToAnOrderOfUpdates() {
		fill();
		sql("alter table author add constraint known check (slug in ('ann', 'bob', 'cy', 'di'))");
		try {
			this.first.load(authors("", author(1, "bob"), author(2, "cy")));
			assertInStep();
			assertThat(refusal(Reason.CONSTRAINT,
					() -> this.first.load(authors("", author(1, "cy"), author(2, "ann"), author(3, "di")))))
				.contains("placeholder", "Galera", "load the changed rows first");
			assertThat(names()).containsExactly("bob", "cy");
		}
		finally {
			sql("alter table author drop constraint known");
		}
	}

	@Test
	void requiredUniqueReferencesMoveInAChain() {
		fill();
		sql("insert into book values (3, 'Three', 1, null)");
		String before = this.first.dump(ALL);
		sql("update review set book_id = book_id + 1 order by id desc");
		this.first.load(before);
		assertThat(this.first.dump(ALL)).isEqualTo(before);
	}

	@Test
	void aNullIsNamedAfterTheServerWasAskedRowByRow() {
		sql("create trigger nameless before insert on author for each row set new.name = nullif(new.name, 'bob')");
		try {
			assertThat(refusal(Reason.CONSTRAINT,
					() -> this.first.load(authors("", author(1, "ann"), author(2, "bob"), author(3, "cy")))))
				.contains("author 2", "cannot be null");
		}
		finally {
			sql("drop trigger nameless");
		}
		assertThat(names()).isEmpty();
	}

	@Test
	void aRefusedRowIsNamed(@TempDir Path folder) throws IOException {
		Path file = Files.writeString(folder.resolve("bad.json"),
				authors("", author(1, "ann"), author(2, "bob"), author(3, "bad"), author(4, "cy")));
		assertThat(refusal(Reason.CONSTRAINT, () -> this.first.service().load(file))).contains("author 3", "no_bad");
		assertThat(names()).isEmpty();
	}

	@Test
	void aRefusedRowIsNamedAfterOthersOfItsTableWereWritten() {
		fill();
		assertThat(refusal(Reason.CONSTRAINT, () -> this.first.load(authors("", author(3, "cy"), author(2, "bad")))))
			.contains("author 2", "no_bad");
		sql("update book set title = 'good' where id = 2");
		String dump = this.first.dump(ALL).replace("good", "bad");
		empty();
		assertThat(refusal(Reason.CONSTRAINT, () -> this.first.load(dump))).contains("book 2");
		assertThat(names()).isEmpty();
	}

	@Test
	void aFailedFileTakesBackThoseBeforeIt() {
		fill();
		List<Resource> files = List.of(resource(this.first.dump(ALL.saveAsNew())),
				resource(authors("", author(9, "bad"))));
		withoutUniqueSlugs();
		assertThat(refusal(Reason.CONSTRAINT, () -> this.first.service().load(files, LoadOptions.defaults().atomic())))
			.contains("no_bad");
		assertThat(names()).containsExactly("ann", "bob");
	}

	@Test
	void aCallersTransactionMayDumpButNotLoad() {
		this.first.inTransaction((entityManager) -> {
			this.first.jdbc().execute("create or replace temporary table mine (n int)");
			this.first.jdbc().update("insert into author values (1, 'ann', 'ann')");
			for (LoadOptions options : List.of(LoadOptions.defaults(), LoadOptions.defaults().dryRun())) {
				assertThat(refusal(Reason.UNSUPPORTED, () -> this.first.load(manyAuthors(1), options)))
					.contains("Galera", "cannot join your transaction");
			}
			assertThat(this.first.dump(ALL)).contains("ann");
			this.first.jdbc().update("insert into author values (2, 'bob', 'bob')");
		});
		assertThat(names()).containsExactly("ann", "bob");
	}

	@ParameterizedTest
	@ValueSource(strings = { "Reading", "Writing" })
	void ofTwoLoadsOnTwoNodesOneFailsCleanly(String meetingPoint) {
		withoutUniqueSlugs();
		String dump = manyAuthors(5000);
		CyclicBarrier both = new CyclicBarrier(2);
		List<CompletableFuture<Object>> loads = Stream.of(this.first, this.second)
			.map((node) -> CompletableFuture.supplyAsync(
					() -> outcome(node, dump, once(meetingPoint, () -> await(both))),
					(work) -> new Thread(work).start()))
			.toList();
		assertThat(loads.stream().map(CompletableFuture::join)).satisfiesExactlyInAnyOrder(
				(won) -> assertThat(won).isInstanceOf(LoadReport.class), GaleraSuite::assertLost);
		assertInStep();
		assertThat(count("author")).isEqualTo(5000);
		assertThat(this.first.load(dump).hasChanges() || this.second.load(dump).hasChanges()).isFalse();
	}

	@ParameterizedTest
	@ValueSource(strings = { "Reading", "Writing" })
	void aLoadThatAnotherOvertakesFailsCleanly(String meetingPoint) {
		assertLost(outcome(this.first, authors(MATCHED, author(1, "ann")), once(meetingPoint, () -> {
			this.second.load(authors(MATCHED, author(1, "bob")));
			names();
		})));
		assertThat(names()).containsExactly("bob");
	}

	@Test
	void aLoadThatChangesNothingConflictsWithNoOther() {
		this.first.load(manyAuthors(1));
		assertThat(outcome(this.first, manyAuthors(1), once("Reading", () -> this.second.load(manyAuthors(2)))))
			.isInstanceOf(LoadReport.class);
	}

	@Test
	void aUserWhoCannotTakeTurnsIsToldHow() {
		sql("create user loader@'127.0.0.1'", "grant create temporary tables on site.* to loader@'127.0.0.1'",
				"grant select, insert, update, delete on author to loader@'127.0.0.1'");
		Database root = database(0);
		try (TestApplication limited = TestApplication
			.on(new Database(root.engine(), root.url(), "loader", ""), Author.class)
			.start()) {
			String advice = refusal(Reason.BAD_CONFIGURATION, () -> limited.load(manyAuthors(1)));
			assertThat(names()).isEmpty();
			sql("drop table if exists datasets_turn", advice.split("\"")[1],
					"grant select, insert, update on datasets_turn to loader@'127.0.0.1'");
			assertThat(limited.load(manyAuthors(1)).hasChanges()).isTrue();
		}
	}

	@Test
	void aClusterThatReplicatesStatementsIsRefusedByName() {
		sql("set global wsrep_forced_binlog_format = 'STATEMENT'");
		try {
			assertThat(refusal(Reason.BAD_CONFIGURATION, () -> this.first.load(manyAuthors(1))))
				.contains("wsrep_forced_binlog_format=STATEMENT");
		}
		finally {
			sql("set global wsrep_forced_binlog_format = 'NONE'");
		}
	}

	@Test
	void aLoadBeyondTheWriteSetLimitFailsCleanly() {
		sql("set global wsrep_max_ws_size = 50000");
		try {
			assertThat(refusal(Reason.DATABASE, () -> this.first.load(manyAuthors(5000))))
				.contains("wsrep_max_ws_size");
		}
		finally {
			sql("set global wsrep_max_ws_size = default");
		}
		assertThat(names()).isEmpty();
	}

	private static void assertLost(Object outcome) {
		assertThat(outcome).isInstanceOfSatisfying(DatasetException.class, (failure) -> {
			assertThat(failure).hasMessageContainingAll("Galera", "nothing was changed");
			assertThat(failure.getReason()).isEqualTo(Reason.LOCK_TIMEOUT);
		});
	}

	private static LoadOptions once(String step, Runnable action) {
		AtomicBoolean done = new AtomicBoolean();
		return LoadOptions.defaults().progressListener((name, rows, fraction) -> {
			if (name.equals(step) && !done.getAndSet(true)) {
				action.run();
			}
		});
	}

	private static void await(CyclicBarrier barrier) {
		try {
			barrier.await(1, TimeUnit.MINUTES);
		}
		catch (Exception ex) {
			throw new IllegalStateException(ex);
		}
	}

	private static Object outcome(TestApplication node, String dump, LoadOptions options) {
		try {
			return node.load(dump, options);
		}
		catch (DatasetException ex) {
			return ex;
		}
	}

	static String refusal(Reason reason, ThrowingCallable load) {
		return assertThatExceptionOfType(DatasetException.class).isThrownBy(load)
			.satisfies((failure) -> assertThat(failure.getReason()).as(failure.getMessage()).isEqualTo(reason))
			.actual()
			.getMessage();
	}

	static TestApplication.Builder application(Database database) {
		return TestApplication.on(database, Author.class, Book.class, Review.class)
			.properties("datasets.merge.initialize-schema=always",
					"spring.jpa.properties.hibernate.id.sequence.increment_size_mismatch_strategy=none");
	}

	Database database(int node) {
		return this.cluster.database(node, "site");
	}

	private void fill() {
		sql("insert into author values (1, 'ann', 'ann'), (2, 'bob', 'bob')",
				"insert into book values (1, 'One', 1, null), (2, 'Two', 2, 1)",
				"insert into review values (1, 1), (2, 2)");
	}

	private void withoutUniqueSlugs() {
		sql("alter table author drop index slug");
	}

	private void sql(String... statements) {
		Stream.of(statements).forEach(database(0).jdbc()::execute);
	}

	List<String> names() {
		return database(0).jdbc()
			.queryForList("set statement wsrep_sync_wait = 1 for select name from author order by id", String.class);
	}

	private long count(String table) {
		return database(1).jdbc().queryForObject("select count(*) from " + table, Long.class);
	}

	static String author(int id, String name) {
		return "{\"model\": \"cluster.author\", \"pk\": %d, \"fields\": {\"name\": \"%s\", \"slug\": \"%2$s\"}}"
			.formatted(id, name);
	}

	static String authors(String spec, String... objects) {
		return "{\"version\": 1, \"specs\": [{\"model\": \"cluster.author\", \"filter\": {}" + spec
				+ "}], \"objects\": [" + String.join(",", objects) + "]}";
	}

	private static String manyAuthors(int count) {
		return authors(MATCHED,
				IntStream.rangeClosed(1, count).mapToObj((id) -> author(id, "a" + id)).toArray(String[]::new));
	}

	private static Resource resource(String dump) {
		return new ByteArrayResource(dump.getBytes(StandardCharsets.UTF_8));
	}

	@Entity(name = "Author")
	static class Author {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		String name;

		String slug;

	}

	@Entity(name = "Book")
	static class Book {

		@Id
		@GeneratedValue
		Long id;

		String title;

		@ManyToOne(optional = false)
		Author author;

		@ManyToOne
		Book sequel;

	}

	@Entity(name = "Review")
	static class Review {

		@Id
		@GeneratedValue(generator = "reviews")
		@SequenceGenerator(name = "reviews", sequenceName = "review_seq", allocationSize = 1)
		Long id;

		@ManyToOne(optional = false)
		Book book;

	}

}
