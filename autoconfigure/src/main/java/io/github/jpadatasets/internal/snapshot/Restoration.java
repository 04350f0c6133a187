package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Problem;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.snapshot.storage.LocalFiles;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.snapshot.ArtifactHandler;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import io.github.jpadatasets.snapshot.RestoreOptions;
import io.github.jpadatasets.snapshot.RestoreReport;
import io.github.jpadatasets.snapshot.Snapshot;

import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * One restore. All that can be checked or prepared comes before the first change, which
 * is the database's commit.
 * <p>
 * For example, with a dump and a folder: verify both, unpack the folder beside its place,
 * load and commit the dump, and then swap the folder in.
 */
final class Restoration {

	private final String name;

	private final ArtifactReader reader;

	private final RestoreOptions options;

	private final DatabaseArtifacts database;

	private final SnapshotSettings settings;

	private final Progress progress;

	private final List<String> warnings = new ArrayList<>();

	/** What has been changed so far, for the message if a later step fails. */
	private final List<String> restored = new ArrayList<>();

	Restoration(String name, ArtifactReader reader, RestoreOptions options, DatabaseArtifacts database,
			SnapshotSettings settings) {
		this.name = name;
		this.reader = reader;
		this.options = options;
		this.database = database;
		this.settings = settings;
		this.progress = new Progress(options.getLoadOptions().getProgressListener(),
				options.getLoadOptions().getCancelWhen());
	}

	RestoreReport run() throws IOException {
		List<ArtifactRecord> chosen = choose();
		List<ArtifactRecord> dumps = ofType(chosen, ArtifactRecord.DATABASE);
		List<ArtifactRecord> files = ofType(chosen, ArtifactRecord.FILES);
		Map<ArtifactRecord, ArtifactHandler> handlers = findHandlers(chosen);
		Map<ArtifactRecord, Path> targets = isChosen(ArtifactRecord.FILES)
				? this.settings.folders().targets(files, this.warnings::add) : Map.of();
		requireOwnTransaction(chosen.size() > dumps.size());
		requireRowsToWatch(dumps);
		verify();
		DatabaseRestore rows = dumps.isEmpty() ? null
				: this.database.prepareRestore(this.reader, this.name, this.options.getLoadOptions());
		if (rows != null) {
			rows.checkFit(this.warnings::add);
			chosen = chosen.stream()
				.filter((artifact) -> !dumps.contains(artifact) || rows.dumps().containsValue(artifact))
				.toList();
		}
		List<StagedFolder> staged = new ArrayList<>();
		List<RestoreReport.Folder> folders = new ArrayList<>();
		List<LoadReport> loads = new ArrayList<>();
		try {
			for (Map.Entry<ArtifactRecord, Path> target : targets.entrySet()) {
				StagedFolder folder = new StagedFolder(target.getValue(), this.warnings::add);
				staged.add(folder);
				folders.add(folder.unpack(this.reader, target.getKey(), this.progress));
			}
			this.progress.checkCancelled();
			if (rows != null) {
				rows.rehearse();
				rows.dumps().keySet().forEach((unit) -> change(rows.describe(unit), () -> loads.add(rows.load(unit))));
			}
			if (!this.options.isDryRun()) {
				staged.forEach((folder) -> change(folder.target().toString(), folder::replace));
				handlers.forEach((artifact, handler) -> change(artifact.filename(), () -> hand(artifact, handler)));
			}
		}
		finally {
			staged.forEach(StagedFolder::close);
		}
		warnOfUnwatched(chosen, loads);
		return new Report(this.name, this.options.isDryRun(), chosen, List.copyOf(loads), List.copyOf(folders),
				this.warnings.stream().map(Texts::printable).toList());
	}

	private List<ArtifactRecord> choose() {
		Snapshot manifest = this.reader.manifest();
		if (manifest.isFromDjango()) {
			throw new DatasetException(Reason.UNSUPPORTED,
					"The snapshot " + this.name + " is from django-snapshots, and its SQL and other "
							+ "artifacts cannot be restored here: "
							+ Texts.list(manifest.artifacts().stream().map(ArtifactRecord::filename).toList())
							+ ". Restore it with Django, or move the rows with a JSON dump.");
		}
		List<ArtifactRecord> restorable = manifest.artifacts()
			.stream()
			.filter((artifact) -> !List.of(ArtifactRecord.SIGNATURE, DumpWithMemory.TYPE).contains(artifact.type()))
			.toList();
		List<String> types = restorable.stream().map(ArtifactRecord::type).distinct().toList();
		for (String type : this.options.getOnly()) {
			if (!types.contains(type)) {
				throw new DatasetUsageException("The snapshot " + this.name + " has no artifact of the type "
						+ Json.show(type) + " to restore." + Texts.suggest(type, types));
			}
		}
		return restorable.stream().filter((artifact) -> isChosen(artifact.type())).toList();
	}

	private boolean isChosen(String type) {
		return this.options.getOnly().isEmpty() || this.options.getOnly().contains(type);
	}

