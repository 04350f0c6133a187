package io.github.jpadatasets.sheets;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import static io.github.jpadatasets.sheets.Catalog.PRODUCTS;
import static io.github.jpadatasets.sheets.Catalog.file;
import static io.github.jpadatasets.sheets.Catalog.with;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Sheets as people save them: delimiters, encodings, titles, and what is refused.
 */
class SheetFileTests {

	private static final String CLEAN = "id,name,stock\n1,Säge,5\n2,\"Nail,; \"\"long\"\"\nand thin\",7\n";

	private static final String STORED = "select id, name, stock from product order by id";

	private final Catalog catalog = Catalog.on(Engine.H2);

	static Stream<Named<byte[]>> savedForms() throws IOException {
		return Stream.of(utf8("commas", CLEAN), utf8("semicolons", delimited(";")), utf8("tabs", delimited("\t")),
				utf8("a BOM", "\ufeff" + CLEAN),
				Named.of("UTF-16", ("\ufeff" + delimited("\t")).getBytes(StandardCharsets.UTF_16LE)),
				Named.of("UTF-16 without a BOM", CLEAN.getBytes(StandardCharsets.UTF_16BE)),
				utf8("CRLF", CLEAN.replaceAll("\n(?!and)", "\r\n")), utf8("CR", CLEAN.replaceAll("\n(?!and)", "\r")),
				utf8("no last line end", CLEAN.strip()),
				utf8("empty rows", "\n,,\n" + CLEAN.replace("5\n", "5\n\n , ,\n") + ",,\n\n"),
				utf8("a title", "Stock, of March\n\n" + delimited(";")),
				utf8("a title that names a field", "Stock,,\n" + CLEAN),
				utf8("a title of two lines", "\"Stock\nof March\"\r\n" + CLEAN),
				utf8("sep=", "sep=;\r\n" + delimited(";")),
				utf8("sep= with a rare delimiter", "sep=~\n" + delimited("~")),
				utf8("a delimiter at each line's end", CLEAN.replaceAll("\n(?!and)", ",\n")),
				utf8("an empty first column", CLEAN.replaceAll("(?m)^(?!and)", ",")),
				utf8("a space after each delimiter", delimited(", ")),
				utf8("headers in any case", CLEAN.replace("id,name,stock", "ID,\" Name \",STOCK")),
				Named.of("gzip", gzip(CLEAN)));
	}

	@ParameterizedTest
	@MethodSource("savedForms")
	void everyFormGivesTheSameRows(byte[] bytes) {
		assertThat(this.catalog.load(file("products.csv", bytes), with(PRODUCTS)).warnings()).isEmpty();
		assertThat(this.catalog.rows(STORED)).containsExactly("1|Säge|5", "2|Nail,; \"long\"\nand thin|7");
	}

	@Test
	void textKeepsItsSpacesAndZeros() {
		this.catalog.loadProducts("id,sku,name\n1,007, a \n2,1.10,NULL\n", PRODUCTS);
		assertThat(this.catalog.rows("select sku, name from product order by id")).containsExactly("007| a ",
				"1.10|NULL");
	}

	@Test
	void aTitleOfTwoCellsIsSkippedWithAWarning() {
		assertThat(this.catalog.loadProducts("Exported,today\n" + CLEAN, PRODUCTS).warnings())
			.containsExactly("Skipped line 1 as a title: [\"Exported\",\"today\"].");
	}

	@Test
	void anotherEncodingMustBeNamed() {
		Charset windows = Charset.forName("windows-1252");
		assertThat(this.catalog.refusal(file("products.csv", CLEAN.getBytes(windows)), with(PRODUCTS)))
			.contains("products.csv, line 2", "0xe4 is not UTF-8", "CsvOptions.encoding");
		assertThat(
				this.catalog.refusal(file("products.csv", ("Übersicht\n" + CLEAN).getBytes(windows)), with(PRODUCTS)))
			.contains("CsvOptions.encoding");
		this.catalog.load(file("products.csv", CLEAN.getBytes(windows)), with(PRODUCTS.encoding(windows)));
		assertThat(this.catalog.load(file("products.csv", "\ufeff" + CLEAN), with(PRODUCTS.encoding(windows)))
			.hasChanges()).isFalse();
		assertThat(this.catalog.rows(STORED)).startsWith("1|Säge|5");
	}

