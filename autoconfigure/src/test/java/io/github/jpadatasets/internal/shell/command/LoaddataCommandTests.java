package io.github.jpadatasets.internal.shell.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.shell.command.Notebook.Outcome;
import io.github.jpadatasets.internal.shell.console.Screen;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.shell.core.command.Command;
import org.springframework.shell.core.command.CommandContext;
import org.springframework.shell.core.command.CommandExecutor;
import org.springframework.shell.core.command.CommandRegistry;
import org.springframework.shell.core.command.DefaultCommandParser;
import org.springframework.shell.core.command.ExitStatus;
import org.springframework.shell.core.command.ParsedInput;

import static io.github.jpadatasets.internal.shell.command.Notebook.folders;
import static io.github.jpadatasets.internal.shell.command.Notebook.run;
import static io.github.jpadatasets.internal.shell.command.Notebook.runWithInput;
import static org.assertj.core.api.Assertions.assertThat;

class LoaddataCommandTests {

	/** Renames folder 1, adds folder 3, and deletes folder 2 with its note. */
	private static final String CHANGES = """
			{"version": 1, "specs": [{"model": "book.folder", "delete_missing": true}], "objects": [
			{"model": "book.folder", "pk": 1, "fields": {"name": "Office"}},
			{"model": "book.folder", "pk": 3, "fields": {"name": "Garden"}}]}""";

	/** Inserts folder 9 before it fails on a dangling reference. */
	private static final String DANGLING = """
			[{"model": "book.folder", "pk": 9, "fields": {"name": "Lost"}},
			{"model": "book.note", "pk": 30, "fields": {"folder": 77, "text": "Lost"}}]""";

	@TempDir
	Path folder;

	@BeforeEach
	void reset() {
		Notebook.reset();
	}

	@Test
	void endsWithATableOfCounts() {
		assertThat(load()).isEqualTo(new Outcome(0, """
				Loaded standard input
				Model        Inserted  Updated  Unchanged  Deleted  Cascaded  Nulled
				book.folder         1        1          0        1         0       0
				book.note           0        0          0        0         1       0
				Total               1        1          0        1         1       0
				Database: %s
				""".formatted(Notebook.APPLICATION.database().url().replaceFirst(";.*", "")),
				"Warning: The load deletes by cascade 1 row of book.note, which no spec deletes."
						+ " --no-cascade (or datasets.load.no-cascade) would make it fail instead.\n"));
		assertThat(folders()).containsExactly("Office", "Garden");
	}

	@Test
	void fixturesShareNamesAndComeBackAsYaml() throws IOException {
		String notes = file("notes.yaml", "book.note:\n  - {pk: 30, folder: garden, text: NO}\n");
		Outcome loaded = run("loaddata", notes, file("folders.yml", "book.folder:\n  garden: {name: Garden}\n"),
				"--diff");
		assertThat(loaded.out()).contains("+ book.note 30\n", "Loaded " + notes + " + ");
		String yaml = run("dumpdata", "book", "--as", "yaml", "--delete-missing").out();
		assertThat(yaml).startsWith("version: 1\n").contains("    text: \"NO\"\n").endsWith("\n...\n");
		assertThat(runWithInput(yaml, "loaddata", "-", "--exit-code").code()).isZero();
		assertThat(runWithInput(yaml.replace("...\n", ""), "loaddata", "-").err()).contains("may be cut off");
	}

	@Test
	void dryRunListsTheRowsAndChangesNothing() {
		assertThat(load("--dry-run", "--diff").out()).contains("+ book.folder 3\n",
				"~ book.folder 1\n    name: \"Work\" -> \"Office\"\n", "- book.folder 2\n",
				"- book.note 20 (by cascade)\n", "\n\nDry run of standard input: nothing was changed\n");
		assertThat(folders()).containsExactly("Work", "Home");
	}

	@Test
	void exitCodeTellsWhetherAnythingChanges() {
		assertThat(load("--exit-code", "--dry-run").code()).isEqualTo(3);
		assertThat(load("--exit-code").code()).isEqualTo(3);
		assertThat(load("--exit-code").code()).isZero();
	}

	@Test
	void reportsAsJson() {
		assertThat(load("--format", "json", "--dry-run").json().has("changes")).isFalse();
		JsonNode report = load("--format", "json", "--diff").json();
		assertThat(report.get("dry_run").asBoolean()).isFalse();
		assertThat(report.get("has_changes").asBoolean()).isTrue();
		assertThat(report.at("/loads/0/total"))
			.hasToString("{\"inserted\":1,\"updated\":1,\"unchanged\":0,\"deleted\":1,\"cascaded\":1,\"nulled\":0}");
		assertThat(report.get("changes").findValuesAsString("change")).containsExactlyInAnyOrder("inserted", "updated",
				"deleted", "cascaded");
	}

