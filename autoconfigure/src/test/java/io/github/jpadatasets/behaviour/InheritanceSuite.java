package io.github.jpadatasets.behaviour;

import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.behaviour.shop.Block;
import io.github.jpadatasets.behaviour.shop.Party;
import io.github.jpadatasets.testsupport.JsonValues;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static io.github.jpadatasets.behaviour.Dumps.all;
import static io.github.jpadatasets.behaviour.Dumps.copy;
import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.identities;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Rows of a JOINED hierarchy, as one object and in Django's split form.
 */
abstract class InheritanceSuite extends ShopSuite {

	private static final String PARTIES = """
			select party.id, name, born_on, vat_number, vendor.id as vendor, rating from party
			left join person on person.id = party.id left join company on company.id = party.id
			left join vendor on vendor.id = party.id""";

	@BeforeEach
	void storeParties() {
		sql("""
				insert into party (id, version, name)
					values (1, 0, 'Plain'), (2, 0, 'Person'), (3, 0, 'Company'), (4, 0, 'Vendor');
				insert into person (id, born_on) values (2, '1990-01-01');
				insert into company (id, vat_number) values (3, 'C3'), (4, 'C4');
				insert into vendor (id, rating) values (4, 5)""");
	}

	@Test
	void aRowIsOneObjectUnderItsConcreteLabel() {
		String dump = dumpOf(DatasetSpec.of(Party.class));
		assertThat(identities(dump)).containsExactly("shop.party 1", "shop.person 2", "shop.company 3",
				"shop.vendor 4");
		List<Map<String, Object>> objects = JsonValues.objectsOf(dump);
		assertThat(objects).extracting((object) -> object.get("exact")).containsExactly(true, null, true, null);
		assertThat(JsonValues.object(objects.get(3).get("fields"))).containsOnlyKeys("version", "name", "vat_number",
				"owner", "rating");
		Object stored = this.tables.snapshot();
		this.tables.clear();
		assertCounts(load(dump), "shop.vendor", "inserted 1");
		assertThat(this.tables.snapshot()).isEqualTo(stored);
	}

	@Test
	void derivedSpecsCoverEachConcreteEntityBelowAClass() {
		assertThat(JsonValues.specsOf(dumpOf(DatasetSpec.ofDerived(Block.class).filter("product__in", List.of(1)))))
			.extracting((spec) -> spec.get("model"))
			.containsExactlyInAnyOrder("shop.imageblock", "shop.textblock");
		assertThat(JsonValues.specsOf(dumpOf(DatasetSpec.ofDerived(Party.class))))
			.extracting((spec) -> spec.get("model"))
			.containsExactlyInAnyOrder("shop.person", "shop.company", "shop.vendor");
	}

	@Test
	void splitObjectsMergeUnderTheMostSpecificLabelInAnyOrder() {
		LoadReport report = load(dump(upsert("shop.party"), object("shop.company", 9, "'vat_number': 'C9'"),
				object("shop.vendor", 9, "'rating': 1"), object("shop.party", 9, "'name': 'New', 'version': 0")));
		assertRows(PARTIES + " where party.id = 9", "9|New|null|C9|9|1");
		assertCounts(report, "shop.vendor", "inserted 1");
		assertThat(report.total().inserted()).isOne();
	}

	@Test
	void anObjectOfTheParentLeavesAStoredSubclassRowItsClass() {
		load(dump(sync("shop.party"), object("shop.party", 4, "'name': 'Renamed'")));
		assertRows(PARTIES, "4|Renamed|null|C4|4|5");
	}

	@Test
	void aRowThatAParentObjectMatchedIsNotMissingForTheSubclass() {
		load(dump(sync("shop.party", "shop.vendor"), object("shop.party", 4, "'name': 'Vendor'")));
		assertRows(PARTIES, "4|Vendor|null|C4|4|5");
	}

	@Test
	void anExactObjectTurnsASubclassRowIntoItsParent() {
		LoadReport report = load(dump(upsert("shop.party"), exact("shop.company", 4), exact("shop.party", 2)));
		assertRows(PARTIES + " where party.id in (2, 4)", "2|Person|null|null|null|null", "4|Vendor|null|C4|null|null");
		assertThat(report.total().updated()).isEqualTo(2);
	}

