package io.github.jpadatasets.benchmark;

import java.util.TimeZone;

/**
 * Measures the library beside raw COPY and its rivals. A wrong result ends the run; a
 * missed target is only reported. See docs/contributing/benchmark.md.
 */
public final class Benchmark {

	public static void main(String[] arguments) throws Exception {
		Choices choices = Choices.fromSystemProperties();
		// DbUnit writes local times, which are ambiguous where clocks go back.
		TimeZone.setDefault(TimeZone.getTimeZone("UTC"));
		long start = System.nanoTime();
		Printer printer = new Printer();
		try (Server server = new Server(); Scratch scratch = new Scratch()) {
			printer.line("%s, Java %s, %d cores, %s %s", server.version(), Runtime.version(),
					Runtime.getRuntime().availableProcessors(), System.getProperty("os.name"),
					System.getProperty("os.arch"));
			new RivalSections(choices, scratch, printer).run(server);
			if (choices.has(Section.LARGE)) {
				LargeSection.fork(choices, server, printer);
			}
			if (choices.has(Section.SHAPES)) {
				ShapeSection.fork(choices, server, printer);
			}
			if (choices.has(Section.FOLLOW)) {
				new FollowSection(choices, scratch, printer).run(server.createDatabase());
			}
			new OtherSections(choices, scratch, printer).run(server);
			if (choices.has(Section.RESET)) {
				new ResetSection(choices, scratch, printer).run(server);
			}
			if (choices.has(Section.MARIADB)) {
				new MariaDbSection(choices, scratch, printer).run();
			}
		}
		if (choices.has(Section.STARTUP)) {
			StartupSection.run(choices, printer);
		}
		printer.targets();
		printer.line("%nThe run took %.0f s.", (System.nanoTime() - start) / 1e9);
	}

}
