package io.github.jpadatasets.memory;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.MergeConflict.Answer;
import io.github.jpadatasets.internal.service.DefaultDatasetService;
import io.github.jpadatasets.internal.service.Reset;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import io.github.jpadatasets.snapshot.RestoreOptions;
import io.github.jpadatasets.snapshot.SnapshotOptions;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

import static io.github.jpadatasets.memory.Site.PAGES;
import static io.github.jpadatasets.memory.Site.dump;
import static io.github.jpadatasets.memory.Site.object;
import static io.github.jpadatasets.memory.Site.page;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

/**
 * The table of the memory: how it comes to be, its format, and who carries it.
 */
class MemoryTableTests extends MemorySuite {

	private static final String HOME = dump(PAGES, page(1, "home"));

	private void dropTable() {
		sql("drop table if exists datasets_merge");
	}

	@Test
	void aDryRunCreatesNoTable() {
		dropTable();
		storePage(1, "old");
		assertThat(merge(HOME, STAGING.dryRun().base(file(dump(PAGES, page(1, "old"))))).total().updated())
			.isEqualTo(1);
		assertThat(hasMemoryTable()).isFalse();
	}

	@Test
	void creatingItCommitsNothingOfTheCaller() {
		dropTable();
		new TransactionTemplate(application().context().getBean(PlatformTransactionManager.class))
			.executeWithoutResult((status) -> {
				sql("insert into country (code) values ('CH')");
				merge(HOME);
				status.setRollbackOnly();
			});
		assertThat(hasMemoryTable()).isTrue();
		assertThat(state()).isEmpty();
	}

	@Test
	void byDefaultOnlyAnEmbeddedDatabaseGetsIt() {
		dropTable();
		try (TestApplication standard = application().variant(List.of())) {
			assertThat(catchThrowable(() -> standard.load(HOME, STAGING)) == null).isEqualTo(this.engine == Engine.H2);
		}
		assertThat(hasMemoryTable()).isEqualTo(this.engine == Engine.H2);
	}

	@Test
	void aMigrationCanCreateItFromTheScriptThatTheErrorNames() throws IOException {
		dropTable();
		try (TestApplication never = application().variant(List.of("datasets.merge.initialize-schema=never"))) {
			String message = catchThrowableOfType(DatasetException.class, () -> never.load(HOME, STAGING)).getMessage();
			sql(new ClassPathResource(message.replaceFirst(".*classpath:(\\S+).*", "$1"))
				.getContentAsString(StandardCharsets.UTF_8));
			never.load(HOME, STAGING);
		}
		assertThat(entries()).hasSize(1);
	}

	@Test
	void readsVersion1AndRefusesAnother() throws IOException {
		merge(dump(PAGES));
		storePage(13, "ours");
		load(dump("{'model': 'memory.page'}", page(15, "theirs", "corrected", null)));
		sql(new ClassPathResource("compatibility/merge-memory-1.sql").getContentAsString(StandardCharsets.UTF_8));
		String next = dump(PAGES, page(13, "renamed"), page(14, "deleted here"));
		merge(next);
		assertThat(query("select id, title, body from page order by id")).containsExactly("13 ours text",
				"15 renamed corrected");
		sql("update datasets_merge set format_version = 2");
		assertThat(refusalOf(next, STAGING)).hasMessageContaining("version 2");
	}

	@Test
	void isNoModelAndNoLeftOutTable() {
		merge(HOME);
		assertThat(
				application().service().dump(List.of(DatasetSpec.ofAll()), OutputStream.nullOutputStream()).warnings())
			.noneMatch((warning) -> warning.contains("datasets_merge"));
		try (TestApplication all = application().variant(List.of("datasets.tables=*"))) {
			assertThat(all.dump(DatasetSpec.ofAll())).doesNotContain("datasets_merge");
		}
	}

