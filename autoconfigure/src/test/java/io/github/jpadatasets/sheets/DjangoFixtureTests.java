package io.github.jpadatasets.sheets;

import java.util.List;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.testsupport.EachDatabase;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.RunsOn;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Fixtures in the shapes that Django's {@code dumpdata} writes and its {@code loaddata}
 * reads.
 */
class DjangoFixtureTests {

	@ParameterizedTest
	@EachDatabase
	void naturalKeysFindRowsInTheFileAndInTheDatabase(Engine engine) {
		Catalog catalog = Catalog.on(engine);
		String fixture = json(
				"""
						[{'model': 'catalog.product', 'pk': 1, 'fields': {'shelf': ['Top', 'Toys'], 'category': ['Garden'], 'also': [['Tools'], ['Toys']]}},
						{'model': 'catalog.product', 'pk': 2, 'fields': {'shelf': ['Top', ['Tools']], 'category': null, 'also': [2]}},
						{'model': 'catalog.category', 'fields': {'name': 'Toys', 'parent': ['Garden']}},
						{'model': 'catalog.shelf', 'pk': null, 'fields': {'name': 'Top', 'category': ['Toys']}},
						{'model': 'catalog.shelf', 'fields': {'name': 'Top', 'category': 1}}]""");
		catalog.load("fixture.json", fixture);
		assertThat(catalog.rows("select p.id, p.category_id, c.name from product p join shelf s on s.id = p.shelf_id"
				+ " join category c on c.id = s.category_id order by p.id"))
			.containsExactly("1|2|Toys", "2|null|Tools");
		assertThat(
				catalog.rows("select product_id, name from product_also join category on id = also_id order by 1, 2"))
			.containsExactly("1|Tools", "1|Toys", "2|Garden");
		assertThat(catalog.load("fixture.json", fixture).hasChanges()).isFalse();
	}

	@ParameterizedTest
	@EachDatabase
	void valuesAreReadAsDjangoSpellsThem(Engine engine) {
		Catalog catalog = Catalog.on(engine);
		catalog.load("fixture.json",
				json("""
						[{'model': 'catalog.product', 'pk': 1, 'fields': {'id': 1, 'category_id': 2, 'priority': 1,
							'labels': '[\\'a\\', \\'[b]\\']', 'sizes': '[\\'1\\', \\'20\\']', 'warranty': '-1 22:29:59.500000'}},
						{'model': 'catalog.seat', 'pk': [1, 2], 'fields': {'place': 1, 'hall': 2}},
						{'model': 'catalog.square', 'pk': 1, 'fields': {'side': 3, 'colour': 'red', 'area': 1}}]"""));
		assertThat(catalog.application().dump(DatasetSpec.of(Catalog.Product.class))).contains(json("'category': 2"),
				json("'priority': 'HIGH'"), json("'labels': ['a', '[b]']"), json("'sizes': [1, 20]"),
				json("'warranty': '-PT1H30M0.500S'"));
		assertThat(catalog.rows("select place, hall, area from seat, square")).containsExactly("1|2|9");
	}

	@Test
	void aColumnsNameIsNeverSkippedAsUnknown() {
		Catalog catalog = Catalog.on(Engine.H2);
		assertThat(catalog
			.load(Catalog.file("dump.json", json("""
					{'version': 1, 'specs': [{'model': 'catalog.product'}],
					'objects': [{'model': 'catalog.product', 'pk': 1, 'fields': {'category_id': 2}}]}""")),
					LoadOptions.defaults().ignoreNonexistent())
			.warnings()).isEmpty();
		assertThat(catalog.rows("select category_id from product")).containsExactly("2");
	}

	@Test
	void jsonLinesLoadWithBareNumbersThatAreNotFinite() {
		Catalog catalog = Catalog.on(Engine.H2);
		catalog.load("fixture.jsonl", json("""
				{'model': 'catalog.product', 'pk': 1, 'fields': {'weight': NaN}}
				{'pk': 2, 'model': 'catalog.product', 'fields': {'weight': Infinity}}

				{'fields': {'weight': -Infinity}, 'model': 'catalog.product', 'pk': 3}
				"""));
		assertThat(catalog.rows("select weight from product order by id")).containsExactly("NaN", "Infinity",
				"-Infinity");
		assertThat(catalog.refusal("fixture.jsonl",
				json("{'model': 'catalog.product', 'pk': 1, 'fields': {}}\n{'model': 'catalog.pro")))
			.contains("line 2", "cut off");
	}

