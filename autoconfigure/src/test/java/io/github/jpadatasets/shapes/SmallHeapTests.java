package io.github.jpadatasets.shapes;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.stream.Stream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpSpecs;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * A value that fills the heap before it meets {@code value-size}, in a JVM of its own.
 */
class SmallHeapTests {

	private static final long VALUE_SIZE = 64 << 20;

	@ParameterizedTest
	@ValueSource(strings = { "\"x", "[[]," })
	void anOverlongValueIsRefusedWithItsPlaceAndTheLimit(String start) throws Exception {
		ProcessBuilder builder = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-Xmx64m", getClass().getName(), start);
		builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
		Process process = builder.redirectErrorStream(true).start();
		String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
		assertThat(output).contains("BAD_FILE line 2, column ", "heap of 6", "-Xmx", "datasets.load.limits.value-size");
		assertThat(process.waitFor()).isZero();
	}

	/** Reads a value of which all but the first character repeat for 100 MB or more. */
	public static void main(String[] arguments) {
		String start = "[\n{\"model\": \"a.b\", \"pk\": 1, \"fields\": {\"text\": " + arguments[0].charAt(0);
		byte[] more = arguments[0].substring(1).repeat(10_000).getBytes(StandardCharsets.UTF_8);
		Stream<InputStream> pieces = Stream
			.concat(Stream.of(start.getBytes(StandardCharsets.UTF_8)), Stream.generate(() -> more).limit(10_000))
			.map(ByteArrayInputStream::new);
		Resource dump = new InputStreamResource(new SequenceInputStream(Collections.enumeration(pieces.toList())));
		try {
			DumpFormats.reader(dump, new Limits(500, VALUE_SIZE, 1000, 1, 1, 1)).read(new DumpHandler() {

				@Override
				public void specs(DumpSpecs specs) {
				}

				@Override
				public void object(DumpObject object) {
				}

			});
		}
		catch (DatasetException ex) {
			System.out.println(ex.getReason() + " " + ex.getMessage());
		}
	}

}
