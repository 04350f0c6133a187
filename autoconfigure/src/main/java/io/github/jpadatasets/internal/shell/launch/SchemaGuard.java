package io.github.jpadatasets.internal.shell.launch;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.orm.jpa.AbstractEntityManagerFactoryBean;
import org.springframework.orm.jpa.JpaVendorAdapter;

/**
 * Keeps Hibernate's schema tools from harming a real database. It sets JPA's database
 * action, which wins over {@code hibernate.hbm2ddl.auto} wherever that was set.
 */
final class SchemaGuard implements BeanPostProcessor {

	private static final String ACTION = "jakarta.persistence.schema-generation.database.action";

	private static final String LEGACY_ACTION = "javax.persistence.schema-generation.database.action";

	private static final String SCRIPTS_ACTION = "jakarta.persistence.schema-generation.scripts.action";

	private static final String DDL_AUTO = "hibernate.hbm2ddl.auto";

	private static final String NONE = "none";

	private final Databases databases;

	private final boolean migrate;

	SchemaGuard(Databases databases, boolean migrate) {
		this.databases = databases;
		this.migrate = migrate;
	}

	static void install(ConfigurableListableBeanFactory beanFactory, Databases databases, boolean migrate) {
		// Hibernate's default for a factory that the application builds without a factory
		// bean
		System.setProperty(ACTION, NONE);
		beanFactory.addBeanPostProcessor(new SchemaGuard(databases, migrate));
	}

	@Override
	public Object postProcessBeforeInitialization(Object bean, String beanName) {
		if (bean instanceof AbstractEntityManagerFactoryBean factory) {
			String action = requestedAction(factory);
			boolean allowed = this.databases.isInMemory(factory.getDataSource()) || isHarmless(action);
			factory.getJpaPropertyMap().put(ACTION, allowed ? action : NONE);
		}
		return bean;
	}

	/** Returns the action as JPA's property spells it, where "create" drops nothing. */
	private static String requestedAction(AbstractEntityManagerFactoryBean factory) {
		Map<String, Object> settings = new HashMap<>();
		JpaVendorAdapter adapter = factory.getJpaVendorAdapter();
		if (adapter != null) {
			settings.putAll(adapter.getJpaPropertyMap());
		}
		settings.putAll(factory.getJpaPropertyMap());
		Object action = settings.getOrDefault(ACTION, settings.get(LEGACY_ACTION));
		if (action != null) {
			return action.toString().strip();
		}
		boolean writesScripts = !settings.getOrDefault(SCRIPTS_ACTION, NONE).equals(NONE);
		String auto = writesScripts ? NONE : settings.getOrDefault(DDL_AUTO, NONE).toString().strip();
		return auto.equals("create") ? "drop-and-create" : auto;
	}

	private boolean isHarmless(String action) {
		return action.equals("validate")
				|| (this.migrate && Set.of("update", "create", "create-only").contains(action));
	}

}
