package io.github.jpadatasets.behaviour;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetLoadedEvent;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.IncompleteLoadException;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.atlas.Region;
import io.github.jpadatasets.testsupport.atlas.Topic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;

import static io.github.jpadatasets.behaviour.Dumps.all;
import static io.github.jpadatasets.behaviour.Dumps.copy;
import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.object;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static io.github.jpadatasets.behaviour.Dumps.upsert;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Loads and dumps in transactions of their own and in the caller's, several files, and
 * the event.
 */
abstract class TransactionSuite extends AtlasSuite {

	private static final String NEW_TOPIC = dump(upsert("atlas.topic"), topic(5000, "ferry"));

	/** Fails only after it has written a row. */
	private static final String FAILS_LATE = dump(all(sync("atlas.language"), upsert("atlas.region")),
			region(9, "Written"));

	private List<LoadReport> events;

	@BeforeEach
	void listenForEvents() {
		storeGuides();
		useBeans(Events.class);
		this.events = this.application.context().getBean(Events.class).reports;
	}

	@Test
	void theEventFollowsTheCommit() {
		List<String> seen = new ArrayList<>();
		ApplicationListener<ApplicationEvent> outsider = (event) -> {
			if (event instanceof DatasetLoadedEvent) {
				seen.addAll(this.application.database()
					.jdbc()
					.queryForList("select slug from atlas_topic where id = 5000", String.class));
			}
		};
		this.application.context().addApplicationListener(outsider);
		LoadReport report = load(NEW_TOPIC);
		assertThat(this.events).containsExactly(report);
		assertThat(seen).containsExactly("ferry");
	}

	@Test
	void aFailureOrDryRunPublishesNothing() {
		refused(FAILS_LATE);
		load(NEW_TOPIC, DEFAULTS.dryRun());
		assertThat(this.events).isEmpty();
	}

	@Test
	void aLoadCommitsWithTheCaller() {
		transaction().executeWithoutResult((status) -> {
			load(NEW_TOPIC);
			load(dump(upsert("atlas.topic"), topic(5001, "bus")));
			assertThat(this.events).isEmpty();
		});
		assertRows("select slug from atlas_topic where id > 3", "ferry", "bus");
		assertThat(this.events).hasSize(2);
		assertThat(this.tables.stagingTables()).isEmpty();
	}

	@Test
	void aLoadRollsBackWithTheCaller() {
		Object before = this.tables.snapshot();
		transaction().executeWithoutResult((status) -> {
			sql("insert into atlas_region (id, name) values (8, 'Mine')");
			load(NEW_TOPIC);
			load(dump(all(sync("atlas.guide"), copy("atlas.region")), region(1, "Copy")));
			status.setRollbackOnly();
		});
		assertThat(this.tables.snapshot()).isEqualTo(before);
		assertThat(this.events).isEmpty();
	}

