package io.github.jpadatasets.mapping;

import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadReport;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.OrderColumn;
import org.hibernate.annotations.ListIndexBase;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class ValueCollectionTests extends RoundTripSuite {

	@Override
	boolean needsExactCollation() {
		return true;
	}

	@Override
	void fill(Rows rows) {
		rows.add(new Recipe(), "full", (row) -> {
			row.tags.addAll(List.of("b", "a", "B", ""));
			row.votes.addAll(List.of(10, 9, 10, 10));
			row.steps.addAll(List.of("stir", "boil", "stir"));
			row.gaps.addAll(Arrays.asList(null, "second", null, "fourth"));
			row.titles.putAll(Map.of("en", "Soup", "de", "Suppe"));
			row.sold.putAll(Map.of(LocalDate.of(2024, 1, 2), 5, LocalDate.of(2023, 1, 2), 6));
			row.amounts.addAll(List.of(new Amount("g", 5), new Amount("g", 5), new Amount(null, 1)));
			row.byDay.put(DayOfWeek.MONDAY, new Amount("l", null));
			row.prices.put(new Amount("kg", 1), new BigDecimal("1.50"));
		});
		rows.add(new Recipe(), "small", (row) -> {
			row.votes.addAll(List.of(1, 1, 2));
			row.amounts.add(new Amount(null, 1));
		});
		rows.add(new Recipe(), "empty");
	}

	@Override
	void drift(Rows rows) {
		Recipe full = rows.get(Recipe.class, "full");
		full.tags.remove("B");
		full.tags.add("c");
		Collections.swap(full.steps, 0, 1);
		full.gaps.set(0, "first");
		full.titles.put("de", "Brühe");
		full.sold.clear();
		full.amounts.add(new Amount(null, 1));
		full.byDay.put(DayOfWeek.MONDAY, new Amount("l", 1));
		full.prices.put(new Amount("kg", 2), BigDecimal.TEN);
		// The same values and the same size: only the multiplicities differ.
		rows.get(Recipe.class, "small").votes = new ArrayList<>(List.of(1, 2, 2));
		rows.remove(Recipe.class, "empty");
		rows.add(new Recipe(), "new").steps.add("wait");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void collectionIsAnArrayInListOrderElseSorted() {
		assertDumped("full", "'tags': ['', 'B', 'a', 'b'], 'votes': [9, 10, 10, 10],"
				+ " 'steps': ['stir', 'boil', 'stir'], 'gaps': [null, 'second', null, 'fourth']");
		assertDumped("empty", "'tags': [], 'steps': [], 'titles': {}");
	}

	@Test
	void mapIsAnObjectOrPairs() {
		assertDumped("full",
				"'titles': {'de': 'Suppe', 'en': 'Soup'}, 'prices': [[{'unit': 'kg', 'quantity': 1}, '1.50']]");
	}

	@Test
	void collectionThatAnObjectLeavesOutStays() {
		loadSource();
		load(Dumps.of(Dumps.spec("recipe"), Dumps.object("recipe", key("full"), "'name': 'full'")));
		assertTablesEqualSource();
	}

	@Test
	void changeOfACollectionAloneCountsAsAnUpdate() {
		loadSource();
		LoadReport report = load(
				Dumps.of(Dumps.spec("recipe"), Dumps.object("recipe", key("small"), "'votes': [1, 2]")));
		assertThat(report.counts("mapping.recipe").updated()).isOne();
		assertThat(query("select votes from recipe_votes where recipe_id = " + key("small")))
			.containsExactlyInAnyOrder("1", "2");
	}

	@Embeddable
	record Amount(String unit, Integer quantity) {
	}

	@Entity(name = "Recipe")
	static class Recipe extends Named {

		@ElementCollection
		Set<String> tags = new HashSet<>();

		@ElementCollection
		List<Integer> votes = new ArrayList<>();

		@ElementCollection
		@OrderColumn
		@ListIndexBase(1)
		List<String> steps = new ArrayList<>();

		@ElementCollection
		@OrderColumn
		List<String> gaps = new ArrayList<>();

		@ElementCollection
		Map<String, String> titles = new HashMap<>();

		@ElementCollection
		Map<LocalDate, Integer> sold = new HashMap<>();

		@ElementCollection
		List<Amount> amounts = new ArrayList<>();

		@ElementCollection
		Map<DayOfWeek, Amount> byDay = new HashMap<>();

		@ElementCollection
		Map<Amount, BigDecimal> prices = new HashMap<>();

	}

}
