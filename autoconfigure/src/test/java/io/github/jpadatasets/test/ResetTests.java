package io.github.jpadatasets.test;

import java.util.List;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.service.DefaultDatasetService;
import io.github.jpadatasets.internal.service.Reset;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.annotations.SQLDelete;
import org.hibernate.annotations.SQLRestriction;
import org.hibernate.annotations.TenantId;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/**
 * What {@code @LoadDatasets(reset = true)} does to each database.
 */
class ResetTests extends MappingSuite {

	private static final Reset ALLOWED = new Reset(true, List.of(), List.of());

	private static final List<String> TABLES = List.of("land", "town", "town_names", "mayor", "road", "road_towns");

	@Override
	public TestApplication start(Engine engine, String... moreProperties) {
		return super.start(engine,
				"spring.jpa.properties.hibernate.tenant_identifier_resolver=" + North.class.getName());
	}

	@BeforeEach
	void fill() {
		application().jdbc()
			.batchUpdate("insert into land (id) values (1)",
					"insert into town (id, land_id, gone) values (1, 1, false), (2, 1, true)",
					"insert into town_names (town_id, names) values (1, 'Old')",
					"insert into mayor (id, town_id, tenant) values (1, 1, 'north'), (2, 2, 'south')",
					"update town set mayor_id = id", "insert into road (id) values (1)",
					"insert into road_towns (road_id, towns_id) values (1, 1)");
	}

	@Test
	void emptiesCyclesSoftDeletedRowsAndThoseOfOtherTenants() {
		reset(application(), ALLOWED);
		assertThat(filledTables()).isEmpty();
		reset(application(), ALLOWED);
	}

	@Test
	void sparesWhatItIsToKeep() {
		reset(application(), ALLOWED.keeping(List.of(Land.class), List.of()));
		assertThat(filledTables()).containsExactly("land");
	}

	@Test
	void neverChangesAKeptRow() {
		assertRefused(application(), ALLOWED.keeping(List.of(Town.class, Mayor.class), List.of()),
				"If a kept row refers to a row that would go");
		assertRefused(application(), ALLOWED.keeping(List.of(Mayor.class), List.of()), "test.mayor");
		assertRefused(application(), ALLOWED.keeping(List.of(), List.of("test.road")), "test.road");
		assertRefused(application(), ALLOWED.keeping(List.of(), List.of("test.lnad")), "Did you mean");
	}

	@Test
	void commitsNothingOfItsCallers() {
		assertThatIllegalStateException().isThrownBy(() -> application().inTransaction((entityManager) -> {
			reset(application(), ALLOWED);
			assertThat(filledTables()).isEmpty();
			throw new IllegalStateException();
		}));
		assertThat(filledTables()).isEqualTo(TABLES);
	}

	@Test
	void needsPermissionUnlessTheDatabaseIsInMemory() {
		Reset byDefault = application().context().getBean(Reset.class);
		if (this.engine == Engine.H2) {
			reset(application(), byDefault);
			assertThat(filledTables()).isEmpty();
		}
		else {
			assertRefused(application(), byDefault, "datasets.test.allow-reset=true");
		}
	}

	@Test
	void obeysTheGuards() {
		try (TestApplication guarded = application()
			.variant(List.of("datasets.test.allow-reset=true", "datasets.load.max-deletes=2"))) {
			assertRefused(guarded, guarded.context().getBean(Reset.class), "max-deletes");
		}
	}

	private static void reset(TestApplication application, Reset reset) {
		((DefaultDatasetService) application.service()).reset(reset);
	}

	private void assertRefused(TestApplication application, Reset reset, String message) {
		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> reset(application, reset))
			.withMessageContaining(message);
		assertThat(filledTables()).isEqualTo(TABLES);
	}

	private List<String> filledTables() {
		return TABLES.stream().filter((table) -> !query("select 1 from " + table).isEmpty()).toList();
	}

	public static class North implements CurrentTenantIdentifierResolver<String> {

		@Override
		public String resolveCurrentTenantIdentifier() {
			return "north";
		}

		@Override
		public boolean validateExistingCurrentSessions() {
			return false;
		}

	}

	@Entity(name = "Land")
	static class Land {

		@Id
		Long id;

	}

	@Entity(name = "Town")
	@SQLDelete(sql = "update town set gone = true where id = ?")
	@SQLRestriction("gone = false")
	static class Town {

		@Id
		Long id;

		boolean gone;

		@ManyToOne
		@OnDelete(action = OnDeleteAction.CASCADE)
		Land land;

		@ManyToOne
		Mayor mayor;

		@ElementCollection
		Set<String> names;

	}

	@Entity(name = "Mayor")
	static class Mayor {

		@Id
		Long id;

		@TenantId
		String tenant;

		@ManyToOne(optional = false)
		@OnDelete(action = OnDeleteAction.CASCADE)
		Town town;

	}

	@Entity(name = "Road")
	static class Road {

		@Id
		Long id;

		@ManyToMany
		Set<Town> towns;

	}

}
