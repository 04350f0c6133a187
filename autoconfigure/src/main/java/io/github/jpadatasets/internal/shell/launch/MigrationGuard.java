package io.github.jpadatasets.internal.shell.launch;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import javax.sql.DataSource;

import io.github.jpadatasets.internal.support.JdbcUrls;

import org.springframework.beans.BeanWrapper;
import org.springframework.beans.ConfigurablePropertyAccessor;
import org.springframework.beans.PropertyAccessorFactory;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;

/**
 * Keeps Flyway, Liquibase and SQL init from running on a real database. Their beans stay,
 * for whatever depends on them; only their init methods are skipped.
 * <p>
 * For example, {@code dumpdata} of a new release against production leaves its pending
 * migrations pending, while on {@code jdbc:h2:mem:} they run.
 */
final class MigrationGuard implements MergedBeanDefinitionPostProcessor {

	/** Flyway's initializer is in one package in Spring Boot 4, and in another in 3. */
	private static final Set<String> INITIALIZERS = Set.of(
			"org.springframework.boot.flyway.autoconfigure.FlywayMigrationInitializer",
			"org.springframework.boot.autoconfigure.flyway.FlywayMigrationInitializer", "org.flywaydb.core.Flyway",
			"liquibase.integration.spring.SpringLiquibase", "liquibase.integration.spring.MultiTenantSpringLiquibase",
			"org.springframework.boot.sql.init.AbstractScriptDatabaseInitializer",
			"org.springframework.jdbc.datasource.init.DataSourceInitializer");

	private static final List<String> OWN_URLS = List.of("spring.flyway.url", "spring.liquibase.url");

	private final ApplicationContext context;

	private final Databases databases;

	private final Map<String, RootBeanDefinition> initializers = new ConcurrentHashMap<>();

	MigrationGuard(ApplicationContext context, Databases databases) {
		this.context = context;
		this.databases = databases;
	}

	@Override
	public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String name) {
		if (isInitializer(type)) {
			this.initializers.put(name, definition);
		}
	}

	@Override
	public Object postProcessBeforeInitialization(Object bean, String name) {
		RootBeanDefinition definition = this.initializers.get(name);
		if (definition != null && !isHarmless(bean)) {
			// The container leaves an init method alone that is said to be someone else's
			// job
			definition.registerExternallyManagedInitMethod("afterPropertiesSet");
			Stream.ofNullable(definition.getInitMethodNames())
				.flatMap(Stream::of)
				.forEach(definition::registerExternallyManagedInitMethod);
		}
		return bean;
	}

	static boolean isInitializer(Class<?> type) {
		return TypeNames.extendsAny(type, INITIALIZERS);
	}

	private boolean isHarmless(Object initializer) {
		return OWN_URLS.stream()
			.map(this.context.getEnvironment()::getProperty)
			.allMatch((url) -> url == null || JdbcUrls.isInMemory(url))
				&& targetOf(initializer).map(this.databases::isInMemory).orElseGet(this::isAllInMemory);
	}

	/**
	 * Finds the one database that an initializer changes, without the classes of Flyway
	 * and Liquibase. An application's own strategy or subclass may change any, and so may
	 * one for several tenants.
	 */
	private static Optional<DataSource> targetOf(Object initializer) {
		if (!initializer.getClass().getName().matches("(org\\.springframework|org\\.flywaydb|liquibase)\\..*")) {
			return Optional.empty();
		}
		ConfigurablePropertyAccessor fields = PropertyAccessorFactory.forDirectFieldAccess(initializer);
		if (fields.isReadableProperty("flyway")) {
			return (fields.isReadableProperty("migrationStrategy")
					&& fields.getPropertyValue("migrationStrategy") == null)
							? Optional.ofNullable(fields.getPropertyValue("flyway")).flatMap(MigrationGuard::targetOf)
							: Optional.empty();
		}
		if (fields.isReadableProperty("dataSources")) {
			return Optional.empty();
		}
		BeanWrapper properties = PropertyAccessorFactory.forBeanPropertyAccess(initializer);
		Object target = properties.isReadableProperty("configuration.dataSource")
				? properties.getPropertyValue("configuration.dataSource")
				: fields.isReadableProperty("dataSource") ? fields.getPropertyValue("dataSource") : null;
		return (target instanceof DataSource dataSource) ? Optional.of(dataSource) : Optional.empty();
	}

	private boolean isAllInMemory() {
		Collection<DataSource> dataSources = this.context.getBeansOfType(DataSource.class).values();
		return !dataSources.isEmpty() && dataSources.stream().allMatch(this.databases::isInMemory);
	}

}
