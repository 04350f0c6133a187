package io.github.jpadatasets.benchmark;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.LongSupplier;
import java.util.stream.Stream;

import javax.sql.DataSource;

import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.EntityManagerFactory;
import org.hibernate.SessionFactory;

/**
 * Load, re-load and dump of the main workload, beside raw COPY and the rivals.
 */
final class RivalSections {

	private final Choices choices;

	private final Scratch scratch;

	private final Printer printer;

	private final Map<String, Long> rowsWritten = new LinkedHashMap<>();

	RivalSections(Choices choices, Scratch scratch, Printer printer) {
		this.choices = choices;
		this.scratch = scratch;
		this.printer = printer;
	}

	void run(Server server) throws Exception {
		if (Stream.of(Section.LOAD, Section.RELOAD, Section.DUMP).noneMatch(this.choices::has)) {
			return;
		}
		Database database = server.createDatabase();
		try (TestApplication ours = TestApplication.on(database, Families.entities()).createSchema().start();
				TestApplication theirs = startRivals(database)) {
			SessionFactory factory = theirs.context().getBean(EntityManagerFactory.class).unwrap(SessionFactory.class);
			DataSource pool = theirs.context().getBean(DataSource.class);
			Library library = Library.of(ours, Families.entities());
			Contender copy = new RawCopy(pool, Families.TABLES);
			Contender jpa = new JpaBatches(factory);
			Contender stateless = new StatelessUpserts(factory);
			Contender dbUnit = new DbUnit(pool);
			Courses courses = new Courses(course(ours, this.choices.rows() / 10), course(ours, this.choices.rows()));
			if (this.choices.has(Section.LOAD)) {
				List<Contender> contenders = new ArrayList<>(
						this.choices.among(library, library.staged(), library.savingAsNew(), library.keepingUndoFile(),
								new BulkLibrary(library), copy, jpa, stateless, dbUnit));
				contenders.addAll(pgRestoreIfThere(database));
				load(courses, contenders);
			}
			if (this.choices.has(Section.DUMP)) {
				dump(courses, this.choices.among(library, copy, jpa, dbUnit), ours);
			}
			if (this.choices.has(Section.RELOAD)) {
				reload(courses,
						this.choices.among(library.deletingMissing(), library.deletingMissing().keepingUndoFile(),
								library.deletingMissing().merging(), jpa, stateless, dbUnit));
			}
		}
	}

	private List<Contender> pgRestoreIfThere(Database database) throws Exception {
		PgRestore restore = new PgRestore(Choices.property("pg-programs"), database);
		List<Contender> chosen = this.choices.among(restore);
		if (chosen.isEmpty() || restore.works(this.scratch.newFolder())) {
			return chosen;
		}
		this.printer
			.line("%npg_restore is left out. Set benchmark.pg-programs to a folder with one of the server's version.");
		return List.of();
	}

	private static TestApplication startRivals(Database database) {
		return TestApplication.on(database, FlatRow.OfParent.class, FlatRow.OfChild.class)
			.properties("spring.datasource.url=" + database.url() + "?reWriteBatchedInserts=true",
					"spring.jpa.properties.hibernate.jdbc.batch_size=" + EntityFile.BATCH)
			.start();
	}

	private Course course(TestApplication application, int rows) {
		return new Course(application, Families.workload(Engine.POSTGRESQL, rows), this.scratch);
	}

	private void load(Courses courses, List<Contender> contenders) throws Exception {
		Map<String, Timing> times = race("Load into empty tables", courses, contenders,
				(course, contender) -> contender.name().equals(Library.SAVE_AS_NEW) ? course.saveAsNew(contender)
						: course.load(contender));
		this.printer.atMost(1.1, "Load: time over raw COPY", times.get(Library.NAME), times.get(RawCopy.NAME));
		this.printer.atMost(0.6, "Bulk load: time over raw COPY", times.get(BulkLibrary.NAME), times.get(RawCopy.NAME));
		this.printer.atMost(1, "Bulk load: time over pg_restore", times.get(BulkLibrary.NAME),
				times.get(PgRestore.NAME));
		againstBestRival(2, "Load", times);
		this.printer.atLeast(1.15, "Load: speed of the shortcut over the staged load", times.get(Library.STAGED),
				times.get(Library.NAME));
		this.printer.atMost(1.5, "saveAsNew: time over the plain load", times.get(Library.SAVE_AS_NEW),
				times.get(Library.NAME));
		this.printer.atMost(1.3, "Load with an undo file: time over the plain load", times.get(Library.UNDO_FILE),
				times.get(Library.NAME));
	}

