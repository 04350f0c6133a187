package io.github.jpadatasets.internal.load.stage;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.DumpFlags;
import io.github.jpadatasets.internal.format.DumpHandler;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpReader;
import io.github.jpadatasets.internal.format.DumpSpecs;
import io.github.jpadatasets.internal.format.JoinedDump;
import io.github.jpadatasets.internal.format.UndoHandler;
import io.github.jpadatasets.internal.format.choice.load.LoadFormats;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.signature.DumpRenamer;
import io.github.jpadatasets.internal.signature.RenamedValues;
import io.github.jpadatasets.internal.signature.Renames;
import io.github.jpadatasets.internal.signature.SignatureFiles;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.value.DateTimes;
import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Opens a dump, checks its masked flag and its signature, and hands over its specs and
 * objects under today's names.
 */
public final class DumpInput {

	private static final int PROGRESS_OBJECTS = 1000;

	private final UnitSession session;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private long objects;

	private DoubleSupplier fractionRead = () -> -1;

	public DumpInput(UnitSession session, LoadOptions options, LoadRecorder recorder) {
		this.session = session;
		this.options = options;
		this.recorder = recorder;
	}

	/**
	 * Returns the number of objects. A hand-written dump may have its specs after them,
	 * or none.
	 */
	public long read(Resource dump, Consumer<List<DatasetSpec>> specs, Consumer<DumpObject> consumer) {
		return read(dump, specs, consumer, null);
	}

	/** Does the same, and takes an undo file too if there is a handler for one. */
	public long read(Resource dump, Consumer<List<DatasetSpec>> specs, Consumer<DumpObject> consumer,
			@Nullable UndoHandler undo) {
		Renames renames = new Renames(this.options.getRenames(), this.session.models());
		DumpRenamer renamer = new DumpRenamer(renames,
				new RenamedValues(this.options.getRenamedValues(), this.session.models()));
		Map<String, Consumer<@Nullable Object>> checks = new HashMap<>(
				this.session.schema().checker(renames, this.options, this.recorder::warn));
		checks.put(DumpFlags.MASKED, this::checkMasked);
		DateTimes dateTimes = this.session.layout().codecs().dateTimes();
		dateTimes.startLoading();
		checks.put(DumpFlags.DATETIMES, dateTimes::dumpSays);
		JoinedDump.read(dump, new DumpHandler() {

			@Override
			public void specs(DumpSpecs read) {
				blamingTheFile(specs, renamer.apply(read.parsed()));
			}

			@Override
			public void object(DumpObject object) {
				consumer.accept(renamer.apply(object));
				count();
			}

			@Override
			public @Nullable UndoHandler undoHandler() {
				return (undo != null) ? undo.through(renamer::apply) : null;
			}

			@Override
			public boolean accepts(String key) {
				return checks.containsKey(key);
			}

			@Override
			public void extra(String key, @Nullable Object value) {
				Objects.requireNonNull(checks.get(key)).accept(value);
				if (SignatureFiles.KEY.equals(key) && value != null) {
					dateTimes.dumpIsSigned();
				}
			}

		}, this::readFile);
		dateTimes.warnings().forEach(this.recorder::warn);
		return this.objects;
	}

	private void readFile(Resource dump, DumpHandler handler) {
		DumpReader reader = LoadFormats.reader(dump, this.session, this.options, this.recorder::warn);
		this.fractionRead = reader::fractionRead;
		this.recorder.progress("Reading", this.objects, reader.fractionRead());
		reader.read(handler);
	}

	private void count() {
		if (++this.objects % PROGRESS_OBJECTS == 0) {
			this.recorder.progress("Reading", this.objects, this.fractionRead.getAsDouble());
		}
	}

	/** A bad spec is a bad request to a dump, but a load has it from the file. */
	private static void blamingTheFile(Consumer<List<DatasetSpec>> consumer, List<DatasetSpec> specs) {
		try {
			consumer.accept(specs);
		}
		catch (DatasetException ex) {
			throw (ex.getReason() == Reason.BAD_REQUEST && !(ex instanceof DatasetUsageException))
					? new DatasetException(Reason.BAD_FILE, String.valueOf(ex.getMessage()), ex.getProblems(), ex) : ex;
		}
	}

	private void checkMasked(@Nullable Object flag) {
		if (DumpFlags.isSet(DumpFlags.MASKED, flag)
				&& (this.options.getBase() != null || this.options.getMerge() != null)) {
			throw new DatasetException(Reason.GUARD,
					"A masked dump cannot be merged: its made-up values would count as changes."
							+ " Dump without masking, or load without merging.");
		}
		if (DumpFlags.isSet(DumpFlags.MASKED, flag) && !this.options.isAllowMasked()) {
			// An application that masks unasked has the real values, which allowing the
			// load would overwrite.
			String advice = this.session.masksAlways()
					? " datasets.masking.always masks every dump of this application. To load one back into it, write it with DumpOptions.unmasked()."
					: " If this database is meant for that, use " + Advice.option("LoadOptions.allowMasked")
							+ " or set datasets.load.allow-masked=true.";
			throw new DatasetException(Reason.GUARD,
					"The dump is masked, and would replace real values with made-up ones." + advice);
		}
	}

}
