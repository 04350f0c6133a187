package io.github.jpadatasets.mapping;

import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A hierarchy is staged in one table, which must not exceed a limit that each of its own
 * tables keeps.
 */
class WideRowTests extends MappingSuite {

	@Test
	void longKeysAndManyLongColumnsLoad() {
		// The keys differ only beyond the part that an index or a sort looks at by
		// default.
		String stem = "🏔".repeat(380);
		String text = "'" + "é".repeat(9000) + "'";
		String fields = "'preface': " + text + ", 'epilogue': " + text;
		String dump = Dumps.of(Dumps.deleting("sequel"), Dumps.object("sequel", "'" + stem + "a'", fields),
				Dumps.object("sequel", "'" + stem + "B'", fields));

		assertThat(load(dump).total().inserted()).isEqualTo(2);

		assertThat(load(dump).hasChanges()).isFalse();
		assertThat(Dumps.objects(dump(EVERYTHING))).extracting((object) -> object.get("pk"))
			.containsExactly(stem + "B", stem + "a");
		assertThat(load(Dumps.without("sequel")).total().deleted()).isEqualTo(2);
	}

	@Entity(name = "Saga")
	@Inheritance(strategy = InheritanceType.JOINED)
	static class Saga {

		@Id
		@Column(length = 768)
		String title;

		@Column(length = 10_000)
		String preface;

	}

	@Entity(name = "Sequel")
	static class Sequel extends Saga {

		@Column(length = 10_000)
		String epilogue;

	}

}
