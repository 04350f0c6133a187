package io.github.jpadatasets.internal.snapshot;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.signature.AppDiff;
import io.github.jpadatasets.signature.ModelDiff;
import io.github.jpadatasets.signature.ProjectDiff;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotDifference;

/**
 * Lists how the running application differs from a manifest and its signatures.
 */
final class Differences {

	private static final String SIGNATURE = "signature";

	private final List<SnapshotDifference> found = new ArrayList<>();

	private Differences() {
	}

	static List<SnapshotDifference> since(Snapshot snapshot, List<String> dependencies, List<ProjectDiff> signatures) {
		Differences differences = new Differences();
		differences.compare("version", snapshot.versions(), Platform.versions());
		differences.compare("dependency", byName(snapshot.dependencies()), byName(dependencies));
		signatures.forEach(differences::addProject);
		return List.copyOf(differences.found);
	}

	private static Map<String, String> byName(List<String> dependencies) {
		return dependencies.stream()
			.sorted()
			.map((dependency) -> dependency.split("==", 2))
			.collect(Collectors.toMap((parts) -> parts[0], (parts) -> (parts.length > 1) ? parts[1] : "no version",
					(first, second) -> first + " and " + second));
	}

	private void compare(String kind, Map<String, String> then, Map<String, String> now) {
		Set<String> names = new TreeSet<>(then.keySet());
		names.addAll(now.keySet());
		for (String name : names) {
			if (!then.containsKey(name)) {
				add(kind, name, "added (" + now.get(name) + ")");
			}
			else if (!now.containsKey(name)) {
				add(kind, name, "removed (" + then.get(name) + ")");
			}
			else if (!then.get(name).equals(now.get(name))) {
				add(kind, name, "was " + then.get(name) + ", is " + now.get(name));
			}
		}
	}

	private void addProject(ProjectDiff diff) {
		diff.added().forEach((app, models) -> add(SIGNATURE, app, "app added, with " + Texts.list(models)));
		diff.deleted().forEach((app, models) -> add(SIGNATURE, app, "app removed, with " + Texts.list(models)));
		diff.changed().forEach(this::addApp);
	}

	private void addApp(String app, AppDiff diff) {
		diff.added().forEach((model) -> add(SIGNATURE, app + "." + model, "model added"));
		diff.deleted().forEach((model) -> add(SIGNATURE, app + "." + model, "model removed"));
		diff.metaChanged()
			.forEach((property, change) -> add(SIGNATURE, app,
					property + " was " + Json.show(change.oldValue()) + ", is " + Json.show(change.newValue())));
		diff.changed().forEach((model, changes) -> addModel(app + "." + model, changes));
	}

	private void addModel(String model, ModelDiff diff) {
		diff.added().forEach((field) -> add(SIGNATURE, model + "." + field, "field added"));
		diff.deleted().forEach((field) -> add(SIGNATURE, model + "." + field, "field removed"));
		diff.changed().forEach((field, names) -> add(SIGNATURE, model + "." + field, Texts.list(names) + " changed"));
		if (!diff.metaChanged().isEmpty()) {
			add(SIGNATURE, model, Texts.list(diff.metaChanged()) + " changed");
		}
	}

	private void add(String kind, String subject, String description) {
		this.found.add(new SnapshotDifference(kind, subject, description));
	}

}
