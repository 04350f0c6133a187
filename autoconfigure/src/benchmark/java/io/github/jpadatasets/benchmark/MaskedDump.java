package io.github.jpadatasets.benchmark;

import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.testsupport.TestApplication;

/**
 * A dump of the main workload in which each child has a made-up name, a hashed
 * description and a shifted date.
 */
final class MaskedDump {

	static final String NAME = "masked";

	private static final List<String> RULES = List.of("datasets.masking.rules.benchmark.child.name=full-name",
			"datasets.masking.rules.benchmark.child.description=hash",
			"datasets.masking.rules.benchmark.child.created=shift-dates:30");

	private MaskedDump() {
	}

	static TestApplication start(TestApplication plain) {
		return plain.variant(RULES);
	}

	static Trial trial(TestApplication masking, Course course, Path folder) {
		Path file = folder.resolve(Library.FILE);
		return new Trial(NAME, course::rest, () -> {
			try (OutputStream out = Contender.write(file)) {
				masking.service()
					.dump(List.of(DatasetSpec.of(Families.entities())), out, DumpOptions.defaults().mask());
			}
		}, () -> {
			try (Stream<String> lines = Files.lines(file)) {
				Trial.expect("The number of masked children", course.store().number("select count(*) from child"),
						lines
							.filter((line) -> line.contains("\"token\": \"") && !line.contains("Child number")
									&& !line.contains("Zürich"))
							.count());
			}
		});
	}

}
