package io.github.jpadatasets.internal.shell.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Prints one JSON object for all loads, with every change in full, one a line.
 */
final class JsonLoadPrinter implements LoadPrinter {

	private final Console console;

	private final @Nullable LineSpool changes;

	private long held;

	private long kept;

	JsonLoadPrinter(Console console, boolean withChanges) {
		this.console = console;
		this.changes = withChanges ? new LineSpool() : null;
	}

	@Override
	public void hold(RowChange change) {
		// Escaped here, since the spool's encoding cannot hold half a surrogate pair
		Objects.requireNonNull(this.changes).add(Texts.printable(Json.write(describe(change))));
		this.held++;
	}

	@Override
	public void keep() {
		this.kept = this.held;
	}

	@Override
	public void print(List<LoadReport> reports) {
		print(reports, Map.of());
	}

	@Override
	public void print(List<LoadReport> reports, Map<String, Object> more) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("dry_run", reports.stream().anyMatch(LoadReport::dryRun));
		json.put("has_changes", reports.stream().anyMatch(LoadReport::hasChanges));
		json.put("loads", reports.stream().map(JsonLoadPrinter::describe).toList());
		json.putAll(more);
		String object = Json.write(json);
		String summary = object.substring(0, object.length() - 1);
		if (this.changes == null) {
			this.console.print(summary + "}");
			return;
		}
		this.console.print(summary + ",\"changes\":[");
		Supplier<String> lines = this.changes.replay();
		for (long left = this.kept; left > 0; left--) {
			this.console.print(lines.get() + ((left > 1) ? "," : ""));
		}
		this.console.print("]}");
	}

	private static Map<String, Object> describe(LoadReport report) {
		Map<String, Object> models = new LinkedHashMap<>();
		report.models().forEach((model, counts) -> models.put(model, describe(counts)));
		Map<String, Object> newKeys = new LinkedHashMap<>();
		report.newKeys()
			.forEach((model, keys) -> newKeys.put(model,
					keys.entrySet().stream().map((key) -> List.of(key.getKey(), key.getValue())).toList()));
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("source", report.source());
		json.put("models", models);
		json.put("total", describe(report.total()));
		json.put("new_keys", newKeys);
		json.put("new_keys_truncated", report.newKeysTruncated());
		json.put("warnings", report.warnings());
		return json;
	}

	private static Map<String, Object> describe(LoadReport.Counts counts) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("inserted", counts.inserted());
		json.put("updated", counts.updated());
		json.put("unchanged", counts.unchanged());
		json.put("deleted", counts.deleted());
		json.put("cascaded", counts.cascaded());
		json.put("nulled", counts.nulled());
		return json;
	}

	private static Map<String, Object> describe(RowChange change) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("change", change.kind().name().toLowerCase(Locale.ROOT));
		json.put("model", change.model());
		json.put("pk", change.key());
		if (!change.fields().isEmpty()) {
			Map<String, Object> fields = new LinkedHashMap<>();
			change.fields().forEach((field) -> fields.put(field.name(), describe(field)));
			json.put("fields", fields);
		}
		return json;
	}

	private static Map<String, @Nullable Object> describe(RowChange.FieldChange field) {
		Map<String, @Nullable Object> json = new LinkedHashMap<>();
		json.put("old", field.oldValue());
		json.put("new", field.newValue());
		if (!field.added().isEmpty() || !field.removed().isEmpty()) {
			json.put("added", field.added());
			json.put("removed", field.removed());
		}
		return json;
	}

	@Override
	public void close() {
		if (this.changes != null) {
			this.changes.close();
		}
	}

}
