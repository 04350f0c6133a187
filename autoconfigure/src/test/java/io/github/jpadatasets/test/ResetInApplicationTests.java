package io.github.jpadatasets.test;

import java.util.List;

import io.github.jpadatasets.testsupport.radio.Radio;
import org.junit.jupiter.api.RepeatedTest;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.context.jdbc.Sql;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Tests that commit, and do not see each other's rows.
 */
@SpringBootTest(classes = Radio.class,
		properties = { Radio.CONFIGURATION, "datasets.seed.locations=classpath:radio/genres.json",
				"spring.application.name=reset" })
@LoadDatasets(reset = true)
class ResetInApplicationTests {

	@Autowired
	JdbcTemplate jdbc;

	@RepeatedTest(2)
	@Sql(statements = "insert into genre (id, name, version, updated_at) values (9, 'Pop', 0, current_timestamp)")
	void eachStartsFromTheSeedsAndItsScripts() {
		assertThat(names()).containsExactly("Jazz", "Soul", "Pop");
		assertThat(this.jdbc.queryForList("select id from song")).isEmpty();
		this.jdbc.update("update genre set name = lower(name)");
	}

	@RepeatedTest(2)
	@LoadDatasets("classpath:radio/songs.json")
	void theFilesLoadAfterwards() {
		assertThat(names()).containsExactly("Jazz", "Soul");
		assertThat(this.jdbc.queryForList("select title from song", String.class)).containsExactly("So What");
		this.jdbc.update("delete from song");
	}

	private List<String> names() {
		return this.jdbc.queryForList("select name from genre order by id", String.class);
	}

}
