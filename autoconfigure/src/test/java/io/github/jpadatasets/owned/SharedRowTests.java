package io.github.jpadatasets.owned;

import java.io.ByteArrayOutputStream;
import java.util.List;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DeleteOptions;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/**
 * Paths that could lead from firm 101 to rows of firm 102: through a subclass, a table
 * without a primary key, and a tree.
 */
class SharedRowTests extends MappingSuite {

	private static final String FIRM = "owned.firm:101";

	private static final DumpOptions OWNED = DumpOptions.defaults().ownedVia("owned.rack.firm").owned();

	private static final DeleteOptions DELETE = DeleteOptions.defaults().ownedVia("owned.rack.firm").owned();

	@Override
	public TestApplication start(Engine engine, String... moreProperties) {
		return super.start(engine, "datasets.tables=booking");
	}

	@Override
	public List<String> schemaChanges(Engine engine) {
		return List.of("create table booking (firm_id bigint not null, ware_id bigint not null,"
				+ " foreign key (firm_id) references firm (id), foreign key (ware_id) references ware (id))");
	}

	@BeforeEach
	void fill() {
		execute("insert into firm (id, slug) values (101, 'a'), (102, 'b')",
				"insert into ware (id, firm_id) values (110, 101), (111, 101), (120, 102), (121, 102)",
				"insert into kit (id, main_id) values (111, 110), (121, 120)",
				"insert into booking values (101, 110), (102, 120)",
				"insert into rack (id, firm_id) values (110, 101), (120, 102)",
				"insert into rack (id, parent_id) values (111, 110)");
	}

	@Test
	void rowsThatNameOneOwnerAreNotShared() {
		application().service().delete(FIRM, DELETE);

		assertThat(query("select id from ware order by id")).containsExactly("120", "121");
		assertThat(query("select id from rack")).containsExactly("120");
		assertThat(query("select ware_id from booking")).containsExactly("120");
	}

	@Test
	void aFilterSelectsTheOwnerToDelete() {
		application().service().delete("owned.firm", DELETE.filter("slug__in", "b,c"));

		assertThat(query("select id from firm")).containsExactly("101");
		assertThat(query("select id from ware order by id")).containsExactly("110", "111");
	}

	@Test
	void aSubclassHasTheOwnerThatItInherits() {
		assertThat(dump(DumpOptions.defaults().owned().deleteMissing()).models()).containsEntry("owned.kit", 1L);

		execute("update kit set main_id = 110 where id = 121");

		assertShared("owned.kit 121", "owned.kit.main", "owned.ware.firm");
	}

	@Test
	void aRowOfABagMayNameAnotherOwner() {
		execute("insert into booking values (102, 110)");

		assertShared("owned.ware 110", "owned.ware.booking refers to a row of owned.firm");
		assertThat(dump(OWNED.stopAt("owned.ware.booking")).outsideReferences()).hasSize(1);
	}

	@Test
	void aTreeDoesNotLeadToRowsThatNameAnotherOwner() {
		execute("update rack set parent_id = 111 where id = 120");

		assertShared("owned.rack 120", "owned.rack.parent", "owned.rack.firm refers to a row of owned.firm");
	}

	@Test
	void aCopyThatRepeatsAUniqueValueIsToldHowToGetAnother() {
		List<DatasetSpec> firm = List.of(DatasetSpec.of(Firm.class).filter("pk", 101));

		assertThatThrownBy(() -> application().service().copy(firm, LoadOptions.defaults()))
			.hasMessageContainingAll("must be unique", "DumpOptions.set")
			.hasMessageNotContaining("match_by");
	}

	private void execute(String... statements) {
		List.of(statements).forEach(application().jdbc()::execute);
	}

	private void assertShared(String... words) {
		assertThatThrownBy(() -> dump(OWNED)).hasMessageContainingAll(words);
		assertThatThrownBy(() -> application().service().delete(FIRM, DELETE)).hasMessageContainingAll(words);
		assertThat(query("select count(*) from ware")).containsExactly("4");
	}

	private DumpReport dump(DumpOptions options) {
		return application().service().dumpDatasets(List.of(FIRM), new ByteArrayOutputStream(), options);
	}

	@Entity(name = "Firm")
	static class Firm {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@Column(unique = true)
		String slug;

	}

	@Entity(name = "Ware")
	@Inheritance(strategy = InheritanceType.JOINED)
	static class Ware {

		@Id
		Long id;

		@ManyToOne(optional = false)
		Firm firm;

	}

	@Entity(name = "Kit")
	static class Kit extends Ware {

		@ManyToOne(optional = false)
		Ware main;

	}

	@Entity(name = "Rack")
	static class Rack {

		@Id
		Long id;

		@ManyToOne
		Firm firm;

		@ManyToOne
		Rack parent;

		@OneToMany(mappedBy = "parent", cascade = CascadeType.REMOVE)
		List<Rack> children;

	}

}