	@Test
	void mergeListsItsConflictsAndTakesAnswers() throws IOException {
		String base = file("base.json", CHANGES.replace("Office", "Desk"));
		Outcome failed = load("--base", base, "--format", "json");
		assertThat(failed.code()).isEqualTo(1);
		assertThat(failed.err()).contains("changed: book.folder 1, field name", "--on-conflict");
		assertThat(failed.json().at("/error/reason").asString()).isEqualTo("conflict");
		assertThat(failed.json().at("/conflicts/0").toString()).startsWith(
				"""
						{"kind":"changed","model":"book.folder","pk":1,"field":"name","base":"Desk","dump":"Office","stored":"Work","answer":"fail",""");
		assertThat(load("--base", base, "--on-conflict", "mine").code()).isEqualTo(2);
		assertThat(load("--base", base, "--on-conflict", "stored", "--on-conflict", "book.folder:1=dump", "--format",
				"json")
			.json()
			.at("/loads/0/conflicts/0/answer")
			.asString()).isEqualTo("dump");
		assertThat(folders()).containsExactly("Office", "Home");
	}

	@Test
	void mergeListsMoreConflictsThanItsMessageNames() throws IOException {
		String dump = IntStream.range(100, 400)
			.mapToObj((id) -> "{\"model\": \"book.folder\", \"pk\": " + id + ", \"fields\": {\"name\": \"old " + id
					+ "\"}}")
			.collect(Collectors.joining(",", "[", "]"));
		Outcome outcome = runWithInput(dump.replace("old ", "new "), "loaddata", "-", "--base",
				file("base.json", dump));
		assertThat(outcome.err().lines().filter((line) -> line.startsWith("  deleted: book.folder")).distinct())
			.hasSize(300);
	}

	@Test
	void mergeRemembersUnderANameUntilItForgets() {
		try {
			assertThat(load("--forget").err()).contains("--merge NAME");
			assertThat(load("--merge", "a b").code()).isEqualTo(2);
			assertThat(load("--merge", "staging", "--on-conflict", "added=stored").code()).isZero();
			assertThat(load("--merge", "staging").code()).isZero();
			assertThat(folders()).contains("Work");
			assertThat(load("--merge", "staging", "--forget").err()).contains("added: book.folder 1");
		}
		finally {
			Notebook.APPLICATION.jdbc().execute("drop table if exists datasets_merge");
		}
	}

	@Test
	void showsNewKeys() {
		Outcome outcome = runWithInput("""
				{"version": 1, "specs": [{"model": "book.folder", "save_as_new": true}],
				"objects": [{"model": "book.folder", "pk": 1, "fields": {"name": "Copy"}}]}""", "loaddata", "-");
		Long key = Notebook.APPLICATION.jdbc().queryForObject("select id from folder where name = 'Copy'", Long.class);
		assertThat(outcome.out()).contains("New ids of book.folder: 1 -> " + key + "\n");
	}

	@ParameterizedTest
	@ValueSource(strings = { "--max-deletes=1", "--no-cascade" })
	void guardStopsTheLoadAndNoChangeIsListed(String guard) {
		Outcome outcome = load(guard, "--diff");
		assertThat(outcome.code()).isEqualTo(1);
		assertThat(outcome.out()).isEmpty();
		assertThat(folders()).containsExactly("Work", "Home");
	}

	@Test
	void triggersCanOnlyBeDisabledOnPostgresql() {
		Outcome outcome = load("--disable-triggers");
		assertThat(outcome.code()).isEqualTo(1);
		assertThat(outcome.err()).contains("--disable-triggers works on PostgreSQL only: H2");
		assertThat(folders()).containsExactly("Work", "Home");
	}

	@Test
	void bulkSaysWhyItDoesNotApply() {
		Outcome outcome = load("--bulk");
		assertThat(outcome.code()).isZero();
		assertThat(outcome.err()).contains("--bulk does not apply, as it works on PostgreSQL only");
	}

	@Test
	void noDeleteKeepsMissingRows() {
		assertThat(load("--no-delete", "--max-deletes", "0").code()).isZero();
		assertThat(folders()).containsExactly("Office", "Home", "Garden");
	}

	@Test
	void skipsUnknownFieldsOnlyWhenAsked() {
		String dump = "[{\"model\": \"book.folder\", \"pk\": 1, \"fields\": {\"name\": \"X\", \"colour\": 1}}]";
		assertThat(runWithInput(dump, "loaddata", "-").code()).isEqualTo(1);
		assertThat(runWithInput(dump, "loaddata", "-", "--ignorenonexistent").err()).startsWith("Warning: ")
			.contains("colour");
		assertThat(folders()).containsExactly("X", "Home");
	}

	@Test
	void verbosityAddsStepsOrTakesTheTableAway() {
		assertThat(load("-v2").err()).contains("book.folder");
		assertThat(load("-v0")).isEqualTo(new Outcome(0, "", ""));
	}

