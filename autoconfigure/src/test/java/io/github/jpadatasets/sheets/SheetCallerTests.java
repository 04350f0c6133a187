package io.github.jpadatasets.sheets;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.autoconfigure.DatasetsAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SeedAutoConfiguration;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.internal.shell.prompt.Dispatcher;
import io.github.jpadatasets.testsupport.Engine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.shell.core.command.Command;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Sheets in the command and in seeds.
 */
class SheetCallerTests {

	private static final String STORED = "select sku, p.name, unit_price, launched, c.name from product p"
			+ " left join category c on c.id = category_id order by sku";

	private final Catalog catalog = Catalog.on(Engine.H2);

	@TempDir
	Path folder;

	@Test
	void theCommandReadsStandardInputAndNamesItsFlags() {
		String sheet = "sku\tunit price\tlaunched\nA\t1,234\t03/04/2024\n";
		assertThat(run(1, sheet, "loaddata", "-", "--model", "catalog.product")).contains("standard input", "line 2",
				"--locale", "--date-format");
		run(0, sheet, "loaddata", "-", "--model", "catalog.product", "--locale", "de_DE.UTF-8", "--date-format",
				"M/d/yyyy");
		assertThat(this.catalog.rows(STORED)).containsExactly("A|null|1.234|2024-03-04|null");
		assertThat(run(2, sheet, "loaddata", "-", "--model", "catalog.product", "--encoding", "ansi"))
			.contains("--encoding takes a name");
	}

	@Test
	void theCommandMatchesAndDeletes() throws IOException {
		this.catalog.execute("insert into product (sku, category_id) values ('A', 1), ('B', 1), ('C', 2)");
		String file = Files
			.writeString(this.folder.resolve("products.txt"), "sku;name\nA;Säge\n", StandardCharsets.ISO_8859_1)
			.toString();
		String command = "--model catalog.product --match-by sku --delete-missing ";
		assertThat(runOn(file, 2, command + "--all-rows")).contains("--max-deletes or --expect");
		assertThat(runOn(file, 1, command + "--all-rows --max-deletes 1")).contains("--encoding");
		runOn(file, 0, command + "--filter category__name=Tools --max-deletes 1 --encoding latin1");
		assertThat(this.catalog.rows(STORED)).containsExactly("A|Säge|null|null|Tools", "C|null|null|null|Garden");
	}

	@Test
	void seedsTakeTheirLabelsFromTheirNamesAndTheirSpellingsFromProperties() throws IOException {
		Files.writeString(this.folder.resolve("1-catalog.category.csv"), "Name;Parent Name\nSägen;Tools\n",
				StandardCharsets.ISO_8859_1);
		Files.writeString(this.folder.resolve("2-catalog.product.csv"),
				"id;sku;unit price;launched;category.name\n1;A;1,234;3/4/24;Sägen\n", StandardCharsets.ISO_8859_1);
		seeding().run((context) -> assertThat(context).getFailure()
			.hasMessageContaining("1-catalog.category.csv")
			.hasMessageContaining("line 2"));
		for (int start = 0; start < 2; start++) {
			seeding()
				.withPropertyValues("datasets.load.csv.encoding=ISO-8859-1", "datasets.load.csv.locale=de-DE",
						"datasets.load.csv.date-format=d/M/yy")
				.run((context) -> assertThat(context).hasNotFailed());
			assertThat(this.catalog.rows(STORED)).containsExactly("A|null|1.234|2024-04-03|Sägen");
			assertThat(this.catalog.rows("select id from category")).hasSize(3);
		}
	}

	@Test
	void sheetsAndDumpsThatShareARowLoadAsOne() throws IOException {
		Files.writeString(this.folder.resolve("3-catalog.product.csv"), "id,category.name\n1,Garden\n");
		Files.writeString(this.folder.resolve("1-catalog.product.csv"), "id;sku;name;unit price\n1;A;Saw;0,5\n");
		Files.writeString(this.folder.resolve("2.json"),
				"[{\"model\": \"catalog.product\", \"pk\": 1, \"fields\": {\"name\": \"Axe\"}}]");
		seeding().run((context) -> assertThat(context).hasNotFailed());
		assertThat(this.catalog.rows(STORED)).containsExactly("A|Axe|0.500|null|Garden");
	}

	@Test
	void aSeedFollowsAMatchedRowUnderItsColumnsName() throws IOException {
		Files.writeString(this.folder.resolve("1.json"), """
				{"version": 1, "specs": [{"model": "catalog.category", "match_by": ["name"]}],
				"objects": [{"model": "catalog.category", "pk": 1, "fields": {"name": "Garden"}}]}""");
		Files.writeString(this.folder.resolve("2.json"), """
				[{"model": "catalog.product", "pk": 1, "fields": {"sku": "A", "category_id": 1}}]""");
		seeding().run((context) -> assertThat(context).hasNotFailed());
		assertThat(this.catalog.rows(STORED)).containsExactly("A|null|null|null|Garden");
	}

	private ApplicationContextRunner seeding() {
		return new ApplicationContextRunner()
			.withConfiguration(AutoConfigurations.of(DatasetsAutoConfiguration.class, SeedAutoConfiguration.class))
			.withPropertyValues("datasets.seed.locations=file:" + this.folder + "/*")
			.withInitializer((context) -> Stream.of("dataSource", "entityManagerFactory", "transactionManager")
				.forEach((name) -> context.getBeanFactory()
					.registerSingleton(name, this.catalog.application().context().getBean(name))));
	}

	private String runOn(String file, int exitCode, String flags) {
		return run(exitCode, "",
				Stream.concat(Stream.of("loaddata", file), Stream.of(flags.split(" "))).toArray(String[]::new));
	}

	/** Returns what the command says on standard error. */
	private String run(int exitCode, String input, String... words) {
		Screen screen = new Screen(input);
		Dispatcher dispatcher = new Dispatcher(
				this.catalog.application().context().getBeansOfType(Command.class).values(), false);
		assertThat(dispatcher.run(List.of(words), screen.console())).as(screen.err()).isEqualTo(exitCode);
		return screen.err();
	}

}
