package io.github.jpadatasets.test;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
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
import org.springframework.util.StringUtils;

/**
 * Writes the stored rows as an expected file that a person could have written.
 */
final class FixtureText {

	private static final Pattern SCHEMA = Pattern.compile("\"\\$schema\"\\s*:\\s*\"[^\"\\\\]*\"");

	private static final int LINES_READ = 50;

	private final PlainDump old;

	private final List<DumpObject> objects;

	private final List<?> specs;

	private final RowComparison rows;

	private final Format format;

	FixtureText(PlainDump old, IgnoredFields ignored, RowComparison rows, Format format) {
		this.old = old;
		this.objects = rows.storedObjects(format != Format.SHEET)
			.stream()
			.map((object) -> object.withFields(
					ignored.removeFrom(DumpedObject.of(object.model(), object.key(), object.fields())).fields()))
			.toList();
		this.specs = old.plainSpecs().stream().filter((spec) -> ((Map<?, ?>) spec).size() > 1).toList();
		this.rows = rows;
		this.format = format;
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

	byte[] write() {
		if (this.format != Format.YAML) {
			return ((this.format == Format.JSON) ? json() : sheet()).getBytes(StandardCharsets.UTF_8);
		}
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		// The first comment may name the schema for editors.
		oldLines().takeWhile((line) -> line.startsWith("#"))
			.forEach((line) -> out.writeBytes((line + "\n").getBytes(StandardCharsets.UTF_8)));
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
		oldLines().flatMap((line) -> SCHEMA.matcher(line).results()).limit(1).forEach((key) -> text.add(key.group()));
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
		Set<String> given = this.rows.givenFields();
		List<Map<String, String>> rows = new ArrayList<>();
		for (DumpObject object : this.objects) {
			Map<String, @Nullable Object> fields = new LinkedHashMap<>(object.fields());
			fields.keySet().removeIf((name) -> !given.isEmpty() && !given.contains(name));
			rows.add(this.rows.cellsOf(object.model(), withId(object.withFields(fields))));
		}
		List<String> all = rows.stream().flatMap((row) -> row.keySet().stream()).distinct().toList();
		List<String> header = all.isEmpty() ? List.of("pk")
				: all.stream()
					.filter((name) -> all.stream().noneMatch((other) -> other.startsWith(name + ".")))
					.toList();
		String delimiter = delimiter();
		StringBuilder text = new StringBuilder(String.join(delimiter, header)).append('\n');
		rows.forEach((row) -> text
			.append(header.stream()
				.map((name) -> quoted(row.getOrDefault(name, "")))
				.collect(Collectors.joining(delimiter)))
			.append('\n'));
		return text.toString();
	}

	private String delimiter() {
		String header = oldLines().findFirst().orElse("");
		return Stream.of(this.old.name().toLowerCase(Locale.ROOT).contains(".tsv") ? "\t" : ",", ";", "\t", "|")
			.max(Comparator.comparingInt((each) -> StringUtils.countOccurrencesOf(header, each)))
			.orElseThrow();
	}

	private Stream<String> oldLines() {
		// Only the delimiter is asked of a sheet, whatever its encoding.
		Charset charset = (this.format == Format.SHEET) ? StandardCharsets.ISO_8859_1 : null;
		try (BufferedReader text = new BufferedReader(
				new DumpText(this.old.file().getInputStream(), Limits.NONE, charset))) {
			return text.lines().limit(LINES_READ).toList().stream();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private static String quoted(String text) {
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
