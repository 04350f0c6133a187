package io.github.jpadatasets.sample;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.forks.Database;
import io.github.jpadatasets.forks.Fork;
import io.github.jpadatasets.forks.Fork.Result;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.jdbc.core.JdbcTemplate;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Faults that only a process can meet, on PostgreSQL. A trigger holds each load at a gate
 * after it has written pages, for as long as the test keeps that gate shut.
 */
@EnabledOnOs(OS.LINUX)
class FaultsIT {

	private static final String OTHER_SESSIONS = "select count(*) from pg_stat_activity where datname = current_database()"
			+ " and backend_type = 'client backend' and pid <> pg_backend_pid()";

	private final Database database = Database.postgres();

	private final JdbcTemplate jdbc = this.database.jdbc();

	@TempDir
	Path folder;

	@Test
	void killedLoadChangesNothing() throws Exception {
		Map<String, List<String>> before = this.database.tables();
		try (Connection gate = shutGate(); Fork load = start("loaddata", site(100))) {
			load.await(() -> waiting() == 1);
		}
		assertLeaves(before);
	}

	@Test
	void ctrlCAtThePromptCancelsTheStatementAndRollsBack() throws Exception {
		Map<String, List<String>> before = this.database.tables();
		String shell = Fork.quote(Fork.sample(this.database, "shell", "--datasets.commands.history-file=history"));
		// script supplies the terminal; a build in the background passes SIGINT on as
		// ignored
		List<String> command = List.of("env", "--default-signal=INT", "SHELL=/bin/sh", "TERM=xterm", "script", "-qefc",
				"stty cols 100 rows 30; exec " + shell, "/dev/null");
		try (Connection gate = shutGate(); Fork terminal = Fork.start(this.folder, command)) {
			terminal.await(() -> terminal.out().contains("shell:>"));
			terminal.type("loadd\t" + site(100) + "\r");
			terminal.await(() -> waiting() == 1);
			terminal.await(() -> terminal.out().matches("(?s).*\\d:\\d\\d (so far|left).*"));
			terminal.type("\003");
			terminal.await(() -> terminal.out().matches("(?s).*Error: [^\n]*cancel.*shell:>.*"));
			assertThat(waiting()).isZero();
			assertThat(stagingTables()).isEmpty();
			terminal.type("dumpdata pages\r");
			terminal.await(() -> terminal.out().matches("(?s).*/about/team/.*shell:>.*"));
			terminal.type("exit\r");
			terminal.finish().assertCode(0);
		}
		assertLeaves(before);
		assertThat(this.folder.resolve("history")).content().contains("loaddata site100.json");
	}

	@Test
	void twoProcessesLoadOneAfterTheOther() throws Exception {
		Map<String, List<String>> expected = new HashMap<>(this.database.tables());
		try (Connection gate = shutGate(); Fork first = start("loaddata", site(100))) {
			first.await(() -> waiting() == 1);
			try (Fork second = start("loaddata", site(200))) {
				second.await(() -> waiting() == 2);
				gate.close();
				first.finish().assertCode(0);
				second.finish().assertCode(0);
			}
		}
		expected.put("pages_page", List.of("[200, null, /200/, Site 200, 0]"));
		expected.put("pages_section", List.of("[200, 200, 0, Text]"));
		assertLeaves(expected);
	}

	@Test
	void fullDiskLeavesTheOlderFileWhole() throws Exception {
		Path dumps = Files.createDirectory(this.folder.resolve("dumps"));
		Path older = Files.writeString(dumps.resolve("pages.json"), "the older dump");
		Result result = dumpMegabytes("ulimit -f 1024; %s -o dumps/pages.json").assertCode(1);
		assertThat(result.err()).startsWith("Error: ")
			.contains("pages.json", "File too large")
			.doesNotContain("Exception");
		assertThat(older).hasContent("the older dump");
		assertThat(dumps.toFile().list()).containsExactly("pages.json");
	}

	@Test
	void fullDiskBehindStandardOutputExitsWith1() throws Exception {
		assertThat(dumpMegabytes("%s > /dev/full").assertCode(1).err()).hasLineCount(1).contains("No space left");
	}

	@Test
	void closedPipeExitsWith1() throws Exception {
		Result result = dumpMegabytes("set -o pipefail; %s | head -n 1").assertCode(1);
		assertThat(result.out()).startsWith("{\"version\": 1");
		assertThat(result.err()).hasLineCount(1).contains("Broken pipe");
	}

	private Result dumpMegabytes(String script) throws Exception {
		this.jdbc
			.execute("insert into pages_section select n, 1, n, repeat('x', 9000) from generate_series(10, 500) n");
		Map<String, List<String>> before = this.database.tables();
		Result result = Fork.run(this.folder,
				List.of("bash", "-c", script.formatted(Fork.quote(Fork.sample(this.database, "dumpdata", "pages")))));
		assertLeaves(before);
		return result;
	}

	private Fork start(String... words) throws IOException {
		return Fork.start(this.folder, Fork.sample(this.database, words));
	}

	/** Writes a dump that replaces all pages with one, and returns its name. */
	private String site(int key) throws IOException {
		String name = "site" + key + ".json";
		Files.writeString(this.folder.resolve(name), """
				{"version": 1, "specs": [{"model": "pages.page", "delete_missing": true},
				{"model": "pages.section", "delete_missing": true}], "objects": [
				{"model": "pages.page", "pk": #, "fields": {"path": "/#/", "title": "Site #", "ordering": 0}},
				{"model": "pages.section", "pk": #, "fields": {"page": #, "ordering": 0, "html": "Text"}}]}
				""".replace("#", String.valueOf(key)));
		return name;
	}

	/** Returns the connection whose closing opens the gate. */
	private Connection shutGate() throws SQLException {
		this.jdbc.execute("""
				create function gate() returns trigger language plpgsql
				as 'begin perform pg_advisory_xact_lock_shared(7); return new; end';
				create trigger gate before insert on pages_section for each row execute function gate()""");
		Connection gate = this.database.dataSource().getConnection();
		gate.createStatement().execute("select pg_advisory_lock(7)");
		return gate;
	}

	private int waiting() {
		return this.jdbc.queryForObject(OTHER_SESSIONS + " and wait_event_type = 'Lock'", Integer.class);
	}

	private List<String> stagingTables() {
		return this.jdbc.queryForList("select relname::text from pg_class where relpersistence <> 'p'", String.class);
	}

	private void assertLeaves(Map<String, List<String>> expected) {
		Awaitility.await()
			.atMost(Duration.ofMinutes(1))
			.until(() -> this.jdbc.queryForObject(OTHER_SESSIONS, Integer.class) == 0);
		assertThat(this.database.tables()).isEqualTo(expected);
		assertThat(stagingTables()).isEmpty();
	}

}
