package io.github.jpadatasets.merging;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.MergeConflictException;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.mapping.Tables;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Test;

import org.springframework.core.io.ByteArrayResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

/**
 * Merges with a base file. A test states the base, then what the dump and the database
 * have made of it.
 */
class MergeTests extends MappingSuite {

	private static final String PAGES = "{'model': 'merging.page', 'delete_missing': true, 'filter': {'site': 1}}";

	private static final String SITE = PAGES + "," + Dumps.deleting("merging.tag") + ","
			+ Dumps.deleting("merging.block");

	private String specs;

	private String base;

	private String dump;

	@Override
	public TestApplication start(Engine engine, String... properties) {
		return TestApplication.on(engine.create(), entitiesIn(MergeEntities.class))
			.createSchema()
			.properties("datasets.merge.initialize-schema=always")
			.start();
	}

	@Test
	void eachSideKeepsWhatOnlyItChanged() {
		base(SITE, page(1, "'title': 'a', 'body': 'a'"), page(2, "'title': 'b'"), page(3, ""), page(4, ""),
				page(5, ""));
		dumped(page(1, "'title': 'dump', 'body': 'a'"), page(2, "'title': 'alike'"), page(4, ""), page(5, ""),
				page(6, "'title': 'new'"));
		sql("update page set body = 'stored' where id = 1", "update page set title = 'alike' where id = 2",
				"delete from page where id = 4", "insert into page (id, site, version) values (7, 1, 0)");
		LoadReport report = merge();
		assertThat(query("select id, title, body from page order by id")).containsExactly("1 dump stored",
				"2 alike null", "5 null null", "6 new null", "7 null null");
		LoadReport.Counts counts = report.total();
		assertThat(List.of(counts.inserted(), counts.updated(), counts.unchanged(), counts.deleted()))
			.containsExactly(1L, 1L, 3L, 1L);
		assertThat(report.warnings()).isEmpty();
		assertThat(merge().hasChanges()).isFalse();
	}

	@Test
	void conflictsAreAllListedWithTheirValues() {
		base(SITE, page(1, "'title': 'a', 'seo': {'keywords': 'k', 'summary': 's'}, 'steps': ['x']"), page(2, ""));
		dumped(page(1, "'title': 'b', 'seo': {'keywords': 'K', 'summary': 's'}, 'steps': ['x', 'y']"),
				page(2, "'body': 'new'"));
		stored(page(1, "'title': 'c', 'seo': {'keywords': 'k', 'summary': 'S'}, 'steps': ['w', 'x']"), page(2, ""));
		MergeConflictException failure = failure(options());
		assertThat(describe(failure)).containsExactly("changed 1 seo", "changed 1 steps", "changed 1 title");
		MergeConflict title = failure.getConflicts().get(2);
		assertThat(List.of(title.model(), title.baseValue(), title.dumpValue(), title.storedValue()))
			.containsExactly("merging.page", "a", "b", "c");
		assertThat(failure.getReason()).isEqualTo(DatasetException.Reason.CONFLICT);
		assertThat(failure).hasMessageContainingAll("3 conflicts",
				"changed: merging.page 1, field steps: both sides changed it: base [\"x\"], dump [\"x\",\"y\"], stored [\"w\",\"x\"].");
		LoadReport report = merge("dump");
		assertThat(query("select title, keywords, summary from page where id = 1")).containsExactly("b K s");
		assertThat(report.conflicts()).extracting(MergeConflict::answer).containsOnly(Answer.DUMP).hasSize(3);
		assertThat(report.warnings()).singleElement()
			.asString()
			.startsWith("Settled 3 conflicts in favour of the dump");
	}

	@Test
	void theMostSpecificSelectorWins() {
		base(SITE, page(1, "'title': 'a'"), page(2, "'title': 'a'"), tag(1, "a"));
		dumped(page(1, "'title': 'dump'"), page(2, "'title': 'dump'"), tag(1, "dump"));
		sql("update page set title = 'stored'", "update tag set name = 'stored'");
		assertThat(conflicts("dump", "merging.tag=fail")).containsExactly("changed 1 name");
		merge("merging.page:2=dump", "merging.page=stored", "changed=dump", "stored");
		assertThat(query("select title from page order by id")).containsExactly("stored", "dump");
		assertThat(query("select name from tag")).containsExactly("dump");
		for (String wrong : List.of("merging.page:3=dump", "merging.page:x=dump", "merging.pages=dump", "changed=both",
				"both")) {
			assertThatExceptionOfType(DatasetUsageException.class).as(wrong).isThrownBy(() -> merge(wrong));
		}
	}

