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
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.PrimaryKeyJoinColumn;
import jakarta.persistence.Version;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class JoinedInheritanceTests extends RoundTripSuite {

	@Override
	void fill(Rows rows) {
		Company company = rows.add(new Company(), "company", (row) -> row.register = "HRB 1");
		Employee boss = rows.add(new Employee(), "boss", (row) -> {
			row.age = 50;
			row.employer = company;
			row.skills.addAll(List.of("golf", "sums"));
		});
		company.director = boss;
		rows.add(new Employee(), "clerk", (row) -> {
			row.employer = company;
			row.sponsor = boss;
			row.skills.add("filing");
		});
		rows.add(new Person(), "person", (row) -> row.age = 30);
		rows.add(new Document(), "document").party = company;
		rows.add(new Invoice(), "invoice", (row) -> row.total = 12).party = boss;
	}

	@Override
	void drift(Rows rows) {
		rows.get(Person.class, "boss").age = 51;
		rows.remove(Employee.class, "clerk");
		rows.add(new Company(), "rival", (row) -> row.register = "HRB 2");
		rows.sql("insert into employee (employee_no, employer_id) select p.id, c.id from party p, party c"
				+ " where p.name = 'person' and c.name = 'rival'");
		rows.sql("update company set director_id = (select id from party where name = 'person')");
		rows.sql("delete from invoice");
		rows.sql("update document set kind = 'D'");
	}

	@Test
	void savesAsNew() {
		assertCopies(DatasetSpec.ofAll().saveAsNew());
	}

	@Test
	void rowThatChangesClassLeavesNothingBehind() {
		loadSource();
		load(Dumps.of(Dumps.spec("party"), Dumps.object("company", key("clerk"), "'register': 'HRB 3'")));
		assertThat(query("select register from company")).containsExactlyInAnyOrder("HRB 1", "HRB 3");
		assertThat(query("select person_no from person")).containsExactlyInAnyOrder(key("boss"), key("person"));
		assertThat(query("select employee_no from employee")).containsExactly(key("boss"));
		assertThat(query("select skills from employee_skills")).containsExactlyInAnyOrder("golf", "sums");
		loadSource();
		tables().withoutVersions().assertEqualTo(source().tables().withoutVersions());
	}

	@Test
	void onlyAnExactObjectTurnsARowIntoItsParent() {
		loadSource();
		String object = Dumps.object("document", key("invoice"), "'name': 'plain'");
		load(Dumps.of(Dumps.spec("document"), object));
		assertThat(query("select kind, total from document natural join invoice")).containsExactly("I 12");
		load(Dumps.of(Dumps.spec("document"), object.replace("'fields'", "'exact': true, 'fields'")));
		assertThat(query("select kind from document where name = 'plain'")).containsExactly("D");
		assertThat(query("select * from invoice")).isEmpty();
	}

	@Test
	void rowKeepsItsClassWhileALinkNeedsIt() {
		loadSource();
		assertThat(refusalOf(Dumps.of(Dumps.spec("party"), Dumps.object("company", key("boss"), "'register': 'x'"))))
			.hasMessageContainingAll("mapping.company", key("boss"), "director");
	}

	@Test
	void changeInASubclassTableOrCollectionRaisesTheVersion() {
		loadSource();
		load(Dumps.of(Dumps.spec("party"), Dumps.object("person", key("person"), "'age': 31"),
				Dumps.object("employee", key("clerk"), "'skills': []")));
		assertThat(query("select version from party where name in ('person', 'clerk')")).containsExactly("1", "1");
	}

	@Entity(name = "Party")
	@Inheritance(strategy = InheritanceType.JOINED)
	abstract static class Party extends Named {

		@Version
		int version;

		@ManyToOne
		Party sponsor;

	}

	@Entity(name = "Person")
	@PrimaryKeyJoinColumn(name = "person_no")
	static class Person extends Party {

		Integer age;

	}

	@Entity(name = "Employee")
	@PrimaryKeyJoinColumn(name = "employee_no")
	static class Employee extends Person {

		@ManyToOne(optional = false)
		Company employer;

		@ElementCollection
		Set<String> skills = new HashSet<>();

	}

	@Entity(name = "Company")
	static class Company extends Party {

		@Column(nullable = false)
		String register;

		@ManyToOne
		@JoinColumn(name = "director_id")
		Employee director;

	}

	@Entity(name = "Document")
	@Inheritance(strategy = InheritanceType.JOINED)
	@DiscriminatorColumn(name = "kind", discriminatorType = DiscriminatorType.CHAR)
	@DiscriminatorValue("D")
	static class Document extends Named {

		@ManyToOne
		Party party;

	}

	@Entity(name = "Invoice")
	@DiscriminatorValue("I")
	static class Invoice extends Document {

		int total;

	}

}
