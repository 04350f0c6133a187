package io.github.jpadatasets.mapping;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OrderColumn;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/**
 * Rows that a load does not change itself, and that depend on one that it deletes or
 * changes.
 */
class BystanderTests extends MappingSuite {

	private static final String CLEARED = "'office': 'N', 'cleared': ['N', 'S'], 'route': ['S', 'N', 'N']";

	@Test
	void referencedValuePassesFromADeletedRowToANewOne() {
		load(Dumps.of(Dumps.specs("office", "worker"), office(1, "N"), office(2, "S"),
				Dumps.object("worker", 1, CLEARED), Dumps.object("worker", 2, "'office': 'N'"),
				Dumps.object("worker", 3, "'office': 'N'")));
		String dump = Dumps.of(Dumps.deleting("office") + "," + Dumps.deleting("worker"), office(7, "N"),
				office(8, "S"), Dumps.object("worker", 1, CLEARED),
				Dumps.object("worker", 2, "'office': 'N', 'name': 'changed'"),
				Dumps.object("worker", 4, "'office': 'N'"));
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> application().load(dump, LoadOptions.defaults().dryRun().undoFile(Path.of("undo.json"))))
			.withMessageContaining("The undo file cannot keep references of mapping.worker");
		LoadReport report = load(dump);
		assertThat(query("select id, code from office order by id")).containsExactly("7 N", "8 S");
		assertThat(query("select id, office_code from worker order by id")).containsExactly("1 N", "2 N", "4 N");
		assertThat(query("select code from worker_cleared order by code")).containsExactly("N", "S");
		assertThat(query("select code from worker_route order by place")).containsExactly("S", "N", "N");
		assertThat(query("select office_code, hours from office_hours order by 1")).containsExactly("N 9", "S 9");
		assertThat(report.counts("mapping.worker")).extracting("inserted", "updated", "unchanged", "cascaded", "nulled")
			.containsExactly(1L, 1L, 1L, 1L, 0L);
		assertThat(load(dump).hasChanges()).isFalse();
	}

	@Test
	void referencedValueDoesNotTakeRowsOutsideTheDumpAlong() {
		load(Dumps.of(Dumps.specs("office", "worker"), office(1, "N"), Dumps.object("worker", 1, "'office': 'N'")));
		assertThat(refusalOf(Dumps.of(Dumps.deleting("office"), office(7, "N"))))
			.hasMessageContainingAll("mapping.office 1", "mapping.worker 1");
	}

	@Test
	void requiredLinkToAPassedValueNeedsMatching() {
		String lease = Dumps.object("lease", 1, "'office': 'N'");
		load(Dumps.of(Dumps.specs("office", "lease"), office(1, "N"), lease));
		assertThat(refusalOf(Dumps.of(Dumps.deleting("office") + "," + Dumps.specs("lease"), office(7, "N"), lease)))
			.hasMessageContainingAll("mapping.lease 1", "required", "match_by on code");
		assertThat(load(Dumps.of(Dumps.matching("office", "code") + "," + Dumps.specs("lease"), office(7, "N"), lease))
			.hasChanges()).isFalse();
	}

	@Test
	void listInAJoinTableClosesUpAfterADeletion() {
		load(Dumps.of(Dumps.specs("stop", "tour"), stop(1), stop(2), stop(3),
				Dumps.object("tour", 1, "'visits': [1, 2, 1, 3, null, 2]"),
				Dumps.object("tour", 2, "'visits': [3, 1]")));
		assertThat(load(Dumps.without("stop", 1)).counts("mapping.tour").nulled()).isEqualTo(2);
		assertThat(query("select tour_id, place, visits_id from tour_visits order by 1, 2")).containsExactly("1 0 2",
				"1 1 3", "1 3 2", "2 0 3");
	}

	@Test
	void listOfChildrenClosesUpAfterADeletionOrAMove() {
		load(Dumps.of(Dumps.specs("stop", "tour"), stop(1), stop(2), stop(3), stop(4),
				Dumps.object("tour", 1, "'stops': [1, 2, 3, 4]")));
		assertThat(load(Dumps.without("stop", 1)).warnings()).singleElement().asString().contains("moved 3 elements");
		load(Dumps.of(Dumps.specs("tour"), Dumps.object("tour", 2, "'stops': [3]")));
		assertThat(query("select tour_id, place, id from stop order by 1, 2")).containsExactly("1 0 2", "1 1 4",
				"2 0 3");
	}

	@Test
	void childrenThatMoveUpAreCountedOnceAndShown() {
		load(Dumps.of(Dumps.specs("stop", "tour"), stop(1), stop(2), stop(3), stop(4), stop(5),
				Dumps.object("tour", 1, "'stops': [5, 1, 2, 3, 4]")));
		List<String> changes = new ArrayList<>();
		LoadReport report = application().load(
				Dumps.of("{'model': 'mapping.stop', 'filter': {'pk': 1}, 'delete_missing': true}", stop(3),
						Dumps.object("stop", 4, "'name': 'last'"), stop(5)),
				LoadOptions.defaults()
					.changeListener((change) -> change.fields()
						.forEach((field) -> changes.add(change.kind() + " " + change.key() + " " + field.name() + " "
								+ field.oldValue() + " " + field.newValue()))));
		assertThat(report.counts("mapping.stop")).extracting("updated", "unchanged", "deleted")
			.containsExactly(3L, 1L, 1L);
		assertThat(changes).containsExactly("UPDATED 2 place 2 1", "UPDATED 3 place 3 2", "UPDATED 4 place 4 3",
				"UPDATED 4 name null last");
	}

	@Test
	void childrenOfAModelThatIsNotAllowedDoNotMoveUp() {
		load(Dumps.of(Dumps.specs("vehicle", "tour"), Dumps.object("bus", 1, ""), Dumps.object("van", 2, ""),
				Dumps.object("tour", 1, "'convoy': [1, 2]")));
		assertThatThrownBy(
				() -> application().load(Dumps.without("bus"), LoadOptions.defaults().allowedModels("mapping.bus")))
			.hasMessageContainingAll("update 1 row of mapping.van", "allowed-models");
		assertThat(query("select place, id from vehicle order by 1")).containsExactly("0 1", "1 2");
	}

	@Test
	void inverseListClosesUpUnlessTheDumpGivesPositions() {
		load(Dumps.of(Dumps.specs("leg", "tour"), Dumps.object("tour", 1, ""), leg(1, 0), leg(2, 1), leg(3, 2),
				leg(4, 3)));
		load(Dumps.without("leg", 1));
		assertThat(query("select place, id from leg order by 1")).containsExactly("0 2", "1 3", "2 4");
		load(Dumps.of(Dumps.deleting("leg"), leg(3, 1), leg(4, 2)));
		assertThat(query("select place, id from leg order by 1")).containsExactly("1 3", "2 4");
	}

	@Test
	void noCascadeLeavesTheOtherChildrenAlone() {
		load(Dumps.of(Dumps.specs("stop", "tour"), stop(1), stop(2), Dumps.object("tour", 1, "'stops': [1, 2]")));
		LoadReport report = application().load(Dumps.without("stop", 1), LoadOptions.defaults().noCascade());
		assertThat(report.warnings()).singleElement().asString().contains("left gaps");
		assertThat(query("select place, id from stop")).containsExactly("1 2");
	}

	@Test
	void rowKeepsTheClassThatLinksExpect() {
		String van = Dumps.object("van", 1, "");
		for (String link : List.of("'bus': 1", "'spares': [1]")) {
			load(Dumps.of(Dumps.specs("vehicle", "tour"), Dumps.object("bus", 1, ""), Dumps.object("tour", 5, link)));
			assertThat(refusalOf(Dumps.of(Dumps.specs("vehicle"), van))).hasMessageContainingAll("mapping.van 1",
					"is a mapping.bus in the database", "5", link.split("'")[1]);
			load(Dumps.of(Dumps.specs("vehicle") + "," + Dumps.deleting("tour"), van));
			assertThat(query("select dtype from vehicle")).containsExactly("Van");
		}
	}

	@Test
	void classChangesAlongWithTheLinksThatExpectedIt() {
		load(Dumps.of(Dumps.specs("vehicle", "tour"), Dumps.object("bus", 1, ""),
				Dumps.object("tour", 5, "'bus': 1, 'escort': 1")));
		load(Dumps.of(Dumps.specs("vehicle", "tour"), Dumps.object("van", 1, ""),
				Dumps.object("tour", 5, "'bus': null")));
		assertThat(query("select v.dtype from tour t join vehicle v on v.id = t.escort_id")).containsExactly("Van");
	}

	private static String office(int key, String code) {
		return Dumps.object("office", key, "'code': '" + code + "', 'hours': [9]");
	}

	private static String stop(int key) {
		return Dumps.object("stop", key, "");
	}

	private static String leg(int key, int place) {
		return Dumps.object("leg", key, "'tour': 1, 'place': " + place);
	}

	@Entity(name = "Office")
	static class Office extends Named {

		@Column(unique = true)
		String code;

		@ElementCollection
		@CollectionTable(joinColumns = @JoinColumn(name = "office_code", referencedColumnName = "code"))
		Set<Integer> hours = new HashSet<>();

	}

	@Entity(name = "Worker")
	static class Worker extends Named {

		@ManyToOne
		@JoinColumn(name = "office_code", referencedColumnName = "code")
		Office office;

		@ManyToMany
		@JoinTable(name = "worker_cleared",
				inverseJoinColumns = @JoinColumn(name = "code", referencedColumnName = "code"))
		Set<Office> cleared = new HashSet<>();

		@ManyToMany
		@OrderColumn(name = "place")
		@JoinTable(name = "worker_route",
				inverseJoinColumns = @JoinColumn(name = "code", referencedColumnName = "code"))
		List<Office> route = new ArrayList<>();

	}

	@Entity(name = "Lease")
	static class Lease extends Named {

		@ManyToOne(optional = false)
		@JoinColumn(name = "office_code", referencedColumnName = "code")
		Office office;

	}

	@Entity(name = "Tour")
	static class Tour extends Named {

		@ManyToMany
		@JoinTable(name = "tour_visits")
		@OrderColumn(name = "place")
		List<Stop> visits = new ArrayList<>();

		@OneToMany
		@JoinColumn(name = "tour_id")
		@OrderColumn(name = "place")
		List<Stop> stops = new ArrayList<>();

		@OneToMany(mappedBy = "tour")
		@OrderColumn(name = "place")
		List<Leg> legs = new ArrayList<>();

		@OneToMany
		@JoinColumn(name = "convoy_id")
		@OrderColumn(name = "place")
		List<Vehicle> convoy = new ArrayList<>();

		@ManyToOne
		Bus bus;

		@ManyToMany
		Set<Bus> spares = new HashSet<>();

		@ManyToOne
		Vehicle escort;

	}

	@Entity(name = "Stop")
	static class Stop extends Named {

	}

	@Entity(name = "Leg")
	static class Leg extends Named {

		@ManyToOne
		Tour tour;

	}

	@Entity(name = "Vehicle")
	abstract static class Vehicle extends Named {

	}

	@Entity(name = "Bus")
	static class Bus extends Vehicle {

	}

	@Entity(name = "Van")
	static class Van extends Vehicle {

	}

}
