package io.github.jpadatasets.sheets;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.EachDatabase;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;

import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;

import static io.github.jpadatasets.sheets.Catalog.PRODUCTS;
import static io.github.jpadatasets.sheets.Catalog.file;
import static io.github.jpadatasets.sheets.Catalog.with;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * What the rows of a sheet do to the database.
 */
class SheetLoadTests {

	private static final String THREE = "sku,category.name\nA,Tools\nB,Tools\nC,Garden\n";

	private static final CsvOptions BY_SKU = PRODUCTS.matchBy("SKU");

	@ParameterizedTest
	@EachDatabase
	void rowsAreMatchedAndAbsentColumnsKeepTheirValues(Engine engine) {
		Catalog catalog = Catalog.on(engine);
		catalog.loadProducts("""
				SKU;Name;Unit Price;Size Width;size.height;Category Name;Active;Fragile;Launched;also;sizes
				A;Saw;1.234,50;3;4;Tools;yes;no;14.03.2024;[1, 2];[7]
				B;Rake;7;;;;no;yes;;;
				""", BY_SKU);
		String update = "sku,unitPrice,size__width,category_id\nB,8,,2\nA,,5,1\nC,9,,\n";
		LoadReport.Counts counts = catalog.loadProducts(update, BY_SKU).total();
		assertThat(List.of(counts.inserted(), counts.updated())).containsExactly(1L, 2L);
		assertThat(catalog.rows(
				"select sku, name, unit_price, width, height, category_id, fragile, launched from product order by sku"))
			.containsExactly("A|Saw|null|5|4|1|N|2024-03-14", "B|Rake|8.000|null|null|2|Y|null",
					"C|null|9.000|null|null|null|null|null");
		assertThat(catalog
			.rows("select sku, also_id from product join product_also on product_id = id where active order by 2"))
			.containsExactly("A|1", "A|2");
		assertThat(catalog.loadProducts(update, BY_SKU).hasChanges()).isFalse();
	}

	@ParameterizedTest
	@EachDatabase
	void deletionsStayWithinTheFilter(Engine engine) {
		Catalog catalog = Catalog.on(engine);
		catalog.loadProducts(THREE, BY_SKU);
		catalog.load(file("products.csv", "sku,category.name\nA,Tools\n"),
				with(BY_SKU.deleteMissing().filter("category__in", "1")).maxDeletes(1));
		assertThat(catalog.rows("select sku from product order by sku")).containsExactly("A", "C");
	}

	@ParameterizedTest
	@EachDatabase
	void spacesAroundAReferenceCountOnlyIfARowHasThem(Engine engine) {
		Catalog catalog = Catalog.on(engine);
		catalog.execute("insert into category (id, name, parent_id) values (3, ' Tools', 2)");
		catalog.loadProducts("sku,category.name\nA,Tools \nB, Tools\nC,  Garden\t\n", BY_SKU);
		catalog.loadProducts("sku,category.parent.name\nD, Garden \n", BY_SKU);
		assertThat(catalog.rows("select category_id from product order by sku")).containsExactly("1", "3", "2", "3");
		catalog.load("catalog.category.csv", "id,name,parent.name\n4,Saws,\n5,Small, Saws \n");
		assertThat(catalog.rows("select parent_id from category where id = 5")).containsExactly("4");
		assertThat(catalog.refusalOfProducts("sku,category.name\nA, Toys \n", BY_SKU)).contains("line 2",
				"{\"name\":\"Toys\"} finds no catalog.category");
	}

	@Test
	void aDecimalColumnOfH2RefusesNaNWithItsField() {
		assertThat(Catalog.on(Engine.H2).refusalOfProducts("sku,unit price\nA,NaN\n", BY_SKU)).contains("line 2",
				"field unit_price", "is no finite number");
	}