	@Test
	void aSnapshotCoversIt(@TempDir Path folder) {
		try (TestApplication application = application().withSnapshotsIn(folder,
				"datasets.merge.initialize-schema=always")) {
			SnapshotService snapshots = application.context().getBean(SnapshotService.class);
			snapshots.create(SnapshotOptions.defaults().name("before"));
			renumberPage();
			List<String> entries = entries();
			snapshots.create(SnapshotOptions.defaults().name("merged"));
			merge(dump(PAGES, page(2, "new"), page(13, "edited")));
			assertThat(snapshots.restore("merged", RestoreOptions.defaults()).loads().get(0).warnings()).isEmpty();
			assertThat(entries()).isEqualTo(entries);
			dropTable();
			snapshots.restore("merged", RestoreOptions.defaults());
			assertThat(entries()).isEqualTo(entries);
			snapshots.restore("before", RestoreOptions.defaults());
			assertThat(entries()).isEmpty();
		}
	}

	@Test
	void aMaskedSnapshotHasNone(@TempDir Path folder) {
		merge(HOME);
		try (TestApplication application = application().withSnapshotsIn(folder,
				"datasets.masking.secret=0123456789abcdef0123456789abcdef",
				"datasets.masking.rules.memory.page.title=hash")) {
			assertThat(application.context()
				.getBean(SnapshotService.class)
				.create(SnapshotOptions.defaults().dumpOptions(DumpOptions.defaults().mask()))
				.artifacts()).extracting(ArtifactRecord::type).containsExactly("database", "signature");
		}
	}

	@Test
	void aSnapshotOfSomeRowsCoversTheirEntriesAlone(@TempDir Path folder) {
		String specs = "{'model': 'memory.page'}";
		merge(dump(specs, page(1, "a"), object("page", 2, "'site': 2, 'title': 'a'")));
		try (TestApplication application = application().withSnapshotsIn(folder)) {
			application.context()
				.getBeanFactory()
				.registerSingleton("site",
						Dataset.named("site").specs(DatasetSpec.ofLabel("memory.page").filter("site", 1)));
			SnapshotService snapshots = application.context().getBean(SnapshotService.class);
			assertThat(snapshots.create(SnapshotOptions.defaults().name("site").datasets("site")).artifacts())
				.extracting(ArtifactRecord::type)
				.contains("merge-memory");
			String next = dump(specs, page(1, "b"), object("page", 2, "'site': 2, 'title': 'b'"), page(3, "b"));
			merge(next);
			snapshots.restore("site", RestoreOptions.defaults());
			assertThat(query("select local_id from datasets_merge where content like '%\"b\"%'")).containsExactly("2");
			merge(next);
			assertThat(query("select title from page")).containsExactly("b", "b", "b");
		}
	}

	@Test
	void anUndoTakesBackWhatItsLoadRemembered(@TempDir Path folder) {
		renumberPage();
		List<String> entries = entries();
		Path file = folder.resolve("undo.json");
		Path redo = folder.resolve("redo.json");
		merge(dump(PAGES, page(1, "home"), page(2, "new")), STAGING.undoFile(file));
		List<String> merged = entries();
		application().service().load(new FileSystemResource(file), LoadOptions.defaults().undoFile(redo));
		assertThat(entries()).isEqualTo(entries);
		application().service().load(new FileSystemResource(redo), LoadOptions.defaults());
		assertThat(entries()).isEqualTo(merged);
	}

	@Test
	void anUndoBringsBackWhatWasForgottenAndSparesLaterEntries(@TempDir Path folder) {
		merge(dump(PAGES, page(1, "a"), page(2, "a")));
		List<String> entries = entries();
		Path file = folder.resolve("undo.json");
		merge(dump(PAGES, page(1, "b"), page(2, "a")),
				STAGING.forget().onConflict("added", Answer.DUMP).undoFile(file));
		merge(dump(PAGES, page(1, "b"), page(2, "later")));
		String later = entries().get(1);
		application().service().load(new FileSystemResource(file), LoadOptions.defaults());
		assertThat(entries()).containsExactly(entries.get(0), later);
	}

	@Test
	void aResetClearsIt() {
		merge(HOME);
		((DefaultDatasetService) application().service()).reset(new Reset(true, List.of(), List.of()));
		assertThat(state()).isEmpty();
	}

}
