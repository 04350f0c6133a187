package io.github.jpadatasets.mapping;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.Column;
import jakarta.persistence.DiscriminatorColumn;
import jakarta.persistence.DiscriminatorType;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.SecondaryTable;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class SingleTableInheritanceTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		Truck truck = rows.add(new Truck(), "truck", (row) -> {
			row.payload = 7;
			row.bunks = 2;
		});
		Car car = rows.add(new Car(), "car", (row) -> {
			row.seats = 5;
			row.towedBy = truck;
			row.extras.add("radio");
		});
		SportsCar racer = rows.add(new SportsCar(), "racer", (row) -> {
			row.seats = 1;
			row.boost = 3;
			row.extras.addAll(List.of("wing", "cage"));
		});
		rows.add(new SportsCar(), "untuned");
		rows.add(new Garage(), "garage", (row) -> {
			row.favourite = racer;
			row.vehicles.addAll(List.of(truck, car));
		});
		rows.add(new Note(), "note");
		rows.add(new Reminder(), "reminder").days = 4;
	}

	@Override
	void drift(Rows rows) {
		rows.get(SportsCar.class, "untuned").boost = 1;
		rows.get(Garage.class, "garage").favourite = rows.add(new Truck(), "new truck");
		rows.remove(SportsCar.class, "racer");
		rows.sql("update note set dtype = 'it''s due', days = 1 where name = 'note'");
		rows.sql("update note set dtype = null, days = null where name = 'reminder'");
		rows.sql("update vehicle set kind = 1, payload = null where name = 'truck'");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void rowStandsUnderItsConcreteLabelWithInheritedFields() {
		assertThat(Dumps.named(source().dump(), "racer")).containsEntry("model", "mapping.sportscar")
			.doesNotContainKey("exact");
		assertThat(Dumps.named(source().dump(), "car")).containsEntry("exact", true);
		assertDumped("racer", "'seats': 1, 'boost': 3, 'extras': ['cage', 'wing']");
		assertThat(dumpedFields("truck")).containsOnlyKeys("name", "towed_by", "payload", "bunks");
	}

	@Test
	void rowThatChangesClassLeavesNothingBehind() {
		loadSource();
		load(Dumps.of(Dumps.spec("vehicle"), Dumps.object("truck", key("racer"), "'payload': 9, 'bunks': null")));
		assertThat(query("select kind, payload, seats from vehicle where name = 'racer'")).containsExactly("3 9 null");
		assertThat(query("select * from tuning")).isEmpty();
		assertThat(query("select extras from car_extras")).containsExactly("radio");
		loadSource();
		assertTablesEqualSource();
	}

	@Test
	void specOfASubclassLeavesItsSiblingsAlone() {
		loadSource();
		assertThat(Dumps.names(dump(DatasetSpec.of(Car.class)))).containsExactly("car", "racer", "untuned");
		load(Dumps.without("reminder"));
		assertThat(query("select name from note")).containsExactly("note");
	}

	@Entity(name = "Vehicle")
	@DiscriminatorColumn(name = "kind", discriminatorType = DiscriminatorType.INTEGER)
	abstract static class Vehicle extends Named {

		@ManyToOne
		Vehicle towedBy;

		@Column(name = "kind", insertable = false, updatable = false)
		Integer kind;

	}

	@Entity(name = "Car")
	@DiscriminatorValue("1")
	static class Car extends Vehicle {

		Integer seats;

		@ElementCollection
		Set<String> extras = new HashSet<>();

	}

	@Entity(name = "SportsCar")
	@DiscriminatorValue("2")
	@SecondaryTable(name = "tuning")
	static class SportsCar extends Car {

		@Column(table = "tuning")
		Integer boost;

	}

	@Entity(name = "Truck")
	@DiscriminatorValue("3")
	static class Truck extends Vehicle {

		Integer payload;

		@Column(name = "seats")
		Integer bunks;

	}

	@Entity(name = "Garage")
	static class Garage extends Named {

		@ManyToOne
		Vehicle favourite;

		@ManyToMany
		Set<Vehicle> vehicles = new HashSet<>();

	}

	@Entity(name = "Note")
	@DiscriminatorValue("null")
	static class Note extends Named {

	}

	@Entity(name = "Reminder")
	@DiscriminatorValue("it's due")
	static class Reminder extends Note {

		Integer days;

	}

}