	private static List<ArtifactRecord> ofType(List<ArtifactRecord> artifacts, String type) {
		return artifacts.stream().filter((artifact) -> artifact.type().equals(type)).toList();
	}

	private Map<ArtifactRecord, ArtifactHandler> findHandlers(List<ArtifactRecord> chosen) {
		String suffix = this.reader.manifest().encrypted() ? AgeKeys.SUFFIX : "";
		Map<ArtifactRecord, ArtifactHandler> handlers = new LinkedHashMap<>();
		for (ArtifactRecord artifact : chosen) {
			if (!List.of(ArtifactRecord.DATABASE, ArtifactRecord.FILES).contains(artifact.type())) {
				handlers.put(artifact,
						this.settings.handlers()
							.get()
							.stream()
							.filter((handler) -> handler.type().equals(artifact.type())
									&& artifact.filename().equals(handler.filename() + suffix))
							.findFirst()
							.orElseThrow(() -> new DatasetException(Reason.BAD_CONFIGURATION,
									"No ArtifactHandler bean restores " + artifact.filename() + " of the type "
											+ Json.show(artifact.type()) + ". Add one, or choose the rest with "
											+ Advice.option("RestoreOptions.only") + ".")));
			}
		}
		return handlers;
	}

	private void requireOwnTransaction(boolean beyondDatabase) {
		if (beyondDatabase && !this.options.isDryRun()
				&& TransactionSynchronizationManager.isActualTransactionActive()) {
			throw new DatasetUsageException("Files cannot be restored inside a transaction, whose rollback would not "
					+ "bring the old ones back. Restore outside it, or only the database.");
		}
	}

	private void requireRowsToWatch(List<ArtifactRecord> dumps) {
		LoadOptions load = this.options.getLoadOptions();
		if (dumps.isEmpty() && (load.getExpect() != null || load.getUndoFile() != null)) {
			throw new DatasetUsageException(
					Advice.option((load.getExpect() != null) ? "LoadOptions.expect" : "LoadOptions.undoFile")
							+ " covers only the database, which this restore leaves alone. Leave the option out.");
		}
	}

	private void warnOfUnwatched(List<ArtifactRecord> chosen, List<LoadReport> loads) {
		List<String> others = chosen.stream()
			.filter((artifact) -> !artifact.type().equals(ArtifactRecord.DATABASE))
			.map(ArtifactRecord::filename)
			.toList();
		LoadOptions load = this.options.getLoadOptions();
		if (!others.isEmpty() && load.getExpect() != null) {
			this.warnings.add("The fingerprint covers only the database, and not " + Texts.list(others) + ".");
		}
		if (!others.isEmpty()
				&& (load.getUndoFile() != null || loads.stream().anyMatch((each) -> each.undoFile().isPresent()))) {
			this.warnings.add("The undo file covers only the database. The folders and files of " + Texts.list(others)
					+ " cannot be undone.");
		}
	}

	private void verify() throws IOException {
		Map<String, String> problems = this.reader.verify(this.progress);
		if (!problems.isEmpty()) {
			StringBuilder message = new StringBuilder(
					"The snapshot " + this.name + " is damaged. Nothing was changed.");
			List<Problem> damage = problems.entrySet()
				.stream()
				.map((each) -> new Problem(Texts.printable(each.getKey() + ": " + each.getValue()), null, null, null))
				.toList();
			damage.forEach((problem) -> message.append("\n  ").append(problem.message()));
			throw new DatasetException(Reason.BAD_FILE, message.toString(), damage, null);
		}
	}

	private void hand(ArtifactRecord artifact, ArtifactHandler handler) throws IOException {
		try (InputStream in = this.reader.open(artifact)) {
			handler.restore(artifact, in);
		}
	}

	private void change(String subject, Change change) {
		try {
			change.make();
			this.restored.add(subject);
		}
		catch (IOException | RuntimeException ex) {
			if (this.restored.isEmpty() && ex instanceof DatasetException failure) {
				throw failure;
			}
			String state = this.restored.isEmpty() ? ""
					: "\nRestored already: " + Texts.list(this.restored)
							+ ". Remove the cause, and restore the rest with " + Advice.option("RestoreOptions.only")
							+ ((this.reader.ofType(ArtifactRecord.DATABASE).size() > 1)
									? " and " + Advice.option("LoadOptions.unit") + "." : ".");
			String message = "Cannot restore " + subject + ": " + LocalFiles.explain(ex) + state;
			throw (ex instanceof DatasetException failure)
					? new DatasetException(failure.getReason(), message, failure.getProblems(), ex)
					: new DatasetException((ex instanceof IOException || ex instanceof UncheckedIOException) ? Reason.IO
							: Reason.OTHER, message, ex);
		}
	}

	private interface Change {

		void make() throws IOException;

	}

	private record Report(String name, boolean dryRun, List<ArtifactRecord> artifacts, List<LoadReport> loads,
			List<Folder> folders, List<String> warnings) implements RestoreReport {

	}

}
