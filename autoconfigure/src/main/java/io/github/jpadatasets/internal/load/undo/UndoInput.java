package io.github.jpadatasets.internal.load.undo;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetUsageException;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.format.UndoHandler;
import io.github.jpadatasets.internal.load.report.LoadRecorder;
import io.github.jpadatasets.internal.load.stage.DumpInput;
import io.github.jpadatasets.internal.load.stage.ObjectSource;
import io.github.jpadatasets.internal.load.stage.StagedDump;
import io.github.jpadatasets.internal.load.touched.RowImage;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.spec.ResolvedSpec;
import io.github.jpadatasets.internal.spill.Spool;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.DatabaseNames;
import io.github.jpadatasets.internal.support.Json;

import org.springframework.core.io.Resource;

/**
 * What the read step found beyond a dump, if the file was an undo file. The undo is a
 * merge of the rows before the load, which that step has staged, with the rows after it
 * as the base. Those wait here.
 */
public final class UndoInput implements AutoCloseable {

	private final UnitSession session;

	private final LoadOptions options;

	private final LoadRecorder recorder;

	private final Spool after = new Spool("the rows of the undo file");

	private final Spool memory = new Spool("the rows of the undo file");

	private boolean found;

	public UndoInput(UnitSession session, LoadOptions options, LoadRecorder recorder) {
		this.session = session;
		this.options = options;
		this.recorder = recorder;
	}

	/** Returns the objects of a file, which may be an undo file or any dump. */
	public ObjectSource objectsOf(Resource file) {
		UndoHandler handler = new UndoHandler(this::start, (object) -> this.after.write(RowImage.of(object).json()),
				(change) -> this.memory.write(UndoRecord.bytesOf(change)));
		return (specs, objects) -> new DumpInput(this.session, this.options, this.recorder).read(file, specs, objects,
				handler);
	}

	private void start(String name) {
		if (this.options.getBase() != null || this.options.getMerge() != null) {
			throw new DatasetUsageException("An undo file has its own base. Leave out "
					+ Advice.option((this.options.getBase() != null) ? "LoadOptions.base" : "LoadOptions.merge") + ".");
		}
		this.found = true;
		// A copy of the database, or a new address, is a good reason to go on.
		String current = this.session.database().call("name", DatabaseNames::of);
		if (!current.equals(name)) {
			this.recorder.warn("The undo file is of a load into " + Json.show(name) + ", and this is " + current + ".");
		}
	}

	public boolean isUndoFile() {
		return this.found;
	}

	/** Returns the rows as the load left them. They can be read once. */
	public ObjectSource base(StagedDump before) {
		return (specs, objects) -> {
			specs.accept(before.specs().specs().stream().map(ResolvedSpec::source).toList());
			return drain(this.after, (json) -> objects.accept(new RowImage(json, Map.of()).toObject()));
		};
	}

	/** Hands over, once, what the load changed in the memory of merges. */
	public void readMemory(Consumer<Map<?, ?>> changes) {
		drain(this.memory, (json) -> changes
			.accept((Map<?, ?>) Objects.requireNonNull(Json.parse(new String(json, StandardCharsets.UTF_8)))));
	}

	private static long drain(Spool spool, Consumer<byte[]> consumer) {
		spool.write(null);
		long count = 0;
		for (byte[] json = spool.read(); json != null; json = spool.read()) {
			consumer.accept(json);
			count++;
		}
		return count;
	}

	@Override
	public void close() {
		try (this.memory) {
			this.after.close();
		}
	}

}
