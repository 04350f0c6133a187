package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.shell.command.Failures;
import io.github.jpadatasets.internal.shell.command.KnownCommands;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.internal.support.Json;
import org.jline.terminal.spi.SystemStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.context.ApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

class SnapshotCommandTests extends SiteTestSupport {

	private ApplicationContext context;

	private Screen screen;

	@BeforeEach
	void startCommands() {
		this.context = this.site.context((beans) -> {
		});
	}

	private int run(String line) {
		return run(line, new Screen());
	}

	private int answer(String answer, String line) {
		return run(line, new Screen(answer + "\n", SystemStream.Input));
	}

	private int run(String line, Screen on) {
		this.screen = on;
		List<String> words = List.of(line.split(" "));
		KnownCommands.Entry entry = KnownCommands.find(words).orElseThrow();
		return Failures.attempt(on.console(), false,
				() -> this.context.getBean(entry.type())
					.run(words.subList(entry.syntax().words().size(), words.size()), on.console())
					.value());
	}

	private Map<Object, Object> json(String line) {
		run(line + " --format json");
		return new HashMap<>((Map<?, ?>) Json.parse(this.screen.out()));
	}

	@Test
	void createsListsAndShows() {
		assertThat(run("snapshot list")).isZero();
		assertThat(this.screen.err()).contains("no snapshots in " + this.site.place.location());
		assertThat(run("snapshot create topics:1,2 --name s --archive --meta env=staging --meta eq=a=b")).isZero();
		assertThat(this.screen.out()).contains("Created the snapshot s", "2 objects", "holds only topics:1,2");
		this.site.place.write("bad/manifest.json", "\033[2J");
		assertThat(run("snapshot list")).isZero();
		assertThat(this.screen.out())
			.containsPattern("s .* UTC +archive +\\d\\d\\.\\d kB +only topics:1,2, env=staging, eq=a=b")
			.containsPattern("bad .* DAMAGED: ")
			.doesNotContain("\033");
		assertThat((List<?>) json("snapshot list").get("snapshots")).hasSize(2);
		assertThat(run("snapshot info latest")).isZero();
		assertThat(this.screen.out()).contains("media.tar.gz", "env=staging", "spring_boot 4.");
		assertThat(json("snapshot info s")).containsEntry("metadata", Map.of("env", "staging", "eq", "a=b"));
		assertThat(run("snapshot create --name s")).isOne();
		assertThat(run("snapshot info bad")).isOne();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			snapshot create --meta env             | KEY=VALUE
			snapshot create --meta a=1 --meta a=2  | each key once
			snapshot create copies                 | save_as_new
			snapshot info ../up                    | "../up" is refused
			snapshot restore s                     | Add --yes
			snapshot delete s                      | Add --yes
			snapshot prune --keep 5                | Add --yes
			snapshot prune --yes                   | needs a rule
			snapshot prune --older-than 3m --yes   | such as 30d
			snapshot keygen                        | private key's file
			""")
	void wrongUsageExitsWithTwo(String line, String message) {
		Manifests.store(this.site.place.storage(), "s", SnapshotFormat.ARCHIVE, Manifests.TIME, new byte[1]);
		assertThat(run(line)).isEqualTo(2);
		assertThat(this.screen.err()).contains(message);
		assertThat(this.site.place.paths()).containsExactly("s.zip");
	}

	@Test
	void verifyAndCheckExitWithThreeOnADifference() {
		run("snapshot create --name s");
		assertThat(run("snapshot verify s")).isZero();
		assertThat(run("snapshot check s")).isZero();
		this.site.place.flip("s/media.tar.gz", 99);
		this.site.place.write("s/manifest.json",
				Snapshot.readFrom(this.site.place.storage(), "s")
					.toJson()
					.replace("\"dependencies\": [", "\"dependencies\": [\"gone==1.0\","));
		assertThat(run("snapshot verify latest")).isEqualTo(3);
		assertThat(this.screen.out()).contains("ok      default.json.gz", "FAILED  media.tar.gz: its checksum is");
		assertThat(json("snapshot verify s").get("problems")).asString().startsWith("{media.tar.gz=");
		assertThat(run("snapshot check latest")).isEqualTo(3);
		assertThat(this.screen.out()).containsPattern("dependency +gone +removed \\(1.0\\)");
		assertThat(json("snapshot check s")).containsEntry("differences",
				List.of(Map.of("kind", "dependency", "subject", "gone", "description", "removed (1.0)")));
	}

	@Test
	void restoreShowsTheTargetAndWhatWouldGoBeforeItAsks() {
		List<Object> original = this.site.state();
		run("snapshot create --name s");
		this.site.damage();
		List<Object> damaged = this.site.state();
		assertThat(answer("n", "snapshot restore latest")).isOne();
		assertThat(this.screen.err()).containsSubsequence("restores the snapshot s", "Database jdbc:h2:mem:",
				"2 rows would go", "- 2 rows of atlas.topic", "media: 1 file would go", "upload.exe", "Go on?");
		assertThat(this.site.state()).isEqualTo(damaged);
		assertThat(answer("y", "snapshot restore latest")).isZero();
		assertThat(this.screen.out()).contains("atlas.topic", "1 file added, 1 changed", "Restored the snapshot s");
		assertThat(this.site.state()).isEqualTo(original);
	}

	@Test
	void restoreTakesTheFlagsOfLoaddata() {
		run("snapshot create --name s");
		assertThat(run("snapshot restore s --dry-run --exit-code")).isZero();
		this.site.damage();
		List<Object> damaged = this.site.state();
		assertThat(run("snapshot restore s --dry-run --diff --exit-code")).isEqualTo(3);
		assertThat(this.screen.out()).contains("- atlas.topic 50", "nothing was changed");
		assertThat(json("snapshot restore s --dry-run --only files")).containsEntry("dry_run", true)
			.containsEntry("has_changes", true)
			.containsEntry("loads", List.of());
		assertThat(json("snapshot restore s --dry-run --diff")).containsKeys("changes", "folders");
		assertThat(run("snapshot restore s --yes --max-deletes 1")).isOne();
		assertThat(this.site.state()).isEqualTo(damaged);
	}

	@Test
	void deleteAndPruneAskFirst() {
		for (int age = 1; age <= 4; age++) {
			Manifests.store(this.site.place.storage(), "s" + age, SnapshotFormat.ARCHIVE,
					Instant.now().minus(Duration.ofDays(10L * age)), new byte[1]);
		}
		assertThat(answer("n", "snapshot delete latest")).isOne();
		assertThat(answer("n", "snapshot prune --keep 1")).isOne();
		assertThat(this.screen.err()).contains("s2", "s3", "s4").doesNotContain("s1");
		assertThat(json("snapshot prune --older-than 4w --dry-run")).containsEntry("deleted", List.of("s3", "s4"));
		assertThat(this.site.place.paths()).hasSize(4);
		assertThat(answer("y", "snapshot prune --older-than 35d")).isZero();
		assertThat(run("snapshot prune --keep 2 --yes")).isZero();
		assertThat(run("snapshot delete latest --yes")).isZero();
		assertThat(this.screen.out()).isEqualTo("Deleted s1\n");
		assertThat(this.site.place.paths()).containsExactly("s2.zip");
	}

	@Test
	void keygenPrintsThePublicKeyAlone() {
		Path key = this.temp.resolve("key.txt");
		assertThat(run("snapshot keygen -o " + key)).isZero();
		assertThat(this.screen.out()).matches("age1\\w{58}\n");
		assertThat(key).content().contains(this.screen.out());
		assertThat(run("snapshot keygen -o " + key)).isOne();
	}

	@Test
	void snapshotFirstPrintsTheCommandThatUndoesTheLoad() throws IOException {
		Path dump = Files.writeString(this.temp.resolve("topics.json"), """
				[{"model": "atlas.topic", "pk": 9, "fields": {"slug": "new", "name": "New"}}]""");
		List<Object> original = this.site.state();
		assertThat(run("loaddata " + dump + " --snapshot-first --dry-run")).isZero();
		assertThat(this.site.place.paths()).isEmpty();
		assertThat(run("loaddata " + dump + " --snapshot-first")).isZero();
		assertThat(this.site.state()).isNotEqualTo(original);
		assertThat(this.screen.err()).contains("reverts every later write");
		String undo = this.screen.err()
			.lines()
			.filter((line) -> line.endsWith("--only database"))
			.findAny()
			.orElseThrow();
		assertThat(answer("y", undo.strip())).isZero();
		assertThat(this.site.state()).isEqualTo(original);
		this.context = this.site.context((beans) -> {
		}, "recipients=age1typo");
		assertThat(run("loaddata " + dump + " --snapshot-first")).isOne();
		assertThat(this.screen.err()).contains("nothing was loaded");
		assertThat(this.site.state()).isEqualTo(original);
	}

	@Test
	void onlyARealRestoreLetsStartUpChangeTheSchema() {
		assertThat(Stream.of("create", "list", "verify s", "delete s", "restore s --dry-run", "restore s")
			.filter((line) -> {
				List<String> words = List.of(("snapshot " + line).split(" "));
				KnownCommands.Entry entry = KnownCommands.find(words).orElseThrow();
				return !entry.syntax().readsOnly().test(entry.parse(words));
			})).containsExactly("restore s");
	}

}
