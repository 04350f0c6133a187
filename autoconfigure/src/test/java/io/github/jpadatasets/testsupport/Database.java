package io.github.jpadatasets.testsupport;

import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

/**
 * How to reach one test database.
 */
public record Database(Engine engine, String url, String user, String password) {

	/** Plain SQL on connections of its own, outside any application. */
	public JdbcTemplate jdbc() {
		return new JdbcTemplate(new DriverManagerDataSource(this.url, this.user, this.password));
	}

}
