package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.GZIPOutputStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.signature.ProjectDiff;
import io.github.jpadatasets.signature.ProjectSignature;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import io.github.jpadatasets.snapshot.SnapshotOptions;
import org.apache.commons.io.output.CountingOutputStream;

import org.springframework.core.io.AbstractResource;
import org.springframework.core.io.ByteArrayResource;

/**
 * Writes, checks and loads the {@code database} and {@code signature} artifacts of one
 * persistence unit.
 */
public final class DatabaseArtifacts {

	/** In the manifest's and a database artifact's metadata: whose rows it holds. */
	private static final String TENANT = "tenant";

	/** In a database artifact's metadata: its datasets, unless it has all models. */
	private static final String DATASETS = "datasets";

	private static final String UNIT = "default";

	private final DatasetService service;

	private final DatasetRegistry registry;

	private final SignatureService signatures;

	public DatabaseArtifacts(DatasetService service, DatasetRegistry registry, SignatureService signatures) {
		this.service = service;
		this.registry = registry;
		this.signatures = signatures;
	}

	void requireRestorable(List<String> datasets) {
		for (String dataset : datasets) {
			if (this.registry.resolve(dataset).stream().anyMatch(DatasetSpec::isSaveAsNew)) {
				throw new DatasetUsageException("The dataset " + Json.show(dataset) + " uses save_as_new, so a restore "
						+ "would add copies instead of bringing its rows back. Use dumpdata for it.");
			}
		}
	}

	/** Returns the facts that belong in the manifest's own metadata. */
	Map<String, Object> write(ArtifactWriter writer, SnapshotOptions options, Consumer<String> warnings)
			throws IOException {
		Map<String, Object> facts = new LinkedHashMap<>();
		writer.add(ArtifactRecord.DATABASE, UNIT + ".json.gz", (out) -> {
			CountingOutputStream json = new CountingOutputStream(new GZIPOutputStream(out, 1 << 16));
			DumpReport report = dump(options, json);
			json.close();
			report.warnings().forEach(warnings);
			report.tenant().ifPresent((tenant) -> facts.put(TENANT, tenant));
			Map<String, Object> metadata = new LinkedHashMap<>(Map.of("database", UNIT));
			if (!options.getDatasets().isEmpty()) {
				metadata.put(DATASETS, options.getDatasets());
			}
			metadata.putAll(facts);
			metadata.put("objects", report.objects());
			metadata.put(ArtifactWriter.UNPACKED_SIZE, json.getByteCount());
			return metadata;
		});
		writer.add(ArtifactRecord.SIGNATURE, UNIT + ".signature.json", (out) -> {
			this.signatures.write(this.signatures.current(), out);
			return Map.of("database", UNIT);
		});
		return facts;
	}

	private DumpReport dump(SnapshotOptions options, OutputStream out) {
		// Signed, so that a load judges the drift of just the models that are in it
		DumpOptions dump = options.getDumpOptions().signature();
		List<String> names = options.getDatasets();
		if (names.isEmpty()) {
			return this.service.dump(List.of(DatasetSpec.ofAll()), out, dump.deleteMissing());
		}
		return this.service.dumpDatasets(names, out, dump.deleteMissing());
	}

	/** Returns how the application's signature differs from each of the snapshot's. */
	List<ProjectDiff> diffs(ArtifactReader reader) throws IOException {
		List<ProjectDiff> diffs = new ArrayList<>();
		for (ProjectSignature older : signaturesOf(reader)) {
			diffs.add(this.signatures.current().diff(older));
		}
		return diffs;
	}

	/** Refuses a snapshot that does not fit, before any time goes into unpacking it. */
	void checkFit(ArtifactReader reader, LoadOptions options, Consumer<String> warnings) throws IOException {
		reader.ofType(ArtifactRecord.DATABASE).forEach(this::checkTenant);
		if (reader.ofType(ArtifactRecord.DATABASE).stream().anyMatch((dump) -> dump.metadata().containsKey(DATASETS))) {
			return;
		}
		for (ProjectSignature older : signaturesOf(reader)) {
			this.signatures.drift(older, options).verify();
			List<String> added = addedModels(this.signatures.current().diff(older));
			if (!added.isEmpty()) {
				warnings.accept("The snapshot has no model " + Texts.list(added)
						+ ". Unless one is renamed to it, its rows stay as they are.");
			}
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
	private void checkTenant(ArtifactRecord dump) {
		Object theirs = dump.metadata().get(TENANT);
		if (theirs == null) {
			return;
		}
		// A dump of nothing is the API's way to learn the current tenant
		String ours = this.service.dump(List.of(), OutputStream.nullOutputStream()).tenant().orElse(null);
		if (ours != null && !ours.equals(theirs)) {
			throw new DatasetException("The snapshot holds the tenant " + Json.show(theirs)
					+ ", and would replace the rows of " + Json.show(ours) + ". Restore it as its own tenant, or give "
					+ dump.filename() + " to loaddata.");
		}
	}

	private List<ProjectSignature> signaturesOf(ArtifactReader reader) throws IOException {
		List<ProjectSignature> found = new ArrayList<>();
		for (ArtifactRecord artifact : reader.ofType(ArtifactRecord.SIGNATURE)) {
			try (InputStream in = reader.open(artifact)) {
				// Read whole, so that damage shows as such and not as bad JSON
				found.add(this.signatures.read(new ByteArrayResource(in.readAllBytes(), artifact.filename())));
			}
		}
		return found;
	}

	LoadReport load(ArtifactReader reader, ArtifactRecord artifact, String snapshot, LoadOptions options) {
		return this.service.load(new AbstractResource() {

			@Override
			public InputStream getInputStream() throws IOException {
				return (artifact.metadata().get(ArtifactWriter.UNPACKED_SIZE) instanceof Long size)
						? reader.openUnzipped(artifact, size) : reader.open(artifact);
			}

			@Override
			public boolean exists() {
				return true;
			}

			@Override
			public String getDescription() {
				return snapshot + "/" + artifact.filename();
			}

		}, options);
	}

}
