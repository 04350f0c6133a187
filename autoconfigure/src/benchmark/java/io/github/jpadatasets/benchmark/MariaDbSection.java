package io.github.jpadatasets.benchmark;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;

/**
 * A quarter of the main workload on MariaDB, beside the server's own way in and out.
 */
record MariaDbSection(Choices choices, Scratch scratch, Printer printer) {

	void run() throws Exception {
		try (TestApplication application = TestApplication.on(Engine.MARIADB.create(), Families.entities())
			.createSchema()
			.start()) {
			int rows = this.choices.rows() / 4;
			Library library = Library.of(application, Families.entities());
			Contender server = new ServerFiles(application);
			Course course = new Course(application, Families.workload(Engine.MARIADB, rows), this.scratch);
			List<Trial> trials = List.of(course.load(library).named("load"), course.load(server).named("LOAD DATA"),
					course.dump(library).named("dump"), course.dump(server).named("INTO OUTFILE"),
					course.reload(library.deletingMissing()).named("re-load"));
			Trial.alternate(trials, Math.min(1, this.choices.warmups()));
			Map<String, Timing> times = Trial.alternate(trials, this.choices.repetitions());
			this.printer.times(String.format(Locale.ROOT, "MariaDB, %,d rows", rows), times);
			this.printer.ratio("MariaDB: load over LOAD DATA", times.get("load"), times.get("LOAD DATA"));
			this.printer.ratio("MariaDB: dump over INTO OUTFILE", times.get("dump"), times.get("INTO OUTFILE"));
		}
	}

	/** The server reads and writes the files itself. */
	private record ServerFiles(TestApplication application) implements Contender {

		@Override
		public String name() {
			return "the server";
		}

		@Override
		public void dump(Path folder) {
			Families.TABLES.forEach((table) -> this.application.jdbc()
				.execute("select * from " + table + " into outfile " + file(folder, table) + " character set utf8mb4"));
		}

		@Override
		public void load(Path folder) {
			this.application.inTransaction((entityManager) -> Families.TABLES.forEach((table) -> this.application.jdbc()
				.execute("load data infile " + file(folder, table) + " into table " + table
						+ " character set utf8mb4")));
		}

		private static String file(Path folder, String table) {
			return "'" + folder.resolve(table).toString().replace('\\', '/') + "'";
		}

	}

}
