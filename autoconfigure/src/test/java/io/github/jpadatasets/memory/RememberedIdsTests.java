package io.github.jpadatasets.memory;

import java.util.List;
import java.util.stream.IntStream;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Test;

import static io.github.jpadatasets.memory.Site.PAGES;
import static io.github.jpadatasets.memory.Site.SECTIONS;
import static io.github.jpadatasets.memory.Site.TAGS_BY_NAME;
import static io.github.jpadatasets.memory.Site.dump;
import static io.github.jpadatasets.memory.Site.object;
import static io.github.jpadatasets.memory.Site.page;
import static io.github.jpadatasets.memory.Site.section;
import static io.github.jpadatasets.memory.Site.tag;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Under a name, a row may have another id here than in its source.
 */
class RememberedIdsTests extends MemorySuite {

	private static final String TICKETS = "{'model': 'memory.ticket', 'delete_missing': true}";

	@Test
	void bothGivesANewIdThatReferencesFollowInEveryRound() {
		String specs = PAGES + ", " + SECTIONS + ", {'model': 'memory.teaser', 'delete_missing': true}";
		load(dump(specs, page(13, "ours"), page(14, "child", "text", 13), object("teaser", 13, "'text': 'ours'")));
		String[] rest = { page(14, "child", "text", 13), section(1, 13, "s"),
				object("teaser", 13, "'text': 'theirs'") };
		LoadReport report = merge(dump(specs, page(13, "theirs"), String.join(", ", rest)), BOTH);
		long id = idOf("theirs");
		assertThat(report.newKeys().get("memory.page")).hasSize(2).containsEntry(13L, id);
		merge(dump(specs, page(13, "renamed"), String.join(", ", rest)));
		assertThat(idOf("renamed")).isEqualTo(id);
		assertThat(query("select p.title from page c join page p on p.id = c.parent_id order by c.id"))
			.containsExactly("ours", "renamed");
		assertThat(query("select p.title, t.text from teaser t join page p on p.id = t.page_id order by p.id"))
			.containsExactly("ours ours", "renamed theirs");
		assertThat(query("select page_id from section")).containsExactly(String.valueOf(id));
		merge(dump(specs));
		assertThat(query("select id from page order by id")).containsExactly("13", "14");
	}

	@Test
	void aFingerprintHoldsWhateverIdsAreMadeUp() {
		storePage(13, "ours");
		storePage(90, "uses up ids");
		sql("delete from page where id = 90");
		String dump = dump(PAGES + ", " + SECTIONS, page(13, "theirs"), section(1, 13, "a"));
		LoadReport preview = merge(dump, BOTH.dryRun());
		String fingerprint = preview.fingerprint().orElseThrow();
		assertThat(refusalOf(dump.replace("theirs", "other"), BOTH.expect(fingerprint)))
			.hasMessageContaining("fingerprint");
		assertThat(merge(dump, BOTH.expect(fingerprint)).newKeys()).isNotEqualTo(preview.newKeys());
	}

	@Test
	void aRowThatIsKeptBesideAnotherGetsItsInsertOnlyValues() {
		storePage(13, "ours");
		String specs = "{'model': 'memory.page', 'insert_only': ['body', 'steps']}";
		merge(dump(specs, object("page", 13, "'site': 1, 'title': 'theirs', 'body': 'first', 'steps': ['a']")), BOTH);
		merge(dump(specs, object("page", 13, "'site': 1, 'title': 'renamed', 'body': 'second', 'steps': ['b']")));
		assertThat(query("select title, body from page order by id")).containsExactly("ours text", "renamed first");
		assertThat(query("select step from page_step")).containsExactly("a");
	}

	@Test
	void bothNeedsAGenerator() {
		sql("insert into country (code, name) values ('CH', 'Schweiz')");
		assertThat(refusalOf(dump("{'model': 'memory.country'}", object("country", "'CH'", "'name': 'Chad'")), BOTH))
			.hasMessageContaining("nothing generates the ids of memory.country");
	}

	@Test
	void referencesAndFiltersFindARowThatTheFileLacks() {
		long id = renumberPage();
		String ofPage = "{'model': 'memory.section', 'filter': {'page__in': [13, 99, " + id
				+ "]}, 'delete_missing': true}";
		merge(dump(ofPage, section(1, 13, "a"), section(2, 13, "b")));
		merge(dump(SECTIONS.replace("true", "false"), section(3, 1, "elsewhere")));
		load(dump("{'model': 'memory.section'}", section(4, 13, "ours")));
		assertThat(merge(dump(ofPage, section(1, 13, "c"))).warnings()).isEmpty();
		assertThat(query("select page_id, text from section order by id")).containsExactly(id + " c", "1 elsewhere",
				"13 ours");
	}

	@Test
	void aReferenceToAnUnknownRowFailsOnlyWhereIdsHaveChanged() {
		storePage(7, "ours");
		merge(dump(SECTIONS, section(1, 7, "a")));
		renumberPage();
		assertThat(refusalOf(dump(SECTIONS, section(1, 7, "a")), STAGING))
			.hasMessageContaining("refers to memory.page 7, which is not in the dump")
			.hasMessageContaining("The merge has given rows of memory.page other ids");
	}

	@Test
	void aStoredRowThatIsFoundByFieldsIsNotTakenForADumpedId() {
		renumberPage();
		assertThat(refusalOf(dump(SECTIONS, object("section", 1, "'page': {'title': 'ours'}, 'text': 'a'")), STAGING))
			.hasMessageContaining("finds a memory.page that is not in the load");
	}

