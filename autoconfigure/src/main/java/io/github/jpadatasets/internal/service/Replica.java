package io.github.jpadatasets.internal.service;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.function.Function;

import javax.sql.DataSource;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.model.PersistenceUnit;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanNotOfRequiredTypeException;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;

/**
 * The data source that dumps read in place of the persistence unit's own.
 *
 * @param name the name of its bean
 * @param beans where to find it, on first use
 */
public record Replica(String name, BeanFactory beans) {

	/** Runs work in a transaction that only reads. */
	<T> T withConnection(PersistenceUnit unit, Function<Connection, T> work) {
		if (unit.dataSource().isEmpty()) {
			throw refusal(
					"Hibernate chooses this application's connections, as for a schema per tenant, and would not choose that one.",
					null);
		}
		try (Connection connection = dataSource().getConnection()) {
			boolean autoCommit = connection.getAutoCommit();
			boolean readOnly = connection.isReadOnly();
			connection.setReadOnly(true);
			connection.setAutoCommit(false);
			Restore restore = () -> {
				connection.rollback();
				connection.setAutoCommit(autoCommit);
				connection.setReadOnly(readOnly);
			};
			try (restore) {
				return work.apply(connection);
			}
		}
		catch (SQLException ex) {
			throw new SqlFailure("the connection of " + this.name, ex);
		}
	}

	private DataSource dataSource() {
		try {
			return this.beans.getBean(this.name, DataSource.class);
		}
		catch (NoSuchBeanDefinitionException | BeanNotOfRequiredTypeException ex) {
			throw refusal("the application has no DataSource bean of that name.", ex);
		}
	}

	private DatasetException refusal(String reason, @Nullable Exception cause) {
		return new DatasetException(Reason.BAD_CONFIGURATION, "datasets.dump.data-source names " + Json.show(this.name)
				+ ", but " + reason + " Correct or remove the property.", cause);
	}

	@FunctionalInterface
	private interface Restore extends AutoCloseable {

		@Override
		void close() throws SQLException;

	}

}
