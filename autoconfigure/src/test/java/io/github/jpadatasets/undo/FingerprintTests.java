package io.github.jpadatasets.undo;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.testsupport.Engine;
import org.junit.jupiter.api.Test;

import org.springframework.core.io.Resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class FingerprintTests extends SiteSuite {

	private static final String RETITLE = Site.page(1, "'title': 'Start'");

	private static final String FIRST = "'00000000-0000-0000-0000-000000000001'";

	private static final String SECOND = "'00000000-0000-0000-0000-000000000002'";

	@Test
	void loadThatDoesWhatThePreviewShowedGoesThrough() {
		String fingerprint = fingerprintOf(RETITLE);
		sql("update page set title = 'Us' where id = 2", "update section set body = 'Hello'");
		LoadReport report = this.site.load(RETITLE, DEFAULTS.expect(fingerprint));
		assertThat(report.fingerprint()).contains(fingerprint);
		assertThat(report.database().orElseThrow()).startsWith("jdbc:").doesNotContain("?", ";");
		assertThat(column("select title from page order by id")).containsExactly("Start", "Us");
		assertRefused(RETITLE, fingerprint);
	}

	@Test
	void eachStoredValueOfAChangedOrCascadedRowCounts() {
		String deletion = Site.without("page", 2);
		for (String edit : List.of("update page set slug = 'us' where id = 2",
				"delete from page_tags where page_id = 2", "update section set body = 'New' where id = 2",
				"update section set page_id = 2 where id = 1", "update note set body = 'Done'",
				"insert into consent values (1, 2, 'yes')", "update consent set given = 'no'")) {
			String fingerprint = fingerprintOf(deletion);
			assertThat(fingerprintOf(deletion)).isEqualTo(fingerprint);
			sql(edit);
			assertRefused(deletion, fingerprint);
		}
	}

	@Test
	void eachWrittenValueCounts() {
		assertThat(Stream
			.of(RETITLE, Site.page(1, "'title': 'Other'"), Site.page(1, "'title': 'Start', 'tags': []"),
					Site.page(1, "'title': 'Start', 'tags': [1]"), Site.page(1, "'title': 'Start', 'tags': [2]"),
					Site.page(7, "'title': 'Start'"), Site.page(8, "'title': 'Start'"),
					Site.page(8, "'title': 'Other'"), Site.page(1, "'title': 'Home'"))
			.map(this::fingerprintOf)).doesNotHaveDuplicates();
		assertThat(fingerprintOf(Site.page(1, "'slug': 'home', 'title': 'Start'"))).isEqualTo(fingerprintOf(RETITLE));
	}

	@Test
	void madeUpValuesDoNotCount() {
		String copies = invitations("'save_as_new': true", "'follows': " + FIRST);
		assertThat(fingerprintOf(copies))
			.isNotEqualTo(fingerprintOf(invitations("'save_as_new': true", "'follows': " + SECOND)));
		assertBinds(copies);
		sql("delete from invitation_peer", "update invitation set follows_id = null",
				"delete from invitation where name = 'b'");
		assertBinds(invitations("'match_by': ['name']", "'follows': " + FIRST));
		assertBinds(Site.without("comment", 1));
	}

	@Test
	void relativeDatesCountAsTheyAreWritten() {
		assertThat(fingerprintOf(Site.page(1, "'changed_at': 'now-1d'")))
			.isNotEqualTo(fingerprintOf(Site.page(1, "'changed_at': 'now-2d'")));
		assertBinds(Site.page(1, "'changed_at': 'now-1d'"));
	}

	@Test
	void answersToConflictsCountBesideNewIds() {
		String specs = Dumps.matching("site.invitation", "name") + "," + Dumps.spec("site.note");
		String base = Dumps.of(specs, Dumps.object("site.note", 1, "'page': 1, 'body': 'Check this'"));
		String dump = Dumps.of(specs, Dumps.object("site.note", 1, "'page': null, 'body': 'Done'"), Dumps
			.object("site.invitation", FIRST, "'name': 'a', 'follows': " + FIRST + ", 'peers': [" + FIRST + "]"));
		LoadOptions merge = DEFAULTS.base(Site.resource(base));
		String fingerprint = this.site.load(dump, merge.onConflict(MergeConflict.Answer.STORED).dryRun())
			.fingerprint()
			.orElseThrow();
		assertThat(
				refusalOf(() -> this.site.load(dump, merge.onConflict(MergeConflict.Answer.DUMP).expect(fingerprint)))
					.getReason())
			.isEqualTo(Reason.GUARD);
		assertThat(this.site.load(dump, merge.onConflict(MergeConflict.Answer.STORED).expect(fingerprint)).hasChanges())
			.isTrue();
	}

	@Test
	void newIdsMayDifferFromTheProvisionalOnes() {
		String copy = Dumps.of(
				"{'model': 'site.page', 'save_as_new': true}, {'model': 'site.section', 'save_as_new': true}",
				Dumps.object("site.page", 1, "'slug': 'copy', 'tags': [1]"),
				Dumps.object("site.section", 1, "'page': 1"));
		String fingerprint = fingerprintOf(copy);
		sql("insert into page (version, slug) values (0, 'later')");
		assertThat(this.site.load(copy, DEFAULTS.expect(fingerprint)).total().inserted()).isEqualTo(2);
	}

	@Test
	void rowThatANaturalKeyMatchesCounts() {
		String dump = Dumps.of(Dumps.matching("site.tag", "name") + "," + Dumps.matching("site.page", "slug"),
				Dumps.object("site.tag", 9, "'name': 'news'"),
				Dumps.object("site.page", 9, "'slug': 'new', 'tags': [9]"));
		String fingerprint = fingerprintOf(dump);
		sql("update tag set name = 'old' where id = 1", "update tag set name = 'news' where id = 2");
		assertRefused(dump, fingerprint);
	}

	@Test
	void oneFingerprintCoversAllDumpsAndMakesThemAtomic() {
		List<Resource> dumps = List.of(Site.resource(RETITLE), Site.resource(Site.without("note", 1)));
		List<LoadReport> preview = this.site.service().load(dumps, DEFAULTS.dryRun());
		LoadOptions bound = DEFAULTS.expect(preview.get(0).fingerprint().orElseThrow());
		assertThat(preview.get(1).fingerprint()).isEqualTo(preview.get(0).fingerprint());
		sql("update note set body = 'Done'");
		refusalOf(() -> this.site.service().load(dumps, bound));
		sql("update note set body = 'Check this'");
		assertThat(this.site.service().load(dumps, bound)).allMatch(LoadReport::hasChanges);
	}

	@Test
	void anotherDatabaseWithTheSameRowsHasAnotherFingerprint() {
		assumeTrue(this.engine != Engine.H2);
		assertRefused(RETITLE, Site.filled(Engine.H2).load(RETITLE, DEFAULTS.dryRun()).fingerprint().orElseThrow());
	}

	@Test
	void diffHasTheValuesOfInsertedAndDeletedRows() {
		sql("insert into consent values (1, 2, 'yes')");
		assertThat(changesOf(Dumps.of("{'model': 'site.page', 'filter': {'pk': 2}, 'delete_missing': true}",
				Dumps.object("site.page", 3, "'title': 'Jobs', 'tags': [1], 'changed_at': '2021-01-01T00:00:00Z'"))))
			.extracting(RowChange::kind, RowChange::model, (change) -> Json.write(change.values()))
			.contains(tuple(RowChange.Kind.CASCADED, "site.section", Dumps.json("{'body':'Who we are','page':2}")),
					tuple(RowChange.Kind.CASCADED, "consent", Dumps.json("{'id':1,'page_id':2,'given':'yes'}")),
					tuple(RowChange.Kind.NULLED, "site.note", "{}"),
					tuple(RowChange.Kind.INSERTED, "site.page", Dumps.json(
							"{'changed_at':'2021-01-01T00:00:00Z','slug':null,'status':null,'tags':[1],'title':'Jobs','version':0}")));
	}

	@Test
	void diffShowsAConstantThatNoLongerExistsAsItIsStored() {
		withObsoleteStatus(2);
		assertThat(changesOf(Site.page(2, "'status': 'DRAFT'")).get(0).fields())
			.extracting(RowChange.FieldChange::name, RowChange.FieldChange::oldValue, RowChange.FieldChange::newValue)
			.contains(tuple("status", "GONE", "DRAFT"));
		assertThat(changesOf(Site.without("page", 2)).get(0).values()).containsEntry("status", "GONE");
	}

	private static String invitations(String flag, String more) {
		return Dumps.of("{'model': 'site.invitation', " + flag + "}",
				Dumps.object("site.invitation", FIRST, "'name': 'a', 'peers': [" + SECOND + "]"),
				Dumps.object("site.invitation", SECOND, "'name': 'b', " + more));
	}

	private List<RowChange> changesOf(String dump) {
		List<RowChange> changes = new ArrayList<>();
		this.site.load(dump, DEFAULTS.dryRun().changeListener(changes::add));
		return changes;
	}

	private String fingerprintOf(String dump) {
		return this.site.load(dump, DEFAULTS.dryRun()).fingerprint().orElseThrow();
	}

	private void assertBinds(String dump) {
		assertThat(this.site.load(dump, DEFAULTS.expect(fingerprintOf(dump))).hasChanges()).isTrue();
	}

	private void assertRefused(String dump, String fingerprint) {
		DatasetException refusal = refusalOf(() -> this.site.load(dump, DEFAULTS.expect(fingerprint)));
		assertThat(refusal.getReason()).isEqualTo(Reason.GUARD);
		assertThat(refusal).hasMessageContaining("are not those with the fingerprint");
	}

}
