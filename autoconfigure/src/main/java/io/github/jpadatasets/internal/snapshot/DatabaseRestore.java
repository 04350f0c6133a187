package io.github.jpadatasets.internal.snapshot;

import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.signature.ProjectDiff;
import io.github.jpadatasets.signature.ProjectSignature;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import org.jspecify.annotations.Nullable;

/**
 * Checks and loads the {@code database} artifacts of one snapshot, each into its
 * persistence unit.
 */
final class DatabaseRestore {

	private final DatasetService service;

	private final SnapshotUnits units;

	private final ArtifactReader reader;

	private final String snapshot;

	private final LoadOptions options;

	private final Map<String, ProjectSignature> signatures;

	/** The chosen artifacts, by the unit that takes each. */
	private final Map<String, ArtifactRecord> dumps = new LinkedHashMap<>();

	/**
	 * Finds the unit of each artifact.
	 * @param signatures the snapshot's, by the name that it gives their unit
	 */
	DatabaseRestore(DatasetService service, SnapshotUnits units, ArtifactReader reader, String snapshot,
			LoadOptions options, Map<String, ProjectSignature> signatures) {
		this.service = service;
		this.units = units;
		this.reader = reader;
		this.snapshot = snapshot;
		this.options = options;
		this.signatures = signatures;
		assign(reader.ofType(ArtifactRecord.DATABASE), units.ownName(options.getUnit()));
	}

	private void assign(List<ArtifactRecord> all, @Nullable String chosen) {
		List<String> held = all.stream().map(SnapshotUnits::nameOf).toList();
		for (ArtifactRecord dump : all) {
			String name = SnapshotUnits.nameOf(dump);
			// An artifact that has the name of a unit comes before one that has its
			// models.
			String unit = this.units.find(dump, this.signatures.get(name))
				.filter((found) -> found.equals(name) || !held.contains(found))
				.orElse((all.size() == 1) ? chosen : null);
			if (chosen == null || chosen.equals(unit)) {
				if (unit == null || this.dumps.put(unit, dump) != null) {
					throw new DatasetException(Reason.BAD_REQUEST,
							"Cannot tell which persistence unit takes " + dump.filename() + " of the snapshot "
									+ this.snapshot + ". The application has " + Texts.list(this.units.names())
									+ ". Restore one unit at a time with " + Advice.option("LoadOptions.unit", "NAME")
									+ ".");
				}
			}
		}
		if (chosen != null && this.dumps.isEmpty()) {
			throw new DatasetUsageException("The snapshot " + this.snapshot + " holds nothing of the persistence unit "
					+ chosen + ", only of " + Texts.list(held) + ".");
		}
	}

	Map<String, ArtifactRecord> dumps() {
		return this.dumps;
	}

	String describe(String unit) {
		return this.units.areSeveral() ? "the database of the unit " + unit : "the database";
	}

	/** Refuses a snapshot that does not fit, before any time goes into unpacking it. */
	void checkFit(Consumer<String> warnings) {
		if (this.dumps.size() > 1 && (this.options.getExpect() != null || this.options.getUndoFile() != null)) {
			throw new DatasetUsageException("A fingerprint or an undo file covers one transaction, and the units "
					+ Texts.list(this.dumps.keySet()) + " take one each. Restore them one at a time with "
					+ Advice.option("LoadOptions.unit", "NAME") + ".");
		}
		this.dumps.forEach(this::checkTenant);
		// A part of the database is judged by the signature in its dump, when it loads.
		if (this.dumps.values()
			.stream()
			.map(ArtifactRecord::metadata)
			.anyMatch((facts) -> facts.containsKey(DatabaseArtifacts.DATASETS)
					|| facts.containsKey(DatabaseArtifacts.EXCLUDED))) {
			return;
		}
		this.dumps.forEach((unit, dump) -> {
			ProjectSignature older = this.signatures.get(SnapshotUnits.nameOf(dump));
			if (older != null) {
				checkDrift(this.units.signaturesOf(unit), older, warnings);
			}
		});
		List<String> untouched = this.units.names().stream().filter((unit) -> !this.dumps.containsKey(unit)).toList();
		if (!untouched.isEmpty() && this.options.getUnit() == null) {
			warnings.accept("The snapshot holds nothing of the persistence unit " + Texts.list(untouched)
					+ ", whose rows stay as they are.");
		}
	}

	private void checkDrift(SignatureService unit, ProjectSignature older, Consumer<String> warnings) {
		unit.drift(older, this.options).verify();
		List<String> added = addedModels(unit.current().diff(older));
		if (!added.isEmpty()) {
			warnings.accept("The snapshot has no model " + Texts.list(added)
					+ ". Unless one is renamed to it, its rows stay as they are.");
		}
	}

	private static List<String> addedModels(ProjectDiff diff) {
		Map<String, List<String>> added = new TreeMap<>(diff.added());
		diff.changed().forEach((app, changes) -> added.put(app, changes.added()));
		return added.entrySet()
			.stream()
			.flatMap((app) -> app.getValue().stream().map((model) -> app.getKey() + "." + model))
			.toList();
	}

	/**
	 * The load cannot see this where each tenant has a schema, or the dump has no rows.
	 */
	private void checkTenant(String unit, ArtifactRecord dump) {
		Object theirs = dump.metadata().get(DatabaseArtifacts.TENANT);
		if (theirs == null) {
			return;
		}
		// A dump of nothing is the API's way to learn the current tenant
		String ours = this.service
			.dump(List.of(), OutputStream.nullOutputStream(),
					this.units.choose(unit, DumpOptions.defaults()).unmasked())
			.tenant()
			.orElse(null);
		if (ours != null && !ours.equals(theirs)) {
			throw new DatasetException(Reason.GUARD,
					"The snapshot holds the tenant " + Json.show(theirs) + ", and would replace the rows of "
							+ Json.show(ours) + ". Restore it as its own tenant, or give " + dump.filename() + " to "
							+ Advice.option("DatasetService.load") + ".");
		}
	}

	/**
	 * Units commit one by one, so those that come after the first are tried beforehand.
	 */
	void rehearse() {
		if (this.options.isDryRun()) {
			return;
		}
		LoadOptions rehearsal = this.options.dryRun().keyListener((model, dumped, key) -> {
		});
		if (rehearsal.getChangeListener() != null) {
			rehearsal = rehearsal.changeListener((change) -> {
			});
		}
		for (String unit : this.dumps.keySet().stream().skip(1).toList()) {
			load(unit, rehearsal);
		}
	}

	LoadReport load(String unit) {
		return load(unit, this.options);
	}

	private LoadReport load(String unit, LoadOptions options) {
		ArtifactRecord artifact = Objects.requireNonNull(this.dumps.get(unit));
		return this.service.load(new SnapshotDump(this.reader, this.snapshot, artifact),
				this.units.choose(unit, options));
	}

}
