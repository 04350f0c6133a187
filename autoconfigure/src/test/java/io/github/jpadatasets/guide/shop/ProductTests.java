package io.github.jpadatasets.guide.shop;

import java.math.BigDecimal;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.test.DatasetAssertions;
import io.github.jpadatasets.test.Fixtures;
import io.github.jpadatasets.test.LoadDatasets;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;

@DataJpaTest(showSql = false)
@LoadDatasets("classpath:fixtures/tea.yaml")
class ProductTests {

	@Autowired
	Fixtures fixtures;

	@Autowired
	DatasetService datasets;

	@Test
	void raisesThePriceOfOneProduct() {
		this.fixtures.get(Product.class, "green").raisePrice(new BigDecimal("0.30"));

		DatasetAssertions.assertThat(this.datasets).matches("classpath:fixtures/tea-raised.yaml");
	}

}
