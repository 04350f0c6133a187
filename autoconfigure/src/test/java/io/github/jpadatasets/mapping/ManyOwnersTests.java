package io.github.jpadatasets.mapping;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * So many rows that collections are read by a cursor, and missing rows are searched
 * ahead.
 */
class ManyOwnersTests extends MappingSuite {

	private static final int OWNERS = 7000;

	@BeforeEach
	void storeOwners() {
		load(Dumps.of(Dumps.spec("shelf"), IntStream.range(0, OWNERS)
			.mapToObj((i) -> Dumps.object("shelf", "'" + key(i) + "'", "'height': " + i + ", 'sizes': " + sizes(i)))
			.toArray(String[]::new)));
	}

	@Test
	void eachOwnerHasItsOwnElements() {
		assertOwnElements(dump(DatasetSpec.of(Shelf.class).filter("height__gte", 10)), OWNERS - 10);
	}

	@ParameterizedTest
	@ValueSource(strings = { "insert into shelf (id, height) values ('s3000+', 0)",
			"insert into shelf (id, height) values ('s0+', 0)" })
	void anOwnerThatArrivesMeanwhileTakesNobodysElements(String insert) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		DumpOptions options = DumpOptions.defaults().progressListener((step, rows, fraction) -> {
			if (rows == 1000) {
				application().database().jdbc().execute(insert);
			}
		});
		application().inTransaction(
				(entityManager) -> application().service().dump(List.of(DatasetSpec.of(Shelf.class)), out, options));
		assertThat(query("select count(*) from shelf")).containsExactly(String.valueOf(OWNERS + 1));
		assertOwnElements(out.toString(StandardCharsets.UTF_8), OWNERS);
	}

	@Test
	void aLargeDumpDeletesOnlyTheMissingRowsInItsScope() {
		String dump = dump(DatasetSpec.of(Shelf.class).filter("height__gte", 10).deleteMissing());
		application().jdbc().execute("insert into shelf (id, height) values ('inside', 10), ('outside', 9)");
		assertThat(load(dump).total().deleted()).isOne();
		assertThat(query("select id from shelf where id like '%side'")).containsExactly("outside");
		assertThat(query("select count(*) from shelf")).containsExactly(String.valueOf(OWNERS + 1));
	}

	private static void assertOwnElements(String dump, int owners) {
		assertThat(Dumps.objects(dump)).hasSize(owners)
			.allSatisfy((object) -> assertThat(Dumps.fields(object).get("sizes"))
				.isEqualTo(sizes(((Long) Dumps.fields(object).get("height")).intValue())));
	}

	private static String key(int number) {
		return "s" + number;
	}

	private static List<Long> sizes(int number) {
		return LongStream.range(number, number + number % 3).boxed().toList();
	}

	@Entity(name = "Shelf")
	static class Shelf {

		@Id
		String id;

		int height;

		@ElementCollection
		List<Long> sizes;

	}

}
