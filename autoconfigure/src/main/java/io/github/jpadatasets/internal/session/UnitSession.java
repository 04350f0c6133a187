package io.github.jpadatasets.internal.session;

import io.github.jpadatasets.internal.database.Database;
import io.github.jpadatasets.internal.filter.FilterValues;
import io.github.jpadatasets.internal.filter.Scope;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.PersistenceUnit;
import io.github.jpadatasets.internal.signature.LiveSchema;
import io.github.jpadatasets.internal.signature.MigrationHistory;
import io.github.jpadatasets.internal.value.BoundSchema;
import io.github.jpadatasets.internal.value.RelativeDates;
import jakarta.persistence.EntityManager;
import org.jspecify.annotations.Nullable;

/**
 * What one dump or load works with.
 *
 * @param unit the persistence unit
 * @param entityManager the entity manager of the running transaction
 * @param layout the database
 * @param limits what a dump may ask for
 * @param history where the applied migrations are listed
 * @param naturalKeys those that the application declares
 * @param dates what {@code now} means
 * @param masksAlways whether the application masks dumps without being asked
 * @param allTenants whether the work reaches beyond the entity manager's tenant
 */
public record UnitSession(PersistenceUnit unit, EntityManager entityManager, BoundSchema layout, Limits limits,
		MigrationHistory history, KnownNaturalKeys naturalKeys, RelativeDates dates, boolean masksAlways,
		boolean allTenants) {

	public UnitSession(PersistenceUnit unit, EntityManager entityManager, BoundSchema layout, Limits limits,
			MigrationHistory history, KnownNaturalKeys naturalKeys, RelativeDates dates, boolean masksAlways) {
		this(unit, entityManager, layout, limits, history, naturalKeys, dates, masksAlways, false);
	}

	public UnitSession forAllTenants() {
		return new UnitSession(this.unit, this.entityManager, this.layout, this.limits, this.history, this.naturalKeys,
				this.dates, this.masksAlways, true);
	}

	public Models models() {
		return this.unit.models();
	}

	public Database database() {
		return this.layout.database();
	}

	public @Nullable Object tenant() {
		return this.allTenants ? null : this.unit.tenant(this.entityManager);
	}

	public Scope scope(boolean includeHidden) {
		return Scope.of(this.layout, includeHidden, tenant());
	}

	public LiveSchema schema() {
		return new LiveSchema(this.unit, this.entityManager, this.layout, this.history);
	}

	public FilterValues filterValues() {
		return new FilterValues(this.layout, this.unit, this.entityManager);
	}

}
