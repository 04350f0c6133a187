package io.github.jpadatasets.mapping;

import io.github.jpadatasets.testsupport.Engine;
import jakarta.persistence.Entity;
import jakarta.persistence.ManyToOne;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Cycles of NOT NULL links, which Hibernate itself cannot insert.
 */
class RequiredCycleTests extends MappingSuite {

	@Test
	void cycleOverTwoTablesLoadsOrShowsItsPath() {
		String specs = Dumps.deleting("hen") + "," + Dumps.deleting("egg");
		String dump = Dumps.of(specs, Dumps.object("hen", 11, "'hatched_from': 22"),
				Dumps.object("egg", 22, "'laid_by': 11"));
		if (!vendor().allowsRequiredCycles()) {
			assertThat(refusalOf(dump)).hasMessageContaining("mapping.hen 11 -> mapping.egg 22 -> mapping.hen 11");
			return;
		}
		load(dump);
		assertThat(query("select h.id, hatched_from_id, e.id, laid_by_id from hen h, egg e"))
			.containsExactly("11 22 22 11");
		assertThat(load(dump).hasChanges()).isFalse();
		load(dump.replace("\"delete_missing\"", "\"save_as_new\""));
		assertThat(query("select h.id from hen h join egg e on hatched_from_id = e.id and laid_by_id = h.id"))
			.hasSize(2);
		assertThat(load(Dumps.of(specs)).total().deleted()).isEqualTo(4);
		assertThat(tables().rows()).isEmpty();
	}

	@Test
	void cycleWithinATableLoadsOrShowsItsPath() {
		String dump = Dumps.of(Dumps.spec("bead"), Dumps.object("bead", 11, "'next': 22"),
				Dumps.object("bead", 22, "'next': 11"));
		if (!vendor().allowsRequiredCycles()) {
			assertThat(refusalOf(dump)).hasMessageContaining("mapping.bead 11 -> mapping.bead 22 -> mapping.bead 11");
			return;
		}
		load(dump);
		assertThat(query("select id, next_id from bead order by id")).containsExactly("11 22", "22 11");
		load(Dumps.without("bead"));
		assertThat(tables().rows()).isEmpty();
	}

	@Test
	void rowsThatFormNoCycleLoadThoughTheirTablesDo() {
		application().jdbc()
			.execute((this.engine == Engine.MARIADB) ? "alter table hen modify hatched_from_id bigint null"
					: "alter table hen alter column hatched_from_id drop not null");
		application().jdbc().execute("insert into hen (id) values (1)");
		application().jdbc().execute("insert into egg (id, laid_by_id) values (1, 1)");
		application().jdbc().execute("update hen set hatched_from_id = 1");
		application().jdbc()
			.execute((this.engine == Engine.MARIADB) ? "alter table hen modify hatched_from_id bigint not null"
					: "alter table hen alter column hatched_from_id set not null");
		Tables before = tables();
		String original = dump(EVERYTHING);
		load(Dumps.of(Dumps.spec("hen") + "," + Dumps.spec("egg"), Dumps.object("hen", 2, "'hatched_from': 3"),
				Dumps.object("hen", 3, "'hatched_from': 1"), Dumps.object("egg", 2, "'laid_by': 2"),
				Dumps.object("egg", 3, "'laid_by': 3")));
		assertThat(query("select id, hatched_from_id from hen order by id")).containsExactly("1 1", "2 3", "3 1");
		load(original);
		tables().assertEqualTo(before);
	}

	@Test
	void rowMayReferToItself() {
		load(Dumps.of(Dumps.spec("bead"), Dumps.object("bead", 1, "'next': 2"), Dumps.object("bead", 2, "'next': 2")));
		assertThat(query("select next_id from bead")).containsExactly("2", "2");
		if (!vendor().deletesRequiredLoops()) {
			assertThat(refusalOf(Dumps.without("bead")))
				.hasMessageContaining("mapping.bead 2: the row refers to itself");
			return;
		}
		load(Dumps.without("bead"));
		assertThat(tables().rows()).isEmpty();
	}

	@Entity(name = "Hen")
	static class Hen extends Named {

		@ManyToOne(optional = false)
		Egg hatchedFrom;

	}

	@Entity(name = "Egg")
	static class Egg extends Named {

		@ManyToOne(optional = false)
		Hen laidBy;

	}

	@Entity(name = "Bead")
	static class Bead extends Named {

		@ManyToOne(optional = false)
		Bead next;

	}

}
