package io.github.jpadatasets.mapping;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetSpec;
import jakarta.persistence.CascadeType;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Entity;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.annotations.TenantId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class TenantColumnTests extends RoundTripSuite {

	@Override
	List<String> properties() {
		return List.of(CurrentTenant.PROPERTY);
	}

	@Override
	void fill(Rows rows) {
		Plan plan = rows.add(new Plan(), "plan");
		rows.add(new Project(), "project", (row) -> {
			row.plan = plan;
			row.addOns.add(plan);
			row.notes.add("note");
		});
		rows.add(new Project(), "spare");
	}

	@Override
	void drift(Rows rows) {
		rows.get(Project.class, "project").notes.add("another");
		rows.remove(Project.class, "spare");
		rows.add(new Project(), "new");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void dumpsAndDeletionsStayWithinTheTenant() {
		loadSource();
		addToSouth((project) -> project.notes.add("southern"));
		Tables before = tables();
		assertThat(dump(EVERYTHING)).isEqualTo(source().dump());
		assertThat(loadSource().hasChanges()).isFalse();
		tables().assertEqualTo(before);
		load(Dumps.without("project"));
		assertThat(query("select tenant, notes from project join project_notes on project_id = id"))
			.containsExactly("south southern");
	}

	@Test
	void objectWithoutATenantJoinsTheCurrentOne() {
		CurrentTenant.actAs("south", () -> load(Dumps.of(Dumps.spec("project"), Dumps.object("project", 1, ""))));
		assertThat(query("select tenant from project")).containsExactly("south");
	}

	@Test
	void objectOfAnotherTenantFailsTheLoad() {
		String dump = source().dump();
		CurrentTenant.actAs("south",
				() -> assertThat(refusalOf(dump)).hasMessageContainingAll("mapping.project", "tenant"));
	}

	@ParameterizedTest
	@ValueSource(strings = { "'name': 'taken'", "'tenant': 'north'", "'notes': []" })
	void keyThatAnotherTenantHoldsFailsTheLoad(String fields) {
		long key = addToSouth((project) -> project.notes.add("southern"));
		assertThat(refusalOf(Dumps.of(Dumps.spec("project"), Dumps.object("project", key, fields))))
			.hasMessageContainingAll("mapping.project", "tenant", String.valueOf(key));
	}

	@ParameterizedTest
	@ValueSource(strings = { "update project set plan_id = PLAN where id = SOUTH",
			"update project set trial_id = PLAN where id = SOUTH",
			"insert into project_add_ons (project_id, add_ons_id) values (SOUTH, PLAN)" })
	void deletionThatWouldChangeAnotherTenantsRowFailsTheLoad(String link) {
		loadSource();
		long south = addToSouth((project) -> project.notes.add("southern"));
		application().jdbc().update(link.replace("PLAN", key("plan")).replace("SOUTH", String.valueOf(south)));
		assertThat(refusalOf(Dumps.without("plan"))).hasMessageContaining("tenant");
	}

	@Test
	void naturalKeysAreMatchedWithinTheTenant() {
		long south = addToSouth((project) -> project.notes.add("southern"));
		String dump = Dumps.of(Dumps.matching("project", "name"), Dumps.object("project", south, "'name': 'southern'"));
		assertThat(load(dump).total().inserted()).isOne();
		assertThat(load(dump).hasChanges()).isFalse();
		assertThat(query("select tenant, name from project order by id")).containsExactly("south southern",
				"north southern");
	}

	private long addToSouth(Consumer<Project> values) {
		Project project = new Project();
		CurrentTenant.actAs("south", () -> write((rows) -> rows.add(project, "southern", values)));
		return project.id;
	}

	@Entity(name = "Plan")
	static class Plan extends Named {

		@OneToMany(mappedBy = "plan", cascade = CascadeType.REMOVE)
		Set<Project> projects = new HashSet<>();

	}

	@Entity(name = "Project")
	static class Project extends Named {

		@TenantId
		String tenant;

		@ManyToOne
		Plan plan;

		@ManyToOne
		@OnDelete(action = OnDeleteAction.SET_NULL)
		Plan trial;

		@ManyToMany
		@JoinTable(name = "project_add_ons", joinColumns = @JoinColumn(name = "project_id"))
		Set<Plan> addOns = new HashSet<>();

		@ElementCollection
		Set<String> notes = new HashSet<>();

	}

}
