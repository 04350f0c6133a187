package io.github.jpadatasets.test;

import java.util.List;

import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.testsupport.radio.Radio;
import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.transaction.AfterTransaction;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The annotation in a {@code @SpringBootTest}, on top of seeded rows.
 */
@SpringBootTest(classes = Radio.class,
		properties = { Radio.CONFIGURATION, "datasets.seed.locations=classpath:radio/genres.json" })
@LoadDatasets("classpath:radio/songs.json")
class LoadDatasetsInApplicationTests {

	@Autowired
	JdbcTemplate jdbc;

	@Autowired
	DatasetService service;

	@Test
	void withoutATransactionTheRowsAreCommitted() {
		assertThat(TransactionSynchronizationManager.isActualTransactionActive()).isFalse();
		assertThat(titles()).containsExactly("So What");
		DatasetAssertions.assertThat(this.service).matches("radio/genres.json").matches("radio/songs.json");
	}

	@Test
	@Transactional
	@LoadDatasets("classpath:radio/retitled.json")
	void withOneTheyAreNot() {
		assertThat(titles()).containsExactly("Blue in Green");
	}

	@AfterTransaction
	void theChangeIsGone() {
		assertThat(titles()).doesNotContain("Blue in Green");
	}

	private List<String> titles() {
		return this.jdbc.queryForList("select title from song", String.class);
	}

}
