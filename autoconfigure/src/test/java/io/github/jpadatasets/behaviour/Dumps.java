package io.github.jpadatasets.behaviour;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;

import io.github.jpadatasets.testsupport.JsonValues;

/**
 * Writes dumps for tests. A single quote stands for a double one.
 */
final class Dumps {

	static String json(String text) {
		return text.replace('\'', '"');
	}

	static String dump(String specs, String... objects) {
		return json("{'version': 1,\n'specs': [\n" + specs + "\n],\n'objects': [\n" + String.join(",\n", objects)
				+ "\n]}\n");
	}

	/** Specs that only insert and update. */
	static String upsert(String... labels) {
		return specs("", labels);
	}

	/** Specs that delete every row that is not in the dump. */
	static String sync(String... labels) {
		return specs(", 'delete_missing': true", labels);
	}

	static String sync(String label, Map<String, ?> filter) {
		return specs(", 'filter': " + JsonValues.write(filter) + ", 'delete_missing': true", label);
	}

	static String copy(String... labels) {
		return specs(", 'save_as_new': true", labels);
	}

	static String all(String... specs) {
		return String.join(",\n", specs);
	}

	static String object(String label, Object key, String fields) {
		return "{'model': '" + label + "', 'pk': " + JsonValues.write(key) + ", 'fields': {" + fields + "}}";
	}

	static byte[] utf8(String text) {
		return text.getBytes(StandardCharsets.UTF_8);
	}

	static byte[] gzip(byte[] content) {
		ByteArrayOutputStream packed = new ByteArrayOutputStream();
		try (OutputStream out = new GZIPOutputStream(packed)) {
			out.write(content);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		return packed.toByteArray();
	}

	/** The objects of a dump, each as {@code label key}. */
	static List<String> identities(String dump) {
		return JsonValues.objectsOf(dump)
			.stream()
			.map((object) -> object.get("model") + " " + object.get("pk"))
			.toList();
	}

	private static String specs(String settings, String... labels) {
		return Stream.of(labels)
			.map((label) -> "{'model': '" + label + "'" + settings + "}")
			.collect(Collectors.joining(",\n"));
	}

}
