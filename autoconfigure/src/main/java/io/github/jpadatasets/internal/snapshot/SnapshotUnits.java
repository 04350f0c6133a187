package io.github.jpadatasets.internal.snapshot;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.signature.ProjectSignature;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import io.github.jpadatasets.snapshot.SnapshotOptions;
import org.jspecify.annotations.Nullable;

/**
 * Decides which persistence units a snapshot takes, and where each of its database
 * artifacts belongs.
 */
final class SnapshotUnits {

	/** What artifacts call the unit of an application that has only one. */
	static final String ONLY = "default";

	/** In an artifact's metadata: its unit. */
	static final String DATABASE = "database";

	/** In an artifact's metadata: the application had several units, and named this. */
	static final String SEVERAL = "several_units";

	private final DatasetRegistry registry;

	private final SignatureService signatures;

	private final UnaryOperator<String> ownName;

	/**
	 * Prepares the decisions.
	 * @param ownName turns any name of a unit into the one that the registry lists
	 */
	SnapshotUnits(DatasetRegistry registry, SignatureService signatures, UnaryOperator<String> ownName) {
		this.registry = registry;
		this.signatures = signatures;
		this.ownName = ownName;
	}

	Set<String> names() {
		return this.registry.getUnits().keySet();
	}

	boolean areSeveral() {
		return names().size() > 1;
	}

	SignatureService signaturesOf(String unit) {
		return areSeveral() ? this.signatures.forUnit(unit) : this.signatures;
	}

	/** An application's own registry need not know the name of the only unit. */
	DumpOptions choose(String unit, DumpOptions options) {
		return areSeveral() ? options.unit(unit) : options;
	}

	LoadOptions choose(String unit, LoadOptions options) {
		return areSeveral() ? options.unit(unit) : options;
	}

	@Nullable String ownName(@Nullable String unit) {
		return (unit != null) ? this.ownName.apply(unit) : null;
	}

	/** Returns the datasets to take of each unit; none stands for all of its models. */
	Map<String, List<String>> scope(SnapshotOptions options) {
		String chosen = ownName(options.getDumpOptions().getUnit());
		if (chosen != null) {
			return Map.of(chosen, options.getDatasets());
		}
		Map<String, List<String>> scope = new LinkedHashMap<>();
		if (options.getDatasets().isEmpty()) {
			names().forEach((unit) -> scope.put(unit, List.of()));
		}
		options.getDatasets()
			.forEach((dataset) -> scope.computeIfAbsent(this.registry.getUnit(dataset), (unit) -> new ArrayList<>())
				.add(dataset));
		return scope;
	}

	/**
	 * Returns the unit that an artifact belongs to: that of its name. Where the name says
	 * nothing, as the application has gained units or renamed one since, the models tell.
	 */
	Optional<String> find(ArtifactRecord artifact, @Nullable ProjectSignature signature) {
		Optional<String> named = names().stream().filter(nameOf(artifact)::equals).findFirst();
		if (isOneOfSeveral(artifact) && named.isPresent()) {
			return named;
		}
		if (!isOneOfSeveral(artifact) && !areSeveral()) {
			return names().stream().findFirst();
		}
		return Optional.ofNullable(signature).flatMap(this.signatures::findUnit).or(() -> named);
	}

	static boolean isOneOfSeveral(ArtifactRecord artifact) {
		return Boolean.TRUE.equals(artifact.metadata().get(SEVERAL));
	}

	static String nameOf(ArtifactRecord artifact) {
		return (artifact.metadata().get(DATABASE) instanceof String name) ? name : ONLY;
	}

}
