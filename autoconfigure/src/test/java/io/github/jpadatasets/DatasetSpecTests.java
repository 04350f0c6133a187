package io.github.jpadatasets;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Tests for the settings of {@link DatasetSpec} that need no database.
 */
class DatasetSpecTests {

	private static final DatasetSpec CUSTOMER = DatasetSpec.ofLabel("shop.customer");

	@Test
	void readsNaturalKeysAndFollowingFromJson() {
		assertThat(DatasetSpec.fromJson("""
				[{"model": "shop.customer", "match_by": ["name", "city"], "follow": true,
				  "include": ["invoices"], "stop_at": ["shop.genre"]},
				 {"model": "shop.customer", "match_by": [], "follow": false, "include": null}]""")).containsExactly(
				CUSTOMER.matchBy("name", "city").follow().include("invoices").stopAt("shop.genre"), CUSTOMER);
	}

	@Test
	void refusesANaturalKeyThatIsNoArray() {
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> DatasetSpec.fromJson("[{\"model\": \"shop.customer\", \"match_by\": \"name\"}]"))
			.withMessageContaining("\"match_by\" must be an array of field names");
	}

	@Test
	void theLastNaturalKeyCounts() {
		assertThat(CUSTOMER.matchBy("name").matchByNaturalId()).isEqualTo(CUSTOMER.matchByNaturalId());
		assertThat(CUSTOMER.matchByNaturalId().matchBy("name").matchBy("email")).isEqualTo(CUSTOMER.matchBy("email"));
	}

	@Test
	void includingImpliesFollowingAndStoppingDoesNot() {
		assertThat(CUSTOMER.include("invoices").isFollow()).isTrue();
		assertThat(CUSTOMER.stopAt("shop.genre").isFollow()).isFalse();
	}

}