	@Test
	void setsBagsAndMapsMergeByMember() {
		String[] tags = { tag(1, "a"), tag(2, "b"), tag(3, "c"), tag(4, "d") };
		base(SITE,
				and(tags, page(1, "'tags': [1, 2], 'scores': [1, 1, 2], 'labels': {'de': 'a', 'en': 'a', 'fr': 'a'}")));
		dumped(and(tags,
				page(1, "'tags': [1, 3], 'scores': [1, 1, 3, 3], 'labels': {'de': 'dump', 'en': 'dump', 'fr': 'a'}")));
		stored(and(tags,
				page(1, "'tags': [1, 2, 4], 'scores': [1, 2], 'labels': {'de': 'a', 'en': 'stored', 'it': 'stored'}")));
		MergeConflict conflict = failure(options()).getConflicts().get(0);
		assertThat(List.of(conflict.baseValue(), conflict.dumpValue(), conflict.storedValue()))
			.containsExactly(Map.of("en", "a"), Map.of("en", "dump"), Map.of("en", "stored"));
		merge("stored");
		assertThat(query("select tags_id from page_tags order by 1")).containsExactly("1", "3", "4");
		assertThat(query("select scores from page_scores order by 1")).containsExactly("1", "3", "3");
		assertThat(query("select lang, labels from page_labels order by 1")).containsExactly("de dump", "en stored",
				"it stored");
	}

	@Test
	void versionsAndLastModifiedValuesAreNoChanges() {
		base(SITE, page(1, stamps(1, 2020)), page(2, stamps(1, 2020)), page(3, stamps(1, 2020)),
				page(4, stamps(1, 2020)));
		dumped(page(1, stamps(2, 2021)), page(2, stamps(2, 2021) + ", 'title': 'b'"),
				page(3, stamps(2, 2021) + ", 'title': 'b'"));
		stored(page(1, stamps(1, 2020)), page(2, stamps(1, 2020)), page(3, stamps(5, 2022)), page(4, stamps(5, 2022)));
		assertThat(merge().total().updated()).isEqualTo(2);
		assertThat(query("select id, version, extract(year from modified) from page order by id"))
			.containsExactly("1 1 2020", "2 2 2021", "3 6 2022");
	}

	@Test
	void omittedFieldsAreNoChangesAndHaveNoBase() {
		base(SITE, object("page", 1, "'site': 1, 'title': 'a'"));
		dumped(object("page", 1, "'body': 'dump'"));
		sql("update page set title = 'stored', body = 'stored'");
		assertThat(conflicts()).containsExactly("changed 1 body");
		merge("dump");
		assertThat(query("select title, body from page")).containsExactly("stored dump");
	}

	@Test
	void lostRowStaysForWhatTheDatabaseDidToItOrBelowIt() {
		base(SITE, page(1, ""), page(2, ""), page(3, "'parent': 2"), page(4, ""), page(5, ""), tag(1, "a"),
				block(1, 4, 0));
		dumped(page(5, ""));
		sql("update page set title = 'stored' where id = 1", "insert into block (id, page_id, place) values (2, 3, 0)",
				"insert into page_tags (page_id, tags_id) values (5, 1)",
				"insert into visit (id, page_id) values (1, 4)");
		MergeConflictException failure = failure(options());
		assertThat(failure.getConflicts()).extracting((conflict) -> conflict.model() + " " + conflict.key())
			.containsExactlyInAnyOrder("merging.page 1", "merging.page 2", "merging.page 3", "merging.tag 1");
		assertThat(failure).hasMessageContainingAll("by way of merging.block 2",
				"Field title: base null, stored \"stored\"");
		assertThat(conflicts("dump", "merging.page:3=stored")).containsExactly("deleted 2 null");
		assertThat(merge("stored").warnings())
			.anyMatch((warning) -> warning.contains("children are judged by themselves"));
		assertThat(query("select id from page order by id")).containsExactly("1", "2", "3", "5");
		assertThat(query("select id from block")).containsExactly("2");
		assertThat(query("select id from visit")).isEmpty();
	}

