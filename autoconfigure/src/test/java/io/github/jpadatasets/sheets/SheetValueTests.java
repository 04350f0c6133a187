package io.github.jpadatasets.sheets;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.testsupport.Engine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static io.github.jpadatasets.sheets.Catalog.PRODUCTS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatException;

/**
 * How the cells of a column are read. In the tables, {@code ~} separates them, and the
 * option is a locale or, with a {@code y} in it, a pattern for dates.
 */
class SheetValueTests {

	private final Catalog catalog = Catalog.on(Engine.H2);

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			unit_price | 1.234,50                         |             | 1234.500
			unit_price | 1,234.50~ 12 ~+.5~-3.            |             | 1234.500~12.000~0.500~-3.000
			unit_price | 1,234~0,5                        |             | 1.234~0.500
			unit_price | 1,234~0.5                        |             | 1234.000~0.500
			unit_price | 1.234~1.234.567                  |             | 1234.000~1234567.000
			unit_price | 0.125~1234.567                   |             | 0.125~1234.567
			unit_price | 1 234,5~1\u00a0000~\u22122       |             | 1234.500~1000.000~-2.000
			unit_price | 1'234.5~12,34,567.5              |             | 1234.500~1234567.500
			unit_price | 1,234                            | de          | 1.234
			unit_price | 1,234                            | en          | 1234.000
			unit_price | 1.234                            | de-CH       | 1.234
			unit_price | 12.50                            | de          | 12.500
			stock      | 1,000,000~007~12.0~              |             | 1000000~7~12~null
			weight     | 1,5E-3~NaN                       |             | 0.0015~NaN
			launched   | 14.03.2024~3.4.2024              |             | 2024-03-14~2024-04-03
			launched   | 03/04/2024~3/14/2024~2024-05-06  |             | 2024-03-04~2024-03-14~2024-05-06
			launched   | 05/05/2024~2024/3/4              |             | 2024-05-05~2024-03-04
			launched   | 4-Mar-2024~March 5, 2024         |             | 2024-03-04~2024-03-05
			launched   | 14.03.2024 00:00                 |             | 2024-03-14
			launched   | 03/04/2024                       | en-US       | 2024-03-04
			launched   | 03/04/2024                       | en-GB       | 2024-04-03
			launched   | 4. März 2024                     | de          | 2024-03-04
			launched   | 03/04/2024~3/5/2024~2024-01-02   | dd/MM/yyyy  | 2024-04-03~2024-05-03~2024-01-02
			launched   | 03/04/24                         | M/d/yy      | 2024-03-04
			launched   | 3/2/85~3/2/49~3/2/50             | d/M/yy      | 1985-02-03~2049-02-03~1950-02-03
			launched   | 20240304                         | yyyyMMdd    | 2024-03-04
			checked_at | 14.03.2024 9:05~15.03.2024       |             | 2024-03-14 09:05:00~2024-03-15 00:00:00
			checked_at | 3/14/2024 12:05:09 AM            |             | 2024-03-14 00:05:09
			checked_at | 3/4/2024 1:05 pm                 | d/M/yyyy    | 2024-04-03 13:05:00
			checked_at | 13.05 3/4/24                     | H.mm d/M/yy | 2024-04-03 13:05:00
			sold_at    | 14.03.2024 9:05 +01:00           |             | 2024-03-14 08:05:00+00
			opens      | 9:05~9:05 PM                     |             | 09:05:00~21:05:00
			active     | yes~No~ TRUE ~0~WAHR~            |             | TRUE~FALSE~TRUE~FALSE~TRUE~null
			fragile    | yes~n~Y~false                    |             | Y~N~Y~N
			warranty   | 1:00:00~PT1S                     |             | 3600000000000~1000000000
			delivery   | monday ~FRIDAY                   |             | MONDAY~FRIDAY
			priority   | High~0                           |             | 1~0
			sizes      | [1, 2]~                          |             | [1, 2]~null
			extra      | {"a": 1}                         |             | {"a":1}
			""")
	void aColumnWithOneReadingLoads(String field, String cells, String option, String stored) {
		this.catalog.loadProducts(sheet(field, cells), options(option));
		assertThat(this.catalog.rows("select " + field + " from product order by id"))
			.containsExactly(stored.split("~"));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					unit_price | 12~1,234              |            | 3 | may be 1234 or 1.234, and no other cell of the column tells
					unit_price | 1.234                 |            | 2 | CsvOptions.locale
					stock      | 1,000                 |            | 2 | CsvOptions.locale
					unit_price | 1,5~2.5               | de         | 3 | is spelled in another way than "1,5" on line 2
					unit_price | 1.234~2.5             | de         | 2 | "2.5" on line 3 contradicts CsvOptions.locale
					unit_price | 1,23,4                |            | 2 | is not a number
					unit_price | 5 €                   |            | 2 | is not a number
					unit_price | 0,0005                |            | 2 | would be rounded
					stock      | 4.00638E+12           |            | 2 | may have dropped digits
					launched   | 03/04/2024            |            | 2 | may be 2024-03-04 or 2024-04-03
					launched   | 03.04.2024            |            | 2 | CsvOptions.dateFormat
					launched   | 03/04/2024            | en         | 2 | CsvOptions.locale
					launched   | 14/03/2024~03/14/2024 |            | 3 | is spelled in another way
					launched   | 03/04/2024~03/14/2024 | en-GB      | 2 | contradicts
					launched   | 03/04/2024~03/14/2024 | dd/MM/yyyy | 3 | is no date of the pattern "dd/MM/yyyy"
					launched   | 03/04/24              | d/M/y      | 2 | is no date of the pattern
					launched   | 14.03.24              | de         | 2 | a year of four digits
					launched   | 31.02.2024            |            | 2 | is no date
					launched   | 45365                 |            | 2 | CsvOptions.dateFormat
					launched   | 14.03.2024 10:00      |            | 2 | is not a date
					checked_at | 14.03.2024 13:00 PM   |            | 2 | is no date
					sold_at    | 14.03.2024 10:00      |            | 2 | has no offset
					active     | yes~maybe             |            | 3 | is not true or false
					fragile    | x                     |            | 2 | is not yes or no
					extra      | {a: 1}                |            | 2 | is not JSON
					""")
	void nothingIsGuessed(String field, String cells, String option, int line, String cause) {
		assertThat(this.catalog.refusalOfProducts(sheet(field, cells), options(option)))
			.startsWith("products.csv, line " + line + ": ")
			.contains("field " + field, cause);
	}

	@Test
	void eachColumnIsDecidedByItself() {
		assertThat(this.catalog.refusalOfProducts("id;weight;unit price;launched\n1;0,5;1,234;3/4/2024\n", PRODUCTS))
			.contains("2 problems", "field unit_price", "field launched");
	}

	@ParameterizedTest
	@CsvSource({ "dd/mm/yyyy", "DD/MM/YYYY", "%d/%m/%Y", "dd/MM", "d/M/yyyy hh:mm", "{" })
	void aPatternThatWouldMisreadIsRefused(String pattern) {
		assertThat(this.catalog.refusalOfProducts(sheet("launched", "03/04/2024"), PRODUCTS.dateFormat(pattern)))
			.contains("CsvOptions.dateFormat cannot read a date", "dd/MM/yyyy");
	}

	@Test
	void anUnknownLocaleIsRefused() {
		assertThatException().isThrownBy(() -> PRODUCTS.locale(Locale.forLanguageTag("german")))
			.withMessageContaining("is unknown");
	}

	private static CsvOptions options(String option) {
		return (option == null) ? PRODUCTS
				: option.contains("y") ? PRODUCTS.dateFormat(option) : PRODUCTS.locale(Locale.forLanguageTag(option));
	}

	private static String sheet(String field, String column) {
		List<String> cells = List.of(column.split("~", -1));
		return IntStream.range(0, cells.size())
			.mapToObj((i) -> (i + 1) + "\t" + cells.get(i) + "\n")
			.collect(Collectors.joining("", "id\t" + field + "\n", ""));
	}

}
