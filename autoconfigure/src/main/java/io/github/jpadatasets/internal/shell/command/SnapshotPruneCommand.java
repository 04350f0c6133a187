package io.github.jpadatasets.internal.shell.command;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.internal.shell.console.Console;
import io.github.jpadatasets.internal.shell.report.SnapshotPrinter;
import io.github.jpadatasets.internal.shell.syntax.Arguments;
import io.github.jpadatasets.internal.shell.syntax.Option;
import io.github.jpadatasets.internal.shell.syntax.Syntax;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.snapshot.PruneOptions;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.snapshot.StoredSnapshot;
import org.jline.terminal.spi.SystemStream;

/**
 * Removes old snapshots.
 */
public final class SnapshotPruneCommand extends DatasetCommand {

	private static final Option KEEP = Option.count("keep", "Keep the N newest");

	private static final Option OLDER_THAN = Option.text("older-than", "AGE",
			"Keep those up to this age, such as 12h, 30d or 8w");

	private static final Option DRY_RUN = Option.flag("dry-run", "Only show which would go");

	static final Syntax SYNTAX = Syntax.of("snapshot prune", "Remove the snapshots that no rule keeps")
		.with(KEEP, OLDER_THAN, DRY_RUN, Invocation.YES, Invocation.FORMAT);

	/** Without "m", which someone would take for months. */
	private static final Map<String, Duration> UNITS = Map.of("s", Duration.ofSeconds(1), "min", Duration.ofMinutes(1),
			"h", Duration.ofHours(1), "d", Duration.ofDays(1), "w", Duration.ofDays(7));

	private static final Pattern AGE = Pattern.compile("(\\d{1,9})(\\w+)");

	private final SnapshotService service;

	public SnapshotPruneCommand(SnapshotService service) {
		super(SYNTAX);
		this.service = service;
	}

	@Override
	protected ExitCode run(Invocation invocation) {
		Console console = invocation.console();
		boolean dryRun = invocation.arguments().has(DRY_RUN);
		List<StoredSnapshot> expired = this.service.prune(toRules(invocation.arguments()).dryRun());
		if (!dryRun) {
			// A script without --yes fails on its first run, not on the first that
			// deletes
			if (!expired.isEmpty() || !console.terminals().isTerminal(SystemStream.Input)) {
				invocation.confirm(() -> "This deletes for good:\n" + SnapshotPrinter.table(expired));
			}
			// By name, so that only those go that were shown
			for (StoredSnapshot snapshot : expired) {
				this.service.delete(snapshot.name());
				if (!invocation.wantsJson()) {
					console.print("Deleted " + snapshot.name());
				}
			}
		}
		if (invocation.wantsJson()) {
			console.printJson(new TreeMap<>(
					Map.of("dry_run", dryRun, "deleted", expired.stream().map(StoredSnapshot::name).toList())));
		}
		else if (expired.isEmpty()) {
			console.print("No snapshot is due for deletion.");
		}
		else if (dryRun) {
			console.print("Dry run: nothing was changed. These would go:\n" + SnapshotPrinter.table(expired));
		}
		return ExitCode.DONE;
	}

	private static PruneOptions toRules(Arguments arguments) {
		PruneOptions rules = arguments.count(KEEP)
			.map((count) -> PruneOptions.defaults().keep((int) Math.min(count, Integer.MAX_VALUE)))
			.orElse(PruneOptions.defaults());
		return arguments.value(OLDER_THAN).map(SnapshotPruneCommand::toAge).map(rules::olderThan).orElse(rules);
	}

	private static Duration toAge(String text) {
		Matcher age = AGE.matcher(text);
		Duration unit = age.matches() ? UNITS.get(age.group(2)) : null;
		if (unit == null) {
			throw new DatasetUsageException(
					OLDER_THAN + " takes a number and one of s, min, h, d and w, such as 30d, not " + Json.show(text)
							+ ".\n" + SYNTAX.usage());
		}
		return unit.multipliedBy(Long.parseLong(age.group(1)));
	}

}
