package io.github.jpadatasets.sample;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.sample.pages.Page;
import io.github.jpadatasets.test.DatasetAssertions;
import io.github.jpadatasets.test.Fixtures;
import io.github.jpadatasets.test.LoadDatasets;
import jakarta.persistence.EntityManager;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;

/**
 * The example of {@code docs/reference/testing.md}.
 */
@DataJpaTest(showSql = false)
@LoadDatasets(value = "classpath:fixtures/pages.yaml", reset = true)
class PageFixtureTests {

	@Autowired
	EntityManager entityManager;

	@Autowired
	Fixtures fixtures;

	@Autowired
	DatasetService service;

	@Test
	void removesAPage() {
		this.entityManager.remove(this.fixtures.get(Page.class, "old"));

		DatasetAssertions.assertThat(this.service).matches("classpath:fixtures/pages-pruned.yaml");
	}

}
