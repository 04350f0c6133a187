package io.github.jpadatasets.benchmark;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.testsupport.Database;

/**
 * PostgreSQL's own programs, which restore the schema with the data: the rows first, and
 * then the indexes and keys. The archive is not compressed.
 *
 * @param programs the folder of {@code pg_dump} and {@code pg_restore}; empty for the
 * path
 */
record PgRestore(String programs, Database database) implements Contender {

	static final String NAME = "pg_restore";

	private static final String FILE = "archive";

	@Override
	public String name() {
		return NAME;
	}

	/** The programs must be there, and no older than the server. */
	boolean works(Path folder) throws InterruptedException {
		try {
			return run("pg_dump", "--schema-only", "--file=" + folder.resolve(FILE)) == 0;
		}
		catch (IOException ex) {
			return false;
		}
	}

	@Override
	public void dump(Path folder) throws IOException, InterruptedException {
		Trial.expect("The exit code of pg_dump", 0,
				run("pg_dump", "--format=custom", "--compress=0", "--file=" + folder.resolve(FILE)));
	}

	@Override
	public void load(Path folder) throws IOException, InterruptedException {
		Trial.expect("The exit code of pg_restore", 0,
				run("pg_restore", "--clean", "--single-transaction", folder.resolve(FILE).toString()));
	}

	private int run(String program, String... arguments) throws IOException, InterruptedException {
		List<String> command = new ArrayList<>(List.of(Path.of(this.programs, program).toString(),
				"--username=" + this.database.user(), "--dbname=" + this.database.url().replace("jdbc:", "")));
		command.addAll(List.of(arguments));
		return new ProcessBuilder(command).inheritIO().start().waitFor();
	}

}
