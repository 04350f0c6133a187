package io.github.jpadatasets.application;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetModel;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;

import org.springframework.core.io.ByteArrayResource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A small model, with one round trip that inserts, updates, deletes and copies.
 */
final class Garden {

	static final Class<?>[] ENTITIES = { Bed.class, Plant.class };

	private Garden() {
	}

	static void assertRoundTrip(TestApplication application) {
		application.inTransaction((entities) -> {
			Bed bed = new Bed();
			entities.persist(bed);
			Stream.of("Fern", "Moss", "Tab\tand \\ \"ü\"").forEach((name) -> entities.persist(new Plant(name, bed)));
		});
		DatasetSpec all = DatasetSpec.ofAll().deleteMissing();
		String dump = application.dump(all);
		application.inTransaction((entities) -> {
			entities.remove(entities.find(Plant.class, 3L));
			entities.find(Plant.class, 2L).name = "Lichen";
			entities.persist(new Plant("Weed", entities.find(Bed.class, 1L)));
		});

		application.inTransaction((entities) -> application.load(dump, LoadOptions.defaults().dryRun()));
		LoadReport.Counts counts = application.load(dump).total();
		assertThat(List.of(counts.inserted(), counts.updated(), counts.deleted())).containsExactly(1L, 1L, 1L);
		assertThat(application.dump(all)).isEqualTo(dump);

		application.jdbc().batchUpdate("delete from plant_colours", "delete from plant", "delete from bed");
		application.service().load(new ByteArrayResource(dump.getBytes(StandardCharsets.UTF_8)));
		assertThat(application.dump(all)).isEqualTo(dump);

		LoadReport copy = application.load(application.dump(DatasetSpec.of(Bed.class).saveAsNew()));
		assertThat(copy.newKeys()).containsExactly(Map.entry("garden.bed", Map.of(1L, 2L)));
	}

	@Entity(name = "Bed")
	@DatasetModel("garden.bed")
	static class Bed {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		LocalDate dug = LocalDate.of(2020, 3, 1);

	}

	@Entity(name = "Plant")
	@DatasetModel("garden.plant")
	static class Plant {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@Column(unique = true)
		String name;

		BigDecimal price = new BigDecimal("1.50");

		Instant planted = Instant.parse("2021-04-05T06:07:08.123456Z");

		UUID tag = new UUID(1, 2);

		byte[] photo = { 0, -1, 92 };

		@JdbcTypeCode(SqlTypes.JSON)
		String care = "[1]";

		@ElementCollection
		Set<String> colours = new HashSet<>(Set.of("green"));

		@ManyToOne
		Bed bed;

		Plant() {
		}

		Plant(String name, Bed bed) {
			this.name = name;
			this.bed = bed;
		}

	}

}
