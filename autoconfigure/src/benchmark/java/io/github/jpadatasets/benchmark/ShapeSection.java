package io.github.jpadatasets.benchmark;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;

import io.github.jpadatasets.testsupport.TestApplication;

/**
 * Awkward shapes at N and 10 N, in a JVM with a small heap. Each must get through, and
 * take about ten times as long.
 */
final class ShapeSection {

	/** Ten times, and room for the noise of single runs. */
	private static final int MOST_GROWTH = 13;

	private static final int DATABASES = 5;

	private final Printer printer = new Printer();

	private final Map<String, Timing> times = new LinkedHashMap<>();

	private final int rounds = Choices.fromSystemProperties().largeRepetitions();

	private ShapeSection() {
	}

	static void fork(Choices choices, Server server, Printer printer) throws Exception {
		String rounds = "-Dbenchmark.large-repetitions=" + choices.largeRepetitions();
		List<String> urls = Stream.generate(() -> server.createDatabase().url()).limit(DATABASES).toList();
		Fork.run(List.of("-Xmx128m", rounds), Fork.classPath(), ShapeSection.class, urls, printer::relay);
		Fork.run(List.of("-Xmx64m", rounds), Fork.classPath(), ShapeSection.class,
				List.of(server.createDatabase().url()), printer::relay);
	}

	/** Given one database, it measures only the refusal of a long value. */
	public static void main(String[] urls) throws Exception {
		ShapeSection section = new ShapeSection();
		try (Scratch scratch = new Scratch()) {
			try (TestApplication application = start(urls[0], Shapes.entities())) {
				Shapes shapes = new Shapes(application, scratch);
				if (urls.length == 1) {
					section.measure("MB in one value, refused", 70, shapes::overlongValue);
				}
				else {
					section.measure(shapes);
				}
			}
			if (urls.length == DATABASES) {
				section.measureModels("entities on one sequence", 30, SmallModels::onOneSequence,
						List.of(urls[1], urls[2]), scratch);
				section.measureModels("models with delete_missing", 100, SmallModels::entities,
						List.of(urls[3], urls[4]), scratch);
			}
		}
		section.printer.times("Shapes in " + (Runtime.getRuntime().maxMemory() >> 20) + " MB of heap", section.times);
		section.printer.handOverTargets();
	}

	private static TestApplication start(String url, Class<?>[] entities) {
		return TestApplication.on(Server.at(url), entities)
			.createSchema()

			.start();
	}

	private void measure(Shapes shapes) throws Exception {
		measure("changed @Lob rows", 2000, shapes::changedLargeObjects);
		measure("deleted @Lob rows", 2000, shapes::deletedLargeObjects);
		measure("deleting specs", 500, shapes::deletingSpecs);
		measure("files in one transaction", 200, shapes::atomicFiles);
		measure("rows in a shifted chain", 300, shapes::shiftedChain);
		measure("texts of 100 KB, dumped", 200, shapes::longTexts);
		measure("binaries of 4 MB, dumped", 4, (count) -> shapes.binaries(count, 4_000_000));
		measure("KB in one binary, dumped", 2500, (size) -> shapes.binaries(1, size * 1000));
		measure("owners of 500 elements, dumped", 210, shapes::largeCollections);
	}

	private void measure(String name, int size, Shape shape) throws Exception {
		shape.at(size).run();
		compare(name, time(name, size, shape.at(size)), time(name, 10 * size, shape.at(10 * size)));
	}

	/** Each size is an application of its own, which has no other entities. */
	private void measureModels(String name, int size, IntFunction<Class<?>[]> entities, List<String> urls,
			Scratch scratch) throws Exception {
		List<Timing> both = new ArrayList<>();
		for (int count : List.of(size, 10 * size)) {
			try (TestApplication application = start(urls.get(both.size()), entities.apply(count))) {
				Trial reload = new Course(application, SmallModels.workload(count), scratch)
					.reload(Library.of(application, entities.apply(count)).deletingMissing());
				Trial.alternate(List.of(reload), (count == size) ? 3 : 0);
				both.add(time(name, count, reload));
			}
		}
		compare(name, both.get(0), both.get(1));
	}

	private Timing time(String name, int size, Trial trial) throws Exception {
		Timing timing = Trial.alternate(List.of(trial), this.rounds).get(trial.name());
		this.times.put(String.format(Locale.ROOT, "%,d %s", size, name), timing);
		return timing;
	}

	private void compare(String name, Timing small, Timing large) {
		this.printer.atMost(MOST_GROWTH, "Ten times the " + name, large, small);
	}

	private interface Shape {

		Trial at(int size) throws Exception;

	}

}
