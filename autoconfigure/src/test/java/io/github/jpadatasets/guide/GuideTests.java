package io.github.jpadatasets.guide;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.autoconfigure.DatasetCommandsAutoConfiguration;
import io.github.jpadatasets.guide.shop.CatalogTransfer;
import io.github.jpadatasets.guide.shop.Category;
import io.github.jpadatasets.guide.shop.Product;
import io.github.jpadatasets.guide.shop.ShopDatasets;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.internal.shell.prompt.Dispatcher;
import io.github.jpadatasets.testsupport.Docs;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.RunsOn;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.shell.core.command.Command;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Holds {@code docs/guide.md} to the truth: its Java blocks are the sources in
 * {@code shop}, and its console blocks are what the commands print.
 */
@RunsOn(Engine.H2)
class GuideTests {

	private static final Path SOURCES = Docs.root()
		.resolve("autoconfigure/src/test/java/io/github/jpadatasets/guide/shop");

	private static final String FILE = "tea.json";

	private static TestApplication staging;

	private static TestApplication production;

	@TempDir
	Path folder;

	@BeforeAll
	static void start() {
		staging = shop();
		production = shop();
	}

	private static TestApplication shop() {
		return TestApplication.on(Engine.H2.create(), Category.class, Product.class)
			.createSchema()
			.configuration(ShopDatasets.class, CatalogTransfer.class)
			.autoConfiguration(DatasetCommandsAutoConfiguration.class)
			.start();
	}

	@AfterAll
	static void stop() {
		staging.close();
		production.close();
	}

	@BeforeEach
	void fill() {
		fill(staging, "(10, 1, 'Green tea', 4.50), (12, 1, 'Black tea', 3.90)");
		fill(production, "(10, 1, 'Green tea', 4.20), (11, 1, 'Mint tea', 3.50), (20, 2, 'Espresso', 6.00)");
	}

	private static void fill(TestApplication shop, String products) {
		shop.jdbc()
			.batchUpdate("delete from product", "delete from category",
					"insert into category (id, name) values (1, 'Tea'), (2, 'Coffee')",
					"insert into product (id, category_id, name, unit_price) values " + products);
	}

	@Test
	void eachJavaBlockIsACompiledSource() throws IOException {
		List<String> sources = new ArrayList<>();
		for (String name : List.of("Category", "Product", "ShopDatasets", "CatalogTransfer", "ProductTests")) {
			sources.add(Files.readString(SOURCES.resolve(name + ".java")).replaceFirst("package .*;\\s+", ""));
		}
		assertThat(blocks("java")).containsExactlyElementsOf(sources);
	}

	@Test
	void eachYamlBlockIsAFileOfTheTest() throws IOException {
		Path fixtures = Docs.root().resolve("autoconfigure/src/test/resources/fixtures");
		assertThat(blocks("yaml")).containsExactly(Files.readString(fixtures.resolve("tea.yaml")),
				Files.readString(fixtures.resolve("tea-raised.yaml")));
	}

	@Test
	void eachCommandPrintsWhatTheGuideShows() throws IOException {
		for (String block : blocks("console")) {
			StringBuilder printed = new StringBuilder();
			for (String line : block.lines().filter((each) -> each.startsWith("$ ")).toList()) {
				printed.append(line).append('\n').append(run(line));
			}
			assertThat(printed.toString()
				.replace("Database: " + production.database().url().replaceFirst(";.*", ""),
						"Database: jdbc:postgresql://db.example.org/shop")
				.replaceAll("Fingerprint: [0-9a-f]{32}", "Fingerprint: 817b46a9fa1acbcd11d28ee82206b2e9"))
				.isEqualToNormalizingNewlines(block);
		}
		assertThat(products(production)).containsExactly("Green tea 4.50", "Black tea 3.90", "Espresso 6.00");
	}

	@Test
	void theServiceDoesWhatTheCommandsDo() {
		Path file = this.folder.resolve(FILE);
		CatalogTransfer target = production.context().getBean(CatalogTransfer.class);
		staging.context().getBean(CatalogTransfer.class).export(1, file);
		assertThat(file)
			.hasSameTextualContentAs(Docs.root().resolve("autoconfigure/src/test/resources/fixtures/" + FILE));
		assertThat(target.wouldChangeAnything(file)).isTrue();
		LoadReport report = target.publish(file);
		assertThat(report.total().deleted()).isOne();
		assertThat(products(production)).containsExactly("Green tea 4.50", "Black tea 3.90", "Espresso 6.00");
		assertThat(target.wouldChangeAnything(file)).isFalse();
	}

	@Test
	void isShortEnoughToReadInOneSitting() throws IOException {
		assertThat(guide().split("\\s+")).hasSizeLessThanOrEqualTo(3000);
	}

	private String run(String line) throws IOException {
		Path file = this.folder.resolve(FILE);
		if (line.equals("$ cat " + FILE)) {
			return Files.readString(file);
		}
		TestApplication shop = line.endsWith("=production") ? production : staging;
		List<String> words = Stream.of(line.replace("$ java -jar app.jar ", "").split(" "))
			.filter((word) -> !word.startsWith("--spring.profiles.active="))
			.map((word) -> word.equals(FILE) ? file.toString() : word)
			.toList();
		Screen screen = new Screen();
		new Dispatcher(shop.context().getBeansOfType(Command.class).values(), false).run(words, screen.console());
		return (screen.err() + screen.out()).replace(file.toString(), FILE);
	}

	private static List<String> products(TestApplication shop) {
		return shop.jdbc().queryForList("select concat(name, ' ', unit_price) from product order by id", String.class);
	}

	private static List<String> blocks(String language) throws IOException {
		return Pattern.compile("(?ms)^```" + language + "\\R(.*?)^```")
			.matcher(guide())
			.results()
			.map((block) -> block.group(1))
			.toList();
	}

	private static String guide() throws IOException {
		return Files.readString(Docs.root().resolve("docs/guide.md"));
	}

}
