package io.github.jpadatasets.sheets;

import java.nio.charset.StandardCharsets;
import java.util.NoSuchElementException;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.testsupport.Engine;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;

import org.springframework.core.NestedExceptionUtils;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * However a sheet or a file of JSON Lines is damaged, it loads without losing a row that
 * the damage did not touch, or is refused and changes nothing.
 */
class DamagedSheetTests {

	private static final String SHEET = """
			ID;SKU;Name;Unit Price;Launched;Active;Size Width;category.name;labels
			1;A;"Saw; ""big""\";1.234,50;14.03.2024;yes;3;Tools;
			2;B;"Two
			lines";0,5;01.02.2024;no;;Garden;"[""x""]"
			3;C;Axe;;;;4;;
			4;D;Rake;7;2024-01-02;no;5;Garden;[]
			""";

	private static final String LINES = """
			{"model": "catalog.product", "fields": {"sku": "A", "category": ["Tools"], "weight": NaN}}
			{"model": "catalog.product", "pk": 20, "fields": {"id": 20, "category_id": 2, "sizes": "[\\"1\\"]"}}
			{"model": "catalog.product", "pk": 30, "fields": {"also": [["Garden"]], "priority": 1}}
			{"model": "catalog.product", "pk": 40, "fields": {"sku": "D"}}
			""";

	@Example
	void theUndamagedFilesLoad() {
		assertThat(load("catalog.product.csv", SHEET)).isEqualTo(4);
		assertThat(load("products.jsonl", LINES)).isEqualTo(4);
	}

	@Property(tries = 200, seed = "20240314", shrinking = ShrinkingMode.OFF)
	void aSheet(@ForAll("sheets") String damaged) {
		assertThat(load("catalog.product.csv", damaged)).isIn(0L, 4L);
	}

	@Property(tries = 100, seed = "20240315", shrinking = ShrinkingMode.OFF)
	void jsonLines(@ForAll("lines") String damaged) {
		assertThat(load("products.jsonl", damaged)).isIn(0L, 4L);
	}

	@Provide
	Arbitrary<String> sheets() {
		return damage(SHEET);
	}

	@Provide
	Arbitrary<String> lines() {
		return damage(LINES);
	}

	/** Gives files as text with one character a byte. */
	private static Arbitrary<String> damage(String whole) {
		Arbitrary<String> inserted = Arbitraries.oneOf(
				Arbitraries.of("", "\"", ";", ",", "\n", "\r", ".", "[", "]", "null", "0", "9".repeat(30), "e999"),
				Arbitraries.strings().withCharRange('\0', '\u00ff').ofMaxLength(2));
		return Combinators
			.combine(Arbitraries.of(IntStream.range(0, whole.length() - 3).boxed().toList()), Arbitraries.of(0, 1, 3),
					inserted)
			.as((start, length, text) -> whole.substring(0, start) + text + whole.substring(start + length))
			.withoutEdgeCases();
	}

	private static long load(String name, String bytes) {
		Catalog catalog = Catalog.on(Engine.H2);
		try {
			catalog.load(Catalog.file(name, bytes.getBytes(StandardCharsets.ISO_8859_1)),
					LoadOptions.defaults().moveGenerators(false));
		}
		catch (DatasetException ex) {
			assertThat(catalog.rows("select id from product")).isEmpty();
			assertThat(ex.getMessage()).startsWith(name).doesNotContainIgnoringCase("jpads_", "Exception");
			assertThat(NestedExceptionUtils.getMostSpecificCause(ex)).isNotInstanceOfAny(NullPointerException.class,
					ClassCastException.class, IndexOutOfBoundsException.class, NoSuchElementException.class,
					IllegalArgumentException.class);
		}
		return catalog.rows("select id from product").size();
	}

}
