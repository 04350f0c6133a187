package io.github.jpadatasets.test;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.fixture.EntityFinder;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.PersistenceUnit;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.service.UnitTransactions;
import io.github.jpadatasets.internal.service.Units;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

import org.springframework.core.convert.support.DefaultConversionService;

/**
 * The names that the last load of a test's files gave. Tests that run side by side each
 * see their own, and another thread sees the latest.
 */
final class LoadedFixtures implements Fixtures {

	private final Units units;

	private final EntityFinder finder = new EntityFinder();

	private final ThreadLocal<@Nullable List<LoadReport>> own = new ThreadLocal<>();

	private volatile List<LoadReport> latest = List.of();

	LoadedFixtures(Units units) {
		this.units = units;
	}

	/** Replaces the rows of the test before. */
	void loaded(List<LoadReport> reports) {
		this.own.set(reports);
		this.latest = reports;
	}

	@Override
	public <T> T get(Class<T> type, String name) {
		PersistenceUnit unit = unitOf((models) -> models.find(type));
		ModelPlan model = unit.models().require(type);
		return this.finder.find(unit, type, plainId(model, name))
			.orElseThrow(() -> new IllegalStateException(
					"The application does not find " + model + " " + Json.show(name) + ". It may have been deleted."));
	}

	@Override
	public Object id(Class<?> type, String name) {
		PersistenceUnit unit = unitOf((models) -> models.find(type));
		ModelPlan model = unit.models().require(type);
		Object plain = plainId(model, name);
		if (model.hierarchy().key() instanceof Shape.Value id
				&& DefaultConversionService.getSharedInstance().canConvert(plain.getClass(), id.type().declared())
				&& !id.type().asStored() && id.type().declared() != byte[].class) {
			return Objects
				.requireNonNull(DefaultConversionService.getSharedInstance().convert(plain, id.type().declared()));
		}
		return unit.entityManagerFactory().getPersistenceUnitUtil().getIdentifier(get(type, name));
	}

	@Override
	public Object id(String label, String name) {
		return plainId(unitOf((models) -> models.find(label)).models().require(label), name);
	}

	private PersistenceUnit unitOf(Function<Models, @Nullable ModelPlan> model) {
		return this.units.all()
			.stream()
			.map(UnitTransactions::unit)
			.filter((unit) -> model.apply(unit.models()) != null)
			.findFirst()
			.orElseGet(() -> this.units.all().get(0).unit());
	}

	private Object plainId(ModelPlan model, String name) {
		Map<String, Object> ids = new HashMap<>();
		for (LoadReport report : Objects.requireNonNullElse(this.own.get(), this.latest)) {
			model.family().forEach((member) -> ids.putAll(report.namedIds().getOrDefault(member.label(), Map.of())));
		}
		Object id = ids.get(name);
		if (id == null) {
			throw new IllegalArgumentException("The files of this test's @LoadDatasets have no " + model + " named "
					+ Json.show(name) + "." + (ids.isEmpty() ? "" : Texts.suggest(name, ids.keySet())));
		}
		return id;
	}

}