	private void dump(Courses courses, List<Contender> contenders, TestApplication ours) throws Exception {
		Map<String, Timing> times;
		try (TestApplication masking = MaskedDump.start(ours)) {
			List<Contender> all = new ArrayList<>(contenders);
			all.addAll(this.choices.among(new Library(MaskedDump.NAME, masking.service(), List.of())));
			times = race("Dump", courses, all, (course, contender) -> contender.name().equals(MaskedDump.NAME)
					? MaskedDump.trial(masking, course, this.scratch.newFolder()) : course.dump(contender));
		}
		this.printer.ratio("Masked dump: time over the plain one", times.get(MaskedDump.NAME), times.get(Library.NAME));
		this.printer.atMost(1.2, "Dump: time over COPY TO", times.get(Library.NAME), times.get(RawCopy.NAME));
		againstBestRival(1.5, "Dump", times);
	}

	private void reload(Courses courses, List<Contender> contenders) throws Exception {
		Map<String, Timing> times = race("Re-load, 1% changed and 1% deleted", courses, contenders,
				(course, contender) -> countingWrites(course.reload(contender), course.store()));
		this.printer.line("%nRows inserted or updated: %s", this.rowsWritten);
		againstBestRival(3, "Re-load", times);
		this.printer.atMost(1.3, "Re-load with an undo file: time over the plain one", times.get(Library.UNDO_FILE),
				times.get(Library.NAME));
		this.printer.atMost(2, "Merge: time over the re-load", times.get(Library.MERGE), times.get(Library.NAME));
		this.printer.atLeast(10, "Re-load: speed over DbUnit", times.get(DbUnit.NAME), times.get(Library.NAME));
		Long written = this.rowsWritten.get(Library.NAME);
		if (written != null) {
			long changed = courses.measured().store().number("select count(*) from child where name like 'Changed%'");
			this.printer.target("Re-load: rows written", written.toString(), "only " + changed, written == changed);
		}
	}

	private Trial countingWrites(Trial trial, Store store) {
		AtomicReference<LongSupplier> writes = new AtomicReference<>();
		return new Trial(trial.name(), () -> {
			trial.prepare().run();
			writes.set(store.watchWrites());
		}, trial.work(), () -> {
			trial.check().run();
			this.rowsWritten.merge(trial.name(), writes.get().getAsLong(), Math::max);
		});
	}

	private void againstBestRival(double limit, String title, Map<String, Timing> times) {
		Stream.of(JpaBatches.NAME, StatelessUpserts.NAME, DbUnit.NAME)
			.filter(times::containsKey)
			.min(Comparator.comparingDouble((rival) -> times.get(rival).median()))
			.ifPresent((best) -> this.printer.atLeast(limit, title + ": speed over the best rival (" + best + ")",
					times.get(best), times.get(Library.NAME)));
	}

	private Map<String, Timing> race(String title, Courses courses, List<Contender> contenders, Event event)
			throws Exception {
		Trial.alternate(event.trials(courses.warmUp(), contenders), this.choices.warmups());
		Map<String, Timing> times = Trial.alternate(event.trials(courses.measured(), contenders),
				this.choices.repetitions());
		this.printer.times(String.format(Locale.ROOT, "%s, %,d rows", title, this.choices.rows()), times);
		return times;
	}

	private record Courses(Course warmUp, Course measured) {
	}

	private interface Event {

		Trial trial(Course course, Contender contender) throws Exception;

		default List<Trial> trials(Course course, List<Contender> contenders) throws Exception {
			List<Trial> trials = new ArrayList<>();
			for (Contender contender : contenders) {
				trials.add(trial(course, contender));
			}
			return trials;
		}

	}

}
