package io.github.jpadatasets.internal.signature.world;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;

import io.github.jpadatasets.DatasetModel;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Index;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.PrimaryKeyJoinColumn;
import jakarta.persistence.Table;

/**
 * Entities for the schema in {@code signatures/world}, and others of every kind for a
 * schema that Hibernate makes.
 */
public final class World {

	public static final Class<?>[] MIGRATED = { Region.class, District.class };

	public static final Class<?>[] ALL = { Region.class, District.class, Place.class, Lake.class, Peak.class,
			Road.class, Bridge.class, Sign.class, Milestone.class, Border.class, Census.class };

	public enum Climate {

		ALPINE, COASTAL

	}

	@Entity(name = "Region")
	@Table(name = "WORLD_REGION")
	public static class Region {

		@Id
		Long id;

		String code;

		@Column(name = "\"Motto\"")
		String motto;

		@OneToMany(mappedBy = "region")
		Set<District> districts;

	}

	@Entity(name = "District")
	@Table(name = "world_district", indexes = { @Index(columnList = "name"), @Index(columnList = "region_id") })
	public static class District {

		@Id
		Long id;

		@Column(length = 10, unique = true)
		String name;

		@Column(name = "area")
		BigDecimal squareKilometres;

		@Enumerated(EnumType.STRING)
		Climate climate;

		@ManyToOne
		Region region;

		@OneToOne
		@JoinColumn(name = "seat")
		Region seatOf;

		@Embedded
		Address office;

		@ManyToMany
		@JoinTable(name = "district_neighbours")
		Set<District> neighbours;

		@ElementCollection
		@CollectionTable(name = "district_names")
		@MapKeyColumn(name = "lang")
		@Column(name = "spelling")
		Map<String, String> names;

	}

	@Embeddable
	public record Address(String street, String postalCode) {
	}

	@Entity(name = "Place")
	public static class Place {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		long id;

		@Lob
		String history;

		Duration walk;

		Climate climate;

		@OneToMany
		List<Road> roads;

	}

	@Entity(name = "Lake")
	public static class Lake extends Place {

		@Column(unique = true)
		String outflow;

	}

	@Entity(name = "Peak")
	public static class Peak extends Place {

		int height;

	}

	@Entity(name = "Road")
	@Inheritance(strategy = InheritanceType.JOINED)
	public static class Road {

		@Id
		UUID id;

		Instant opened;

	}

	@Entity(name = "Bridge")
	@PrimaryKeyJoinColumn(name = "road_id")
	public static class Bridge extends Road {

		double span;

	}

	@Entity(name = "Sign")
	@Inheritance(strategy = InheritanceType.TABLE_PER_CLASS)
	public abstract static class Sign {

		@Id
		Long id;

		@Column(length = 30)
		String wording;

	}

	@Entity(name = "Milestone")
	@DatasetModel("world.stone")
	public static class Milestone extends Sign {

	}

	@Entity(name = "Border")
	public static class Border {

		@EmbeddedId
		Sides sides;

	}

	@Embeddable
	public record Sides(long east, long west) {
	}

	@Entity(name = "Census")
	@IdClass(CensusKey.class)
	public static class Census {

		@Id
		int round;

		@Id
		String area;

	}

	public record CensusKey(int round, String area) {
	}

}
