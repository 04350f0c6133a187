package io.github.jpadatasets.benchmark;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.IntFunction;

import io.github.jpadatasets.testsupport.Engine;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Index;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

/**
 * The main workload: parents with 99 children each.
 */
final class Families {

	static final List<String> TABLES = List.of("parent", "child");

	/** All that a copy under new keys has in common with its original. */
	static final List<String> WITHOUT_KEYS = List.of("select name from parent", """
			select p.name as parent, c.name, description, quantity, price, rating, active, created, token
			from child c join parent p on p.id = c.parent_id""");

	static Class<?>[] entities() {
		return new Class<?>[] { Parent.class, Child.class };
	}

	static Workload workload(Engine engine, int rows) {
		int parents = Math.max(1, rows / 100);
		String digest = switch (engine) {
			case POSTGRESQL -> "md5(cast(i as varchar))";
			case H2 -> "hash('MD5', cast(i as varchar))";
			case MARIADB -> "concat('00000000-0000-4000-8000-', left(md5(i), 12))";
		};
		boolean mariaDb = engine == Engine.MARIADB;
		String children = """
				insert into child (id, parent_id, name, description, quantity, price, rating, active, created, token)
				select i, mod(i, %d) + 1, concat('Child number ', i),
				case when mod(i, 10) > 0 then concat('A "quoted" line about item ', i, ' from Zürich, ',
				repeat('and some more words ', cast(mod(i, 5) + 1 as int))) end,
				mod(i, 1000), mod(i, 99991) * 0.37, cast(mod(i, 9973) as %s) / 7, mod(i, 3) = 0,
				%s, cast(%s as uuid)"""
			.formatted(parents, mariaDb ? "double" : "double precision",
					mariaDb ? "timestamp '2020-01-01 00:00:00.123456' + interval i minute"
							: "timestamp with time zone '2020-01-01 00:00:00.123456+00' + i * interval '1' minute",
					digest);
		IntFunction<String> series = mariaDb ? (count) -> " from (select seq as i from seq_1_to_" + count + ") numbers"
				: Workload::series;
		return new Workload(rows, TABLES,
				List.of("insert into parent (id, name) select i, concat('parent ', i)" + series.apply(parents),
						children + series.apply(rows - parents)),
				List.of("update child set name = concat('Changed ', id), quantity = quantity + 1 where mod(id, 100) = 1",
						"delete from child where mod(id, 100) = 51"));
	}

	@Entity(name = "Parent")
	static class Parent extends Named {

	}

	@Entity(name = "Child")
	@Table(indexes = @Index(columnList = "parent_id"))
	static class Child extends Named {

		@ManyToOne(fetch = FetchType.LAZY, optional = false)
		Parent parent;

		String description;

		int quantity;

		@Column(precision = 12, scale = 2)
		BigDecimal price;

		double rating;

		boolean active;

		Instant created;

		UUID token;

	}

}
