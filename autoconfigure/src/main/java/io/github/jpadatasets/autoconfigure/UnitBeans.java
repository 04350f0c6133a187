package io.github.jpadatasets.autoconfigure;

import java.time.Clock;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.internal.hibernate.HibernateUnit;
import io.github.jpadatasets.internal.hibernate.SupportedVersions;
import io.github.jpadatasets.internal.model.UnitIdentity;
import io.github.jpadatasets.internal.service.UnitPlans;
import io.github.jpadatasets.internal.service.UnitTransactions;
import io.github.jpadatasets.internal.signature.MigrationHistory;
import io.github.jpadatasets.internal.spec.DeclaredNaturalKeys;
import io.github.jpadatasets.internal.tables.DeclaredTables;
import jakarta.persistence.EntityManagerFactory;

import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.orm.jpa.EntityManagerFactoryInfo;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.ResourceTransactionManager;
import org.springframework.util.StringUtils;

/**
 * Finds the application's Hibernate factories, and the transaction manager of each.
 */
final class UnitBeans {

	private final ListableBeanFactory beans;

	private final DatasetsProperties properties;

	private final MigrationHistory history;

	UnitBeans(ListableBeanFactory beans, DatasetsProperties properties, MigrationHistory history) {
		this.beans = beans;
		this.properties = properties;
		this.history = history;
	}

	List<UnitTransactions> find() {
		SupportedVersions versions = SupportedVersions.found();
		versions.require();
		return versions.explaining(() -> find(versions));
	}

	private List<UnitTransactions> find(SupportedVersions versions) {
		Map<String, EntityManagerFactory> factories = factories(versions);
		List<String> unitNames = factories.values().stream().map(HibernateUnit::nameOf).toList();
		EntityManagerFactory primary = this.beans.getBeanProvider(EntityManagerFactory.class).getIfUnique();
		List<HibernateUnit> units = new ArrayList<>();
		factories.forEach((beanName, factory) -> {
			// Spring calls every unit "default" that the application does not name.
			String name = HibernateUnit.nameOf(factory);
			boolean telling = StringUtils.hasText(name) && Collections.frequency(unitNames, name) == 1
					&& !factories.containsKey(name);
			UnitIdentity identity = new UnitIdentity(telling ? name : beanName, beanName,
					primary != null && HibernateUnit.isSame(factory, primary));
			units.add(new HibernateUnit(identity, factory, this.properties.labels(), () -> units));
		});
		units.sort(Comparator.comparing((HibernateUnit unit) -> !unit.identity().primary())
			.thenComparing((unit) -> unit.identity().name()));
		DeclaredTables tables = new DeclaredTables(this.properties.tables());
		List<UnitTransactions> all = new ArrayList<>();
		units.forEach((unit) -> all
			.add(new UnitTransactions(new UnitPlans(unit, tables, () -> all), () -> managerOf(unit, units.size() == 1),
					this.properties.load().limits().toLimits(), this.history, this.properties.liftSessionTimeouts(),
					this.properties.datetimes(), new DeclaredNaturalKeys(this.properties.naturalKeys()),
					() -> this.beans.getBeanProvider(Clock.class).getIfUnique(Clock::systemDefaultZone),
					this.beans.getBean(MaskingProperties.class).always())));
		return List.copyOf(all);
	}

	/**
	 * Applications often offer a factory a second time as a {@code SessionFactory}. That
	 * bean is no further unit, and transactions know only the first.
	 */
	private Map<String, EntityManagerFactory> factories(SupportedVersions versions) {
		Map<String, EntityManagerFactory> factories = new LinkedHashMap<>();
		Map<String, EntityManagerFactory> all = BeanFactoryUtils.beansOfTypeIncludingAncestors(this.beans,
				EntityManagerFactory.class);
		all.entrySet()
			.stream()
			.filter((bean) -> HibernateUnit.isHibernate(bean.getValue()))
			.sorted(Comparator.comparing((bean) -> !(bean.getValue() instanceof EntityManagerFactoryInfo)))
			.forEachOrdered((bean) -> {
				if (factories.values().stream().noneMatch((known) -> HibernateUnit.isSame(known, bean.getValue()))) {
					factories.put(bean.getKey(), bean.getValue());
				}
			});
		if (factories.isEmpty()) {
			throw versions.otherProvider(
					all.values().stream().map(UnitBeans::providerOf).distinct().collect(Collectors.joining(" and ")));
		}
		return factories;
	}

	private PlatformTransactionManager managerOf(HibernateUnit unit, boolean onlyUnit) {
		EntityManagerFactory factory = unit.entityManagerFactory();
		ObjectProvider<PlatformTransactionManager> injectable = this.beans
			.getBeanProvider(PlatformTransactionManager.class);
		// The provider leaves out beans that are no default candidates.
		List<PlatformTransactionManager> managers = Stream
			.concat(injectable.orderedStream(),
					BeanFactoryUtils.beansOfTypeIncludingAncestors(this.beans, PlatformTransactionManager.class)
						.values()
						.stream())
			.toList();
		return managers.stream()
			.filter((manager) -> manager instanceof ResourceTransactionManager own
					&& factory.equals(own.getResourceFactory()))
			.findFirst()
			.or(() -> Optional.ofNullable(injectable.getIfUnique())
				.filter((manager) -> !(manager instanceof ResourceTransactionManager) && (onlyUnit || unit.isJta())))
			.orElseGet(() -> new JpaTransactionManager(factory));
	}

	private static String providerOf(EntityManagerFactory factory) {
		return ((factory instanceof EntityManagerFactoryInfo info) ? info.getNativeEntityManagerFactory() : factory)
			.getClass()
			.getName();
	}

}
