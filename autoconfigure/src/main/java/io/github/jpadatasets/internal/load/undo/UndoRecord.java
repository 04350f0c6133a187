package io.github.jpadatasets.internal.load.undo;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.UndoFormat;
import io.github.jpadatasets.internal.load.report.RowName;
import io.github.jpadatasets.internal.load.touched.RowImage;
import io.github.jpadatasets.internal.load.touched.RowObserver;
import io.github.jpadatasets.internal.load.touched.TouchedRow;
import io.github.jpadatasets.internal.model.Hierarchy;
import io.github.jpadatasets.internal.session.UnitSession;
import io.github.jpadatasets.internal.support.Advice;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Collects the contents of an undo file: each row that the dumps of one transaction
 * change, before and after. It fails the load at a row that it cannot keep.
 */
public final class UndoRecord implements RowObserver, AutoCloseable {

	private final UnitSession session;

	private final JsonList before = new JsonList();

	private final JsonList after = new JsonList();

	private final JsonList memory = new JsonList();

	private final Set<Hierarchy> hierarchies = new LinkedHashSet<>();

	/**
	 * Those in which the current dump deletes rows, and those in which it changes any.
	 */
	private final Set<Hierarchy> shrunk = new LinkedHashSet<>();

	private final Set<Hierarchy> altered = new LinkedHashSet<>();

	private final @Nullable NetChanges net;

	public UndoRecord(UnitSession session, boolean severalDumps) {
		this.session = session;
		this.net = severalDumps ? new NetChanges() : null;
	}

	/** A merge takes a list's positions as one value. */
	@Override
	public boolean needsWholeLists() {
		return true;
	}

	@Override
	public void touched(TouchedRow row) {
		Hierarchy hierarchy = row.hierarchy();
		if (hierarchy == null) {
			return;
		}
		requireSameId(hierarchy, row);
		byte[] old = loadable(row.before(), row.after());
		byte[] result = loadable(row.after(), row.before());
		if (Arrays.equals(old, result) && this.session.models().inverseListsOf(hierarchy).isEmpty()) {
			return;
		}
		this.hierarchies.add(hierarchy);
		if (old != null) {
			this.altered.add(hierarchy);
		}
		if (result == null) {
			this.shrunk.add(hierarchy);
		}
		if (this.net != null) {
			this.net.add(hierarchy + " " + Json.write(row.latest().toObject().key()), old, result);
		}
		else {
			add(old, result);
		}
	}

	/** A merge leaves an id as it is stored. */
	private void requireSameId(Hierarchy hierarchy, TouchedRow row) {
		RowImage old = row.before();
		if (old != null && this.session.layout()
			.types(hierarchy.idSlots())
			.stream()
			.anyMatch(this.session.database().values()::equatesSpellings)) {
			DumpObject object = old.toObject();
			if (!object.key().equals(row.latest().toObject().key())) {
				throw refusal(object, "Its id gets another spelling.");
			}
		}
	}

	/** A field that no load would take can be left out, if it stays as it is. */
	private static byte @Nullable [] loadable(@Nullable RowImage image, @Nullable RowImage other) {
		if (image == null || image.flaws().isEmpty()) {
			return (image != null) ? image.json() : null;
		}
		DumpObject object = image.toObject();
		Map<String, @Nullable Object> otherFields = (other != null) ? other.toObject().fields() : Map.of();
		image.flaws().forEach((field, why) -> {
			if (!otherFields.containsKey(field)
					|| !Objects.equals(otherFields.get(field), object.fields().remove(field))) {
				throw refusal(object, why);
			}
		});
		return RowImage.of(object).json();
	}

	private void add(byte @Nullable [] old, byte @Nullable [] result) {
		if (old != null) {
			this.before.add(old);
		}
		if (result != null) {
			this.after.add(result);
		}
	}

	@Override
	public void beyondObjects(String what, String why) {
		throw new DatasetException(Reason.UNSUPPORTED, refusal(what, why));
	}

	private static DatasetException refusal(DumpObject row, String why) {
		return new DatasetException(Reason.UNSUPPORTED, refusal(new RowName(row.model(), row.key()).toString(), why),
				row.model(), row.key(), null, null);
	}

	private static String refusal(String what, String why) {
		return "The undo file cannot keep " + what + ", which the load would delete or change, so nothing was changed. "
				+ why + " To do without an undo file, leave out " + Advice.option("LoadOptions.undoFile")
				+ " and datasets.load.undo-directory.";
	}

	/** Keeps a change to the memory of merges, as plain values. */
	public void addMemory(Map<String, ?> change) {
		this.memory.add(bytesOf(change));
	}

	/** Warns of what an undo of the current dump will not bring back. */
	public void endOfDump(boolean triggersMayHaveRun, Consumer<String> warnings) {
		if (triggersMayHaveRun) {
			warnings.accept("Triggers or rules may have run. The undo file does not have what they did to other rows.");
		}
		UnkeptColumns columns = new UnkeptColumns(this.session.database(), warnings);
		this.shrunk.forEach(columns::warnOfRows);
		this.altered.forEach(columns::warnOfCollections);
		this.shrunk.clear();
		this.altered.clear();
	}

	/** Called after the last dump. Returns whether there is anything to undo. */
	public boolean finish() {
		if (this.net != null) {
			this.net.drain(this::add);
		}
		return !this.before.isEmpty() || !this.after.isEmpty() || !this.memory.isEmpty();
	}

	public void writeTo(OutputStream out, String database) throws IOException {
		Map<String, @Nullable Object> head = new LinkedHashMap<>();
		head.put(UndoFormat.DATABASE, database);
		head.put(UndoFormat.WRITTEN_AT, Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
		head.putAll(this.session.layout().codecs().dateTimes().entries());
		head.put("specs", this.hierarchies.stream().map(UndoRecord::specOf).toList());
		out.write(("{\"" + UndoFormat.KEY + "\": " + UndoFormat.VERSION).getBytes(StandardCharsets.UTF_8));
		for (Map.Entry<String, @Nullable Object> entry : head.entrySet()) {
			writeKey(entry.getKey(), out);
			out.write(bytesOf(entry.getValue()));
		}
		writeKey(UndoFormat.BEFORE, out);
		this.before.writeTo(out);
		writeKey(UndoFormat.AFTER, out);
		this.after.writeTo(out);
		if (!this.memory.isEmpty()) {
			writeKey(UndoFormat.MEMORY, out);
			this.memory.writeTo(out);
		}
		out.write(new byte[] { '}', '\n' });
	}

	/** In a merge, this deletes the rows that only the base has, and for good. */
	private static Map<String, Object> specOf(Hierarchy hierarchy) {
		Map<String, Object> spec = new LinkedHashMap<>();
		spec.put("model", hierarchy.root().label());
		spec.put("delete_missing", true);
		spec.put("include_hidden", true);
		return spec;
	}

	private static void writeKey(String key, OutputStream out) throws IOException {
		out.write((",\n\"" + key + "\": ").getBytes(StandardCharsets.UTF_8));
	}

	/** UTF-8 cannot hold half a surrogate pair, which JSON's escapes can. */
	static byte[] bytesOf(@Nullable Object value) {
		return Texts.printable(Json.write(value)).getBytes(StandardCharsets.UTF_8);
	}

	@Override
	public void close() {
		try (this.before; this.after; this.memory) {
			if (this.net != null) {
				this.net.close();
			}
		}
	}

}
