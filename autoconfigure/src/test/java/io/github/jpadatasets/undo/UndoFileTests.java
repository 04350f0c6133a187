package io.github.jpadatasets.undo;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.testsupport.Engine;
import org.junit.jupiter.api.Test;

import org.springframework.core.io.Resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

class UndoFileTests extends SiteSuite {

	private static final String RETITLE = Site.page(1, "'title': 'Start'");

	@Test
	void holdsOnlyTheTouchedRowsAndIsPrivate() throws IOException {
		assertThat(this.site.load(Site.without("page", 2), keeping()).undoFile()).contains(file());
		assertThat(rows("before")).containsExactlyInAnyOrder("site.page 2", "site.section 2", "site.note 1");
		assertThat(rows("after")).containsExactly("site.note 1");
		assertThat(files()).containsExactly(file());
		if (Files.getFileStore(file()).supportsFileAttributeView("posix")) {
			assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file()))).isEqualTo("rw-------");
		}
	}

	@Test
	void neverReplacesAFileEvenOneThatAppearsDuringTheLoad() throws IOException {
		LoadOptions racing = keeping().changeListener(
				(change) -> assertThatNoException().isThrownBy(() -> Files.writeString(file(), "precious")));
		for (LoadOptions options : List.of(racing, keeping(), keeping().dryRun())) {
			assertThat(refusalOf(() -> this.site.load(RETITLE, options))).hasMessageContaining("is never replaced");
			assertThat(file()).hasContent("precious");
		}
		assertThat(files()).containsExactly(file());
		assertThat(refusalOf(() -> this.site.load(RETITLE, DEFAULTS.undoFile(this.folder.resolve("no/undo.json")))))
			.hasMessageContaining("its folder does not exist");
	}

	@Test
	void dryRunAndFailedLoadLeaveNone() throws IOException {
		assertThat(this.site.load(RETITLE, keeping().dryRun()).undoFile()).isEmpty();
		refusalOf(() -> this.site.load(RETITLE, keeping().expect("other")));
		refusalOf(() -> this.site.load(
				Dumps.of(Dumps.matching("site.tag", "name"), Dumps.object("site.tag", 900, "'name': 'new'")),
				keeping().keyListener((model, dumped, assigned) -> {
					assertThat(file()).exists();
					throw new IllegalStateException("too late");
				})));
		assertThat(files()).isEmpty();
	}

	@Test
	void isThereBeforeTheCallersCommitAndGoneAfterItsRollback() {
		assertThatIllegalStateException().isThrownBy(() -> this.site.inTransaction((entityManager) -> {
			this.site.load(RETITLE, keeping());
			assertThat(file()).exists();
			throw new IllegalStateException("second thoughts");
		}));
		assertThat(file()).doesNotExist();
	}

	@Test
	void directoryGetsOneForEachLoadThatChangesSomething() throws IOException {
		LoadOptions options = DEFAULTS.undoDirectory(this.folder.resolve("undo"));
		List<LoadReport> reports = this.site.service()
			.load(Stream.of(RETITLE, RETITLE, Site.without("note", 1)).map(Site::resource).toList(), options);
		assertThat(reports.get(1).undoFile()).isEmpty();
		assertThat(files()).containsExactlyInAnyOrder(reports.get(0).undoFile().orElseThrow(),
				reports.get(2).undoFile().orElseThrow());
	}

	@Test
	void severalDumpsMustBeAtomicAndGiveTheirNetChange() throws IOException {
		List<Resource> dumps = Stream
			.of(RETITLE, Site.page(9, "'title': 'Brief'"), Site.page(1, "'title': 'Again'"), Site.without("page", 9))
			.map(Site::resource)
			.toList();
		assertThat(refusalOf(() -> this.site.service().load(dumps, keeping())))
			.isInstanceOf(DatasetUsageException.class)
			.hasMessageContaining("LoadOptions.atomic");
		this.site.service().load(dumps, keeping().atomic());
		assertThat(rows("after")).containsExactly("site.page 1");
		assertThat(file()).content().contains("Home", "Again").doesNotContain("Start", "Brief");
	}

	@Test
	void rowThatCannotBeKeptFailsTheLoad() throws IOException {
		sql("insert into consent values (1, 2, 'yes')");
		for (LoadOptions options : List.of(keeping(), keeping().dryRun(), DEFAULTS.undoDirectory(this.folder))) {
			assertThat(refusalOf(() -> this.site.load(Site.without("page", 2), options)))
				.hasMessageContainingAll("cannot keep 1 row of consent", "datasets.tables");
		}
		withObsoleteStatus(1);
		assertThat(refusalOf(() -> this.site.load(Site.without("page", 1), keeping())))
			.hasMessageContainingAll("cannot keep site.page 1", "GONE");
		assertThat(files()).isEmpty();
		this.site.load(RETITLE, keeping());
		assertThat(file()).content().contains("Start").doesNotContain("status");
	}

	@Test
	void warnsOfColumnsThatItLacks() {
		sql("alter table note add legacy int");
		try {
			assertThat(this.site.load(Site.without("note", 1), keeping()).warnings()).singleElement()
				.asString()
				.startsWith("No field maps legacy of the table ");
		}
		finally {
			sql("alter table note drop column legacy");
		}
	}

	@Test
	void warnsOfTriggers() {
		assumeTrue(this.engine == Engine.POSTGRESQL);
		sql("create function count_up() returns trigger as $$ begin update item set name = name || '+'; return null; end $$ language plpgsql",
				"create trigger count_up after update on page for each row execute function count_up()");
		try {
			assertThat(this.site.load(RETITLE, keeping()).warnings())
				.anyMatch((warning) -> warning.startsWith("Triggers or rules may have run"));
		}
		finally {
			sql("drop function count_up cascade");
		}
	}

	private Path file() {
		return this.folder.resolve("undo.json");
	}

	private LoadOptions keeping() {
		return DEFAULTS.undoFile(file());
	}

	private List<Path> files() throws IOException {
		try (Stream<Path> files = Files.walk(this.folder)) {
			return files.filter(Files::isRegularFile).toList();
		}
	}

	private List<String> rows(String side) throws IOException {
		return ((List<?>) ((Map<?, ?>) Json.parse(Files.readString(file()))).get(side)).stream()
			.map((object) -> ((Map<?, ?>) object).get("model") + " " + ((Map<?, ?>) object).get("pk"))
			.toList();
	}

}
