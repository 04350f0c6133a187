package io.github.jpadatasets.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

import javax.sql.DataSource;

import io.github.jpadatasets.internal.service.DefaultDatasetService;
import io.github.jpadatasets.internal.service.Reset;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;

/**
 * What a test does first: it empties the tables, which hold the rows of the test before,
 * and loads ten rows from a file.
 */
record ResetSection(Choices choices, Scratch scratch, Printer printer) {

	void run(Server server) throws Exception {
		compare("PostgreSQL", server.createDatabase());
		compare("H2", Engine.H2.create());
	}

	private void compare(String name, Database database) throws Exception {
		try (TestApplication application = TestApplication.on(database, Families.entities()).createSchema().start()) {
			Course course = new Course(application, Families.workload(database.engine(), 10), this.scratch);
			Library library = Library.of(application, Families.entities());
			DbUnit dbUnit = new DbUnit(application.context().getBean(DataSource.class));
			Path ours = course.input(library);
			Path theirs = course.input(dbUnit);
			List<Trial> trials = List.of(new Trial(library.name(), course.store()::change, () -> {
				((DefaultDatasetService) application.service()).reset(new Reset(true, List.of(), List.of()));
				library.load(ours);
			}, () -> course.expectOriginal("a reset")), new Trial(dbUnit.name(), course.store()::change,
					() -> dbUnit.cleanInsert(theirs), () -> course.expectOriginal("CLEAN_INSERT")));
			Trial.alternate(trials, this.choices.warmups() * 20);
			Map<String, Timing> times = Trial.alternate(trials, this.choices.repetitions() * 10);
			this.printer.times("Reset and load of 10 rows on " + name, times);
			this.printer.atMost(1, "Reset on " + name + ": time over CLEAN_INSERT", times.get(library.name()),
					times.get(dbUnit.name()));
		}
	}

}
