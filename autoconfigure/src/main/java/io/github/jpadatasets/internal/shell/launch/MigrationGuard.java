package io.github.jpadatasets.internal.shell.launch;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import javax.sql.DataSource;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;

/**
 * Keeps Flyway, Liquibase and SQL init from running on a real database. Their beans stay,
 * for whatever depends on them; only their init methods are skipped.
 */
final class MigrationGuard implements MergedBeanDefinitionPostProcessor {

	private static final Set<String> INITIALIZERS = Set.of(
			"org.springframework.boot.flyway.autoconfigure.FlywayMigrationInitializer", "org.flywaydb.core.Flyway",
			"liquibase.integration.spring.SpringLiquibase", "liquibase.integration.spring.MultiTenantSpringLiquibase",
			"org.springframework.boot.sql.init.AbstractScriptDatabaseInitializer",
			"org.springframework.jdbc.datasource.init.DataSourceInitializer");

	private static final List<String> OWN_URLS = List.of("spring.flyway.url", "spring.liquibase.url");

	private final ApplicationContext context;

	private final Databases databases;

	MigrationGuard(ApplicationContext context, Databases databases) {
		this.context = context;
		this.databases = databases;
	}

	@Override
	public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String name) {
		if (isInitializer(type) && !isAllInMemory()) {
			// The container leaves an init method alone that is said to be someone else's
			// job
			definition.registerExternallyManagedInitMethod("afterPropertiesSet");
			Stream.ofNullable(definition.getInitMethodNames())
				.flatMap(Stream::of)
				.forEach(definition::registerExternallyManagedInitMethod);
		}
	}

	private static boolean isInitializer(@Nullable Class<?> type) {
		return type != null && (INITIALIZERS.contains(type.getName()) || isInitializer(type.getSuperclass()));
	}

	private boolean isAllInMemory() {
		Collection<DataSource> dataSources = this.context.getBeansOfType(DataSource.class).values();
		return !dataSources.isEmpty() && dataSources.stream().allMatch(this.databases::isInMemory)
				&& OWN_URLS.stream()
					.map(this.context.getEnvironment()::getProperty)
					.allMatch((url) -> url == null || Databases.isInMemory(url));
	}

}