	@Test
	void lostRowGoesWithItsDependentsIfTheDumpWins() {
		base(SITE, page(1, ""), page(2, ""), page(3, "'parent': 2"), tag(1, "a"), tag(2, "b"));
		dumped(page(2, "'tags': [2]"), page(3, "'parent': 2"), tag(2, "b"));
		sql("update page set parent_id = 1, title = 'stored' where id = 3",
				"insert into page (id, site, parent_id) values (4, 1, 1)",
				"insert into block (id, page_id, place) values (1, 4, 0)",
				"insert into page_tags (page_id, tags_id) values (2, 1)");
		merge("dump");
		assertThat(query("select id, parent_id, title from page order by id")).containsExactly("2 null null",
				"3 2 stored");
		assertThat(query("select tags_id from page_tags")).containsExactly("2");
		assertThat(query("select id from block")).isEmpty();
	}

	@Test
	void rowsThatTheDumpMovesAwayDoNotHoldALostRow() {
		base(SITE, page(1, ""), page(2, "'parent': 1, 'tags': [1]"), page(3, ""), tag(1, "a"));
		dumped(page(2, ""));
		sql("update page set title = 'stored' where id = 2", "update page set site = 2 where id = 3");
		assertThat(application().load(this.dump, options().noDelete().dryRun()).total().deleted()).isZero();
		merge();
		assertThat(query("select id, parent_id, title from page order by id")).containsExactly("2 null stored",
				"3 null null");
	}

	@Test
	void deletedRowComesBackOnlyIfTheDumpWins() {
		base(SITE, page(1, ""), page(2, "'parent': 1"), page(3, ""), page(4, ""), tag(1, "a"));
		dumped(page(1, ""), page(2, "'parent': 1, 'title': 'dump'"), page(3, ""), page(4, "'parent': 3, 'tags': [1]"),
				page(5, "'parent': 3"), tag(1, "a"), block(1, 3, 0));
		stored(page(4, ""));
		assertThat(conflicts()).containsExactlyInAnyOrder("deleted 2 null", "deleted 3 null", "deleted 1 null");
		assertThat(application().load(this.dump, options("dump").dryRun()).total().inserted()).isEqualTo(6);
		assertThat(merge("stored").warnings())
			.anyMatch((warning) -> warning.startsWith("merging.block 1 is not inserted"));
		assertThat(query("select id, parent_id from page order by id")).containsExactly("4 null", "5 null");
		assertThat(query("select id from block union all select tags_id from page_tags")).isEmpty();
	}

	@Test
	void softDeletedRowCountsAsDeleted() {
		base(Dumps.deleting("merging.note"), named("note", 1, "a"), named("note", 2, "a"), named("note", 3, "a"));
		dumped(named("note", 1, "a"), named("note", 2, "dump"));
		sql("update note set deleted = true where id < 3");
		assertThat(conflicts()).containsExactly("deleted 2 null");
		merge("dump");
		assertThat(query("select id, name from note where deleted = false")).containsExactly("2 dump");
		assertThat(query("select id from note")).hasSize(3);
	}

	@Test
	void softDeletionIsAFieldWhereTheDumpHasIt() {
		base("{'model': 'merging.note', 'include_hidden': true}", object("note", 1, "'name': 'a', 'deleted': false"));
		dumped(object("note", 1, "'name': 'dump', 'deleted': false"));
		sql("update note set deleted = true");
		merge();
		assertThat(query("select name from note where deleted = true")).containsExactly("dump");
	}

