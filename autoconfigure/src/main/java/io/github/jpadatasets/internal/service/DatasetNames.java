package io.github.jpadatasets.internal.service;

import java.time.DateTimeException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.DumpedObject;
import io.github.jpadatasets.ModelSelector;
import io.github.jpadatasets.internal.dump.check.UnmatchedArguments.Use;
import io.github.jpadatasets.internal.model.ModelPlan;
import io.github.jpadatasets.internal.model.Models;
import io.github.jpadatasets.internal.model.Shape;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.Exclusion;
import io.github.jpadatasets.internal.spec.SpecExpander;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.internal.value.BadValue;
import io.github.jpadatasets.internal.value.Row;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * Turns {@code NAME[:ARGS]} into specs.
 */
public final class DatasetNames {

	private final DatasetRegistry registry;

	private final UnitSession context;

	DatasetNames(DatasetRegistry registry, UnitSession context) {
		this.registry = registry;
		this.context = context;
	}

	/**
	 * Resolves a name.
	 * @param deleteMissing whether an app or a label deletes what is missing
	 */
	Resolved resolve(String text, boolean deleteMissing, Exclusion exclusion) {
		String[] parts = text.split(":", 2);
		String name = nameIn(text);
		List<String> arguments = argumentsIn(text);
		Dataset dataset = this.registry.findDataset(name).orElse(null);
		boolean byIds = false;
		boolean isDeclared = dataset != null;
		if (dataset == null) {
			DatasetSpec spec = undeclared(name);
			if (parts.length > 1 && spec.getModels().kind() == ModelSelector.Kind.LABEL) {
				spec = spec.filter("pk__in", idsOf(this.context.models().require(name), parts[1], arguments));
				arguments = List.of();
				byIds = true;
			}
			dataset = Dataset.named(name.toLowerCase(Locale.ROOT)).specs(deleteMissing ? spec.deleteMissing() : spec);
		}

		if (!arguments.isEmpty() && !dataset.takesArguments()) {
			throw new DatasetUsageException(name + " takes no arguments, and got " + Json.show(parts[1]) + ".");
		}
		if (arguments.contains("")) {
			throw new DatasetUsageException(
					"An argument of the dataset " + name + " is empty in " + Json.show(parts[1]) + ".");
		}
		SpecExpander expander = new SpecExpander(this.context, exclusion);
		List<DatasetSpec> specs = new ArrayList<>();
		List<Use> uses = new ArrayList<>();
		List<Map.Entry<DatasetSpec, String>> reached = new ArrayList<>();
		boolean computed = byIds || (!arguments.isEmpty() && !hasFixedSpecs(dataset));
		for (DatasetSpec declared : specsOf(dataset, arguments)) {
			for (DatasetSpec spec : expander.expand(List.of(declared), name, arguments)) {
				specs.add(spec);
				if (byIds) {
					uses.add(new Use(spec, "pk__in"));
				}
				useOf(arguments, declared, spec).ifPresent(uses::add);
				keysReached(declared, spec, computed).forEach((key) -> reached.add(Map.entry(spec, key)));
			}
		}
		if (uses.isEmpty() && !arguments.isEmpty()) {
			// A function has turned the arguments into something else.
			specs.stream()
				.filter((spec) -> !spec.getFilter().isEmpty())
				.forEach((spec) -> uses.add(new Use(spec, null)));
		}
		return new Resolved(dataset.getName(), specs, dataset.getMappers(), uses, isDeclared, reached);
	}

	@SuppressWarnings("deprecation")
	private static boolean hasFixedSpecs(Dataset dataset) {
		return dataset.getFixedSpecs().isPresent();
	}

	/**
	 * Returns the keys of the filter entries that the arguments may decide.
	 * @param computed whether a function made the spec, which may have put them anywhere
	 */
	private static List<String> keysReached(DatasetSpec declared, DatasetSpec expanded, boolean computed) {
		Iterator<@Nullable Object> values = declared.getFilter().values().iterator();
		List<String> keys = new ArrayList<>();
		for (String key : expanded.getFilter().keySet()) {
			if (values.hasNext() && (values.next() == DatasetSpec.ARGUMENTS || computed)) {
				keys.add(key);
			}
		}
		return keys;
	}

	/**
	 * Finds the filter entry that holds the arguments, or values that are spelled alike.
	 */
	private static Optional<Use> useOf(List<String> arguments, DatasetSpec declared, DatasetSpec expanded) {
		// Expanding keeps the order of the entries, and may respell their keys.
		Iterator<String> keys = expanded.getFilter().keySet().iterator();
		for (Object value : arguments.isEmpty() ? List.of() : declared.getFilter().values()) {
			String key = keys.hasNext() ? keys.next() : "";
			if (value == DatasetSpec.ARGUMENTS || (expanded.getFilter().get(key) instanceof List<?> values
					&& values.stream().map(String::valueOf).toList().equals(arguments))) {
				return Optional.of(new Use(expanded, key.endsWith("__in") ? key : null));
			}
		}
		return Optional.empty();
	}