	static Stream<Arguments> brokenFiles() {
		return Stream.of(Arguments.of("", "The file is empty"), Arguments.of(" \r\n\n", "The file is empty"),
				Arguments.of("id,name\n,\n", "line 1: The file is empty below its header"),
				Arguments.of("1,Saw\n2,Nail\n", "has no header"), Arguments.of("id:name\n1:Saw\n", "has no header"),
				Arguments.of("id,name\n1,Saw\n2,\"Nail\n3,Axe\n", "line 3: A quote opens a cell and is never closed"),
				Arguments.of("id,name\n1,\"2\" nail\n", "line 2: Text follows the closing quote"),
				Arguments.of("id,name,stock\n1,\"a\nb\",3\n2,Na", "line 4: The row has 2 cells, and the header has 3"),
				Arguments.of("id,weight,name\n1,1,5,\n", "line 2: The row has 4 cells, and the header has 3"),
				Arguments.of("1,Saw\nid,name\n2,Nail\n", "line 1: The row stands above the header on line 2"),
				Arguments.of("sku,name\na,Saw\nsku,name\n", "line 3: The row repeats the header"),
				Arguments.of("id,name,Name\n1,a,b\n", "\"name\" and \"Name\" both give the field name"),
				Arguments.of("id,category,category.name\n1,1,Tools\n", "both give the field category"),
				Arguments.of("id,nme\n1,a\n",
						"line 1: The column \"nme\" names no field of catalog.product. Did you mean \"name\"?"),
				Arguments.of("id,,name\n1,,a\n2,x,b\n", "line 3: The column 2 has no header, and holds \"x\""),
				Arguments.of("id,name\n1,a\n1,b\n", "line 3"),
				Arguments.of("id,name\n1" + ",".repeat(20_000), "line 2: The row has more than 16,384 cells"));
	}

	@ParameterizedTest(name = "{1}")
	@MethodSource("brokenFiles")
	void aBrokenFileIsRefusedWithItsCause(String text, String cause) {
		assertThat(this.catalog.refusalOfProducts(text, PRODUCTS)).startsWith("products.csv").contains(cause);
	}

	@Test
	void unknownColumnsCanBeSkipped() {
		assertThat(this.catalog
			.load(file("products.csv", ",id,Colour,name\n0,1,red,Saw\n"), with(PRODUCTS).ignoreNonexistent())
			.warnings()).containsExactly("Skipped the unknown column \"Colour\" of catalog.product.",
					"Skipped the unknown column 1 of catalog.product.");
		assertThat(this.catalog.rows("select id, name from product")).containsExactly("1|Saw");
	}

	@Test
	void aRenameGivesAHeaderItsField() {
		this.catalog.load(file("products.csv", "id,Article No\n1,A-1\n"),
				with(PRODUCTS).rename("catalog.product.article_no", "sku"));
		assertThat(this.catalog.rows("select sku from product")).containsExactly("A-1");
	}

	@ParameterizedTest
	@ValueSource(
			strings = { "catalog.product.csv", "seed/020-Catalog.Product.TSV", "classpath:1_catalog.product.csv.gz" })
	void theNameGivesTheLabel(String name) {
		this.catalog.load(name, CLEAN);
		assertThat(this.catalog.rows(STORED)).hasSize(2);
	}

	@Test
	void aNameThatGivesNoLabelIsRefused() {
		assertThat(this.catalog.refusal("products.csv", CLEAN)).contains("needs its model", "CsvOptions.model");
		assertThat(this.catalog.refusal("catalog.prodct.csv", CLEAN)).contains("Did you mean \"catalog.product\"?",
				"CsvOptions.model");
	}