	@Test
	void failureAmongFilesReportsThoseThatWereCommitted() throws IOException {
		Outcome outcome = run("loaddata", "--diff", file("a.json", CHANGES), file("b.json", DANGLING),
				file("c.json", DANGLING.replace("77", "9")));
		assertThat(outcome.code()).isEqualTo(1);
		assertThat(outcome.out()).contains("+ book.folder 3", "a.json").doesNotContain("book.folder 9", "b.json");
		assertThat(outcome.err()).contains("77").containsPattern("Already committed: .*a\\.json\n");
		assertThat(folders()).containsExactly("Office", "Garden");
	}

	@Test
	void atomicLoadsAllOrNothing() throws IOException {
		Outcome outcome = run("loaddata", "--atomic", file("a.json", CHANGES), file("b.json", DANGLING));
		assertThat(outcome.code()).isEqualTo(1);
		assertThat(folders()).containsExactly("Work", "Home");
	}

	@Test
	void dryRunOfSeveralFilesLetsEachSeeTheOnesBefore() throws IOException {
		assertThat(run("loaddata", "--dry-run", file("a.json", CHANGES), file("b.json", DANGLING.replace("77", "3")))
			.code()).isZero();
		assertThat(folders()).containsExactly("Work", "Home");
	}

	@ParameterizedTest
	@CsvSource({ "absent.json, there is no such file", "classpath:absent.json, there is no such file on the class path",
			"., it is a folder" })
	void checksEveryNameBeforeLoadingAny(String name, String reason) {
		assertThat(load(name)).isEqualTo(new Outcome(1, "", "Error: Cannot read " + name + ": " + reason + ".\n"));
		assertThat(folders()).containsExactly("Work", "Home");
	}

	@Test
	void readsFromTheClassPath() {
		assertThat(run("loaddata", "classpath:shell/attic.json").code()).isZero();
		assertThat(folders()).containsExactly("Work", "Home", "Attic");
	}

	@Test
	void readsStandardInputOnlyOnce() {
		assertThat(load("-").code()).isEqualTo(2);
	}

	@Test
	void stackTraceNeedsDebug() {
		assertThat(runWithInput("{", "loaddata", "-").err()).contains("standard input").doesNotContain("Exception");
		assertThat(runWithInput("{", "loaddata", "-", "--debug").err()).contains("DatasetException",
				"    at io.github");
	}

	@Test
	void saysThatTheLoadIsCommittedWhereItsReportCannotBeWritten() throws IOException {
		Screen screen = new Screen(CHANGES);
		Writer closed = Writer.nullWriter();
		closed.close();
		assertThat(Notebook.dispatcher().run(List.of("loaddata", "-"), screen.console().printingTo(closed)))
			.isEqualTo(1);
		assertThat(screen.err()).contains("Cannot write to standard output", "the load is committed");
		assertThat(folders()).containsExactly("Office", "Garden");
	}

	@Test
	void runsAtAnApplicationsOwnPrompt() throws IOException {
		CommandRegistry registry = new CommandRegistry(
				Set.copyOf(Notebook.APPLICATION.context().getBeansOfType(Command.class).values()));
		ParsedInput input = new DefaultCommandParser(registry)
			.parse("loaddata --dry-run \"" + file("a b.json", CHANGES) + "\" -v 1 --exit-code --no-delete=false");
		StringWriter out = new StringWriter();
		ExitStatus status = new CommandExecutor(registry)
			.execute(new CommandContext(input, registry, new PrintWriter(out), new Screen().console().answers()));
		assertThat(status.code()).isEqualTo(3);
		assertThat(out.toString()).contains("Dry run of", "book.note");
		assertThat(folders()).containsExactly("Work", "Home");
	}

	private static Outcome load(String... words) {
		return runWithInput(CHANGES,
				Stream.concat(Stream.of("loaddata", "-"), Stream.of(words)).toArray(String[]::new));
	}

	private String file(String name, String content) throws IOException {
		return Files.writeString(this.folder.resolve(name), content).toString();
	}

	@Test
	void defaultsAndRenamedValuesComeFromFlags() {
		String dump = """
				{"version": 1, "specs": [{"model": "book.folder"}], "objects": [
				{"model": "book.folder", "pk": 3, "fields": {}}, {"model": "book.folder", "pk": 4, "fields": {"name": "Old"}}]}""";
		assertThat(runWithInput(dump, "loaddata", "-", "--default", "book.folder.name=a=b", "--rename-value",
				"book.folder.name.Old=New")
			.code()).isZero();
		assertThat(Notebook.folders()).containsExactly("Work", "Home", "a=b", "New");
		Outcome refused = runWithInput(dump, "loaddata", "-", "--default", "book.folder.name");
		assertThat(refused.code()).isEqualTo(2);
		assertThat(refused.err()).contains("--default takes LABEL.FIELD=VALUE");
	}

}