	@Test
	void rowsWithOneIdAreOneOnlyIfEqualOrDeclaredSo() {
		base(SITE);
		dumped(page(1, "'title': 'same'"), page(2, "'title': 'dump'"), page(3, "'title': 'dump'"),
				page(4, "'title': 'dump'"));
		stored(page(1, "'title': 'same'"), page(2, "'title': 'stored'"), page(3, "'title': 'stored'"),
				page(4, "'title': 'stored'"));
		sql("update page set site = 2 where id = 4");
		assertThat(conflicts("dump", "merging.page=stored")).containsExactlyInAnyOrder("added 2 null", "added 3 null",
				"added 4 null");
		assertThat(failure(options("added=dump"))).hasMessageContainingAll("1 conflict", "merging.page 4",
				"outside the dump's filter");
		sql("delete from page where id = 4");
		merge("added=dump", "merging.page:3=stored");
		assertThat(query("select title from page order by id")).containsExactly("same", "dump", "stored", "dump");
	}

	@Test
	void cycleThatNeitherSideHadIsInvalid() {
		base(SITE, page(1, ""), page(2, ""), page(3, "'parent': 2"), page(4, ""));
		dumped(page(1, "'parent': 3"), page(2, ""), page(3, "'parent': 2"), page(4, "'parent': 4"));
		sql("update page set parent_id = 1 where id = 2");
		assertThat(conflicts()).containsExactly("invalid 1 parent");
		assertThat(application().load(this.dump, options("stored").dryRun()).total().updated()).isEqualTo(1);
		merge("invalid=dump");
		assertThat(query("select parent_id from page order by id")).containsExactly("3", "null", "2", "4");
	}

	@Test
	void uniqueClashThatNeitherSideHadIsInvalid() {
		base(SITE, page(1, "'slug': 'a'"), page(2, "'slug': 'b'"), page(3, "'slug': 'x'"), page(4, "'slug': 'y'"));
		dumped(page(1, "'slug': 'c'"), page(2, "'slug': 'b'"), page(3, "'slug': 'y'"), page(4, "'slug': 'x'"),
				page(5, "'slug': 'd'"), block(1, 5, 0));
		sql("update page set slug = 'c' where id = 2", "insert into page (id, site, slug) values (6, 1, 'd')");
		assertThat(conflicts()).containsExactly("invalid 1 slug", "invalid 5 slug");
		assertThat(failure(options("dump"))).hasMessageContainingAll("1 conflict", "merging.page 6 would have it too");
		merge("dump", "merging.page:5=stored");
		assertThat(query("select id, slug from page order by id")).containsExactly("1 c", "2 b", "3 y", "4 x", "6 d");
	}

	@Test
	void positionsInChildrenMergeAsOneList() {
		base(SITE, page(1, ""), page(2, ""), block(1, 1, 0), block(2, 1, 1), block(5, 2, 0), block(6, 2, 1));
		dumped(page(1, ""), page(2, ""), block(1, 1, 1), block(2, 1, 0), block(3, 1, 2), block(5, 2, 1),
				block(6, 2, 0));
		sql("insert into block (id, page_id, place) values (4, 1, 2)", "update block set name = 'stored' where id = 5");
		assertThat(conflicts()).containsExactly("changed 1 blocks");
		merge("stored");
		assertThat(query("select id, place from block order by page_id, place")).containsExactly("1 0", "2 1", "4 2",
				"3 3", "6 0", "5 1");
		stored(page(1, ""), page(2, ""), block(1, 1, 0), block(2, 1, 1), block(4, 1, 2), block(5, 2, 0),
				block(6, 2, 1));
		merge("dump");
		assertThat(query("select id, place from block where page_id = 1 order by place")).containsExactly("2 0", "1 1",
				"3 2", "4 3");
	}

	@Test
	void childrenInAJoinColumnFollowTheirOwnConflicts() {
		String menus = Dumps.specs("merging.menu", "merging.dish");
		base(menus, menu(1, "[1, 2, 3]"), menu(2, "[]"), menu(3, "[]"), menu(4, "[]"), dish(1), dish(2), dish(3));
		dumped(menu(1, "[4]"), menu(2, "[1]"), menu(3, "[]"), menu(4, "[6]"), dish(1), dish(4), dish(6));
		sql("update dish set menu_id = 3 where id = 1", "update dish set name = 'stored' where id = 2",
				"insert into dish (id, menu_id) values (5, 1)", "delete from menu where id = 4");
		assertThat(conflicts()).containsExactlyInAnyOrder("changed 2 dishes", "deleted 2 null", "deleted 4 null");
		assertThat(application().load(this.dump, options("dump").dryRun()).total().cascaded()).isEqualTo(2);
		merge("stored");
		assertThat(query("select id, menu_id from dish order by id")).containsExactly("1 3", "2 1", "4 1", "5 1");
	}

