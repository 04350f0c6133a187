package io.github.jpadatasets.mapping;

import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.Entity;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import org.junit.jupiter.api.Test;

class NullableCycleTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		addTeam(rows, "red");
		addTeam(rows, "blue");
		rows.get(Team.class, "red").rival = rows.get(Team.class, "blue");
		rows.get(Team.class, "blue").rival = rows.get(Team.class, "red");
	}

	private static Team addTeam(Rows rows, String name) {
		Team team = rows.add(new Team(), name);
		Contract contract = rows.add(new Contract(), name + " contract", (row) -> row.team = team);
		team.captain = rows.add(new Player(), name + " captain", (row) -> row.contract = contract);
		team.rival = team;
		return team;
	}

	@Override
	void drift(Rows rows) {
		Team green = addTeam(rows, "green");
		rows.get(Contract.class, "red contract").team = green;
		rows.get(Team.class, "blue").captain = green.captain;
		rows.remove(Player.class, "blue captain");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Entity(name = "Team")
	static class Team extends Named {

		@Version
		long version;

		@ManyToOne
		Player captain;

		@ManyToOne
		Team rival;

	}

	@Entity(name = "Contract")
	static class Contract extends Named {

		@ManyToOne(optional = false)
		Team team;

	}

	@Entity(name = "Player")
	static class Player extends Named {

		@ManyToOne(optional = false)
		Contract contract;

	}

}