	@Test
	void deletingNeedsIdentitiesAScopeAndALimit() {
		Catalog catalog = Catalog.on(Engine.H2);
		catalog.loadProducts(THREE, BY_SKU);
		Resource cut = file("products.csv", "sku\nA\n");
		CsvOptions all = BY_SKU.deleteMissing().allRows();
		assertThat(catalog.refusal(cut, with(PRODUCTS.deleteMissing().allRows()).maxDeletes(9)))
			.contains("natural key");
		assertThat(catalog.refusal(cut, with(BY_SKU.deleteMissing()).maxDeletes(9)))
			.contains("CsvOptions.filter or CsvOptions.allRows");
		assertThat(catalog.refusal(cut, with(all))).contains("LoadOptions.maxDeletes or LoadOptions.expect");
		assertThat(catalog.refusal(cut, with(all).maxDeletes(1))).contains("2 rows");
		assertThat(catalog.refusal(cut, with(BY_SKU.allRows()))).contains("means nothing without it");
		assertThat(catalog.refusal(file("dump.json", "[]"), with(all).maxDeletes(9))).contains("is for CSV files");
		LoadReport preview = catalog.load(cut, with(all).dryRun());
		assertThat(preview.total().deleted()).isEqualTo(2);
		catalog.load(cut, with(all).expect(preview.fingerprint().orElseThrow()));
		assertThat(catalog.rows("select sku from product")).containsExactly("A");
	}

	@Test
	void aSheetMergesAgainstAnOlderOne() {
		Catalog catalog = Catalog.on(Engine.H2);
		String older = "sku;name;unit price\nA;Saw;0,5\n";
		catalog.loadProducts(older, BY_SKU);
		catalog.execute("update product set name = 'Big saw'");
		catalog.load(file("new.csv", older.replace("0,5", "2,5")), with(BY_SKU).base(file("old.csv", older)));
		assertThat(catalog.rows("select name, unit_price from product")).containsExactly("Big saw|2.500");
	}

	@Test
	void anEmptyCellIsEmptyTextOnlyWhereTextIsRequired() {
		Catalog catalog = Catalog.on(Engine.H2);
		catalog.load("catalog.shelf.csv", "id,name,category\n1,,1\n");
		catalog.load("catalog.product.csv", "id,name,shelf.name,shelf.category.name\n1,,,Tools\n2,\"\",,\n");
		assertThat(catalog.rows("select name from shelf")).containsExactly("");
		assertThat(catalog.rows("select name, shelf_id from product order by id")).containsExactly("null|1",
				"null|null");
	}

	@Test
	void aDeclaredNaturalKeyMatchesRowsWhichMayReferToEachOther() {
		Catalog catalog = Catalog.on(Engine.H2);
		catalog.load("catalog.category.csv", "Name,Parent Name\nSaws,Blades\nBlades,Tools\nGarden,Tools\n");
		assertThat(
				catalog.rows("select c.name, p.name from category c join category p on p.id = c.parent_id order by 1"))
			.containsExactly("Blades|Tools", "Garden|Tools", "Saws|Blades");
		assertThat(catalog.refusal("catalog.product.csv", "sku,category.name\nA,Tools\nB,Toys\n")).contains("line 3",
				"field category", "Toys");
	}

	@Test
	void aTableWithoutAnEntityIsReadByItsColumns() {
		Catalog catalog = Catalog.on(Engine.H2);
		catalog.execute(
				"create table rate (code varchar(9) primary key, amount numeric(9, 2), valid boolean, category_id bigint references category)");
		try (TestApplication application = catalog.application().variant(List.of("datasets.tables=rate"))) {
			Catalog tables = new Catalog(application);
			tables.load("table.rate.csv", "Code;Amount;Valid;Category ID\n007;1.234,5;yes;2\n");
			assertThat(tables.rows("select * from rate")).containsExactly("007|1234.50|TRUE|2");
		}
		finally {
			catalog.execute("drop table rate");
		}
	}

	@Test
	void idsMayBeCompositeOrEmptyAndGeneratedValuesAreSkipped(@TempDir Path folder) throws IOException {
		Catalog catalog = Catalog.on(Engine.H2);
		catalog.load("catalog.seat.csv", "Hall,Place,Note\n1,2,x\n");
		catalog.load("catalog.square.csv", "pk,side,colour,area\n1,3,red,1\n");
		assertThat(catalog.rows("select hall, place, area from seat, square")).containsExactly("1|2|9");
		catalog.load(
				new FileSystemResource(Files.writeString(folder.resolve("catalog.product.csv"), "id,sku\n5,A\n,B\n")),
				LoadOptions.defaults());
		assertThat(catalog.rows("select sku from product where id >= 5 order by id")).containsExactly("A", "B");
	}

}
