package io.github.jpadatasets.test;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

import io.github.jpadatasets.CsvOptions;
import io.github.jpadatasets.DumpedObject;
import io.github.jpadatasets.internal.expected.RowComparison;
import io.github.jpadatasets.internal.fixture.PlainDump;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpText;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.Limits;
import io.github.jpadatasets.internal.format.choice.DumpFormats;
import io.github.jpadatasets.internal.format.choice.load.LoadFormats;
import io.github.jpadatasets.internal.support.Json;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Writes the stored rows as an expected file that a person could have written.
 */
final class FixtureText {

	private final PlainDump old;

	private final List<DumpObject> objects;

	private final List<?> specs;

	private final Set<String> givenFields;

	FixtureText(PlainDump old, IgnoredFields ignored, RowComparison rows) {
		this.old = old;
		this.objects = rows.storedObjects()
			.stream()
			.map((object) -> object.withFields(
					ignored.removeFrom(DumpedObject.of(object.model(), object.key(), object.fields())).fields()))
			.toList();
		this.specs = old.plainSpecs().stream().filter((spec) -> ((Map<?, ?>) spec).size() > 1).toList();
		this.givenFields = rows.givenFields();
	}

	static Format formatOf(Resource file) {
		if (isSheet(file)) {
			return Format.SHEET;
		}
		try (DumpText text = new DumpText(file.getInputStream(), Limits.NONE, null)) {
			return DumpFormats.isYaml(file, text) ? Format.YAML : Format.JSON;
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	static boolean isSheet(Resource file) {
		return LoadFormats.labelOfSheet(file, CsvOptions.defaults()) != null;
	}

	byte[] write(Format format) {
		if (format != Format.YAML) {
			return ((format == Format.JSON) ? json() : sheet()).getBytes(StandardCharsets.UTF_8);
		}
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		try (DumpWriter writer = DumpFormats.YAML.writer(out)) {
			writer.start(this.old.plainSpecs(), Map.of());
			this.objects.forEach(writer::write);
			writer.finish();
		}
		return out.toByteArray();
	}

	private String json() {
		Map<String, List<DumpObject>> byModel = new LinkedHashMap<>();
		this.old.labels().forEach((label) -> byModel.put(label, new ArrayList<>()));
		this.objects
			.forEach((object) -> byModel.computeIfAbsent(object.model(), (label) -> new ArrayList<>()).add(object));
		StringJoiner text = new StringJoiner(",\n", "{\n", "\n}\n");
		if (!this.specs.isEmpty()) {
			text.add("\"specs\": " + Json.write(this.specs));
		}
		byModel.forEach((label, rows) -> {
			boolean named = !rows.isEmpty() && rows.get(0).name() != null;
			text.add(Json.write(label) + rows.stream()
				.map((row) -> "\n  " + (named ? Json.write(row.name()) + ": " : "") + Json.write(withId(row)))
				.collect(Collectors.joining(",", named ? ": {" : ": [", named ? "\n}" : "\n]")));
		});
		return text.toString();
	}

	private static Map<String, @Nullable Object> withId(DumpObject object) {
		Map<String, @Nullable Object> row = new LinkedHashMap<>();
		if (object.hasId()) {
			row.put(object.fields().containsKey("pk") ? "$pk" : "pk", object.key());
		}
		row.putAll(object.fields());
		return row;
	}

	/**
	 * A sheet keeps to the fields that it had, each part of an embeddable in a column.
	 */
	private String sheet() {
		List<Map<String, @Nullable Object>> rows = new ArrayList<>();
		for (DumpObject object : this.objects) {
			Map<String, @Nullable Object> cells = new LinkedHashMap<>();
			withId(object).forEach((name, value) -> {
				if (name.equals("pk") || this.givenFields.isEmpty() || this.givenFields.contains(name)) {
					flatten(name, value, cells);
				}
			});
			rows.add(cells);
		}
		List<String> all = rows.stream().flatMap((row) -> row.keySet().stream()).distinct().toList();
		List<String> header = all.isEmpty() ? List.of("pk")
				: all.stream()
					.filter((name) -> all.stream().noneMatch((other) -> other.startsWith(name + ".")))
					.toList();
		String delimiter = this.old.name().toLowerCase(Locale.ROOT).contains(".tsv") ? "\t" : ",";
		StringBuilder text = new StringBuilder(String.join(delimiter, header)).append('\n');
		rows.forEach((row) -> text
			.append(header.stream().map((name) -> cell(row.get(name))).collect(Collectors.joining(delimiter)))
			.append('\n'));
		return text.toString();
	}

	private static void flatten(String name, @Nullable Object value, Map<String, @Nullable Object> cells) {
		if (value instanceof Map<?, ?> parts) {
			parts.forEach((part, member) -> flatten(name + "." + part, member, cells));
		}
		else {
			cells.put(name, value);
		}
	}

	private static String cell(@Nullable Object value) {
		String text = (value == null) ? "" : (value instanceof String string) ? string : Json.write(value);
		return text.matches("[\\w.:+@-]*") ? text : '"' + text.replace("\"", "\"\"") + '"';
	}

	static void save(byte[] text, Path place) {
		try (OutputStream file = Files.newOutputStream(place);
				OutputStream out = place.toString().endsWith(".gz") ? new GZIPOutputStream(file) : file) {
			out.write(text);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	enum Format {

		JSON, YAML, SHEET

	}

}
