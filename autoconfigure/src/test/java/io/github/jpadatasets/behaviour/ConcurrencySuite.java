package io.github.jpadatasets.behaviour;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.testsupport.JsonValues;
import io.github.jpadatasets.testsupport.TestApplication;
import io.github.jpadatasets.testsupport.atlas.Atlas;
import io.github.jpadatasets.testsupport.atlas.Chapter;
import io.github.jpadatasets.testsupport.atlas.Guide;
import io.github.jpadatasets.testsupport.atlas.Language;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

import static io.github.jpadatasets.behaviour.Dumps.dump;
import static io.github.jpadatasets.behaviour.Dumps.sync;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Dumps and loads while other connections work.
 */
@Timeout(60)
abstract class ConcurrencySuite extends AtlasSuite {

	private final ExecutorService threads = Executors.newCachedThreadPool();

	@AfterEach
	void stopThreads() {
		this.threads.shutdownNow();
	}

	@Test
	void aDumpShowsOnePointInTime() {
		storeGuides();
		DatasetSpec specs = DatasetSpec.of(Language.class, Guide.class, Chapter.class);
		String before = dumpOf(specs);
		DumpOptions interfering = DumpOptions.defaults().mapper(Language.class, (language) -> {
			if (language.key().equals("de")) {
				this.application.database().jdbc().execute("""
						insert into atlas_guide (id, title) values (9, 'Late');
						insert into atlas_chapter (id, title, sort_order, guide_id) values (91, 'Late', 1, 9);
						delete from atlas_guide where id = 1""");
			}
			return language;
		});
		assertThat(dumpOf(interfering, specs)).isEqualTo(before);
		assertThat(dumpOf(specs)).contains("Late");
	}

	@Test
	void aLoadOfAnotherApplicationWaitsForTheRunningOne() throws Exception {
		TestApplication other = closeLater(Atlas.on(this.application.database()).start());
		Future<LoadReport> second = transaction().execute((status) -> {
			load(regions(1));
			Future<LoadReport> waiting = this.threads.submit(() -> other.load(regions(2)));
			assertThatExceptionOfType(TimeoutException.class).isThrownBy(() -> waiting.get(500, TimeUnit.MILLISECONDS));
			return waiting;
		});
		assertCounts(second.get(), "atlas.region", "inserted 20, deleted 20");
		assertRows("select distinct name from atlas_region", "Load 2");
	}

	@Test
	void loadsAndDumpsAtOnceNeverMix() throws Exception {
		List<Callable<List<Map<String, Object>>>> tasks = new ArrayList<>();
		for (int number = 1; number <= 6; number++) {
			String dump = regions(number);
			tasks.add(() -> {
				load(dump);
				return JsonValues.objectsOf(dumpOf("atlas.region"));
			});
		}
		for (Future<List<Map<String, Object>>> result : this.threads.invokeAll(tasks)) {
			List<Map<String, Object>> objects = result.get();
			assertThat(objects).hasSize(20)
				.extracting((object) -> object.get("fields"))
				.containsOnly(objects.get(0).get("fields"));
		}
	}

	@Test
	void aLoadCancelledAtAnyStepRollsBack() {
		storeGuides();
		String dump = dump(sync("atlas.region"), region(1, "Renamed"), region(9, "New"));
		List<String> steps = new ArrayList<>();
		load(dump, DEFAULTS.dryRun().progressListener((step, rows, fraction) -> steps.add(step)));
		assertThat(steps).isNotEmpty();
		for (String last : new LinkedHashSet<>(steps)) {
			AtomicBoolean cancelled = new AtomicBoolean();
			assertMentions(
					refused(dump, DEFAULTS.cancelWhen(cancelled::get)
						.progressListener((step, rows, fraction) -> cancelled.compareAndSet(false, step.equals(last)))),
					"cancel");
		}
	}

	private static String regions(int load) {
		return dump(sync("atlas.region"),
				IntStream.range(0, 20).mapToObj((n) -> region(100L * load + n, "Load " + load)).toArray(String[]::new));
	}

}
