package io.github.jpadatasets.memory;

import java.util.List;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.MergeConflict.Answer;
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
 * Under a name, the base of a merge is what the earlier files said.
 */
class RememberedBaseTests extends MemorySuite {

	@Test
	void aCorrectionSurvivesEveryRound() {
		merge(dump(PAGES, page(1, "Terms", "draft", null)));
		sql("update page set body = 'legal'");
		for (String title : List.of("Terms", "Terms 2", "Terms 3", "Terms 3")) {
			merge(dump(PAGES, page(1, title, "draft", null)));
			assertThat(query("select title, body from page")).containsExactly(title + " legal");
		}
		assertThat(conflictsOf(dump(PAGES, page(1, "Terms 3", "final", null)), STAGING))
			.containsExactly("CHANGED memory.page 1");
	}

	@Test
	void aSettledConflictDoesNotComeBack() {
		merge(dump(PAGES, page(1, "a"), page(2, "b"), page(3, "c")));
		sql("update page set title = 'ours' where id in (1, 2)", "delete from page where id = 3");
		String next = dump(PAGES, page(1, "theirs"), page(3, "changed"));
		assertThat(conflictsOf(next, STAGING)).containsExactlyInAnyOrder("CHANGED memory.page 1",
				"DELETED memory.page 2", "DELETED memory.page 3");
		merge(next, STAGING.onConflict(Answer.STORED));
		assertThat(merge(next).hasChanges()).isFalse();
		assertThat(query("select id, title from page order by id")).containsExactly("1 ours", "2 ours");
	}

	@Test
	void anOmittedFieldKeepsItsBase() {
		String tags = PAGES + ", {'model': 'memory.tag'}";
		merge(dump(tags, tag(1, "a", "red"), tag(2, "b", "red"), object("page", 1,
				"'site': 1, 'title': 'a', 'body': 'a', 'address': {'street': 's', 'city': 'c'}, 'tags': [1], 'steps': ['x', 'y']")));
		merge(dump(PAGES, object("page", 1, "'title': 'b', 'address': {'city': 'd'}")));
		sql("insert into page_tag (page_id, tags_id) values (1, 2)");
		merge(dump(PAGES,
				object("page", 1, "'body': 'c', 'address': {'street': 't', 'city': 'd'}, 'tags': [], 'steps': ['y']")));
		assertThat(query("select title, body, street, city from page")).containsExactly("b c t d");
		assertThat(query("select tags_id from page_tag")).containsExactly("2");
		assertThat(query("select step from page_step")).containsExactly("y");
	}

	@Test
	void remembersSubclassesAndTimes() {
		String specs = "{'model': 'memory.ticket', 'delete_missing': true}";
		LoadOptions options = STAGING.keepIds();
		merge(dump(specs, object("bug", 1, "'subject': 'a', 'seen': '2024-03-31T02:30:00'")), options);
		merge(dump(specs, object("ticket", 1, "'subject': 'b'")), options);
		merge(dump(specs, object("bug", 1, "'subject': 'b', 'seen': '2025-01-01T00:00:00'")), options);
		assertThat(query("select subject, extract(year from seen) from ticket t join bug b on b.id = t.id"))
			.containsExactly("b 2025");
		assertThat(merge(dump(specs)).total().deleted()).isEqualTo(1);
	}

	@Test
	void withoutAnEntryAnEqualRowIsAdoptedAndAnotherAConflict() {
		storePage(1, "same");
		storePage(2, "ours");
		assertThat(conflictsOf(dump(PAGES, page(1, "same"), page(2, "theirs")), STAGING))
			.containsExactly("ADDED memory.page 2");
		merge(dump(PAGES, page(1, "same")));
		merge(dump(PAGES, page(1, "new")));
		assertThat(query("select title from page order by id")).containsExactly("new", "ours");
	}

	@Test
	void aBaseFileFillsOnlyTheEntriesThatAreLacking() {
		merge(dump(PAGES, page(1, "second")));
		List.of(2, 3).forEach((id) -> storePage(id, "first"));
		sql("update page set body = 'ours' where id = 2");
		LoadOptions options = STAGING
			.base(file(dump(PAGES, page(1, "first"), page(2, "first"), page(3, "first"), page(4, "first"))));
		merge(dump(PAGES, page(1, "third"), page(2, "third"), page(4, "first")), options);
		assertThat(query("select id, title, body from page order by id")).containsExactly("1 third text",
				"2 third ours");
	}

	@Test
	void filesWithDifferentFiltersShareAName() {
		String site = "{'model': 'memory.page', 'filter': {'site': %d}, 'delete_missing': true}";
		merge(dump(site.formatted(1), page(1, "one"), page(2, "two")));
		merge(dump(site.formatted(2), object("page", 3, "'site': 2, 'title': 'three'")));
		storePage(4, "ours");
		merge(dump(site.formatted(1), page(1, "one")));
		assertThat(query("select id from page order by id")).containsExactly("1", "3", "4");
		merge(dump(site.formatted(2)));
		assertThat(query("select id from page order by id")).containsExactly("1", "4");
	}

	@Test
	void aRowThatTheSourceDeletedIsNewWhenItReturns() {
		merge(dump(PAGES, page(1, "a")));
		merge(dump(PAGES), STAGING.noDelete());
		merge(dump(PAGES));
		assertThat(entries()).isEmpty();
		assertThat(merge(dump(PAGES, page(1, "a"))).total().inserted()).isEqualTo(1);
	}

