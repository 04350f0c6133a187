package io.github.jpadatasets.behaviour;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.behaviour.shop.Category;
import io.github.jpadatasets.behaviour.shop.Party;
import io.github.jpadatasets.behaviour.shop.Review;
import io.github.jpadatasets.testsupport.Engine;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

import static io.github.jpadatasets.behaviour.Dumps.all;
import static io.github.jpadatasets.behaviour.Dumps.copy;
import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static io.github.jpadatasets.behaviour.Dumps.utf8;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * New keys for copies, and generators after a load.
 */
abstract class KeySuite extends ShopSuite {

	@Test
	void aCopyKeepsItsReferenceToARowOutsideTheDump() {
		sql("insert into category (id, name, parent_id) values (1, 'Root', null), (2, 'Original', 1)");
		load(dump(copy("shop.category"), object("shop.category", 2, "'name': 'Copy', 'parent': 1")));
		assertRows("select name, parent_id from category", "Root|null", "Original|1", "Copy|1");
	}

	@Test
	void aRequiredReferenceFollowsACopyLaterInTheFile() {
		storeProducts(1);
		LoadReport report = load(
				dump(copy("shop.variant", "shop.product"), object("shop.variant", 1, "'product': 1, 'slot': 1"),
						object("shop.product", 1, "'name': 'Copy', 'related': [1]")));
		Object product = report.newKeys().get("shop.product").get(1L);
		assertRows("select id, product_id from variant", report.newKeys().get("shop.variant").get(1L) + "|" + product);
		assertRows("select id, name from product", "1|Product 1", product + "|Copy");
		assertRows("select product_id, related_id from product_related", product + "|" + product);
		assertThat(report.newKeysTruncated()).isFalse();
	}

	@ParameterizedTest
	@CsvSource({ "shop.category, category, name", "shop.party, party, name", "shop.review, review, verdict" })
	void copiesGetKeysInDumpOrderAboveEveryStoredKey(String label, String table, String field) {
		load(dump(upsert(label), object(label, 50_000, "'" + field + "': 'stored'")), DEFAULTS.moveGenerators(false));
		load(dump(copy(label), object(label, 9, "'" + field + "': 'first'"),
				object(label, 3, "'" + field + "': 'second'"), object(label, 50_001, "'" + field + "': 'third'")));
		assertThat(rows("select " + field + " from " + table + " order by id")).containsExactly("stored", "first",
				"second", "third");
	}

	@Test
	void aNewKeyThatEqualsAnotherDumpedKeyIsNotRewrittenAgain() {
		load(dump(copy("shop.party"), object("shop.person", 1001, "'name': 'A'"),
				object("shop.person", 1000, "'name': 'B'"),
				object("shop.company", 1002, "'name': 'C', 'vat_number': 'of A', 'owner': 1001"),
				object("shop.company", 1003, "'name': 'D', 'vat_number': 'of B', 'owner': 1000")));
		assertRows("select vat_number, name from company join party on party.id = owner_id", "of A|A", "of B|B");
	}

	@Test
	void aDanglingReferenceIsNotCapturedByACopysNewKey() {
		DatasetException failure = refused(dump(copy("shop.party"), object("shop.person", 1, "'name': 'A'"),
				object("shop.company", 2, "'name': 'B', 'vat_number': 'C', 'owner': 1000")));
		assertPlace(failure, "shop.company", 2L, "owner");
	}

	@Test
	void aCopyDoesNotTakeTheKeyOfAnotherDumpedRow() {
		load(dump(all(copy("shop.person"), upsert("shop.company")), object("shop.person", 1, "'name': 'Copy'"),
				object("shop.company", 1000, "'name': 'Kept', 'vat_number': 'C'")));
		assertRows("select name from party where id = 1000", "Kept");
		assertRows("select name from party join person on person.id = party.id", "Copy");
	}

	@Test
	void uuidKeysAppearInTheReportAsText() {
		String key = "5d3c41d2-7b01-4e6a-9f10-c0ffee000001";
		LoadReport report = load(dump(copy("shop.manual"), object("shop.manual", key.toUpperCase(Locale.ROOT), "")));
		assertThat(report.newKeys())
			.isEqualTo(Map.of("shop.manual", Map.of(key, rows("select id from handbook").get(0))));
	}

