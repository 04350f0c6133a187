package io.github.jpadatasets.behaviour;

import java.util.List;
import java.util.Map;
import java.util.UUID;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.atlas.Chapter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static io.github.jpadatasets.behaviour.Dumps.all;
import static io.github.jpadatasets.behaviour.Dumps.copy;
import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Which rows are missing, and what a deletion must not reach.
 */
abstract class DeletionSuite extends AtlasSuite {

	@BeforeEach
	void storeRows() {
		storeGuides();
	}

	@Test
	void aScopeWhoseLastRowIsGoneEmptiesTheTargetsScope() {
		Map<String, List<Map<String, Object>>> target = this.tables.snapshot();
		sql("delete from atlas_chapter where guide_id = 2");
		String dump = dumpOf(DatasetSpec.of(Chapter.class).filter("guide__in", List.of(2)).deleteMissing());
		this.tables.replaceAll(target);
		load(dump);
		assertRows("select id from atlas_chapter", "11", "12");
	}

	@Test
	void aFilterSeesTheRowsThatTheLoadUpdated() {
		load(dump(all(upsert("atlas.guide"), sync("atlas.chapter", Map.of("guide__region", 2))),
				object("atlas.guide", 1, "'region': 3"), object("atlas.guide", 2, "'region': 2")));
		assertRows("select id from atlas_chapter", "11", "12");
	}

	@Test
	void aFilterSeesTheLinksThatTheLoadReplaced() {
		load(dump(all(upsert("atlas.guide"), sync("atlas.chapter", Map.of("guide__topics", 2))),
				object("atlas.guide", 1, "'topics': [2]"), object("atlas.guide", 2, "'topics': []")));
		assertRows("select id from atlas_chapter", "21");
	}

	@Test
	void aFilterSeesWhatLaterSpecsDeleted() {
		load(dump(
				all(sync("atlas.guide", Map.of("chapters__isnull", true)), sync("atlas.chapter", Map.of("guide", 2)))));
		assertRows("select id from atlas_guide", "1");
	}

	@Test
	void aFilterSeesTheReferencesThatLaterSpecsCleared() {
		load(dump(all(sync("atlas.place", Map.of("region__isnull", true)), sync("atlas.region", Map.of("pk", 2)))));
		assertRows("select id from atlas_place", "2");
	}

	@Test
	void aFilterDoesNotSeeWhatEarlierSpecsWillDelete() {
		load(dump(
				all(sync("atlas.chapter", Map.of("guide", 2)), sync("atlas.guide", Map.of("chapters__isnull", true)))));
		assertRows("select id from atlas_guide", "1", "2");
	}

	@Test
	void aFilterThroughSwappedUniqueValuesSeesTheLoadedOnes() {
		load(dump(all(upsert("atlas.topic"), sync("atlas.guide", Map.of("topics__slug", "rail"))), topic(1, "rail"),
				topic(2, "hiking")));
		assertRows("select id from atlas_guide", "2", "3");
	}

	@Test
	void aFilterNeverMatchesAPlaceholder() {
		load(dump(all(upsert("atlas.chapter"), sync("atlas.paragraph", Map.of("chapter__anchor__isnull", true))),
				object("atlas.chapter", 11, "'anchor': 'beds'"), object("atlas.chapter", 12, "'anchor': 'arrival'")));
		assertRows("select id from atlas_paragraph", "111", "112");
	}

	@Test
	void aFilterThroughAValueThatWaitsForItsStaleHolderMatchesOrFails() {
		String dump = dump(
				all(sync("atlas.topic", Map.of("pk", 2)), sync("atlas.chapter", Map.of("guide__topics__slug", "rail"))),
				topic(1, "rail"));
		Object before = this.tables.snapshot();
		try {
			load(dump);
			assertRows("select id from atlas_chapter");
		}
		catch (DatasetException ex) {
			assertMentions(ex, "atlas.topic", "slug");
			assertThat(this.tables.snapshot()).isEqualTo(before);
		}
	}

	@Test
	void aDumpedRowOutsideTheFilterIsStoredAndKept() {
		load(dump(sync("atlas.chapter", Map.of("guide", 2)), chapter(31, 3)));
		assertRows("select id from atlas_chapter", "11", "12", "31");
	}

	@Test
	void theSchemaNeverTakesADumpedRowAlong() {
		assertMentions(refused(dump(all(sync("atlas.region", Map.of("pk", 2)), upsert("atlas.paragraph")),
				object("atlas.paragraph", 112, ""))), "atlas.paragraph", "112");
		assertMentions(refused(dump(all(sync("atlas.guide"), upsert("atlas.chapter")), chapter(31, 3))),
				"atlas.chapter", "31", "atlas.guide");
	}

	@Test
	void aCopyIsNeverTakenAlongWithTheOriginalOfItsParent() {
		assertMentions(refused(dump(all(sync("atlas.guide"), copy("atlas.chapter")), chapter(31, 3))), "atlas.chapter",
				"atlas.guide");
	}

	@Test
	void aDumpedReferenceIsNeverSetToNull() {
		DatasetException failure = refused(
				dump(all(sync("atlas.editor"), upsert("atlas.guide")), object("atlas.guide", 1, "'lead_editor': 7")));
		assertMentions(failure, "atlas.guide", "lead_editor", "atlas.editor", "7");
	}

	@Test
	void aReferenceThatTheDumpLeavesOutMayBeSetToNull() {
		LoadReport report = load(
				dump(all(sync("atlas.editor"), upsert("atlas.guide")), object("atlas.guide", 1, "'title': 'Renamed'")));
		assertRows("select title, lead_editor_id from atlas_guide where id = 1", "Renamed|null");
		assertThat(report.counts("atlas.guide").nulled()).isOne();
	}

	@Test
	void aDumpedLinkIsNeverRemoved() {
		assertMentions(refused(dump(all(sync("atlas.topic", Map.of("pk", 3)), upsert("atlas.guide")),
				object("atlas.guide", 1, "'topics': [1, 3]"))), "atlas.guide", "topics", "atlas.topic", "3");
	}

	@Test
	void anIgnoredLinkToARowThatTheLoadDeletesIsSkipped() {
		String dump = dump(
				all(sync("atlas.topic", Map.of("pk__gte", 3)),
						"{'model': 'atlas.guide', 'ignore_missing_m2m': ['topics']}"),
				object("atlas.guide", 2, "'topics': [1, 3, 4, 404]"), topic(4, "late"));
		load(dump);
		assertRows("select * from atlas_guide_topics", "1|1", "2|1", "2|4");
		assertThat(load(dump).hasChanges()).isFalse();
	}

	@Test
	void aMappedFilterWithoutSuchAnEntryIsRefused() {
		assertMentions(refused(dump(all(copy("atlas.guide"), """
				{'model': 'atlas.chapter', 'filter': {'guide': 1},
				'delete_missing': {'map': [['guide__in', 'atlas.guide']]}}"""),
				object("atlas.guide", 1, "'title': 'x'"))), "guide__in");
	}

	@Test
	void aRowThatTwoPathsReachIsCountedOnce() {
		sql("insert into atlas_photo values (%s, 'x', 1)".formatted(literal(new UUID(0, 1))));
		sql("update atlas_paragraph set photo_id = %s".formatted(literal(new UUID(0, 1))));
		LoadReport report = load(dump(sync("atlas.guide", Map.of("pk", 1))));
		assertCounts(report, "atlas.paragraph", "cascaded 2, nulled 1");
	}

}
