package io.github.jpadatasets.cascades;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.mapping.MappingSuite;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.core.io.ByteArrayResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * What foreign keys do when a load changes the value that they refer to.
 */
class UpdateCascadeTests extends MappingSuite {

	private static final String COUNTRIES = Dumps.spec("cascades.country");

	private static final String RENAME = Dumps.of(COUNTRIES, country(1, "CHE"));

	@Override
	public List<String> schemaChanges() {
		return List.of("alter table city add unique (country, name)",
				"alter table city add foreign key (country) references country (code) on update cascade on delete set null",
				"alter table flag add foreign key (country) references country (code) on update set null",
				"alter table traveller_visited add foreign key (visited) references country (code) on update cascade",
				"create table street (id int primary key, country varchar(255), city varchar(255),"
						+ " foreign key (country, city) references city (country, name) on update cascade)");
	}

	@BeforeEach
	void storeRows() {
		run("insert into country (id, code) values (1, 'CH'), (2, 'FR')",
				"insert into city (id, country, name) values (1, 'CH', 'Bern'), (2, 'CH', 'Chur'), (3, 'FR', 'Lyon')");
	}

	@Test
	void theReportCountsWhatIsUpdatedAndNulledAtAnyDepth() {
		run("insert into flag (id, country) values (1, 'CH'), (2, 'FR')",
				"insert into street values (1, 'CH', 'Bern'), (2, 'FR', 'Lyon')");
		List<String> changes = new ArrayList<>();
		LoadReport report = application().load(RENAME,
				LoadOptions.defaults().changeListener((change) -> changes.add(describe(change))));
		assertThat(query("select country from city order by id")).containsExactly("CHE", "CHE", "FR");
		assertThat(report.counts("cascades.city").updated()).isEqualTo(2);
		assertThat(report.counts("cascades.flag").nulled()).isEqualTo(1);
		assertThat(report.counts("street").updated()).isEqualTo(1);
		assertThat(changes).containsExactlyInAnyOrder("UPDATED cascades.country 1 [code CH CHE]",
				"UPDATED cascades.city 1 [country CH CHE]", "UPDATED cascades.city 2 [country CH CHE]",
				"NULLED cascades.flag 1 [country CH null]", "UPDATED street {id=1} [country CH CHE]");
		assertThat(report.warnings()).hasSize(3).anyMatch((warning) -> warning.contains("2 rows of cascades.city"));
	}

	@Test
	void theGuardsSeeAnUpdatedRow() {
		assertRefused(RENAME, LoadOptions.defaults().noCascade(), "cascades.city 1, cascades.city 2");
		assertRefused(RENAME, LoadOptions.defaults().allowedModels("cascades.country"), "2 rows of cascades.city");
		assertThat(application().load(RENAME, LoadOptions.defaults().maxDeletes(0)).hasChanges()).isTrue();
	}

	@Test
	void theGuardsSeeANulledRow() {
		run("delete from city", "insert into flag (id, country) values (1, 'CH')");
		assertRefused(RENAME, LoadOptions.defaults().noCascade(), "cascades.flag 1");
		assertRefused(RENAME, LoadOptions.defaults().allowedModels("cascades.country"), "1 row of cascades.flag");
	}

	@Test
	void theGuardsSeeACollectionThatIsNotInTheDump() {
		run("delete from city", "insert into traveller (id) values (1)",
				"insert into traveller_visited (traveller_id, visited) values (1, 'CH')");
		assertRefused(RENAME, LoadOptions.defaults().allowedModels("cascades.country"), "cascades.traveller");
	}

	@Test
	void theGuardsSeeWhatAClearedReferenceSetsOff() {
		run("insert into street values (1, 'CH', 'Bern')");
		assertRefused(Dumps.of(Dumps.deleting("cascades.country"), country(2, "FR")),
				LoadOptions.defaults().allowedModels("cascades.*"), "1 row of street");
	}

	@Test
	void rowsThatTheDumpChangesOrDeletesItselfAreNoCascade() {
		LoadReport report = application().load(Dumps.of(COUNTRIES + "," + Dumps.deleting("cascades.city"),
				country(1, "CHE"), city(1, "'country': 'CHE'"), city(3, "")), LoadOptions.defaults().noCascade());
		assertThat(report.counts("cascades.city")).extracting("updated", "unchanged", "deleted")
			.containsExactly(1L, 1L, 1L);
		assertThat(report.warnings()).isEmpty();
	}