	@Test
	void anAssignedKeyCannotBeCopied() {
		assertMentions(refused(dump(copy("shop.badge"), object("shop.badge", "new", ""))), "shop.badge", "save_as_new");
	}

	@Test
	void theReportCutsItsKeysWhileTheListenerGetsThemAll() {
		AtomicLong heard = new AtomicLong();
		LoadReport report = load(
				dump(copy("shop.measurement"),
						IntStream.rangeClosed(1, 100_001)
							.mapToObj((key) -> object("shop.measurement", key, ""))
							.toArray(String[]::new)),
				DEFAULTS.dryRun().keyListener((model, dumpedKey, newKey) -> heard.addAndGet((Long) dumpedKey)));
		assertThat(report.newKeys().get("shop.measurement").size()).isEqualTo(100_000);
		assertThat(report.newKeysTruncated()).isTrue();
		assertThat(heard).hasValue(100_001L * 100_002 / 2);
	}

	@Test
	void theApplicationGoesOnAboveTheLoadedKeys() {
		persistOneOfEach();
		load(dump(upsert("shop.category", "shop.party", "shop.review"), object("shop.category", 1020, ""),
				object("shop.party", 1001, "'name': 'x'"), object("shop.review", 1020, "")));
		persistOneOfEach();
		assertRows("select count(*) from category where id > 1020", "1");
		assertRows("select count(*) from party where id > 1001", "1");
		assertRows("select count(*) from review where id > 1020", "1");
	}

	@Test
	void generatorsNeverMoveBackwards() {
		load(dump(upsert("shop.category", "shop.party"), object("shop.category", 1, ""),
				object("shop.party", 1, "'name': 'x'")));
		assertThat(this.tables.nextValue("category_seq")).isGreaterThanOrEqualTo(1000);
		assertThat(this.tables.nextIdentity("party")).isGreaterThanOrEqualTo(1000);
	}

	@Test
	void generatorsStayWhereTheyAreWhenAsked() {
		useProperties("datasets.load.move-generators=false");
		String dump = dump(upsert("shop.category", "shop.party"), object("shop.category", 5000, ""),
				object("shop.party", 5000, "'name': 'x'"));
		load(dump);
		if (this.engine == Engine.MARIADB) {
			// AUTO_INCREMENT moves past each inserted key by itself.
			assertThat(this.tables.nextValue("category_seq")).isEqualTo(1000);
		}
		else {
			assertGeneratorsUntouched();
		}
		load(dump, DEFAULTS.moveGenerators(true));
		assertThat(this.tables.nextValue("category_seq")).isGreaterThan(5000);
		assertThat(this.tables.nextIdentity("party")).isGreaterThan(5000);
	}

	@Test
	void aDryRunMovesNoGenerator() {
		LoadReport report = load(dump(all(copy("shop.category", "shop.party", "shop.review"), upsert("shop.product")),
				object("shop.category", 1, ""), object("shop.party", 1, "'name': 'x'"), object("shop.review", 1, ""),
				product(5000)), DEFAULTS.dryRun());
		assertThat(report.total().inserted()).isEqualTo(4);
		assertThat(report.newKeys()).containsOnlyKeys("shop.category", "shop.party", "shop.review");
		assertGeneratorsUntouched();
		assertThat(this.tables.snapshot()).isEmpty();
	}

	@Test
	void copiesInTwoFilesOfOneTransactionGetKeysOfTheirOwn() {
		Resource file = new ByteArrayResource(utf8(dump(copy("shop.category", "shop.party", "shop.review"),
				object("shop.category", 1, ""), object("shop.party", 1, "'name': 'x'"), object("shop.review", 1, ""))));
		Resource high = new ByteArrayResource(utf8(dump(upsert("shop.review"), object("shop.review", 9000, ""))));
		this.service.load(List.of(high, file, file), DEFAULTS.atomic().lockTimeout(Duration.ofSeconds(5)));
		assertRows("select count(*) from category union all select count(*) from party "
				+ "union all select count(*) from review", "2", "2", "3");
	}

	private void assertGeneratorsUntouched() {
		assertThat(List.of(this.tables.nextValue("category_seq"), this.tables.nextValue("product_seq"),
				this.tables.nextIdentity("party")))
			.containsOnly(1000L);
	}

	private void persistOneOfEach() {
		this.application.inTransaction(
				(entityManager) -> List.of(new Category(), new Party(), new Review()).forEach(entityManager::persist));
	}

}