	@Test
	void aRowChangesToASiblingClassAndLeavesNothingBehind() {
		load(dump(upsert("shop.party"), object("shop.person", 4, "'name': 'Now', 'born_on': '2000-01-01'")));
		assertRows(PARTIES + " where party.id = 4", "4|Now|2000-01-01|null|null|null");
	}

	@Test
	void aChildObjectExtendsAStoredParent() {
		load(dump(upsert("shop.vendor"), object("shop.vendor", 3, "'rating': 2")));
		assertRows(PARTIES + " where party.id = 3", "3|Company|null|C3|3|2");
	}

	@Test
	void aChildWhoseParentIsNowhereIsRefused() {
		DatasetException failure = refused(
				dump(upsert("shop.person"), object("shop.person", 77, "'born_on': '2000-01-01'")));
		assertMentions(failure, "shop.person", "77");
	}

	@Test
	void oneKeyUnderTwoSiblingLabelsIsRefused() {
		assertMentions(
				refused(dump(upsert("shop.party"), object("shop.person", 77, "'name': 'A'"),
						object("shop.company", 77, "'name': 'B', 'vat_number': 'C'"))),
				"shop.person", "shop.company", "77");
	}

	@Test
	void aSpecForASubclassDoesNotCoverItsParent() {
		assertMentions(refused(dump(upsert("shop.company"), object("shop.party", 1, "'name': 'x'"))), "shop.party");
	}

	@Test
	void aLinkToARowOfTheWrongClassDangles() {
		assertPlace(refused(dump(upsert("shop.company"), object("shop.company", 3, "'owner': 1"))), "shop.company", 3L,
				"owner");
	}

	@Test
	void aRowKeepsItsClassWhileAnotherRefersToItAsSuch() {
		sql("update company set owner_id = 2 where id = 3");
		assertMentions(refused(dump(upsert("shop.party"), exact("shop.party", 2))), "shop.company", "3", "owner");
	}

	@Test
	void deletingMissingRowsOfAClassClearsEveryTable() {
		LoadReport report = load(dump(sync("shop.company")));
		assertRows(PARTIES, "1|Plain|null|null|null|null", "2|Person|1990-01-01|null|null|null");
		assertThat(report.total().deleted()).isEqualTo(2);
		assertThat(report.total().cascaded()).isZero();
	}

	@Test
	void aChangeInASubclassTableRaisesTheVersionOnce() {
		load(dump(upsert("shop.party"), object("shop.vendor", 4, "'rating': 1, 'vat_number': 'C3', 'version': 0"),
				object("shop.company", 3, "'vat_number': 'C4', 'version': 0")));
		assertRows("select id, version from party", "1|0", "2|0", "3|1", "4|1");
		assertRows("select id, vat_number from company", "3|C4", "4|C3");
	}

	@Test
	void copiesOfSubclassRowsKeepTheirClassAndFollowEachOther() {
		LoadReport report = load(dump(copy("shop.party"),
				object("shop.vendor", 4, "'name': 'Copy', 'vat_number': 'C5', 'owner': 2, 'rating': 3"),
				object("shop.person", 2, "'name': 'Owner'")));
		assertRows("""
				select rating, name from vendor join company on company.id = vendor.id
				join party on party.id = company.owner_id""", "3|Owner");
		assertThat(report.total().inserted()).isEqualTo(2);
	}

	@Test
	void copyingASubclassLeavesItsSiblingsTheirKeys() {
		load(dump(all(upsert("shop.company"), copy("shop.person")), object("shop.person", 2, "'name': 'Copy'"),
				object("shop.company", 3, "'name': 'Renamed', 'owner': 2")));
		assertRows("select name from party", "Plain", "Person", "Renamed", "Vendor", "Copy");
		assertRows("select company.id, name from company join party on party.id = owner_id", "3|Copy");
	}

	private static String exact(String label, long key) {
		return "{'model': '" + label + "', 'pk': " + key + ", 'exact': true, 'fields': {}}";
	}

}
