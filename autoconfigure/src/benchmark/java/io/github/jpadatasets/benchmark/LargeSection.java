package io.github.jpadatasets.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;

/**
 * Ten times the rows in a JVM with a small heap, and a scoped load into them.
 */
final class LargeSection {

	private static final String HEAP = "-Xmx128m";

	private static final List<String> SCOPE = List.of("select * from parent where id = 1",
			"select * from child where parent_id = 1");

	private final Choices choices;

	private final Scratch scratch;

	private final Printer printer;

	private LargeSection(Choices choices, Scratch scratch, Printer printer) {
		this.choices = choices;
		this.scratch = scratch;
		this.printer = printer;
	}

	static void fork(Choices choices, Server server, Printer printer) throws Exception {
		List<String> options = List.of(HEAP, "-XX:+ExitOnOutOfMemoryError", "-Dbenchmark.rows=" + choices.rows(),
				"-Dbenchmark.repetitions=" + choices.repetitions(), "-Dbenchmark.warmups=" + choices.warmups(),
				"-Dbenchmark.large-repetitions=" + choices.largeRepetitions());
		Fork.run(options, Fork.classPath(), LargeSection.class,
				List.of(server.createDatabase().url(), server.createDatabase().url()), printer::relay);
	}

	public static void main(String[] urls) throws Exception {
		Printer printer = new Printer();
		try (Scratch scratch = new Scratch();
				TestApplication large = start(urls[0]);
				TestApplication small = start(urls[1])) {
			new LargeSection(Choices.fromSystemProperties(), scratch, printer).run(large, small);
		}
		printer.handOverTargets();
	}

	private static TestApplication start(String url) {
		return TestApplication.on(Server.at(url), Families.entities()).createSchema().start();
	}

	private void run(TestApplication large, TestApplication small) throws Exception {
		int rows = this.choices.rows();
		Trial.alternate(trials(large, course(large, rows / 10)), this.choices.warmups());
		Map<String, Timing> base = Trial.alternate(trials(large, course(large, rows)),
				Math.min(this.choices.repetitions(), Math.max(3, this.choices.largeRepetitions())));
		this.printer.times(title(rows), base);
		Course course = course(large, rows * 10);
		scoped(scopedLoad("into the large tables", large, course), course, small);
		Map<String, Timing> times = Trial.alternate(trials(large, course), this.choices.largeRepetitions());
		this.printer.times(title(rows * 10), times);
		times.forEach(
				(name, time) -> this.printer.atMost(12, "Ten times the rows in 128 MB: " + name, time, base.get(name)));
	}

	private static String title(int rows) {
		return String.format(Locale.ROOT, "%,d rows with %s", rows, HEAP);
	}

	private Course course(TestApplication application, int rows) {
		return new Course(application, Families.workload(Engine.POSTGRESQL, rows), this.scratch);
	}

	/** Built and run in an order that seldom needs the tables filled again. */
	private static List<Trial> trials(TestApplication application, Course course) throws Exception {
		Library library = Library.of(application, Families.entities());
		Trial saveAsNew = course.saveAsNew(library.savingAsNew()).named("saveAsNew");

		return List.of(course.load(library).named("load"), course.dump(library).named("dump"),
				course.reload(library.deletingMissing()).named("re-load"),
				course.reload(library.deletingMissing().merging()), saveAsNew);
	}

	private void scoped(Trial intoLarge, Course largeCourse, TestApplication small) throws Exception {
		Course smallCourse = course(small, 1000);
		Trial intoSmall = scopedLoad("into tables of 1,000 rows", small, smallCourse);
		List<Trial> trials = List.of(intoLarge, intoSmall);
		largeCourse.store().settle();
		Trial.alternate(trials, this.choices.warmups() * 5);
		Map<String, Timing> times = Trial.alternate(trials, this.choices.repetitions() * 5);
		largeCourse.expectOriginal("the scoped loads");
		smallCourse.expectOriginal("the scoped loads");
		this.printer.times("Scoped load of 100 rows with deleteMissing", times);
		this.printer.atMost(2, "Scoped load: time in large over small tables", times.get(intoLarge.name()),
				times.get(intoSmall.name()));
	}

	/** One parent with its children, of which one is changed, one absent, one surplus. */
	private static Trial scopedLoad(String name, TestApplication application, Course course) throws Exception {
		Library library = new Library(Library.NAME, application.service(),
				List.of(DatasetSpec.of(Families.Parent.class).filter("pk", 1).deleteMissing(),
						DatasetSpec.of(Families.Child.class).filter("parent", 1).deleteMissing()));
		Path input = course.input(library);
		Store store = course.store();
		List<String> expected = store.checksum(SCOPE);
		long first = store.number("select min(id) from child where parent_id = 1");
		long last = store.number("select max(id) from child where parent_id = 1");
		return new Trial(name, () -> {
			store.execute("update child set name = 'Changed' where id = " + first);
			store.execute("update child set id = 0 where id = " + last);
		}, () -> library.reload(input),
				() -> Trial.expect("The checksum after a load " + name, expected, store.checksum(SCOPE)));
	}

}
