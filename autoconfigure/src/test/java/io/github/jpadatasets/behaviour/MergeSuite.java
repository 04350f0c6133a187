package io.github.jpadatasets.behaviour;

import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.atlas.Topic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static io.github.jpadatasets.behaviour.Dumps.all;
import static io.github.jpadatasets.behaviour.Dumps.copy;
import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * Objects that repeat a key or leave fields out, and what a load may skip.
 */
abstract class MergeSuite extends AtlasSuite {

	@BeforeEach
	void storeRows() {
		storeGuides();
	}

	@Test
	void objectsWithOneKeyMergeFieldByFieldAndTheLaterValueWins() {
		LoadReport report = load(dump(upsert("atlas.guide", "atlas.guide"),
				object("atlas.guide", 4, "'title': 'First', 'region': 2, 'language': 'de', 'topics': [1, 2]"),
				object("atlas.guide", 1, "'title': 'Renamed', 'topics': [2]"),
				object("atlas.guide", "4", "'title': 'Second', 'region': null, 'topics': [3]"),
				object("atlas.guide", 1, "'published_on': null")));
		assertRows("select * from atlas_guide where id in (1, 4)", "1|Renamed|null|2|de|7",
				"4|Second|null|null|de|null");
		assertRows("select * from atlas_guide_topics", "1|2", "2|2", "4|3");
		assertCounts(report, "atlas.guide", "inserted 1, updated 1");
	}

	@Test
	void aValueThatALaterObjectReplacesIsNotChecked() {
		load(dump(upsert("atlas.guide", "atlas.topic"), object("atlas.guide", 1, "'region': 404, 'topics': [404]"),
				topic(4, "rail"), object("atlas.guide", 1, "'region': 3, 'topics': []"), topic(4, "ferry")));
		assertRows("select region_id from atlas_guide where id = 1", "3");
		assertRows("select * from atlas_guide_topics", "2|2");
	}

	@Test
	void aRowThatTwoSpecsCopyIsStoredOnce() {
		LoadReport report = load(
				dump(all(upsert("atlas.region"), copy("atlas.region")), region(2, "Copy"), region(2, "Copy")));
		assertRows("select name from atlas_region", "Europe", "Alps", "Baltic", "Copy");
		assertCounts(report, "atlas.region", "inserted 1");
	}

	@Test
	void ignoredLinksOfSeveralSpecsAddUp() {
		load(dump(all("{'model': 'atlas.guide', 'ignore_missing_m2m': ['topics']}", upsert("atlas.guide")),
				object("atlas.guide", 3, "'topics': [404, 2]")));
		assertRows("select topic_id from atlas_guide_topics where guide_id = 3", "2");
	}

	@Test
	void aFieldThatIsLeftOutKeepsItsStoredValue() {
		LoadReport report = load(dump(sync("atlas.guide"), object("atlas.guide", 1, "'title': 'Renamed'"),
				object("atlas.guide", 2, "'region': null, 'topics': []"), object("atlas.guide", 3, "")));
		assertRows("select * from atlas_guide", "1|Renamed|2023-05-02|2|de|7",
				"2|Baltic by Train|2024-01-15|null|en|null", "3|Packing Light|null|null|null|null");
		assertRows("select * from atlas_guide_topics", "1|1", "1|3");
		assertCounts(report, "atlas.guide", "updated 2, unchanged 1");
	}

	@Test
	void fieldsAreReadByTheirJavaNamesToo() {
		load(dump(upsert("atlas.guide"), object("atlas.guide", 3, "'publishedOn': '2020-02-02', 'leadEditor': 7")));
		assertRows("select published_on, lead_editor_id from atlas_guide where id = 3", "2020-02-02|7");
	}

	@Test
	void aFieldUnderBothItsNamesIsADuplicate() {
		assertMentions(
				refused(dump(upsert("atlas.guide"), object("atlas.guide", 3, "'leadEditor': 7, 'lead_editor': null"))),
				"lead_editor");
	}

	@Test
	void theInverseSideOfALinkIsNoField() {
		assertPlace(refused(dump(upsert("atlas.topic"), object("atlas.topic", 1, "'guides': [2]"))), "atlas.topic", 1L,
				"guides");
	}