	/** Returns a name's specs as far as they are known without calling what may query. */
	@SuppressWarnings("deprecation")
	List<DatasetSpec> knownSpecs(String text) {
		return this.registry.findDataset(nameIn(text))
			.map((dataset) -> dataset.getFixedSpecs().orElse(List.of()))
			.orElseGet(() -> List.of(undeclared(nameIn(text))));
	}

	/** Reads {@code LABEL:IDS}. A composite id is written as in a dump. */
	private Object idsOf(ModelPlan model, String text, List<String> arguments) {
		model.requireSupported();
		boolean composite = model.hierarchy().key() instanceof Shape.Group || model.hierarchy().idSlots().size() > 1;
		if (arguments.isEmpty() || arguments.contains("")) {
			throw badIds(model, text, "an id is missing", composite);
		}
		if (!composite) {
			return this.context.filterValues().spellArguments(model, "pk__in", arguments, model.label());
		}
		try {
			List<?> keys = (List<?>) Objects.requireNonNull(Json.parse("[" + text + "]"));
			keys.forEach((key) -> this.context.layout()
				.key(model.hierarchy())
				.read(key, new Row(model.hierarchy().idSlots().size())));
			return keys;
		}
		catch (JacksonException | BadValue ex) {
			throw badIds(model, text, (ex instanceof BadValue) ? ex.getMessage() : "they are not JSON", true);
		}
	}

	private static DatasetUsageException badIds(ModelPlan model, String text, @Nullable String problem,
			boolean composite) {
		return new DatasetUsageException("Cannot read " + Json.show(text) + " as ids of " + model + ": " + problem
				+ ". Write " + model + ":ID[,ID...]" + (composite ? ", each id as a JSON object of its parts." : "."));
	}

	static String nameIn(String text) {
		return text.split(":", 2)[0];
	}

	static List<String> argumentsIn(String text) {
		String[] parts = text.split(":", 2);
		return (parts.length == 1 || parts[1].isEmpty()) ? List.of()
				: Stream.of(parts[1].split(",", -1)).map(String::strip).toList();
	}

	/** Returns a dataset's specs as declared, and none for an app or a label. */
	public static List<DatasetSpec> declaredSpecs(DatasetRegistry registry, String text) {
		return registry.findDataset(nameIn(text))
			.map((dataset) -> specsOf(dataset, argumentsIn(text)))
			.orElse(List.of());
	}

	static List<DatasetSpec> specsOf(Dataset dataset, List<String> arguments) {
		try {
			return dataset.getSpecs(arguments);
		}
		catch (IndexOutOfBoundsException | NoSuchElementException ex) {
			throw new DatasetUsageException("The dataset " + dataset + " needs " + (arguments.isEmpty() ? "" : "more ")
					+ "arguments. Write " + dataset + ":VALUE[,VALUE...].", ex);
		}
		catch (IllegalArgumentException | DateTimeException ex) {
			throw new DatasetUsageException(
					"The arguments of the dataset " + dataset + " do not fit: " + ex.getMessage(), ex);
		}
	}

	private DatasetSpec undeclared(String name) {
		Models models = this.context.models();
		if (models.everywhere().anyMatch((model) -> model.app().equalsIgnoreCase(name))) {
			return DatasetSpec.ofApp(name);
		}
		if (models.find(name) != null || models.isElsewhere(name)) {
			return DatasetSpec.ofLabel(name);
		}
		List<String> datasets = this.registry.getDatasets().stream().map(Dataset::getName).toList();
		List<String> apps = models.everywhere().map(ModelPlan::app).distinct().toList();
		String nearest = Texts
			.nearest(name,
					Stream.of(datasets, apps, models.everywhere().map(ModelPlan::label).toList())
						.flatMap(List::stream)
						.toList())
			.map((each) -> " Did you mean \"" + each + "\"?")
			.orElse("");
		throw new DatasetUsageException("Unknown dataset " + Json.show(name) + "." + nearest
				+ models.tables().explain(name) + "\nDatasets: " + (datasets.isEmpty() ? "none" : Texts.list(datasets))
				+ ". Apps: " + Texts.list(apps) + ". A model's label works too.");
	}

	/**
	 * What is to be dumped.
	 *
	 * @param name the dataset, app or label without its arguments, if one was named
	 * @param specs one spec a model, with plain values
	 * @param mappers the dataset's mappers
	 * @param argumentUses the specs that select by its arguments
	 * @param declared whether it is a declared dataset
	 * @param reached the filter keys that its arguments may decide, each with its spec
	 */
	record Resolved(@Nullable String name, List<DatasetSpec> specs, Map<Class<?>, UnaryOperator<DumpedObject>> mappers,
			List<Use> argumentUses, boolean declared, List<Map.Entry<DatasetSpec, String>> reached) {

		Resolved(@Nullable String name, List<DatasetSpec> specs, Map<Class<?>, UnaryOperator<DumpedObject>> mappers,
				List<Use> argumentUses, boolean declared) {
			this(name, specs, mappers, argumentUses, declared, List.of());
		}

	}

}