	@Test
	void aRowThatCameBackByAnAnswerIsRememberedAsStored() {
		merge(dump(PAGES, page(1, "a")));
		sql("delete from page");
		merge(dump(PAGES, page(1, "a")));
		merge(dump(PAGES, page(1, "b")), STAGING.onConflict("deleted", Answer.DUMP));
		merge(dump(PAGES, page(1, "c")));
		assertThat(query("select id, title from page")).containsExactly("1 c");
	}

	@Test
	void aNewReferenceDoesNotPassToALaterRow() {
		String first = dump(PAGES + ", {'model': 'memory.tag'}", page(1, "a"),
				object("page", 2, "'site': 1, 'title': 'b', 'body': 'b', 'tags': []"), tag(1, "a", "red"));
		merge(first);
		sql("delete from page where id = 1", "delete from tag");
		merge(first);
		load(dump("{'model': 'memory.page'}, {'model': 'memory.tag'}", page(1, "later"), tag(1, "later", "red")));
		assertThat(refusalOf(dump(SECTIONS, section(1, 1, "new")), STAGING))
			.hasMessageContaining("a later row has its id");
		String tagged = dump("{'model': 'memory.page'}", object("page", 2, "'tags': [1]"));
		assertThat(refusalOf(tagged, STAGING)).hasMessageContainingAll("tags", "a later row has its id");
		sql("insert into page_tag (page_id, tags_id) values (2, 1)");
		assertThat(merge(tagged).hasChanges()).isFalse();
	}

	@Test
	void anEntryOutlivesItsRowAndNeverPassesToALaterOne() {
		merge(dump(PAGES, page(1, "a")));
		sql("delete from page");
		assertThat(merge(dump(PAGES, page(1, "a"))).hasChanges()).isFalse();
		storePage(1, "later");
		assertThat(merge(dump(PAGES, page(1, "a"))).hasChanges()).isFalse();
		String changed = dump(PAGES, page(1, "a", "changed", null));
		assertThat(conflictsOf(changed, STAGING)).containsExactly("DELETED memory.page 1");
		merge(changed, STAGING.onConflict("deleted", Answer.DUMP));
		merge(dump(PAGES, page(1, "b", "changed", null)));
		assertThat(query("select title, body from page order by id")).containsExactly("later text", "b changed");
		merge(dump(PAGES));
		assertThat(query("select title from page")).containsExactly("later");
	}

	@Test
	void aLaterRowWithAnAssignedIdCanBeDeclaredTheSame() {
		String specs = "{'model': 'memory.country', 'delete_missing': true}";
		String first = dump(specs, object("country", "'CH'", "'name': 'Suisse'"));
		merge(first);
		sql("delete from country");
		merge(first);
		sql("insert into country (code, name) values ('CH', 'Schweiz')");
		merge(dump(specs, object("country", "'CH'", "'name': 'Svizzera'")),
				STAGING.onConflict("memory.country:CH", Answer.DUMP));
		merge(dump(specs, object("country", "'CH'", "'name': 'Svizra'")));
		assertThat(query("select name from country")).containsExactly("Svizra");
	}

	@Test
	void anEntryDoesNotPassToARowOfAnotherName() {
		merge(dump(PAGES, page(1, "a")));
		sql("delete from page");
		merge(dump(PAGES, page(1, "other")), LoadOptions.defaults().merge("other"));
		assertThat(merge(dump(PAGES)).hasChanges()).isFalse();
	}

	@Test
	void renamesHoldForTheMemory() {
		merge(dump(PAGES, page(1, "a")));
		sql("update datasets_merge set model = 'cms.sheet', digest = 0,"
				+ " content = replace(replace(content, 'memory.page', 'cms.sheet'), 'title', 'heading')");
		merge(dump(PAGES, page(1, "b")), STAGING.renames(List.of("cms.sheet=memory.page", "cms.sheet.heading=title")));
		assertThat(query("select title from page")).containsExactly("b");
		assertThat(query("select model from datasets_merge")).containsExactly("memory.page");
	}

	@Test
	void aFieldThatNoLongerFitsHasNoBase() {
		merge(dump(PAGES, page(1, "a")));
		sql("update datasets_merge set digest = 0, content = replace(content, '\"a\"', '[7]')");
		merge(dump(PAGES, page(1, "a", "new", null)));
		assertThat(query("select title, body from page")).containsExactly("a new");
	}

	@Test
	void forgetClearsOneNameOnceForAllFiles() {
		merge(dump(PAGES, page(1, "a")));
		merge(dump(PAGES, page(1, "a")), LoadOptions.defaults().merge("other"));
		application().service()
			.load(List.of(file(dump(TAGS_BY_NAME, tag(1, "a", "red"))),
					file(dump("{'model': 'memory.country'}", object("country", "'CH'", "")))), STAGING.forget());
		assertThat(query("select merge_name, model from datasets_merge order by 1, 2"))
			.containsExactly("other memory.page", "staging memory.country", "staging memory.tag");
		assertThat(refusalOf(dump(PAGES), LoadOptions.defaults().forget()))
			.hasMessageContaining("Add LoadOptions.merge");
	}

}