	@Test
	void aFailureOrDryRunRollsBackToASavepointAndTheCallerGoesOn() {
		this.application.inTransaction((entityManager) -> {
			Region mine = new Region();
			mine.name = "Mine";
			entityManager.persist(mine);
			entityManager.find(Region.class, 2L).name = "Not flushed yet";
			assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> load(FAILS_LATE));
			assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> load(NEW_TOPIC.substring(0, 120)));
			assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> load(dump(sync("atlas.topic", Map.of("colour", 1)))));
			load(dump(sync("atlas.topic")), DEFAULTS.dryRun());
			mine.name = "Still mine";
		});
		assertRows("select name from atlas_region", "Europe", "Not flushed yet", "Baltic", "Still mine");
		assertRows("select id from atlas_topic", "1", "2", "3");
		assertThat(this.events).isEmpty();
	}

	@Test
	void aLoadSeesTheCallersChangesAndTheCallerSeesTheLoads() {
		this.application.inTransaction((entityManager) -> {
			entityManager.find(Topic.class, 1L).name = "Pending";
			entityManager.find(Topic.class, 2L).name = "Stale";
			load(dump(sync("atlas.topic", Map.of("name", "Stale")), object("atlas.topic", 1, "'slug': 'walking'")));
			assertThat(entityManager.find(Topic.class, 1L).slug).isEqualTo("walking");
			assertThat(entityManager.find(Topic.class, 2L)).isNull();
		});
		assertRows("select * from atlas_topic", "1|walking|Pending", "3|food|Food");
	}

	@Test
	void aLoadInAReadOnlyTransactionIsRefused() {
		TransactionTemplate readOnly = transaction();
		readOnly.setReadOnly(true);
		assertMentions(refused(() -> readOnly.executeWithoutResult((status) -> load(NEW_TOPIC))), "read-only");
	}

	@Test
	void aDumpJoinsTheCallerAndWarnsBelowRepeatableRead() {
		TransactionTemplate readCommitted = transaction();
		readCommitted.setIsolationLevel(TransactionDefinition.ISOLATION_READ_COMMITTED);
		readCommitted.executeWithoutResult((status) -> {
			this.application
				.inTransaction((entityManager) -> entityManager.find(Topic.class, 1L).name = "Not flushed yet");
			ByteArrayOutputStream out = new ByteArrayOutputStream();
			assertThat(this.service.dump("atlas.topic", out).warnings()).hasSize(1);
			assertThat(out.toString(StandardCharsets.UTF_8)).contains("Not flushed yet");
		});
		TransactionTemplate serializable = transaction();
		serializable.setIsolationLevel(TransactionDefinition.ISOLATION_SERIALIZABLE);
		serializable.executeWithoutResult(
				(status) -> assertThat(this.service.dump("atlas.topic", OutputStream.nullOutputStream()).warnings())
					.isEmpty());
	}

	@Test
	void aRefusedDumpDoesNotDoomTheCaller() {
		transaction().executeWithoutResult((status) -> {
			sql("delete from atlas_topic");
			assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> dumpOf(DatasetSpec.of(Topic.class).filter("colour", 1)));
		});
		assertRows("select id from atlas_topic");
	}

	@Test
	void severalFilesLoadInOrderAndAFailureSaysWhichWereCommitted(@TempDir Path folder) throws IOException {
		List<Resource> files = files(folder, NEW_TOPIC, FAILS_LATE, dump(upsert("atlas.topic"), topic(9, "never")));
		assertThatExceptionOfType(IncompleteLoadException.class).isThrownBy(() -> this.service.load(files, DEFAULTS))
			.withMessageContainingAll("file0.json", "file1.json")
			.satisfies((failure) -> assertThat(failure.getCommitted()).hasSize(1).isEqualTo(this.events));
		assertRows("select slug from atlas_topic where id > 3", "ferry");
		assertRows("select id from atlas_region", "1", "2", "3");
	}

	@Test
	void atomicFilesFailTogether(@TempDir Path folder) throws IOException {
		List<Resource> files = files(folder, NEW_TOPIC, FAILS_LATE);
		assertThat(refused(() -> this.service.load(files, DEFAULTS.atomic())))
			.isNotInstanceOf(IncompleteLoadException.class)
			.hasMessageContaining("file1.json");
		assertThat(this.events).isEmpty();
	}

	@Test
	void aLaterAtomicFileMayDeleteWhatAnEarlierOneLoaded(@TempDir Path folder) throws IOException {
		List<LoadReport> reports = this.service
			.load(files(folder, NEW_TOPIC, dump(sync("atlas.topic"), topic(1, "only"))), DEFAULTS.atomic());
		assertCounts(reports.get(1), "atlas.topic", "updated 1, deleted 3");
		assertRows("select slug from atlas_topic", "only");
		assertThat(this.events).isEqualTo(reports);
	}

	private static List<Resource> files(Path folder, String... dumps) throws IOException {
		List<Resource> files = new ArrayList<>();
		for (String dump : dumps) {
			files.add(new FileSystemResource(Files.writeString(folder.resolve("file" + files.size() + ".json"), dump)));
		}
		return files;
	}

	static class Events implements ApplicationListener<DatasetLoadedEvent> {

		final List<LoadReport> reports = new ArrayList<>();

		@Override
		public void onApplicationEvent(DatasetLoadedEvent event) {
			this.reports.add(event.getReport());
		}

	}

}
