package io.github.jpadatasets.internal.shell.launch;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import javax.sql.DataSource;

import io.github.jpadatasets.internal.support.DatabaseNames;
import io.github.jpadatasets.internal.support.JdbcUrls;
import jakarta.persistence.EntityManagerFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.orm.jpa.EntityManagerFactoryInfo;

/**
 * Tells which databases live in this process's memory, and so hold nothing to lose. It
 * asks a connection, since an application can set its URL in many ways. A database that
 * cannot be asked counts as real.
 */
final class Databases {

	private final Map<DataSource, Boolean> answers = new IdentityHashMap<>();

	private @Nullable SQLException connectionFailure;

	synchronized boolean isInMemory(@Nullable DataSource dataSource) {
		return dataSource != null && this.answers.computeIfAbsent(dataSource, this::ask);
	}

	private boolean ask(DataSource dataSource) {
		try (Connection connection = dataSource.getConnection()) {
			// One target of a router says nothing of the others
			return JdbcUrls.isInMemory(connection.getMetaData().getURL()) && !isRouter(dataSource);
		}
		catch (SQLException ex) {
			this.connectionFailure = ex;
			return false;
		}
		catch (RuntimeException ex) {
			return false;
		}
	}

	private static boolean isRouter(DataSource dataSource) throws SQLException {
		return dataSource.isWrapperFor(AbstractRoutingDataSource.class);
	}

	/** Names the databases of the persistence units, as far as they answer. */
	static List<String> namesIn(ApplicationContext context) {
		return context.getBeanProvider(EntityManagerFactory.class)
			.stream()
			.flatMap((factory) -> Stream
				.ofNullable((factory instanceof EntityManagerFactoryInfo info) ? info.getDataSource() : null))
			.flatMap((dataSource) -> nameOf(dataSource).stream())
			.distinct()
			.toList();
	}

	private static Optional<String> nameOf(DataSource dataSource) {
		try (Connection connection = dataSource.getConnection()) {
			return Optional.of(DatabaseNames.of(connection));
		}
		catch (SQLException | RuntimeException ex) {
			return Optional.empty();
		}
	}

	synchronized @Nullable SQLException connectionFailure() {
		return this.connectionFailure;
	}

}