	@Test
	void compositeIdsAreSelectedAsJson() {
		String id = "{'lang': 'de', 'page': 1}";
		base(PAGES + "," + Dumps.deleting("merging.wording"), page(1, ""), named("wording", id, "a"),
				named("wording", "{'lang': 'en', 'page': 1}", "a"));
		dumped(page(1, ""), named("wording", id, "dump"));
		sql("update wording set name = 'stored' where lang = 'de'");
		merge("merging.wording:" + Dumps.json(id) + "=dump");
		assertThat(query("select lang, name from wording")).containsExactly("de dump");
	}

	@Test
	void naturalKeysTellTheRowsOfAllThreeSides() {
		load(Dumps.of(Dumps.spec("merging.place"), place(1, "Asia", null, "stored")));
		base("{'model': 'merging.place', 'match_by': ['parent', 'name'], 'delete_missing': true}",
				place(1, "Europe", null, "a"), place(2, "Alps", 1, "a"), place(3, "Africa", null, "a"),
				place(4, "Atlas", 3, "a"), place(5, "Atlantis", null, "a"), place(6, "Mu", null, "a"));
		load(Dumps.of(Dumps.matching("merging.place", "parent", "name"), place(1, "Asia", null, "stored")));
		dumped(place(11, "Europe", null, "a"), place(12, "Alps", 11, "dump"), place(13, "Africa", null, "a"),
				place(14, "Atlas", 13, "a"), place(2, "Asia", null, "dump"), place(5, "Oceania", null, "dump"));
		sql("delete from place where name = 'Atlas'", "delete from place where name in ('Africa', 'Atlantis')",
				"update place set remark = 'stored' where name = 'Europe'");
		assertThat(conflicts()).containsExactly("added 2 null");
		merge("merging.place:2=stored");
		assertThat(query("select name, remark from place order by name")).containsExactly("Alps dump", "Asia stored",
				"Europe stored", "Oceania dump");
	}

