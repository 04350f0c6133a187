package io.github.jpadatasets.internal.print;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MaskingSuggestions.Suggestion;
import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.RowChange;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import io.github.jpadatasets.snapshot.RestoreReport;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotDifference;
import io.github.jpadatasets.snapshot.StoredSnapshot;
import org.jspecify.annotations.Nullable;

/**
 * Reports and failures as the plain values of their JSON. Programs read these, so keys
 * may be added but never changed.
 */
public final class ReportJson {

	private ReportJson() {
	}

	public static Map<String, Object> dump(DumpReport report, String target) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("output", target);
		json.put("objects", report.objects());
		json.put("models", report.models());
		if (report.masked()) {
			json.put("masked", true);
			json.put("unmasked", report.unmasked());
		}
		if (!report.suggested().isEmpty() || !report.review().isEmpty()) {
			json.put("suggested", report.suggested());
			json.put("review", report.review());
		}
		if (!report.followed().isEmpty()) {
			json.put("followed", report.followed());
		}
		if (!report.outsideReferences().isEmpty()) {
			json.put("outside_references", report.outsideReferences());
		}
		if (!report.unwalked().isEmpty()) {
			json.put("unwalked", report.unwalked());
		}
		json.put("warnings", report.warnings());
		return json;
	}

	public static Map<String, Object> suggestions(List<Suggestion> fields) {
		return Map.of("fields", fields.stream().map((field) -> {
			Map<String, Object> json = new LinkedHashMap<>();
			json.put("model", field.model());
			json.put("field", field.field());
			json.put("personal", field.personal());
			json.put("rule", field.rule().toString());
			json.put("reason", field.reason());
			return json;
		}).toList());
	}

	public static Map<String, Object> loads(List<LoadReport> reports) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("dry_run", reports.stream().anyMatch(LoadReport::dryRun));
		json.put("has_changes", reports.stream().anyMatch(LoadReport::hasChanges));
		putIfShared(json, "database", reports, LoadReport::database);
		putIfShared(json, "fingerprint", reports, LoadReport::fingerprint);
		putIfShared(json, "undo_file", reports, (report) -> report.undoFile().map(Path::toString));
		json.put("loads", reports.stream().map(ReportJson::load).toList());
		return json;
	}

	private static void putIfShared(Map<String, Object> json, String key, List<LoadReport> reports,
			Function<LoadReport, Optional<String>> fact) {
		List<Optional<String>> values = reports.stream().map(fact).distinct().toList();
		if (values.size() == 1) {
			values.get(0).ifPresent((value) -> json.put(key, value));
		}
	}

	private static Map<String, Object> load(LoadReport report) {
		Map<String, Object> models = new LinkedHashMap<>();
		report.models().forEach((model, counts) -> models.put(model, counts(counts)));
		Map<String, Object> newKeys = new LinkedHashMap<>();
		report.newKeys()
			.forEach((model, keys) -> newKeys.put(model,
					keys.entrySet().stream().map((key) -> List.of(key.getKey(), key.getValue())).toList()));
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("source", report.source());
		report.database().ifPresent((database) -> json.put("database", database));
		report.fingerprint().ifPresent((fingerprint) -> json.put("fingerprint", fingerprint));
		report.undoFile().ifPresent((file) -> json.put("undo_file", file.toString()));
		json.put("models", models);
		json.put("total", counts(report.total()));
		json.put("new_keys", newKeys);
		json.put("new_keys_truncated", report.newKeysTruncated());
		if (!report.conflicts().isEmpty()) {
			json.put("conflicts", report.conflicts().stream().map(ReportJson::conflict).toList());
		}
		json.put("warnings", report.warnings());
		return json;
	}

	private static Map<String, @Nullable Object> conflict(MergeConflict conflict) {
		Map<String, @Nullable Object> json = new LinkedHashMap<>();
		json.put("kind", conflict.kind().name().toLowerCase(Locale.ROOT));
		json.put("model", conflict.model());
		json.put("pk", conflict.key());
		json.put("field", conflict.field());
		json.put("base", conflict.baseValue());
		json.put("dump", conflict.dumpValue());
		json.put("stored", conflict.storedValue());
		json.put("answer", conflict.answer().name().toLowerCase(Locale.ROOT));
		json.put("message", conflict.message());
		return json;
	}

	private static Map<String, Object> counts(LoadReport.Counts counts) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("inserted", counts.inserted());
		json.put("updated", counts.updated());
		json.put("unchanged", counts.unchanged());
		json.put("deleted", counts.deleted());
		json.put("cascaded", counts.cascaded());
		json.put("nulled", counts.nulled());
		return json;
	}

	public static Map<String, Object> change(RowChange change) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("change", change.kind().name().toLowerCase(Locale.ROOT));
		json.put("model", change.model());
		json.put("pk", change.key());
		Map<String, Object> fields = new LinkedHashMap<>();
		change.fields().forEach((field) -> fields.put(field.name(), field(field)));
		boolean isNew = change.kind() == RowChange.Kind.INSERTED;
		change.values()
			.forEach((name, value) -> fields.put(name, oldAndNew(isNew ? null : value, isNew ? value : null)));
		if (!fields.isEmpty()) {
			json.put("fields", fields);
		}
		return json;
	}

	private static Map<String, @Nullable Object> oldAndNew(@Nullable Object before, @Nullable Object after) {
		Map<String, @Nullable Object> json = new LinkedHashMap<>();
		json.put("old", before);
		json.put("new", after);
		return json;
	}

	private static Map<String, @Nullable Object> field(RowChange.FieldChange field) {
		Map<String, @Nullable Object> json = oldAndNew(field.oldValue(), field.newValue());
		if (!field.added().isEmpty() || !field.removed().isEmpty()) {
			json.put("added", field.added());
			json.put("removed", field.removed());
		}
		return json;
	}

	/**
	 * Returns the entries that a restore adds to those of its {@linkplain #loads loads},
	 * or replaces.
	 */
	public static Map<String, Object> restore(RestoreReport report) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("name", report.name());
		json.put("dry_run", report.dryRun());
		json.put("has_changes", hasChanges(report));
		json.put("artifacts", report.artifacts().stream().map(ArtifactRecord::filename).toList());
		json.put("folders", report.folders().stream().map(ReportJson::folder).toList());
		json.put("warnings", report.warnings());
		return json;
	}

	public static boolean hasChanges(RestoreReport report) {
		return report.loads().stream().anyMatch(LoadReport::hasChanges)
				|| report.folders().stream().anyMatch((each) -> each.added() + each.changed() + each.removed() > 0);
	}

	private static Map<String, Object> folder(RestoreReport.Folder folder) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("path", folder.path().toString());
		json.put("added", folder.added());
		json.put("changed", folder.changed());
		json.put("unchanged", folder.unchanged());
		json.put("removed", folder.removed());
		json.put("first_removed", folder.firstRemoved());
		return json;
	}

	public static Map<String, @Nullable Object> snapshot(StoredSnapshot stored) {
		Optional<Snapshot> manifest = stored.manifest();
		Map<String, @Nullable Object> json = new LinkedHashMap<>();
		json.put("name", stored.name());
		json.put("created_at", manifest.map((snapshot) -> snapshot.toMap().get("created_at")).orElse(null));
		json.put("format", format(stored).orElse(null));
		json.put("size", manifest.map(ReportJson::bytes).orElse(null));
		json.put("encrypted", manifest.map(Snapshot::encrypted).orElse(null));
		json.put("metadata", manifest.map(Snapshot::metadata).orElse(null));
		json.put("damage", stored.damage().orElse(null));
		return json;
	}

	public static Optional<String> format(StoredSnapshot stored) {
		return stored.format().map((format) -> format.name().toLowerCase(Locale.ROOT));
	}

	public static long bytes(Snapshot snapshot) {
		return snapshot.artifacts().stream().mapToLong(ArtifactRecord::size).sum();
	}

	public static Map<String, String> difference(SnapshotDifference difference) {
		return new TreeMap<>(Map.of("kind", difference.kind(), "subject", difference.subject(), "description",
				difference.description()));
	}

	/**
	 * Returns an object with the key {@code error} and any {@code conflicts}, which can
	 * join the report of what did succeed.
	 */
	public static Map<String, Object> failure(DatasetException failure) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("reason", failure.getReason().name().toLowerCase(Locale.ROOT));
		json.put("message", String.valueOf(failure.getMessage()));
		json.put("problems", failure.getProblems().stream().map(ReportJson::problem).toList());
		Map<String, Object> whole = new LinkedHashMap<>(Map.of("error", json));
		if (!failure.getConflicts().isEmpty()) {
			whole.put("conflicts", failure.getConflicts().stream().map(ReportJson::conflict).toList());
		}
		return whole;
	}

	private static Map<String, @Nullable Object> problem(DatasetException.Problem problem) {
		Map<String, @Nullable Object> json = new LinkedHashMap<>();
		json.put("message", problem.message());
		json.put("model", problem.model());
		json.put("pk", problem.key());
		json.put("field", problem.field());
		return json;
	}

}
