package io.github.jpadatasets.shapes;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.mapping.Tables;
import io.github.jpadatasets.testsupport.Engine;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToOne;
import jakarta.persistence.SequenceGenerator;
import org.junit.jupiter.api.Test;

import org.springframework.jdbc.core.JdbcTemplate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Shapes whose cost must not grow faster than they do, on each database.
 */
class GrowthTests extends MappingSuite {

	private static final DatasetSpec COUNTED = DatasetSpec.ofDerived(Counted.class);

	@Test
	void aSharedSequenceIsPlannedOnceForAllItsEntities() {
		for (String table : List.of("one", "two", "three")) {
			application().jdbc()
				.update("insert into counted_" + table + " (id) values (?)", 1000 * table.length() + table.charAt(0));
		}
		String dump = dump(COUNTED);
		empty(application());
		assertThat(searchesOfAllTables(() -> load(dump))).as("for the rights, and for the move").isEqualTo(2);
		CountedTwo next = new CountedTwo();
		application().inTransaction((entityManager) -> entityManager.persist(next));
		assertThat(next.id).isGreaterThan(5000);
		String copies = dump(COUNTED.saveAsNew());
		assertThat(searchesOfAllTables(() -> load(copies))).as("and once for new ids").isEqualTo(3);
		assertThat(
				query("select id from counted_one union select id from counted_two union select id from counted_three"))
			.hasSize(8);
	}

	private static long searchesOfAllTables(Runnable load) {
		return Statements.of(load)
			.stream()
			.filter((sql) -> sql.toLowerCase(Locale.ROOT).matches("(?s)select max.*counted_one.*"))
			.count();
	}

	@Test
	void aShiftedChainTakesAsManyStatementsAtAnyLength() {
		assertThat(shift(40)).isEqualTo(shift(4));
	}

	/**
	 * Each seat passes to the passenger before, and the rows stand in no useful order.
	 */
	private long shift(int length) {
		empty(application());
		JdbcTemplate jdbc = application().jdbc();
		IntStream.rangeClosed(1, length + 1).forEach((id) -> jdbc.update("insert into seat (id) values (?)", id));
		IntUnaryOperator passenger = (place) -> (place % 2 == 0) ? place : 100 - place;
		IntStream.rangeClosed(1, length)
			.forEach((place) -> jdbc.update("insert into passenger (id, seat_id) values (?, ?)",
					passenger.applyAsInt(place), place + 1));
		String dump = dump(DatasetSpec.of(Passenger.class));
		Tables expected = tables();
		IntStream.rangeClosed(1, length)
			.forEach((place) -> jdbc.update("update passenger set seat_id = ? where id = ?", place,
					passenger.applyAsInt(place)));
		List<String> statements = Statements.of(() -> assertThat(load(dump).total().updated()).isEqualTo(length));
		tables().assertEqualTo(expected);
		return statements.stream().filter((sql) -> sql.toLowerCase(Locale.ROOT).contains("passenger")).count();
	}

	@Test
	void largeCollectionsAreAskedForAFewOwnersAtATime() {
		String line = "x".repeat(2000);
		JdbcTemplate jdbc = application().jdbc();
		IntStream.rangeClosed(1, 80).forEach((id) -> jdbc.update("insert into seat (id) values (?)", id));
		jdbc.update("insert into diary (id) select id from seat");
		jdbc.update("insert into diary_lines (diary_id, line) select d.id, concat(d.id, '.', s.id, '" + line
				+ "') from diary d, seat s");
		List<String> dump = new ArrayList<>();
		List<String> statements = Statements.of(() -> dump(DatasetSpec.of(Diary.class)).lines()
			.filter((each) -> each.contains("\"fields\""))
			.forEach(dump::add));
		assertThat(statements.stream().filter((sql) -> sql.contains("diary_lines c"))).hasSizeBetween(3, 8);
		assertThat(dump).hasSize(80);
		for (int id = 1; id <= 80; id++) {
			assertThat(dump.get(id - 1).split("\"" + id + "\\.\\d+x{2000}\"")).hasSize(81);
		}
	}

	@Test
	void aLargeBinaryIsWrittenInPiecesAndComesBackWhole() {
		byte[] content = new byte[3_000_001];
		new Random(1).nextBytes(content);
		application().jdbc()
			.update("insert into diary (id, scan) values (1, ?), (2, ?), (3, null)", new byte[] { 1 }, content);
		List<Integer> pieces = new ArrayList<>();
		ByteArrayOutputStream out = new ByteArrayOutputStream() {

			@Override
			public void write(byte[] bytes, int offset, int length) {
				pieces.add(length);
				super.write(bytes, offset, length);
			}

		};
		application().service().dump(List.of(DatasetSpec.of(Diary.class)), out);
		assertThat(Collections.max(pieces)).isLessThan(100_000);
		assertThat(
				out.toString(StandardCharsets.UTF_8).contains('"' + Base64.getEncoder().encodeToString(content) + '"'))
			.isTrue();
	}

	@Test
	void runningOutOfMemoryNamesTheRow() {
		application().jdbc()
			.update("insert into diary (id, scan) values (1, null), (7, ?), (8, null)", (Object) new byte[2_000_000]);
		OutputStream out = new ByteArrayOutputStream() {

			@Override
			public void write(byte[] bytes, int offset, int length) {
				if (size() > 1_000_000) {
					throw new OutOfMemoryError("Java heap space");
				}
				super.write(bytes, offset, length);
			}

		};
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> application().service().dump(List.of(DatasetSpec.of(Diary.class)), out))
			.withMessageContainingAll("diary 7 does not fit into the heap", "-Xmx");
	}

	@Test
	void aBulkLoadWithNothingToDropSaysWhyAndLoads() {
		LoadReport report = application().load("[{\"model\": \"shapes.seat\", \"pk\": 1, \"fields\": {}}]",
				LoadOptions.defaults().bulk());
		assertThat(report.warnings()).singleElement()
			.asString()
			.contains((this.engine == Engine.POSTGRESQL) ? "no plain index" : "PostgreSQL only");
		assertThat(query("select id from seat")).containsExactly("1");
	}

	@MappedSuperclass
	abstract static class Counted {

		@Id
		@GeneratedValue(generator = "shared")
		@SequenceGenerator(name = "shared", sequenceName = "shared_seq")
		Long id;

	}

	@Entity(name = "CountedOne")
	static class CountedOne extends Counted {

	}

	@Entity(name = "CountedTwo")
	static class CountedTwo extends Counted {

	}

	@Entity(name = "CountedThree")
	static class CountedThree extends Counted {

	}

	@Entity(name = "Seat")
	static class Seat {

		@Id
		Long id;

	}

	@Entity(name = "Passenger")
	static class Passenger {

		@Id
		Long id;

		@OneToOne(optional = false)
		Seat seat;

	}

	@Entity(name = "Diary")
	static class Diary {

		@Id
		Long id;

		@Column(length = 10_000_000)
		byte[] scan;

		@ElementCollection
		@Column(name = "line", length = 3000)
		List<String> lines;

	}

}
