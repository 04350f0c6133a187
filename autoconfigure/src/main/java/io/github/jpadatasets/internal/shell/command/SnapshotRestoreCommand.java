package io.github.jpadatasets.internal.shell.command;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

import javax.sql.DataSource;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.print.ReportJson;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.report.LoadPrinter;
import io.github.jpadatasets.internal.shell.report.RestorePrinter;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.DatabaseNames;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import io.github.jpadatasets.snapshot.RestoreOptions;
import io.github.jpadatasets.snapshot.RestoreReport;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.snapshot.StoredSnapshot;

/**
 * Brings a snapshot back, after showing what that costs.
 */
public final class SnapshotRestoreCommand extends StoredSnapshotCommand {

	private static final Option ONLY = Option.text("only", "database|files", "Restore only artifacts of this type")
		.repeated();

	static final Syntax SYNTAX = syntax("restore", "Verify a snapshot, and make the database and folders match it")
		.with(ONLY, Invocation.YES)
		.with(LoadFlags.ALL)
		.writesUnless(LoadFlags.DRY_RUN);

	private final Supplier<Map<String, Optional<DataSource>>> dataSources;

	/**
	 * Creates the command.
	 * @param dataSources gives the data source of each persistence unit, where it is
	 * known, by the unit's name
	 */
	public SnapshotRestoreCommand(SnapshotService service, Supplier<Map<String, Optional<DataSource>>> dataSources) {
		super(SYNTAX, service);
		this.dataSources = dataSources;
	}

	@Override
	ExitCode run(StoredSnapshot snapshot, SnapshotService service, Invocation invocation) {
		Arguments arguments = invocation.arguments();
		Console console = invocation.console();
		RestoreOptions chosen = arguments.has(ONLY)
				? RestoreOptions.defaults().only(arguments.values(ONLY).toArray(String[]::new))
				: RestoreOptions.defaults();
		Function<LoadOptions, RestoreReport> restore = (load) -> invocation.watch((progress, cancelled) -> service
			.restore(snapshot.name(), chosen.loadOptions(load.progressListener(progress).cancelWhen(cancelled))));
		LoadOptions options = LoadFlags.toOptions(arguments);
		if (!options.isDryRun()) {
			invocation.confirm(
					() -> RestorePrinter.preview(snapshot, restore.apply(options.dryRun()), this::describeDatabase));
		}
		try (LoadPrinter printer = LoadRun.printerFor(invocation)) {
			RestoreReport report = restore
				.apply(arguments.has(LoadFlags.DIFF) ? options.changeListener(printer::hold) : options);
			printer.keep();
			RestorePrinter.print(console, printer, report, invocation.wantsJson());
			return (arguments.has(LoadFlags.EXIT_CODE) && ReportJson.hasChanges(report)) ? ExitCode.DIFFERENCES_FOUND
					: ExitCode.DONE;
		}
	}

	private String describeDatabase(ArtifactRecord dump) {
		Map<String, Optional<DataSource>> units = this.dataSources.get();
		if (units.size() == 1) {
			return units.values().iterator().next().map(SnapshotRestoreCommand::urlOf).orElse("of this application");
		}
		Object unit = dump.metadata().containsKey("several_units") ? dump.metadata().get("database") : null;
		Optional<DataSource> dataSource = (unit != null) ? units.get(unit) : null;
		return (dataSource == null) ? "for " + dump.filename()
				: dataSource.map((each) -> urlOf(each) + " ").orElse("") + "of the unit " + unit;
	}

	private static String urlOf(DataSource dataSource) {
		try (Connection connection = dataSource.getConnection()) {
			return DatabaseNames.of(connection);
		}
		catch (SQLException ex) {
			throw new DatasetException(Reason.DATABASE,
					"Cannot tell which database would be changed: " + ex.getMessage(), ex);
		}
	}

	@Override
	protected List<String> completeValue(Option option, String beginning) {
		return option.equals(ONLY) ? List.of(ArtifactRecord.DATABASE, ArtifactRecord.FILES)
				: super.completeValue(option, beginning);
	}

}
