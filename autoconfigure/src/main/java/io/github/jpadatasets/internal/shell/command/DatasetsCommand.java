package io.github.jpadatasets.internal.shell.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Lists the declared datasets.
 */
public final class DatasetsCommand extends DatasetCommand {

	private static final Option MODELS = Option.flag("models", "Also list every model, by its label");

	private static final Option SCHEMA = Option.flag("schema",
			"Print a JSON Schema of fixtures for the models instead");

	static final Syntax SYNTAX = Syntax.of("datasets", "List the datasets, their arguments and models")
		.with(MODELS, SCHEMA, Invocation.FORMAT);

	private final DatasetRegistry registry;

	public DatasetsCommand(DatasetRegistry registry) {
		super(SYNTAX);
		this.registry = registry;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Console console = invocation.console();
		if (invocation.arguments().has(SCHEMA)) {
			console.printJson(Objects.requireNonNull(Json.parse(this.registry.getFixtureSchema())));
			return ExitCode.DONE;
		}
		List<Dataset> datasets = this.registry.getDatasets();
		boolean withModels = invocation.arguments().has(MODELS);
		if (invocation.wantsJson()) {
			Map<String, Object> json = new LinkedHashMap<>(
					Map.of("datasets", datasets.stream().map(this::toJson).toList()));
			if (hasSeveralUnits()) {
				json.put("units", this.registry.getUnits());
			}
			if (withModels) {
				json.put("models", this.registry.getLabels());
			}
			console.printJson(json);
		}
		else if (datasets.isEmpty() && !withModels) {
			console.note("No datasets are declared. Add a DatasetSpec bean, or give dumpdata an app or a model: "
					+ Texts.list(this.registry.getLabels()) + "\n" + MODELS + " lists every model.");
		}
		else {
			datasets.forEach((dataset) -> console.print(toText(dataset)));
		}
		if (withModels && !invocation.wantsJson()) {
			this.registry.getUnits()
				.forEach((unit, labels) -> console.print((hasSeveralUnits() ? "Models of " + unit : "Models")
						+ ":\n    " + String.join("\n    ", labels)));
		}
		if (hasSeveralUnits() && !invocation.wantsJson()) {
			console.print("Persistence units: " + String.join(", ", this.registry.getUnits().keySet()));
		}
		return ExitCode.DONE;
	}

	private boolean hasSeveralUnits() {
		return this.registry.getUnits().size() > 1;
	}

	/** Returns a dataset's unit, unless it spans several or leaves the choice open. */
	private Optional<String> unitOf(Dataset dataset) {
		try {
			return this.registry.getLabels(dataset).isEmpty() ? Optional.empty()
					: Optional.of(this.registry.getUnit(dataset.getName()));
		}
		catch (DatasetException ex) {
			return Optional.empty();
		}
	}

	private String toText(Dataset dataset) {
		List<String> labels = this.registry.getLabels(dataset);
		return dataset.getName() + (dataset.takesArguments() ? ":ARGS" : "")
				+ (hasSeveralUnits() ? unitOf(dataset).map((unit) -> "  [" + unit + "]").orElse("") : "")
				+ (dataset.getDescription().isEmpty() ? "" : "  " + dataset.getDescription()) + "\n    "
				+ (labels.isEmpty() ? "(its models depend on the arguments)" : String.join(", ", labels));
	}

	private Map<String, @Nullable Object> toJson(Dataset dataset) {
		Map<String, @Nullable Object> json = new LinkedHashMap<>();
		json.put("name", dataset.getName());
		json.put("takes_arguments", dataset.takesArguments());
		json.put("description", dataset.getDescription());
		json.put("models", this.registry.getLabels(dataset));
		if (hasSeveralUnits()) {
			json.put("unit", unitOf(dataset).orElse(null));
		}
		return json;
	}

}
