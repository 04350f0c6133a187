package io.github.jpadatasets.internal.shell.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DeleteOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.shell.console.Table;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.Texts;

/**
 * Deletes selected rows and what they own, after showing what that costs.
 */
public final class DeletedataCommand extends DatasetCommand {

	private static final Option FILTER = Option
		.text("filter", "KEY=VALUE", "Select only the matching rows of the apps and models named")
		.repeated();

	private static final Option STOP_AT = Option
		.text("stop-at", "LABEL[.FIELD]", "Look for no owned rows in this model, or through this association")
		.repeated();

	private static final Option PURGE = Option.flag("purge", "Remove rows that the application would soft-delete");

	private static final Option ALL_ROWS = Option.flag("all-rows", "Allow deleting every row of a model");

	static final Syntax SYNTAX = Syntax.of("deletedata", "Delete the rows of datasets, apps or models")
		.operands("NAME[:ARGS]...", 1)
		.with(FILTER, DumpdataCommand.OWNED, DumpdataCommand.OWNED_VIA, STOP_AT, PURGE, ALL_ROWS, Invocation.YES)
		.with(LoadFlags.FOR_DELETING)
		.writesUnless(LoadFlags.DRY_RUN);

	private final DatasetService service;

	private final DatasetRegistry registry;

	public DeletedataCommand(DatasetService service, DatasetRegistry registry) {
		super(SYNTAX);
		this.service = service;
		this.registry = registry;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Arguments arguments = invocation.arguments();
		DeleteOptions options = toOptions(arguments);
		Preview preview = new Preview(invocation,
				(load) -> List.of(this.service.deleteDatasets(arguments.operands(), options.loadOptions(load))));
		if (!arguments.has(LoadFlags.DRY_RUN)) {
			invocation.confirm(() -> describe(preview.run(arguments.has(LoadFlags.DIFF)).get(0)));
		}
		return LoadRun.run(invocation, "Deleted", List.of(preview.bound()));
	}

	private static DeleteOptions toOptions(Arguments arguments) {
		DeleteOptions options = DeleteOptions.defaults()
			.ownedVia(arguments.values(DumpdataCommand.OWNED_VIA).toArray(String[]::new))
			.stopAt(arguments.values(STOP_AT).toArray(String[]::new));
		for (Map.Entry<String, String> entry : LoadFlags.pairs(arguments, FILTER).entrySet()) {
			options = options.filter(entry.getKey(), entry.getValue());
		}
		options = arguments.has(DumpdataCommand.OWNED) ? options.owned() : options;
		options = arguments.has(PURGE) ? options.purge() : options;
		return arguments.has(ALL_ROWS) ? options.allRows() : options;
	}

	private static String describe(LoadReport dryRun) {
		Table table = new Table("Model", "Deleted", "Cascaded", "Nulled");
		dryRun.models()
			.forEach((label, counts) -> table.row(label, counts.deleted(), counts.cascaded(), counts.nulled()));
		List<String> lines = new ArrayList<>();
		lines.add("This deletes " + Texts.count(dryRun.total().deleted() + dryRun.total().cascaded(), "row") + ":");
		lines.add(table.toString());
		dryRun.database().ifPresent((database) -> lines.add("Database: " + database));
		dryRun.warnings().forEach((warning) -> lines.add("Warning: " + warning));
		return String.join("\n", lines);
	}

	@Override
	protected List<String> completeOperand(String beginning) {
		return DumpdataCommand.completeDataset(this.registry, beginning);
	}

}