	@ParameterizedTest
	@CsvSource({ "[Content_Types].xml, an Excel workbook. Save the sheet as CSV",
			"dump.json, a zip archive. Unpack it" })
	void anArchiveIsRefusedAsWhatItIs(String entry, String cause) throws IOException {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
			zip.putNextEntry(new ZipEntry(entry));
		}
		assertThat(this.catalog.refusal(file("products.xlsx", bytes.toByteArray()), with(PRODUCTS))).contains(cause);
		assertThat(this.catalog.refusal(file("products.xlsx", bytes.toByteArray()), LoadOptions.defaults()))
			.contains(cause);
	}

	@ParameterizedTest
	@CsvSource({ "d0cf11e0a1b11ae1, an Excel workbook", "fd377a585a00, with xz", "425a68393141, with bzip2",
			"5d000080, with lzma", "28b52ffd, with zstd", "3c3f786d6c20, is XML" })
	void anotherFormatIsRefusedByItsName(String start, String cause) {
		assertThat(this.catalog.refusal(file("dump", HexFormat.of().parseHex(start)), LoadOptions.defaults()))
			.contains(cause);
	}

	@Test
	void theLimitsOfTheReaderHold() throws IOException {
		try (TestApplication application = this.catalog.application()
			.variant(List.of("datasets.load.limits.value-size=100B", "datasets.load.limits.number-length=20",
					"datasets.load.limits.nesting-depth=3", "datasets.load.limits.unpacked-size=200KB"))) {
			Catalog strict = new Catalog(application);
			assertThat(strict.refusalOfProducts("id,name\n1," + "x".repeat(101), PRODUCTS)).contains("line 2",
					"value-size");
			assertThat(strict.refusalOfProducts("id,name\n1,\"" + "x".repeat(300_000), PRODUCTS)).contains("line 2",
					"value-size");
			assertThat(strict.refusalOfProducts("id,weight\n1,0." + "1".repeat(30), PRODUCTS)).contains("line 2",
					"number-length");
			assertThat(strict.refusalOfProducts("id,extra\n1,[" + "1".repeat(30) + "]", PRODUCTS)).contains("line 2",
					"number-length");
			assertThat(strict.refusalOfProducts("id,extra\n1,[[[[]]]]", PRODUCTS)).contains("line 2", "nesting-depth");
			assertThat(strict.refusal(file("products.csv.gz", gzip("id\n1\n" + "\n".repeat(300_000))), with(PRODUCTS)))
				.contains("unpacked-size");
			strict.loadProducts("id,name,extra\n" + IntStream.rangeClosed(1, 900)
				.mapToObj((id) -> id + "," + "x".repeat(100) + ",[[[]]]\n")
				.collect(Collectors.joining()), PRODUCTS);
			assertThat(strict.rows("select count(*) from product")).containsExactly("900");
		}
	}

	/** The rows before it no longer fit into the spool's memory. */
	@Test
	void theLastRowOfALongFileDecidesItsColumn() {
		String rows = IntStream.rangeClosed(1, 5000)
			.mapToObj((id) -> id + ";" + "x".repeat(250) + ";1,250\n")
			.collect(Collectors.joining());
		this.catalog.application().load("id;name;unit price\n" + rows + "5001;last;0,5\n", with(PRODUCTS));
		assertThat(this.catalog.rows("select count(*), sum(unit_price) from product")).containsExactly("5001|6250.500");
	}

	private static String delimited(String delimiter) {
		return CLEAN.replaceAll(",(?!;)", delimiter);
	}

	private static Named<byte[]> utf8(String name, String text) {
		return Named.of(name, text.getBytes(StandardCharsets.UTF_8));
	}

	private static byte[] gzip(String text) throws IOException {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
			out.write(text.getBytes(StandardCharsets.UTF_8));
		}
		return bytes.toByteArray();
	}

}
