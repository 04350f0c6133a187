package io.github.jpadatasets.mapping;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.jpadatasets.LoadReport;
import jakarta.persistence.CascadeType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToOne;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Entities that stay, and give up their row in one table.
 */
class MovedRowTests extends MappingSuite {

	@Test
	void changeOfClassKeepsWhatBelongsToTheBaseClass() {
		load(Dumps.of(specs("vehicle", "papers", "trailer", "garage"), Dumps.object("papers", 1, ""),
				Dumps.object("trailer", 2, ""),
				Dumps.object("truck", 3, "'papers': 1, 'trailer': 2, 'notes': ['dent']"),
				Dumps.object("garage", 4, "'vehicle': 3")));
		load(Dumps.of(specs("vehicle"), Dumps.object("van", 3, "")));
		assertThat(query("select id, papers_id from van")).containsExactly("3 1");
		assertThat(query("select id from papers")).containsExactly("1");
		assertThat(query("select notes from vehicle_notes")).containsExactly("dent");
		assertThat(query("select vehicle_id from garage")).containsExactly("3");
		assertThat(query("select id from truck union all select id from trailer")).isEmpty();
	}

	@Test
	void clearedLinkThroughAJoinTableLeavesItsTarget() {
		storeClerks();
		LoadReport report = load(Dumps.of(specs("clerk"), Dumps.object("clerk", 1, "'desk': null")));
		assertThat(query("select id from desk")).containsExactly("7");
		assertThat(query("select * from seating")).isEmpty();
		assertThat(report.total().cascaded()).isZero();
	}

	@Test
	void deletedEntityStillCascadesThroughAJoinTable() {
		storeClerks();
		load(Dumps.without("clerk", 1));
		assertThat(query("select id from desk")).isEmpty();
	}

	@Test
	void uniqueLinkMovesAwayFromARowThatClearsIt() {
		storeClerks();
		LoadReport report = load(Dumps.of(specs("clerk"), Dumps.object("clerk", 1, "'desk': null"),
				Dumps.object("clerk", 2, "'desk': 7")));
		assertThat(query("select clerk_id, desk_id from seating")).containsExactly("2 7");
		assertThat(report.total()).extracting("updated", "cascaded", "nulled").containsExactly(2L, 0L, 0L);
	}

	@Test
	void uniqueLinksMoveAlongAChain() {
		storeClerks();
		load(Dumps.of(specs("desk", "clerk"), Dumps.object("desk", 8, ""), Dumps.object("desk", 9, ""),
				Dumps.object("desk", 10, ""), Dumps.object("clerk", 2, "'desk': 8"),
				Dumps.object("clerk", 3, "'desk': 9")));
		load(Dumps.of(specs("clerk"), Dumps.object("clerk", 1, "'desk': 8"), Dumps.object("clerk", 2, "'desk': 9"),
				Dumps.object("clerk", 3, "'desk': 10")));
		assertThat(query("select clerk_id, desk_id from seating order by 1")).containsExactly("1 8", "2 9", "3 10");
	}

	private void storeClerks() {
		load(Dumps.of(specs("desk", "clerk"), Dumps.object("desk", 7, ""), Dumps.object("clerk", 1, "'desk': 7"),
				Dumps.object("clerk", 2, "")));
	}

	private static String specs(String... models) {
		return Stream.of(models).map(Dumps::spec).collect(Collectors.joining(","));
	}

	@Entity(name = "Vehicle")
	@Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
	abstract static class Vehicle {

		@Id
		Long id;

		@OneToOne(cascade = CascadeType.ALL)
		Papers papers;

		@ElementCollection
		Set<String> notes = new HashSet<>();

	}

	@Entity(name = "Truck")
	static class Truck extends Vehicle {

		@OneToOne(cascade = CascadeType.ALL)
		Trailer trailer;

	}

	@Entity(name = "Van")
	static class Van extends Vehicle {

	}

	@Entity(name = "Papers")
	static class Papers extends Named {

	}

	@Entity(name = "Trailer")
	static class Trailer extends Named {

	}

	@Entity(name = "Garage")
	static class Garage extends Named {

		@ManyToOne
		Vehicle vehicle;

	}

	@Entity(name = "Clerk")
	static class Clerk extends Named {

		@OneToOne(cascade = CascadeType.ALL)
		@JoinTable(name = "seating", joinColumns = @JoinColumn(name = "clerk_id"),
				inverseJoinColumns = @JoinColumn(name = "desk_id", unique = true, nullable = false))
		Desk desk;

	}

	@Entity(name = "Desk")
	static class Desk extends Named {

	}

}
