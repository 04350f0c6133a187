package io.github.jpadatasets.internal.shell.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DeleteOptions;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.shell.command.Notebook.Outcome;
import io.github.jpadatasets.snapshot.PruneOptions;
import io.github.jpadatasets.snapshot.RestoreOptions;
import io.github.jpadatasets.snapshot.SnapshotOptions;
import io.github.jpadatasets.snapshot.SnapshotService;
import org.junit.jupiter.api.Test;

import org.springframework.util.function.ThrowingFunction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

class FlagSpellingTests {

	/** Its unknown field is spelled like an option. */
	private static final String DUMP = """
			[{"model": "book.folder", "pk": 1, "fields": {"LoadOptions.maxDeletes": 1}}]""";

	@Test
	void codeIsToldTheOptionAndACommandTheFlagAndNoDataIsRewritten() {
		Outcome outcome = Notebook.runWithInput(DUMP, "loaddata", "-", "--format", "json");
		assertThat(List.of(outcome.err(), outcome.json().at("/error/problems/0/message").asString()))
			.allSatisfy((message) -> assertThat(message).contains("--ignorenonexistent", "\"LoadOptions.maxDeletes\""));
		assertThatException().isThrownBy(() -> Notebook.APPLICATION.load(DUMP))
			.withMessageContaining("LoadOptions.ignoreNonexistent")
			.withMessageNotContaining("--");
	}

	@Test
	void onlyTheCommandsSpellFlags() throws IOException {
		assertThat(find("(?m)^(?!\\s*(?:/?\\*|//)).*\"(?:[^\"\\n]*[ (])?(--[a-z].*)")).isEmpty();
	}

	@Test
	void allAdviceNamesAMethodAndAFlagThatExist() throws IOException {
		List<String> methods = Stream
			.of(LoadOptions.class, DumpOptions.class, DeleteOptions.class, CsvOptions.class, RestoreOptions.class,
					PruneOptions.class, SnapshotOptions.class, DatasetSpec.class, DatasetService.class,
					SnapshotService.class)
			.flatMap((type) -> Stream.of(type.getMethods())
				.map((method) -> type.getSimpleName() + "." + method.getName()))
			.toList();
		List<String> words = KnownCommands.all()
			.stream()
			.map(KnownCommands.Entry::syntax)
			.flatMap((syntax) -> Stream.concat(Stream.of(syntax.name()),
					syntax.options().stream().map(Object::toString)))
			.toList();
		assertThat(find("Advice\\s*\\.option\\(\\s*\"([^\"]*)\"")).isNotEmpty().allSatisfy((option) -> {
			// An option that several classes have stands without one.
			assertThat(methods).as(option).anyMatch((method) -> method.equals(option) || method.endsWith("." + option));
			assertThat(words).contains(new FlagSpelling().spell(option, List.of()).replace("\"", ""));
		});
	}

	/**
	 * Returns the first group of each match in the library's sources, the commands'
	 * aside.
	 */
	private static List<String> find(String pattern) throws IOException {
		try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
			return files
				.filter((file) -> Files.isRegularFile(file) && !file.toUri().getPath().contains("/internal/shell/"))
				.map(ThrowingFunction.<Path, String>of(Files::readString))
				.flatMap((source) -> Pattern.compile(pattern).matcher(source).results())
				.map((match) -> match.group(1))
				.distinct()
				.toList();
		}
	}

}