	@Test
	void anIdThatWasGivenToAnotherRowIsNoConflict() {
		long id = renumberPage();
		String next = dump(PAGES, page(1, "home"), page(13, "theirs"), page(id, "newer", "text", 13));
		merge(next);
		assertThat(query("select parent_id from page where title = 'newer'")).containsExactly(String.valueOf(id));
		assertThat(query("select title from page order by id")).containsExactly("home", "ours", "theirs", "newer");
		assertThat(merge(next).hasChanges()).isFalse();
	}

	@Test
	void aDryRunDoesNotGiveTheIdOfADeletedRow() {
		long id = renumberPage();
		sql("delete from page where id = " + id);
		storePage(2, "ours too");
		LoadReport report = merge(dump(PAGES, page(1, "home"), page(2, "new"), page(13, "theirs")), BOTH.dryRun());
		assertThat(report.total().inserted()).isEqualTo(1);
		assertThat((Long) report.newKeys().get("memory.page").get(2L)).isGreaterThan(id);
	}

	@Test
	void aRefreshedSourceIsRefusedUntilTheNameIsForgotten() {
		long id = renumberPage();
		String refreshed = dump(PAGES, page(1, "home"), page(13, "ours"), page(id, "theirs"));
		String next = dump(PAGES, page(1, "home"), page(13, "ours"), page(id, "edited"));
		for (String dump : List.of(refreshed, next, dump(PAGES, page(1, "home"), page(id, "theirs")))) {
			assertThat(refusalOf(dump, STAGING)).hasMessageContaining("refreshed")
				.hasMessageContaining("LoadOptions.forget");
		}
		merge(next, STAGING.forget().base(file(refreshed)));
		assertThat(query("select title from page order by id")).containsExactly("home", "ours", "edited");
	}

	@Test
	void aCopyOfARowInTheSourceIsNoRefresh() {
		long id = renumberPage();
		assertThat(merge(dump(PAGES, page(1, "home"), page(13, "theirs"), page(id, "theirs"))).total().inserted())
			.isEqualTo(1);
	}

	@Test
	void findsARowWhoseNaturalKeyHasChangedOnEitherSide() {
		load(dump("{'model': 'memory.tag'}", tag(1, "ours", "red"), tag(2, "java", "red")));
		merge(dump(TAGS_BY_NAME, tag(1, "java", "red"), tag(2, "go", "red")));
		sql("update tag set name = 'jvm' where id = 2");
		merge(dump(TAGS_BY_NAME, tag(1, "java", "blue"), tag(2, "golang", "red")));
		assertThat(query("select name, colour from tag order by id")).containsExactly("ours red", "jvm blue",
				"golang red");
		merge(dump(PAGES, object("page", 1, "'site': 1, 'tags': [1]")));
		assertThat(query("select tags_id from page_tag")).containsExactly("2");
	}

	@Test
	void aNaturalKeyOutweighsIdsThatHaveShifted() {
		merge(dump(TAGS_BY_NAME, tag(1, "go", "red"), tag(2, "java", "red"), tag(3, "perl", "red")));
		List<String> ids = query("select id from tag where name <> 'perl' order by name");
		sql("update tag set colour = 'ours' where name = 'go'");
		String shifted = dump(TAGS_BY_NAME, tag(1, "ada", "red"), tag(2, "go", "red"), tag(3, "java", "blue"));
		merge(shifted);
		assertThat(query("select name, colour from tag order by name")).containsExactly("ada red", "go ours",
				"java blue");
		assertThat(query("select id from tag where name <> 'ada' order by name")).isEqualTo(ids);
		assertThat(merge(shifted).hasChanges()).isFalse();
	}

	@Test
	void aNewRowTakesNoIdFromABlockThatAnInstanceHolds() {
		try (TestApplication other = TestApplication.on(application().database(), MappingSuite.entitiesIn(Site.class))
			.start()) {
			Site.Ticket first = new Site.Ticket();
			other.inTransaction((entityManager) -> entityManager.persist(first));
			other.inTransaction((entityManager) -> entityManager.persist(new Site.Ticket()));
			long held = first.id + 5;
			long free = first.id + 200;
			String dump = dump(TICKETS, object("ticket", held, "'subject': 'held'"),
					object("ticket", free, "'subject': 'free'"));
			assertThat(merge(dump, STAGING.dryRun()).newKeys().get("memory.ticket")).containsOnlyKeys(held);
			assertThat(merge(dump).newKeys().get("memory.ticket")).containsOnlyKeys(held);
			other.inTransaction((entityManager) -> IntStream.range(0, 300)
				.forEach((i) -> entityManager.persist(new Site.Ticket())));
			assertThat(merge(dump).hasChanges()).isFalse();
			assertThat(query("select count(*) from ticket")).containsExactly("304");
		}
	}

	@Test
	void failsIfAnInstanceTakesTheBlockOfAKeptIdMeanwhile() {
		String next = (this.engine == Engine.POSTGRESQL) ? "select nextval('ticket_seq')"
				: "select next value for ticket_seq";
		LoadOptions options = STAGING.progressListener((step, rows, fraction) -> {
			if ("Comparing".equals(step)) {
				IntStream.range(0, 6).forEach((i) -> application().database().jdbc().execute(next));
			}
		});
		long id = application().database().jdbc().queryForObject(next, Long.class) + 100;
		String dump = dump(TICKETS, object("ticket", id, ""));
		assertThat(refusalOf(dump, options)).hasMessageContaining("has just taken the block");
		assertThat(merge(dump).newKeys().get("memory.ticket")).containsOnlyKeys(id);
	}

}
