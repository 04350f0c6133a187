package io.github.jpadatasets.memory;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

import static io.github.jpadatasets.memory.Site.PAGES;
import static io.github.jpadatasets.memory.Site.dump;
import static io.github.jpadatasets.memory.Site.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * A merge whose connection ends without a word, as when its process is killed.
 */
class KilledMergeTests extends MemorySuite {

	/** It is killed before each of its writes in turn, and before its commit. */
	@Test
	void rowsAndMemoryStayInStep() {
		renumberPage();
		String next = dump(PAGES, page(2, "new"), page(13, "edited"));
		List<String> before = state();
		try (TestApplication mortal = TestApplication.on(application().database(), MappingSuite.entitiesIn(Site.class))
			.configuration(MortalConfiguration.class)
			.start()) {
			Mortal connections = mortal.context().getBean(Mortal.class);
			int kills = 0;
			connections.writesLeft.set(0);
			while (catchThrowable(() -> mortal.load(next, STAGING)) != null) {
				assertThat(connections.writesLeft).as("the cause of the failure").hasValueLessThan(0);
				assertThat(state()).isEqualTo(before);
				connections.writesLeft.set(++kills);
			}
			assertThat(kills).isGreaterThanOrEqualTo(6);
		}
		assertThat(query("select title from page order by id")).containsExactly("new", "ours", "edited");
		assertThat(merge(next).hasChanges()).isFalse();
	}

	static class MortalConfiguration {

		@Bean
		Mortal dataSource(Environment environment) {
			Mortal source = new Mortal();
			source.setUrl(environment.getProperty("spring.datasource.url"));
			source.setUsername(environment.getProperty("spring.datasource.username"));
			source.setPassword(environment.getProperty("spring.datasource.password"));
			return source;
		}

	}

	/**
	 * Closes the connection after so many writes to lasting tables, the commit counted.
	 */
	static class Mortal extends DriverManagerDataSource {

		private static final String WRITE = "(?is)\\s*(insert into|merge into|update|delete (w )?from) (?!jpads_).*";

		final AtomicInteger writesLeft = new AtomicInteger(Integer.MAX_VALUE);

		@Override
		public Connection getConnection() throws SQLException {
			Connection connection = super.getConnection();
			AtomicInteger written = new AtomicInteger();
			return (Connection) Proxy.newProxyInstance(getClass().getClassLoader(), new Class<?>[] { Connection.class },
					(proxy, method, arguments) -> {
						boolean writes = (method.getName().equals("prepareStatement")
								&& arguments[0].toString().matches(WRITE))
								|| (method.getName().equals("commit") && written.get() > 0);
						if (writes && written.incrementAndGet() > 0 && this.writesLeft.decrementAndGet() < 0) {
							connection.close();
						}
						try {
							return method.invoke(connection, arguments);
						}
						catch (InvocationTargetException ex) {
							throw ex.getCause();
						}
					});
		}

	}

}
