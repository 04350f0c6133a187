package io.github.jpadatasets.benchmark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import javax.sql.DataSource;

import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;

/**
 * Load, dump and re-load on other databases and shapes of model.
 */
final class OtherSections {

	private final Choices choices;

	private final Scratch scratch;

	private final Printer printer;

	OtherSections(Choices choices, Scratch scratch, Printer printer) {
		this.choices = choices;
		this.scratch = scratch;
		this.printer = printer;
	}

	void run(Server server) throws Exception {
		int rows = this.choices.rows() / 10;
		if (this.choices.has(Section.H2)) {
			measure("H2 in memory", Engine.H2.create(), Families.entities(), Families.workload(Engine.H2, rows));
		}
		if (this.choices.has(Section.LINKED)) {
			Map<String, Timing> times = measure("JOINED with many-to-many", server.createDatabase(),
					Publications.entities(), Publications.workload(rows));
			this.printer.atMost(1.5, "JOINED with many-to-many: time over raw COPY", times.get("load"),
					times.get("raw COPY"));
		}
		if (this.choices.has(Section.MODELS)) {
			Map<String, Timing> times = measure("100 small models", server.createDatabase(), SmallModels.entities(100),
					SmallModels.workload(100));
			this.printer.atMost(1.5, "100 small models: re-load over first load", times.get("re-load"),
					times.get("load"));
		}
		if (this.choices.has(Section.TINY)) {
			Map<String, Timing> times = new LinkedHashMap<>(tenRows("PostgreSQL", server.createDatabase()));
			times.putAll(tenRows("H2 in memory", Engine.H2.create()));
			this.printer.times("Load of 10 rows into empty tables", times);
		}
	}

	private Map<String, Timing> measure(String title, Database database, Class<?>[] entities, Workload workload)
			throws Exception {
		try (TestApplication application = TestApplication.on(database, entities).createSchema().start()) {
			// A spec covers its subclasses, which would be dumped twice with their own.
			Library library = Library.of(application,
					Stream.of(entities).filter((type) -> type.getSuperclass() == Named.class).toArray(Class<?>[]::new));
			Course course = new Course(application, workload, this.scratch);
			List<Trial> trials = new ArrayList<>(List.of(course.load(library).named("load"),
					course.dump(library).named("dump"), course.reload(library.deletingMissing()).named("re-load")));
			if (database.engine() == Engine.POSTGRESQL) {
				trials.add(course.load(new RawCopy(application.context().getBean(DataSource.class), workload.tables()))
					.named("raw COPY"));
			}
			Trial.alternate(trials, Math.min(1, this.choices.warmups()));
			Map<String, Timing> times = Trial.alternate(trials, this.choices.repetitions());
			this.printer.times(String.format(Locale.ROOT, "%s, %,d objects", title, workload.rows()), times);
			return times;
		}
	}

	private Map<String, Timing> tenRows(String name, Database database) throws Exception {
		try (TestApplication application = TestApplication.on(database, Families.entities()).createSchema().start()) {
			Course course = new Course(application, Families.workload(database.engine(), 10), this.scratch);
			List<Trial> trials = List.of(course.load(Library.of(application, Families.entities())).named(name));
			Trial.alternate(trials, this.choices.warmups() * 10);
			return Trial.alternate(trials, this.choices.repetitions() * 10);
		}
	}

}
