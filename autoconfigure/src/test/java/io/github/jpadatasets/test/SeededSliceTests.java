package io.github.jpadatasets.test;

import org.junit.jupiter.api.Test;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.TestPropertySource;

import static org.assertj.core.api.Assertions.assertThat;

@RadioSlice
@TestPropertySource(properties = "datasets.seed.locations=classpath:radio/genres.json")
class SeededSliceTests {

	@Test
	void aDataJpaTestHasTheReferenceData(@Autowired JdbcTemplate jdbc) {
		assertThat(jdbc.queryForList("select name from genre order by id", String.class)).containsExactly("Jazz",
				"Soul");
	}

}