	@Test
	void noTemporaryNullCascadesToRowsOutsideTheDump() {
		run("insert into street values (1, 'CH', 'Bern')");
		String specs = Dumps.deleting("cascades.country") + "," + Dumps.spec("cascades.city");
		load(Dumps.of(specs, country(1, "CHE"), country(2, "FR"), city(1, "'country': 'CHE'")));
		assertThat(query("select country from street")).containsExactly("CHE");
		assertThat(refusalOf(Dumps.of(specs, country(7, "CHE"), country(2, "FR"), city(1, "'country': 'CHE'"))))
			.hasMessageContainingAll("cascades.city 1", "match_by on code");
	}

	@Test
	void aDumpedRowThatOmitsTheReferenceCountsOnce() {
		LoadReport report = load(
				Dumps.of(COUNTRIES + "," + Dumps.spec("cascades.city"), country(1, "CHE"), city(1, "")));
		assertThat(report.counts("cascades.city")).extracting("updated", "unchanged").containsExactly(2L, 0L);
	}

	@Test
	void aDumpedReferenceStaysWithTheValueThatAnotherRowTakesOver() {
		run("insert into traveller (id) values (1)",
				"insert into traveller_visited (traveller_id, visited) values (1, 'CH')");
		String dump = Dumps.of(Dumps.specs("cascades.country", "cascades.city", "cascades.traveller"),
				country(1, "CHE"), country(2, "CH"), city(1, "'country': 'CH'"),
				Dumps.object("cascades.traveller", 1, "'visited': ['CH']"));
		for (String reference : List.of("'country': 'CH'", "'visited': ['CH']")) {
			assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> application().load(dump.replace(Dumps.json(reference), ""),
						LoadOptions.defaults().dryRun().undoFile(Path.of("undo.json"))))
				.withMessageContainingAll("The undo file cannot keep references of", "passes from one row to another");
		}
		load(dump);
		assertThat(query("select country from city order by id")).containsExactly("CH", "CHE", "CH");
		assertThat(query("select visited from traveller_visited")).containsExactly("CH");
		assertThat(load(dump).hasChanges()).isFalse();
	}

	@Test
	void mergeAppliesTheSameToAReferenceThatTheBaseHasToo() {
		run("insert into traveller (id) values (1)",
				"insert into traveller_visited (traveller_id, visited) values (1, 'CH')");
		String specs = Dumps.specs("cascades.country", "cascades.city", "cascades.traveller");
		String referring = city(1, "'country': 'CH'") + ","
				+ Dumps.object("cascades.traveller", 1, "'visited': ['CH']");
		String base = Dumps.of(specs, country(1, "CH"), country(2, "FR"), referring);
		application().load(Dumps.of(specs, country(1, "CHE"), country(2, "CH"), referring),
				LoadOptions.defaults().base(new ByteArrayResource(base.getBytes(StandardCharsets.UTF_8))));
		assertThat(query("select country from city order by id")).containsExactly("CH", "CHE", "CH");
		assertThat(query("select visited from traveller_visited")).containsExactly("CH");
	}

	@Test
	void aDumpedReferenceToAValueThatIsGoneFails() {
		assertThat(refusalOf(
				Dumps.of(COUNTRIES + "," + Dumps.spec("cascades.city"), country(1, "CHE"), city(1, "'country': 'CH'"))))
			.hasMessageContainingAll("cascades.city 1, field country", "\"CH\", and the load changes that value");
	}

	private void assertRefused(String dump, LoadOptions guard, String fact) {
		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> application().load(dump, guard))
			.withMessageContaining(fact)
			.extracting(DatasetException::getReason)
			.isEqualTo(DatasetException.Reason.GUARD);
		assertThat(query("select code from country order by id")).containsExactly("CH", "FR");
	}

	private void run(String... statements) {
		List.of(statements).forEach(application().jdbc()::execute);
	}

	private static String describe(RowChange change) {
		return change.kind() + " " + change.model() + " " + change.key() + " "
				+ change.fields()
					.stream()
					.map((field) -> field.name() + " " + field.oldValue() + " " + field.newValue())
					.toList();
	}

	private static String country(int id, String code) {
		return Dumps.object("cascades.country", id, "'code': '" + code + "'");
	}

	private static String city(int id, String fields) {
		return Dumps.object("cascades.city", id, fields);
	}

	@Entity(name = "Country")
	static class Country {

		@Id
		Long id;

		@Column(unique = true)
		String code;

	}

	@Entity(name = "City")
	static class City {

		@Id
		Long id;

		String country;

		String name;

	}

	@Entity(name = "Flag")
	static class Flag {

		@Id
		Long id;

		String country;

	}

	@Entity(name = "Traveller")
	static class Traveller {

		@Id
		Long id;

		@ElementCollection
		Set<String> visited = new HashSet<>();

	}

}
