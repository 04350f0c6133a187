package io.github.jpadatasets.memory;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import io.github.jpadatasets.DatasetLoadedEvent;
import io.github.jpadatasets.autoconfigure.DatasetsAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SeedAutoConfiguration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.context.ApplicationListener;

import static io.github.jpadatasets.memory.Site.PAGES;
import static io.github.jpadatasets.memory.Site.TAGS_BY_NAME;
import static io.github.jpadatasets.memory.Site.dump;
import static io.github.jpadatasets.memory.Site.object;
import static io.github.jpadatasets.memory.Site.page;
import static io.github.jpadatasets.memory.Site.tag;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * Seeds that merge leave what an administrator has done.
 */
class SeedMergeTests extends MemorySuite {

	private static final List<String> WARNINGS = new ArrayList<>();

	@TempDir
	Path folder;

	private void start(String... files) throws IOException {
		WARNINGS.clear();
		for (int i = 0; i < files.length; i++) {
			Files.writeString(this.folder.resolve(i + ".json"), files[i]);
		}
		application()
			.variant(
					List.of("datasets.seed.locations=" + this.folder.toUri() + "*.json", "datasets.seed.merge=true",
							"datasets.merge.initialize-schema=always"),
					Listener.class, DatasetsAutoConfiguration.class, SeedAutoConfiguration.class)
			.close();
	}

	@Test
	void editsSurviveRestartsAndReleasesUpdateTheRest() throws IOException {
		String first = dump(PAGES, page(1, "a"), page(2, "b"), page(3, "c"));
		start(first);
		sql("update page set title = 'edited' where id = 1", "delete from page where id = 2");
		start(first);
		assertThat(WARNINGS).isEmpty();
		start(dump(PAGES, page(1, "A", "new", null), page(2, "b"), page(4, "d")));
		assertThat(query("select id, title, body from page order by id")).containsExactly("1 edited new", "4 d text");
		assertThat(WARNINGS).anyMatch((warning) -> warning.contains("memory.page 1"));
	}

	@Test
	void addedStopsTheStart() {
		storePage(1, "ours");
		assertThat(catchThrowable(() -> start(dump(PAGES, page(1, "a"), page(2, "b")))))
			.hasMessageContaining("memory.page 1");
		assertThat(query("select title from page")).containsExactly("ours");
	}

	@Test
	void newRowsKeepIdsInPooledBlocks() throws IOException {
		Site.Ticket ticket = new Site.Ticket();
		application().inTransaction((entityManager) -> entityManager.persist(ticket));
		sql("delete from ticket");
		start(dump("{'model': 'memory.ticket'}", object("ticket", ticket.id, "'subject': 'a'")));
		assertThat(query("select id from ticket")).containsExactly(ticket.id.toString());
	}

	@Test
	void rowsWithoutAnIdAreKnownByTheKeyThatTheFileGives() throws IOException {
		String tag = "{'model': 'memory.tag', 'fields': {'name': '%s', 'colour': '%s'}}";
		start(dump(TAGS_BY_NAME, tag.formatted("go", "red"), tag.formatted("java", "red"),
				tag.formatted("perl", "red")));
		sql("delete from tag where name = 'go'", "update tag set name = 'jvm' where name = 'java'");
		String next = dump(TAGS_BY_NAME, tag.formatted("ada", "red"), tag.formatted("go", "red"),
				tag.formatted("java", "blue"));
		for (int starts = 0; starts < 2; starts++) {
			start(next);
			assertThat(query("select name, colour from tag order by name")).containsExactly("ada red", "jvm blue");
		}
	}

	static class Listener implements ApplicationListener<DatasetLoadedEvent> {

		@Override
		public void onApplicationEvent(DatasetLoadedEvent event) {
			WARNINGS.addAll(event.getReport().warnings());
		}

	}

}
