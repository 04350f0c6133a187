package io.github.jpadatasets.benchmark;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Lob;
import jakarta.persistence.OneToOne;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

/**
 * The trials of the awkward shapes, each of a given size. Plain SQL makes their rows, and
 * checks them.
 */
record Shapes(TestApplication application, Scratch scratch) {

	private static final String EMPTY = "truncate note, note_lines, seat, passenger";

	static Class<?>[] entities() {
		return new Class<?>[] { Note.class, Seat.class, Passenger.class };
	}

	Trial changedLargeObjects(int rows) {
		return overLargeObjects(rows, rows);
	}

	Trial deletedLargeObjects(int rows) {
		return overLargeObjects(rows, 0);
	}

	private Trial overLargeObjects(int rows, int staying) {
		Resource dump = dumpOf(List.of("'delete_missing': true"),
				IntStream.rangeClosed(1, staying).mapToObj((id) -> note(id, "'body': 'new'")));
		String query = "select count(*) from pg_largeobject_metadata m full join note n on n.body = m.oid where n.id is null or lo_get(n.body) = 'new'";
		return trial(() -> {
			execute(EMPTY + "; delete from pg_largeobject; delete from pg_largeobject_metadata");
			execute("insert into note (id, body) select i, lo_from_bytea(0, 'old')" + Workload.series(rows));
		}, () -> service().load(dump), query, staying);
	}

	Trial deletingSpecs(int specs) {
		Resource dump = dumpOf(IntStream.rangeClosed(1, specs)
			.mapToObj((id) -> "'delete_missing': true, 'filter': {'pk': " + id + "}")
			.toList(), Stream.of());
		return trial(
				() -> execute(
						EMPTY + "; insert into note (id) select i" + Workload.series(specs + 1) + "; analyze note"),
				() -> service().load(dump), "select sum(id) from note", specs + 1);
	}

	Trial atomicFiles(int files) {
		List<Resource> dumps = IntStream.rangeClosed(1, files)
			.mapToObj((id) -> dumpOf(List.of("'delete_missing': false"), Stream.of(note(id, "'text': 'new'"))))
			.toList();
		return trial(
				() -> execute(EMPTY + "; insert into note (id) select i" + Workload.series(files) + "; analyze note"),
				() -> service().load(dumps, LoadOptions.defaults().atomic()),
				"select count(*) from note where text = 'new'", files);
	}

	/** Each passenger moves up to the next seat, which another must leave first. */
	Trial shiftedChain(int rows) throws IOException {
		String seats = EMPTY + "; insert into seat (id) select i" + Workload.series(rows + 1);
		execute(seats + "; insert into passenger (id, seat_id) select i, i + 1" + Workload.series(rows));
		Library library = Library.of(this.application, Passenger.class);
		Path folder = this.scratch.newFolder();
		library.dump(folder);
		return trial(
				() -> execute(seats + "; insert into passenger (id, seat_id) select i, i" + Workload.series(rows)
						+ "; analyze seat, passenger"),
				() -> library.reload(folder), "select count(*) from passenger where seat_id = id + 1", rows);
	}

	Trial longTexts(int rows) {
		return dump("insert into note (id, text) select i, case when i > 40 then repeat(md5(i::text), 3125) end"
				+ Workload.series(rows), rows, (rows - 40) * 100_000L);
	}

	Trial binaries(int rows, int bytes) {
		return dump("insert into note (id, scan) select i, convert_to(repeat(md5(i::text), " + bytes / 32 + "), 'UTF8')"
				+ Workload.series(rows), rows, 4L * rows * bytes / 3);
	}

	Trial largeCollections(int owners) {
		return dump("insert into note (id) select i" + Workload.series(owners)
				+ "; insert into note_lines (note_id, line) select id, md5((id * 500 + i)::text)" + Workload.series(500)
				+ ", note; analyze note, note_lines", owners, owners * 500 * 32L);
	}

	private Trial dump(String fill, int rows, long leastBytes) {
		long[] found = new long[2];
		OutputStream counter = new OutputStream() {

			@Override
			public void write(int oneByte) {
				found[1]++;
			}

			@Override
			public void write(byte[] bytes, int offset, int length) {
				found[1] += length;
			}

		};
		return new Trial("dump", () -> {
			execute(EMPTY + ";" + fill);
			found[1] = 0;
		}, () -> found[0] = service().dump(List.of(DatasetSpec.of(Note.class)), counter).models().get("benchmark.note"),
				() -> {
					Trial.expect("The number of dumped rows", (long) rows, found[0]);
					Trial.expect("Whether the values are dumped", true, found[1] > leastBytes);
				});
	}

	Trial overlongValue(int megabytes) {
		byte[] megabyte = "x".repeat(1 << 20).getBytes(StandardCharsets.UTF_8);
		byte[] start = "[{\"model\": \"benchmark.note\", \"pk\": 1, \"fields\": {\"text\": \""
			.getBytes(StandardCharsets.UTF_8);
		String[] message = new String[1];
		return new Trial("refusal", () -> message[0] = "none", () -> {
			Stream<InputStream> pieces = Stream
				.concat(Stream.of(start), Stream.generate(() -> megabyte).limit(megabytes))
				.map(ByteArrayInputStream::new);
			try {
				service().load(new SequenceInputStream(Collections.enumeration(pieces.toList())));
			}
			catch (DatasetException ex) {
				message[0] = ex.getMessage();
			}
		}, () -> Trial.expect("Whether the place and the limit are in \"" + message[0] + "\"", true,
				message[0].matches(".*line 1, column .*value-size.*")));
	}

	private Trial trial(Trial.Step prepare, Trial.Step work, String query, long expected) {
		return new Trial("load", prepare, work,
				() -> Trial.expect("The result of \"" + query + "\"", expected, number(query)));
	}

	private DatasetService service() {
		return this.application.service();
	}

	private void execute(String sql) {
		this.application.jdbc().execute(sql);
	}

	private long number(String query) {
		return this.application.jdbc().queryForObject(query, Long.class);
	}

	private static String note(int id, String fields) {
		return "{'model': 'benchmark.note', 'pk': " + id + ", 'fields': {" + fields + "}}";
	}

	private static Resource dumpOf(List<String> settings, Stream<String> objects) {
		String specs = settings.stream()
			.map((each) -> "{'model': 'benchmark.note', " + each + "}")
			.collect(Collectors.joining(", "));
		String dump = "{'version': 1, 'specs': [" + specs + "], 'objects': ["
				+ objects.collect(Collectors.joining(", ")) + "]}";
		return new ByteArrayResource(dump.replace('\'', '"').getBytes(StandardCharsets.UTF_8));
	}

	@Entity(name = "Note")
	static class Note {

		@Id
		Long id;

		@Column(columnDefinition = "text")
		String text;

		byte[] scan;

		@Lob
		String body;

		@ElementCollection
		@Column(name = "line")
		List<String> lines;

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

}
