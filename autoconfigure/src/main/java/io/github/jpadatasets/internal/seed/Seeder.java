package io.github.jpadatasets.internal.seed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.MergeConflict;
import io.github.jpadatasets.internal.database.SqlFailure;
import io.github.jpadatasets.internal.fixture.DumpLocations;
import io.github.jpadatasets.internal.fixture.PlainDump;
import io.github.jpadatasets.internal.support.Texts;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.io.Resource;

/**
 * Loads the seed files, in one transaction for each persistence unit.
 */
public final class Seeder {

	private static final Log LOGGER = LogFactory.getLog(Seeder.class);

	private static final String MERGE_NAME = "seed";

	private final DatasetService service;

	private final SeedModels models;

	private final DumpLocations locations;

	private final Duration patience;

	/**
	 * Prepares to seed.
	 * @param patience how long to try again while another process seeds
	 */
	public Seeder(DatasetService service, SeedModels models, DumpLocations locations, Duration patience) {
		this.service = service;
		this.models = models;
		this.locations = locations;
		this.patience = patience;
	}

	public void seed(List<String> locations, boolean merge) {
		LoadOptions options = merge
				? LoadOptions.defaults().merge(MERGE_NAME).keepIds().onConflict(MergeConflict.Answer.STORED)
				: LoadOptions.defaults();
		List<SeedFile> files = find(locations).stream().map(this::read).toList();
		new SeedMatching(this.models).check(files);
		Map<String, List<SeedGroup>> byUnit = files.stream()
			.collect(Collectors.groupingBy((file) -> this.models.unitOf(file.dump()), LinkedHashMap::new,
					Collectors.collectingAndThen(Collectors.toList(), SeedGroup::of)));
		// No transaction spans units, so none commits before the later ones were tried.
		byUnit.values().stream().skip(1).forEach((groups) -> load(groups, options.dryRun()));
		List<String> committed = new ArrayList<>();
		byUnit.forEach((unit, groups) -> {
			try {
				load(groups, options.atomic()).forEach(Seeder::log);
				committed.add(unit);
			}
			catch (SeedException ex) {
				throw ex.after(committed);
			}
		});
	}

	private List<Resource> find(List<String> locations) {
		try {
			return this.locations.find(locations);
		}
		catch (DatasetException ex) {
			throw new SeedException(String.join(", ", locations), String.valueOf(ex.getMessage()),
					"Correct datasets.seed.locations. Put optional: before a location that may match nothing.", ex);
		}
	}

	private SeedFile read(Resource file) {
		PlainDump dump;
		try {
			dump = PlainDump.read(file, this.service, this.models::read);
		}
		catch (DatasetException ex) {
			throw explain(ex, file.getDescription(), file.getDescription());
		}
		for (DatasetSpec spec : dump.specs()) {
			if (spec.isSaveAsNew()) {
				throw new SeedException(dump.name(),
						"The spec of " + PlainDump.labelOf(spec)
								+ " says save_as_new, which would add another copy of its rows at every start.",
						"Remove save_as_new from the file. If ids differ between databases, match the rows by a "
								+ "natural key with match_by.",
						null);
			}
		}
		return new SeedFile(dump, this.models);
	}

	/**
	 * Loads wait for each other, but on H2 only within a JVM. There, another process that
	 * seeds shows as a busy row or, once it has committed, as an id that is in use.
	 */
	private List<LoadReport> load(List<SeedGroup> groups, LoadOptions options) {
		List<Resource> dumps = groups.stream().flatMap((group) -> group.dumps().stream()).toList();
		long start = System.nanoTime();
		boolean refusedBefore = false;
		while (true) {
			try {
				return this.service.load(dumps, options);
			}
			catch (DatasetException ex) {
				boolean busy = SqlFailure.isBusyRow(ex);
				if ((refusedBefore && !busy)
						|| Duration.ofNanos(System.nanoTime() - start).compareTo(this.patience) > 0) {
					throw explain(ex, groups);
				}
				refusedBefore |= !busy;
				LOGGER.debug("Seeding again, as another instance may have been in the way", ex);
			}
		}
	}

	private static SeedException explain(DatasetException failure, List<SeedGroup> groups) {
		for (SeedGroup group : groups) {
			if (isAbout(failure, group.name())) {
				return explain(failure, group.name(), group.blame(failure));
			}
			for (SeedFile file : group.files()) {
				if (isAbout(failure, file.dump().name())) {
					return explain(failure, file.dump().name(), file.dump().name());
				}
			}
		}
		return new SeedException(groups.stream().map(SeedGroup::name).collect(Collectors.joining(", ")),
				String.valueOf(failure.getMessage()),
				"Remove the cause and start again. To start without seeding, set datasets.seed.enabled=false.",
				failure);
	}

	private static SeedException explain(DatasetException failure, String source, String files) {
		String message = String.valueOf(failure.getMessage());
		return new SeedException(files, isAbout(failure, source) ? message.substring(source.length() + 2) : message,
				adviceOn(failure), failure);
	}

	private static String adviceOn(DatasetException failure) {
		if (failure.getReason() == DatasetException.Reason.CONFLICT) {
			return "If the stored rows are others, give the file's rows other ids. If they are the same, say so once:"
					+ " merge the file with the command loaddata under the name " + MERGE_NAME
					+ ", and answer the conflicts added with stored to keep their values, or with dump to take the file's.";
		}
		return "Correct the file, or what in the database stands in its way, and start again. "
				+ "The command loaddata can try the files in a dry run, which changes nothing.";
	}

	private static boolean isAbout(DatasetException failure, String source) {
		String message = String.valueOf(failure.getMessage());
		return message.startsWith(source + ": ") || message.startsWith(source + ", ");
	}

	private static void log(LoadReport report) {
		LoadReport.Counts total = report.total();
		String source = Texts.printable(report.source());
		LOGGER.info("Seeded " + source + ": " + total.inserted() + " inserted, " + total.updated() + " updated, "
				+ total.unchanged() + " unchanged, " + (total.deleted() + total.cascaded()) + " deleted");
		report.warnings().forEach((warning) -> LOGGER.warn(source + ": " + Texts.printable(warning)));
	}

}
