package io.github.jpadatasets.undo;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DeleteOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.MergeConflictException;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.mapping.Tables;
import io.github.jpadatasets.snapshot.RestoreReport;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.core.io.ClassPathResource;

import static org.assertj.core.api.Assertions.assertThat;

class UndoTests extends SiteSuite {

	private static final String PROMOTION = Dumps.of(Dumps.deleting("site.page"),
			Dumps.object("site.page", 1, "'title': 'Start', 'tags': [1], 'changed_at': '2024-01-01T00:00:00Z'"),
			Dumps.object("site.page", 30, "'title': 'Jobs', 'slug': 'about'"));

	@Test
	void bringsBackCascadedNulledAndSoftDeletedRowsAndCollections() {
		for (String dump : List.of(PROMOTION, Site.without("tag", 2), Site.without("comment", 1),
				Site.without("menu", 1), Site.without("item", 1), Site.page(1, "'changed_at': '2024-01-01T00:00:00Z'"),
				Dumps.of(Dumps.spec("site.menu"), Dumps.object("site.menu", 2, "'items': [2]")),
				Dumps.of("{'model': 'site.page', 'save_as_new': true}", Dumps.object("site.page", 1, "'tags': [1]")))) {
			Tables before = tables().withoutVersions();
			Path undo = load(dump);
			assertThat(this.site.service().load(undo).warnings()).as(dump).isEmpty();
			tables().withoutVersions().assertEqualTo(before);
			Tables undone = tables();
			assertThat(this.site.service().load(undo).hasChanges()).as(dump).isFalse();
			tables().assertEqualTo(undone);
		}
	}