	@Test
	void aLinkThatIsListedTwiceIsStoredOnce() {
		String dump = dump(upsert("atlas.guide"), object("atlas.guide", 3, "'topics': [2, 1, 2]"));
		assertCounts(load(dump), "atlas.guide", "updated 1");
		assertRows("select topic_id from atlas_guide_topics where guide_id = 3", "1", "2");
		assertCounts(load(dump), "atlas.guide", "unchanged 1");
	}

	@Test
	void anUnchangedRowIsNotWritten() {
		String dump = dumpOf(DatasetSpec.ofApp("atlas").deleteMissing());
		List<Object> marks = this.tables.writeMarks();
		assertThat(load(dump).hasChanges()).isFalse();
		assertThat(this.tables.writeMarks()).isEqualTo(marks);
		sql("update atlas_topic set name = name");
		assertThat(this.tables.writeMarks()).isNotEqualTo(marks);
	}

	@ParameterizedTest
	@ValueSource(strings = { "ALPS", "Alps " })
	void aChangeOfLetterCaseOrSpacingIsAChange(String name) {
		assertCounts(load(dump(upsert("atlas.region"), region(2, name))), "atlas.region", "updated 1");
		assertRows("select name from atlas_region where id = 2", name);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
			region   | 404      | 404
			language | 'xx'     | xx
			topics   | [1, 404] | 404
			""")
	void aDanglingReferenceSaysWhoRefersThroughWhichFieldToWhichKey(String field, String value, String key) {
		DatasetException failure = refused(
				dump(upsert("atlas.guide"), object("atlas.guide", 77, "'title': 'x', '" + field + "': " + value)));
		assertPlace(failure, "atlas.guide", 77L, field);
		assertMentions(failure, "atlas.guide", "77", field, key);
	}

	@Test
	void aMapperRewritesObjectsAsTheyAreLoaded() {
		load(dump(sync("atlas.topic"), object("atlas.topic", 1, "'old_slug': 'walking'")), DEFAULTS.mapper(Topic.class,
				(topic) -> topic.withKey(2L).with("slug", topic.fields().get("old_slug")).without("old_slug")));
		assertRows("select * from atlas_topic", "2|walking|Rail");
	}

	@Test
	void whatAMapperReturnsIsChecked() {
		String dump = dump(sync("atlas.topic"), topic(1, "a"));
		assertPlace(refused(dump, DEFAULTS.mapper(Topic.class, (topic) -> topic.with("slug", null))), "atlas.topic", 1L,
				"slug");
		assertPlace(refused(dump, DEFAULTS.mapper(Topic.class, (topic) -> null)), "atlas.topic", 1L, null);
	}

	@Test
	void unknownFieldsAndModelsAreSkippedWithOneWarningEach() {
		LoadReport report = load(dump(all(upsert("atlas.region", "atlas.ghost")),
				object("atlas.region", 1, "'name': 'Old World', 'colour': 'red'"),
				object("atlas.region", 2, "'colour': {'r': [1]}"), object("atlas.ghost", 1, "'a': 1"),
				object("atlas.ghost", 2, ""), object("other.thing", 1, "")), DEFAULTS.ignoreNonexistent());
		assertRows("select name from atlas_region", "Old World", "Alps", "Baltic");
		assertThat(report.warnings()).satisfiesExactlyInAnyOrder((warning) -> assertThat(warning).contains("colour"),
				(warning) -> assertThat(warning).contains("atlas.ghost"),
				(warning) -> assertThat(warning).contains("other.thing"));
	}

	@Test
	void anUnknownLabelThatNoSpecNamesIsNotSkippedWhileASpecDeletes() {
		String gallery = object("atlas.gallery", 2, "'slug': 'clocks', 'name': 'Clocks'");
		assertMentions(refused(dump(sync("atlas.place"), gallery), DEFAULTS.ignoreNonexistent()), "atlas.gallery");
	}

	@Test
	void anUnknownModelWithASpecOfItsOwnIsSkippedWhileOthersDelete() {
		load(dump(sync("atlas.topic", "atlas.ghost"), topic(1, "a"), object("atlas.ghost", 1, "")),
				DEFAULTS.ignoreNonexistent());
		assertRows("select slug from atlas_topic", "a");
	}

	@Test
	void aKnownModelWithoutASpecIsNeverSkipped() {
		assertMentions(refused(dump(upsert("atlas.region"), topic(1, "a")), DEFAULTS.ignoreNonexistent()),
				"atlas.topic");
	}

}
