package io.github.jpadatasets.mapping;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.AttributeOverride;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.Parent;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class EmbeddableTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		Carrier carrier = rows.add(new Carrier(), "carrier");
		rows.add(new Shipment(), "full", (row) -> {
			row.origin = new Address("Main Street", new Point(1.5, -2.5));
			row.destination = new Address("Side Street", null);
			row.handling = new Handling();
			row.handling.carrier = carrier;
			row.handling.labels.addAll(List.of("fragile", "heavy"));
			row.handling.backups.add(carrier);
		});
		rows.add(new Shipment(), "empty");
	}

	@Override
	void drift(Rows rows) {
		Shipment full = rows.get(Shipment.class, "full");
		full.origin = new Address("Main Street", new Point(1.5, null));
		full.handling.labels.remove("heavy");
		full.handling.carrier = rows.add(new Carrier(), "new");
		full.handling.backups.add(full.handling.carrier);
		rows.remove(Shipment.class, "empty");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void embeddableIsAnObjectOfItsFields() {
		assertDumped("full", """
				'origin': {'street_name': 'Main Street', 'point': {'x': 1.5, 'y': -2.5}},
				'handling': {'carrier': KEY, 'labels': ['fragile', 'heavy'], 'backups': [KEY]}
				""".replace("KEY", key("carrier")));
	}

	@Test
	void nullEmptiesAllItsColumnsAndAFieldLeftOutStays() {
		loadSource();
		load(Dumps.of(Dumps.spec("shipment"),
				Dumps.object("shipment", key("full"), "'origin': {'point': {'x': 9}}, 'destination': null")));
		assertThat(
				query("select street_name, cast(x as decimal(9)), y, to_street_name from shipment where name = 'full'"))
			.containsExactly("Main Street 9 -2.5 null");
	}

	@Embeddable
	record Point(Double x, Double y) {
	}

	@Embeddable
	record Address(String streetName, Point point) {
	}

	@Embeddable
	static class Handling {

		@Parent
		Shipment shipment;

		@ManyToOne
		Carrier carrier;

		@ElementCollection
		Set<String> labels = new HashSet<>();

		@ManyToMany
		Set<Carrier> backups = new HashSet<>();

		Shipment getShipment() {
			return this.shipment;
		}

		void setShipment(Shipment shipment) {
			this.shipment = shipment;
		}

	}

	@Entity(name = "Carrier")
	static class Carrier extends Named {

	}

	@Entity(name = "Shipment")
	static class Shipment extends Named {

		Address origin;

		@AttributeOverride(name = "streetName", column = @Column(name = "to_street_name"))
		@AttributeOverride(name = "point.x", column = @Column(name = "to_x"))
		@AttributeOverride(name = "point.y", column = @Column(name = "to_y"))
		Address destination;

		Handling handling;

	}

}