	@Test
	void whatCannotBeMergedIsRefused() {
		base(SITE, page(1, ""));
		String plain = this.base;
		this.dump = Dumps.of(Dumps.deleting("merging.page"));
		assertThatExceptionOfType(DatasetException.class).isThrownBy(this::merge)
			.withMessageContaining("The base has other specs");
		this.dump = Dumps.of("{'model': 'merging.place', 'save_as_new': true}");
		assertThatExceptionOfType(DatasetException.class).isThrownBy(this::merge)
			.withMessageContaining("has save_as_new");
		this.dump = plain.replace("\"specs\"", "\"masked\": true, \"specs\"");
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> application().load(this.dump, options().allowMasked()))
			.withMessageContaining("A masked dump cannot be merged");
		this.base = this.dump;
		this.dump = plain;
		assertThatExceptionOfType(DatasetException.class).isThrownBy(this::merge)
			.withMessageContainingAll("In its base", "masked");
		assertThatExceptionOfType(DatasetUsageException.class)
			.isThrownBy(() -> application().load(plain, LoadOptions.defaults().onConflict(Answer.DUMP)));
		assertThatExceptionOfType(DatasetUsageException.class)
			.isThrownBy(() -> application().service().load(List.of(resource(plain), resource(plain)), options()));
	}

	@Test
	void fewChangesAmongManyRowsAreFound() {
		base(Dumps.deleting("merging.tag"),
				LongStream.rangeClosed(1, 1200).mapToObj((id) -> tag(id, "a")).toArray(String[]::new));
		dumped(LongStream.rangeClosed(3, 1201)
			.mapToObj((id) -> tag(id, (id < 5) ? "dump" : "a"))
			.toArray(String[]::new));
		sql("update tag set name = 'stored' where id in (2, 4, 5)");
		assertThat(conflicts()).containsExactly("changed 4 name", "deleted 2 null");
		assertThat(merge("stored").total().unchanged()).isEqualTo(1197);
		assertThat(query("select id, name from tag where id not between 6 and 1200 order by id"))
			.containsExactly("2 stored", "3 dump", "4 stored", "5 stored", "1201 a");
	}

	@Test
	void randomEditsMergeAsTheModelSays() {
		new RandomMerges(application(), Long.getLong("merge.seed", 1),
				(last) -> LoadOptions.defaults().base(resource(last)))
			.run(Integer.getInteger("merge.rounds", 8));
	}

	@Test
	void randomEditsMergeAsTheModelSaysUnderAName() {
		new RandomMerges(application(), Long.getLong("merge.seed", 1) + 1,
				(last) -> LoadOptions.defaults().merge("staging"))
			.run(Integer.getInteger("merge.rounds", 8));
	}

	private void base(String specs, String... objects) {
		this.specs = specs;
		this.base = Dumps.of(specs, objects);
		load(this.base);
	}

	private void dumped(String... objects) {
		this.dump = Dumps.of(this.specs, objects);
	}

	private void stored(String... objects) {
		empty(application());
		load(Dumps.of(this.specs, objects));
	}

	private void sql(String... statements) {
		Stream.of(statements).forEach(application().jdbc()::execute);
	}

	private LoadOptions options(String... answers) {
		LoadOptions options = LoadOptions.defaults().base(resource(this.base));
		for (String text : answers) {
			int split = text.lastIndexOf('=');
			Answer answer = Answer.valueOf(text.substring(split + 1).toUpperCase(Locale.ROOT));
			options = (split < 0) ? options.onConflict(answer) : options.onConflict(text.substring(0, split), answer);
		}
		return options;
	}

	private static ByteArrayResource resource(String dump) {
		return new ByteArrayResource(dump.getBytes(StandardCharsets.UTF_8));
	}

	private LoadReport merge(String... answers) {
		return application().load(this.dump, options(answers));
	}

	private MergeConflictException failure(LoadOptions options) {
		Tables before = tables();
		MergeConflictException failure = catchThrowableOfType(MergeConflictException.class,
				() -> application().load(this.dump, options));
		assertThat(failure).as("the merge's failure").isNotNull();
		tables().assertEqualTo(before);
		return failure;
	}

	private List<String> conflicts(String... answers) {
		return describe(failure(options(answers)));
	}

	private static List<String> describe(MergeConflictException failure) {
		return failure.getConflicts().stream().map(RandomMerges::describe).toList();
	}

	private static String object(String model, Object id, String fields) {
		return Dumps.object("merging." + model, id, fields);
	}

	/** A page that has all fields but its version and its last-modified value. */
	private static String page(long id, String fields) {
		StringBuilder all = new StringBuilder("'site': 1");
		Stream
			.of("'title': null", "'body': null", "'slug': null", "'parent': null", "'seo': null", "'tags': []",
					"'labels': {}", "'steps': []", "'scores': []")
			.filter((field) -> !fields.contains(field.substring(0, field.indexOf(':'))))
			.forEach((field) -> all.append(", ").append(field));
		return object("page", id, all + (fields.isEmpty() ? "" : ", " + fields));
	}

	private static String stamps(long version, int year) {
		return "'version': " + version + ", 'modified': '" + year + "-06-01T00:00:00Z'";
	}

	private static String named(String model, Object id, String name) {
		return object(model, id, "'name': '" + name + "'");
	}

	private static String tag(long id, String name) {
		return named("tag", id, name);
	}

	private static String block(long id, long page, int place) {
		return object("block", id, "'name': null, 'page': " + page + ", 'place': " + place);
	}

	private static String menu(long id, String dishes) {
		return object("menu", id, "'dishes': " + dishes);
	}

	private static String dish(long id) {
		return named("dish", id, "a");
	}

	private static String place(long id, String name, Integer parent, String remark) {
		return object("place", id, "'name': '" + name + "', 'parent': " + parent + ", 'remark': '" + remark + "'");
	}

	private static String[] and(String[] objects, String another) {
		return Stream.concat(Stream.of(objects), Stream.of(another)).toArray(String[]::new);
	}

}