	@Test
	void laterEditsAndLaterRowsSurvive() {
		Path undo = load(PROMOTION);
		sql("update page set slug = 'start' where id = 1", "insert into tag (id, name) values (7, 'later')",
				"insert into page_tags (page_id, tags_id) values (1, 7)", "update note set body = 'Done'",
				"insert into page (id, version, title) values (40, 0, 'Later')");
		this.site.service().load(undo);
		assertThat(column("select concat(title, ' ', coalesce(slug, '-')) from page order by id"))
			.containsExactly("Home start", "About about", "Later -");
		assertThat(column("select tags_id from page_tags where page_id = 1 order by 1")).containsExactly("1", "2", "7");
		assertThat(column("select concat(body, ' ', page_id) from note")).containsExactly("Done 2");
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
			update page set title = 'Later' where id = 1                     | CHANGED
			update page set title = 'Later' where id = 30                    | DELETED
			insert into section (id, page_id, body) values (9, 30, 'Later')  | DELETED
			update note set page_id = 30                                     | CHANGED
			insert into note (id, page_id) values (9, 30)                    | DELETED
			insert into consent values (1, 30, 'yes')                        | DELETED
			insert into page (id, version, title) values (2, 0, 'Later')     | ADDED
			""")
	void whatItWouldLoseIsAConflict(String edit, MergeConflict.Kind kind) {
		Path undo = load(PROMOTION);
		sql(edit);
		assertThat(refusalOf(() -> this.site.service().load(undo))).isInstanceOfSatisfying(MergeConflictException.class,
				(failure) -> assertThat(failure.getConflicts()).extracting(MergeConflict::kind).contains(kind));
	}

	@Test
	void answersSettleItsConflicts() {
		Path undo = load(PROMOTION);
		sql("update page set title = 'Later' where id = 1");
		this.site.service().load(undo, DEFAULTS.onConflict(MergeConflict.Answer.STORED));
		assertThat(column("select title from page order by id")).containsExactly("Later", "About");
	}

	@Test
	void canBePreviewedAndUndoneInItsTurn() throws IOException {
		Path undo = load(PROMOTION);
		Tables promoted = tables();
		String fingerprint = this.site.service().load(undo, DEFAULTS.dryRun()).fingerprint().orElseThrow();
		tables().assertEqualTo(promoted);
		Path redo = this.folder.resolve("redo.json.gz");
		this.site.service().load(undo, DEFAULTS.expect(fingerprint).undoFile(redo));
		try (InputStream in = Files.newInputStream(redo)) {
			assertThat(this.site.service().load(in).hasChanges()).isTrue();
		}
		tables().withoutVersions().assertEqualTo(promoted.withoutVersions());
	}

	@Test
	void undoesAnAtomicLoadADeletionAndARestore() throws IOException {
		Tables before = tables().withoutVersions();
		Path media = Files.createDirectory(this.folder.resolve("media"));
		Path kept = this.folder.resolve("kept");
		try (TestApplication keeping = this.site.withSnapshotsIn(this.folder.resolve("snapshots"),
				"datasets.snapshots.directories=" + media, "datasets.load.undo-directory=" + kept)) {
			SnapshotService snapshots = keeping.context().getBean(SnapshotService.class);
			String snapshot = snapshots.create().name();
			LoadReport load = keeping.service()
				.load(List.of(Site.resource(PROMOTION), Site.resource(Site.page(1, "'title': 'Again'"))),
						DEFAULTS.atomic())
				.get(0);
			LoadReport deletion = keeping.service()
				.delete(List.of(DatasetSpec.ofLabel("site.comment").filter("pk", 1)), DeleteOptions.defaults().purge());
			RestoreReport restore = snapshots.restore(snapshot);
			assertThat(restore.warnings()).anyMatch((warning) -> warning.endsWith("cannot be undone."));
			for (LoadReport report : List.of(restore.loads().get(0), deletion, load)) {
				assertThat(report.undoFile().orElseThrow()).hasParent(kept);
				assertThat(this.site.service().load(report.undoFile().orElseThrow()).hasChanges()).isTrue();
			}
		}
		tables().withoutVersions().assertEqualTo(before);
	}

	@Test
	void rowsThatWereDeletedSinceStayDeletedEvenInEmptyTables() {
		Path undo = load(Dumps.of(Dumps.spec("site.tag"), Dumps.object("site.tag", 1, "'name': 'press'")));
		sql("delete from page_tags", "delete from tag");
		assertThat(refusalOf(() -> this.site.service().load(undo))).isInstanceOf(MergeConflictException.class);
	}

	@Test
	void readsVersion1() {
		LoadReport report = this.site.service().load(new ClassPathResource("undo/version-1.json"), DEFAULTS);
		assertThat(report.warnings()).singleElement()
			.asString()
			.contains("is of a load into \"jdbc:postgresql://db.example.org/site\"");
		assertThat(column("select concat(title, ' ', version) from page p join note n on n.page_id = p.id"))
			.containsExactly("Jobs 4");
		assertThat(column("select body from remark")).isEmpty();
	}

	@Test
	void damagedLaterOrMisusedFileIsRefused() throws IOException {
		Path undo = load(PROMOTION);
		String text = Files.readString(undo);
		// The reader of dumps in version 1 insists on these.
		assertThat(text).startsWith("{\"undo\": 1,").doesNotContain("\"objects\"");
		assertThat(refusalOf(() -> this.site.load(text.replace("\"undo\": 1", "\"undo\": 2"))))
			.hasMessageContaining("unknown version 2");
		assertThat(refusalOf(() -> this.site.load(text.substring(0, text.indexOf(",\n\"after\"")))))
			.hasMessageContaining("cut off");
		assertThat(refusalOf(() -> this.site.load(text.substring(0, text.indexOf(",\n\"after\"")) + "}")))
			.hasMessageContaining("\"after\"");
		assertThat(refusalOf(() -> this.site.load(text, DEFAULTS.base(Site.resource(PROMOTION)))))
			.hasMessageContaining("has its own base");
		assertThat(refusalOf(() -> this.site.load(PROMOTION, DEFAULTS.base(Site.resource(text)))))
			.hasMessageContaining("This is an undo file");
	}

	private Path load(String dump) {
		LoadReport report = this.site.load(dump, DEFAULTS.undoDirectory(this.folder));
		return report.undoFile().orElseThrow();
	}

}