	@Test
	void yamlLoadsAsDjangoWritesIt() {
		Catalog catalog = Catalog.on(Engine.H2);
		catalog.load("fixture.yaml", """
				- model: catalog.category
				  fields:
				    name: 'NO'
				    parent:
				    - Tools
				- model: catalog.product
				  pk: 1
				  fields:
				    weight: -.inf
				    sold_at: 2024-03-14 00:02:03.250000+00:00
				    priority: 1
				    sizes: '["1"]'
				    also:
				    - - 'NO'
				- model: catalog.seat
				  pk:
				  - 1
				  - 2
				  fields:
				    place: 1
				    hall: 2
				""");
		assertThat(catalog.rows(
				"select weight, sold_at, priority, sizes, c.name, parent_id, hall from product, seat, product_also join category c on c.id = also_id"))
			.containsExactly("-Infinity|2024-03-14 00:02:03.25+00|1|[1]|NO|1|2");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					product | 1      | 'category': ['Toys']              | category | finds no catalog.category
					product | 1      | 'category': ['Tools', 'x']        | category | has more parts than the natural key of catalog.category: name
					product | 1      | 'shelf': ['Top']                  | shelf    | has too few parts
					product | 1      | 'category': 1, 'category_id': 2   | category | category and category_id differ
					product | 1      | 'id': 2                           | pk       | contradicts
					product | 1      | 'priority': 2                     | priority | is not one of the constants
					product | 1      | 'sizes': '[1'                     | sizes    | is not an array
					product | 1      | 'stock': NaN                      | stock    | is not a number
					product | 1      | 'name': NaN                       | name     | is not text
					product | 1      | 'extra': {'a': [Infinity]}        | extra    | is no JSON
					square  | 1      | 'twin': [3, 'red']                | twin     | datasets.natural-keys[catalog.square]
					seat    | [1, 2] | 'note': 'x'                       | pk       | does not say which part of the id is which
					seat    | [1, 2] | 'place': 1, 'hall': 1             | pk       | is not the id that the fields give
					""")
	void whatCannotBeReadIsRefusedWithLineAndField(String model, String id, String fields, String field, String cause) {
		assertThat(Catalog.on(Engine.H2)
			.refusal("fixture.json",
					json("[\n{'model': 'catalog." + model + "', 'pk': " + id + ", 'fields': {" + fields + "}}]")))
			.startsWith("fixture.json, line 2: catalog." + model)
			.contains("field " + field, cause);
	}

	@Test
	@RunsOn(Engine.POSTGRESQL)
	void rangesAndHstoresAreRefusedWithRowAndField() {
		Catalog catalog = Catalog.on(Engine.POSTGRESQL);
		catalog.execute(
				"create extension if not exists hstore; create table stay (id int primary key, days daterange, notes hstore, grid int[][])");
		try (TestApplication application = catalog.application().variant(List.of("datasets.tables=stay"))) {
			Catalog stays = new Catalog(application);
			assertThat(stays.refusal("fixture.json", json("""
					[{'model': 'table.stay', 'pk': 7, 'fields': {'notes': '{\\'k\\': \\'v\\'}',
						'days': '{\\'bounds\\': \\'[)\\', \\'lower\\': \\'2020-01-01\\', \\'upper\\': null}'}}]""")))
				.contains("table.stay 7, field notes", "spelling of an hstore", "table.stay 7, field days",
						"spelling of a range");
			stays.load("fixture.json",
					json("""
							[{'model': 'table.stay', 'pk': 7, 'fields': {'notes': 'k=>v', 'days': '[2020-01-01,)', 'grid': '[\\'[1]\\', \\'[2]\\']'}}]"""));
			assertThat(stays.rows("select notes, days, grid from stay"))
				.containsExactly("\"k\"=>\"v\"|[2020-01-01,)|{{1},{2}}");
		}
		finally {
			catalog.execute("drop table stay");
		}
	}

	private static String json(String text) {
		return text.replace('\'', '"');
	}

}
