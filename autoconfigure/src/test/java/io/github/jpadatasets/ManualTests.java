package io.github.jpadatasets;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.jpadatasets.testsupport.Docs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;

class ManualTests {

	private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]*)(?:#([^)]+))?\\)");

	static List<Path> pages() throws IOException {
		try (Stream<Path> files = Files.walk(Docs.root().resolve("docs"))) {
			return Stream
				.concat(Stream.of(Docs.root().resolve("README.md")),
						files.filter((file) -> file.toString().endsWith(".md")).sorted())
				.toList();
		}
	}

	@ParameterizedTest
	@MethodSource("pages")
	void everyLinkLeadsSomewhere(Path page) throws IOException {
		for (MatchResult link : LINK.matcher(Files.readString(page)).results().toList()) {
			Path target = link.group(1).isEmpty() ? page : page.resolveSibling(link.group(1));
			assertThat(target).exists();
			if (link.group(2) != null) {
				assertThat(Files.readAllLines(target)
					.stream()
					.filter((line) -> line.startsWith("#"))
					.map((line) -> line.toLowerCase(Locale.ROOT).replaceAll("[^\\w -]", "").strip().replace(' ', '-')))
					.as("the headings of %s", target)
					.contains(link.group(2));
			}
		}
	}

	@Test
	void theIndexListsEveryPage() throws IOException {
		Path index = Docs.root().resolve("docs/README.md");
		assertThat(LINK.matcher(Files.readString(index)).results().map((link) -> index.resolveSibling(link.group(1))))
			.containsAll(pages().stream().filter((page) -> !page.endsWith("README.md")).toList());
	}

}
