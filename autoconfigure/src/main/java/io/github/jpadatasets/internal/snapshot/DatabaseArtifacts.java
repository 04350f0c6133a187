package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.zip.GZIPOutputStream;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.service.DatasetNames;
import io.github.jpadatasets.internal.spill.Spool;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.signature.ProjectDiff;
import io.github.jpadatasets.signature.ProjectSignature;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import io.github.jpadatasets.snapshot.SnapshotOptions;

import org.springframework.core.io.ByteArrayResource;

/**
 * Writes and opens the {@code database} and {@code signature} artifacts, a pair for each
 * persistence unit.
 */
public final class DatabaseArtifacts {

	/** In the manifest's and a database artifact's metadata: whose rows it holds. */
	static final String TENANT = "tenant";

	/** In a database artifact's metadata: its datasets, unless it has all models. */
	static final String DATASETS = "datasets";

	/** In a database artifact's metadata: the models and apps that were left out. */
	static final String EXCLUDED = "excluded";

	/**
	 * In the manifest's and a database artifact's metadata: whether its rows are masked.
	 */
	static final String MASKED = "masked";

	private final DatasetService service;

	private final DatasetRegistry registry;

	private final SignatureService signatures;

	private final SnapshotUnits units;

	public DatabaseArtifacts(DatasetService service, DatasetRegistry registry, SignatureService signatures,
			UnaryOperator<String> unitNames) {
		this.units = new SnapshotUnits(registry, signatures, unitNames);
		this.service = service;
		this.registry = registry;
		this.signatures = signatures;
	}

	void requireRestorable(List<String> datasets) {
		for (String dataset : datasets) {
			if (DatasetNames.declaredSpecs(this.registry, dataset).stream().anyMatch(DatasetSpec::isSaveAsNew)) {
				throw new DatasetUsageException("The dataset " + Json.show(dataset) + " uses save_as_new, so a restore "
						+ "would add copies instead of bringing its rows back. Use "
						+ Advice.option("DatasetService.dump") + " for it.");
			}
			if (DatasetNames.declaredSpecs(this.registry, dataset)
				.stream()
				.anyMatch((spec) -> spec.isInsertOnly() || !spec.getInsertOnlyFields().isEmpty())) {
				throw new DatasetUsageException("The dataset " + Json.show(dataset) + " uses insert_only, so a restore "
						+ "would leave changed rows as they are. Use " + Advice.option("DatasetService.dump")
						+ " for it.");
			}
		}
	}

	/** Returns the facts that belong in the manifest's own metadata. */
	Map<String, Object> write(ArtifactWriter writer, SnapshotOptions options, Consumer<String> warnings)
			throws IOException {
		Map<String, Object> facts = new LinkedHashMap<>();
		for (Map.Entry<String, List<String>> unit : this.units.scope(options).entrySet()) {
			try (Spool memory = new Spool("the memory of merges")) {
				facts.putAll(write(writer, unit.getKey(), unit.getValue(), options, warnings, memory));
			}
		}
		return facts;
	}

	private Map<String, Object> write(ArtifactWriter writer, String unit, List<String> datasets,
			SnapshotOptions options, Consumer<String> warnings, Spool memory) throws IOException {
		String name = this.units.areSeveral() ? unit : SnapshotUnits.ONLY;
		String stem = name.replaceAll("^\\.+|[^\\w.-]", "_");
		Map<String, Object> identity = new LinkedHashMap<>(Map.of(SnapshotUnits.DATABASE, name));
		if (this.units.areSeveral()) {
			identity.put(SnapshotUnits.SEVERAL, true);
		}
		Map<String, Object> facts = new LinkedHashMap<>();
		List<DumpWithMemory> remembering = new ArrayList<>();
		writer.add(ArtifactRecord.DATABASE, writer.freeName(stem, ".json.gz"), (out) -> {
			DumpWithMemory json = new DumpWithMemory(new GZIPOutputStream(out, 1 << 16), memory);
			DumpReport report = dump(unit, datasets, options, json);
			json.close();
			if (json.hasMemory()) {
				remembering.add(json);
			}
			report.warnings().forEach(warnings);
			report.tenant().ifPresent((tenant) -> facts.put(TENANT, tenant));
			if (report.masked()) {
				facts.put(MASKED, true);
			}
			Map<String, Object> metadata = new LinkedHashMap<>(identity);
			if (!datasets.isEmpty()) {
				metadata.put(DATASETS, report.masked() ? withoutArguments(datasets) : datasets);
			}
			if (!options.getDumpOptions().getExclude().isEmpty()) {
				metadata.put(EXCLUDED, options.getDumpOptions().getExclude());
			}
			metadata.putAll(facts);
			metadata.put("objects", report.objects());
			metadata.put(ArtifactWriter.UNPACKED_SIZE, json.getByteCount());
			return metadata;
		});
		writer.add(ArtifactRecord.SIGNATURE, writer.freeName(stem, ".signature.json"), (out) -> {
			this.signatures.write(this.units.signaturesOf(unit).current(), out);
			return identity;
		});
		for (DumpWithMemory dump : remembering) {
			writer.add(DumpWithMemory.TYPE, writer.freeName(stem, ".merges.jsonl.gz"),
					(out) -> Map.of(SnapshotUnits.DATABASE, name, ArtifactWriter.UNPACKED_SIZE, dump.writeMemory(out)));
		}
		return facts;
	}

	/** An argument may be the original of a masked value. */
	private static List<String> withoutArguments(List<String> datasets) {
		return datasets.stream().map((dataset) -> dataset.replaceFirst("(?s):.*", ":...")).toList();
	}

	private DumpReport dump(String unit, List<String> names, SnapshotOptions options, OutputStream out) {
		// Signed, so that a load judges the drift of just the models that are in it
		DumpOptions dump = this.units.choose(unit, options.getDumpOptions()).signature();
		if (names.isEmpty()) {
			return this.service.dump(List.of(DatasetSpec.ofAll()), out, dump.deleteMissing());
		}
		return this.service.dumpDatasets(names, out, dump.deleteMissing());
	}

	/**
	 * Returns how the application's signature differs from each of the snapshot's. A unit
	 * that is gone has lost all its models.
	 */
	List<ProjectDiff> diffs(ArtifactReader reader) throws IOException {
		List<ProjectDiff> diffs = new ArrayList<>();
		for (ArtifactRecord artifact : reader.ofType(ArtifactRecord.SIGNATURE)) {
			ProjectSignature older = read(reader, artifact);
			diffs.add(this.units.find(artifact, older)
				.map((unit) -> this.units.signaturesOf(unit).current())
				.orElseGet(ProjectSignature::empty)
				.diff(older));
		}
		return diffs;
	}

	DatabaseRestore prepareRestore(ArtifactReader reader, String snapshot, LoadOptions options) throws IOException {
		Map<String, ProjectSignature> older = new HashMap<>();
		for (ArtifactRecord artifact : reader.ofType(ArtifactRecord.SIGNATURE)) {
			older.put(SnapshotUnits.nameOf(artifact), read(reader, artifact));
		}
		return new DatabaseRestore(this.service, this.units, reader, snapshot, options, older);
	}

	private ProjectSignature read(ArtifactReader reader, ArtifactRecord signature) throws IOException {
		try (InputStream in = reader.open(signature)) {
			// Read whole, so that damage shows as such and not as bad JSON
			return this.signatures.read(new ByteArrayResource(in.readAllBytes(), signature.filename()));
		}
	}

}
