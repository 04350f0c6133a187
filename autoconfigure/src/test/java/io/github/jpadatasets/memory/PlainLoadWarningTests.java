package io.github.jpadatasets.memory;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.LongStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.memory.Site.Stamp;
import io.github.jpadatasets.memory.Site.Ticket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.core.io.FileSystemResource;

import static io.github.jpadatasets.memory.Site.dump;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * A plain load overwrites what has the dumped ids, and says where that may be a mistake.
 */
class PlainLoadWarningTests extends MemorySuite {

	private static final String SITE_1 = "{'model': 'memory.page', 'filter': {'site': 1}}";

	private static final String FOLLOWED = "{'model': 'memory.page', 'filter': {'pk__in': []}}";

	private static String page(long id, int site, String title, int version) {
		return "{'model': 'memory.page', 'pk': %d, 'fields': {'site': %d, 'title': '%s', 'version': %d}}".formatted(id,
				site, title, version);
	}

	private void store(long id, int site, int version) {
		application().jdbc()
			.update("insert into page (id, site, title, version) values (?, ?, 'old', ?)", id, site, version);
	}

	@Test
	void warnsOfUpdatesOutsideTheFilters() {
		LongStream.rangeClosed(1, 7).forEach((id) -> store(id, 2, 0));
		store(8, 1, 0);
		String[] pages = LongStream.rangeClosed(1, 9).mapToObj((id) -> page(id, 1, "new", 0)).toArray(String[]::new);
		assertThat(load(dump(SITE_1, pages)).warnings()).singleElement()
			.asString()
			.startsWith("The load updates 7 rows of memory.page (1, 2, 3, 4, 5, ...) that no filter");
		assertThat(query("select count(*) from page where site = 1")).containsExactly("9");
	}

	@Test
	void staysInTheFilterWhenTold() {
		store(1, 2, 0);
		store(2, 3, 0);
		LoadOptions options = LoadOptions.defaults().stayInFilter();
		String both = dump(SITE_1 + ", " + SITE_1.replace('1', '3'), page(2, 1, "new", 0));
		assertThat(application().load(both, options).warnings()).isEmpty();
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> application().load(dump(SITE_1, page(1, 1, "new", 0)), options))
			.withMessageContaining("would update 1 row of memory.page (1)")
			.satisfies((ex) -> assertThat(ex.getReason()).isEqualTo(Reason.GUARD));
		assertThat(query("select site, title from page order by id")).containsExactly("2 old", "1 new");
	}

	@Test
	void leavesFollowedRowsAside() {
		store(1, 2, 0);
		store(2, 2, 0);
		assertThat(load(dump(SITE_1 + ", " + FOLLOWED, page(1, 2, "new", 0), page(2, 1, "new", 0))).warnings())
			.singleElement()
			.asString()
			.contains("1 row of memory.page (2)");
	}

	@Test
	void warnsOfOverwritingANewerVersion() {
		store(1, 1, 4);
		store(2, 1, 3);
		store(3, 1, 9);
		assertThat(load(dump(SITE_1, page(1, 1, "new", 3), page(2, 1, "new", 3), page(3, 1, "old", 3))).warnings())
			.singleElement()
			.asString()
			.startsWith("The load overwrites 1 row of memory.page (1) whose stored version is above");
	}

	@Test
	void warnsOfIdsInABlockOfASequence() {
		Ticket ticket = new Ticket();
		application().inTransaction((entityManager) -> entityManager.persist(ticket));
		application().inTransaction((entityManager) -> entityManager.persist(new Ticket()));
		long held = ticket.id + 5;
		String dump = numbered("ticket", held, ticket.id + 500);
		String warning = "The load inserts 1 row of memory.ticket (" + held + ") under ids that another";
		assertThat(application().load(dump, LoadOptions.defaults().dryRun()).warnings()).singleElement()
			.asString()
			.startsWith(warning);
		assertThat(load(dump).warnings()).singleElement().asString().startsWith(warning);
		assertThat(load(dump).warnings()).isEmpty();
	}

	@Test
	void warnsOfIdsInABlockOfATableGeneratorOnTheShortcutToo(@TempDir Path folder) throws IOException {
		Stamp stamp = new Stamp();
		application().inTransaction((entityManager) -> entityManager.persist(stamp));
		application().inTransaction((entityManager) -> entityManager.persist(new Stamp()));
		sql("delete from stamp");
		Path file = Files.writeString(folder.resolve("stamps.json"), numbered("stamp", stamp.id + 5, stamp.id + 500));
		assertThat(application().service().load(new FileSystemResource(file), LoadOptions.defaults()).warnings())
			.singleElement()
			.asString()
			.contains("1 row of memory.stamp (" + (stamp.id + 5) + ")");
	}

	@Test
	void anUndoBringsBackPooledIdsWithoutAWarning(@TempDir Path folder) {
		application().inTransaction((entityManager) -> entityManager.persist(new Ticket()));
		application().inTransaction((entityManager) -> entityManager.persist(new Ticket()));
		Path undo = folder.resolve("undo.json");
		application().load(dump("{'model': 'memory.ticket', 'delete_missing': true}"),
				LoadOptions.defaults().undoFile(undo));
		assertThat(query("select id from ticket")).isEmpty();
		assertThat(application().service().load(new FileSystemResource(undo), LoadOptions.defaults()).warnings())
			.isEmpty();
		assertThat(query("select id from ticket")).hasSize(2);
	}

	@Test
	void warnsOfAModelWithChangedIds() {
		renumberPage();
		assertThat(load(dump("{'model': 'memory.page'}", page(1, 1, "home", 0))).warnings()).singleElement()
			.asString()
			.startsWith("The merge staging has given 1 row of memory.page another id");
		assertThat(load(numbered("country")).warnings()).isEmpty();
	}

	private static String numbered(String model, long... ids) {
		return dump("{'model': 'memory." + model + "'}",
				LongStream.of(ids)
					.mapToObj((id) -> "{'model': 'memory." + model + "', 'pk': " + id + ", 'fields': {}}")
					.toArray(String[]::new));
	}

}
