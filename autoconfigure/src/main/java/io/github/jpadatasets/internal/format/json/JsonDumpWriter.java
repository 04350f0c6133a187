package io.github.jpadatasets.internal.format.json;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.internal.format.DumpObject;
import io.github.jpadatasets.internal.format.DumpWriter;
import io.github.jpadatasets.internal.format.UnwritableDump;
import io.github.jpadatasets.internal.support.Background;
import io.github.jpadatasets.internal.support.Sizes;
import io.github.jpadatasets.internal.value.ObjectForm;
import io.github.jpadatasets.internal.value.RowFields;
import org.jspecify.annotations.Nullable;

/**
 * Writes a dump: UTF-8, one spec or object a line. A full batch of objects is turned into
 * bytes in the background, while the next is read. Only the calling thread touches the
 * stream.
 */
final class JsonDumpWriter implements DumpWriter {

	/** As many as one fetch brings, so that none waits for the batch before it. */
	private static final int BATCH_OBJECTS = 2000;

	private static final int BATCH_CHARACTERS = 1 << 20;

	private final OutputStream out;

	private final JsonBytes json = new JsonBytes();

	private final Background background = new Background();

	private final Map<ObjectForm, byte[][]> frames = new HashMap<>();

	private List<DumpObject> batch = new ArrayList<>();

	private long batchCharacters;

	private boolean first = true;

	JsonDumpWriter(OutputStream out) {
		this.out = out;
	}

	@Override
	public void start(List<?> specs, Map<String, ? extends @Nullable Object> extras) {
		this.json.raw("{\"version\": 1,\n");
		extras.forEach((name, value) -> {
			this.json.entry(name, value);
			this.json.raw(",\n");
		});
		this.json.raw("\"specs\": [");
		specs.forEach((spec) -> {
			nextLine();
			this.json.value(spec);
		});
		this.json.raw("\n],\n\"objects\": [");
		this.first = true;
	}

	@Override
	public void write(DumpObject object) {
		long size = (object.fields() instanceof RowFields fields) ? fields.memory() : Sizes.of(object.fields());
		this.batch.add(object);
		if (size > BATCH_CHARACTERS) {
			writeThrough();
			return;
		}
		this.batchCharacters += size;
		if (this.batch.size() == BATCH_OBJECTS || this.batchCharacters > BATCH_CHARACTERS) {
			drain(false);
			List<DumpObject> full = this.batch;
			this.batch = new ArrayList<>(full.size());
			this.batchCharacters = 0;
			this.background.start(() -> full.forEach(this::render));
		}
	}

	/** Writes a batch that ends in a large object, without a second copy of that. */
	private void writeThrough() {
		drain(false);
		this.json.overflowTo(this.out);
		this.batch.forEach(this::render);
		this.json.overflowTo(null);
		this.batch.clear();
		this.batchCharacters = 0;
	}

	@Override
	public void finish() {
		this.background.await();
		this.batch.forEach(this::render);
		this.json.raw("\n]}\n");
		drain(true);
	}

	@Override
	public int longestText() {
		return this.json.longestText();
	}

	private void render(DumpObject object) {
		nextLine();
		if (object.fields() instanceof RowFields fields) {
			render(object, fields);
			return;
		}
		this.json.object(object);
	}

	private void render(DumpObject object, RowFields fields) {
		byte[][] frame = this.frames.computeIfAbsent(fields.form(), (form) -> frameOf(object, form.names()));
		this.json.raw(frame[0]);
		this.json.value(object.key());
		for (int i = 1; i < frame.length - 1; i++) {
			this.json.raw(frame[i]);
			byte[] binary = fields.binaryAt(i - 1);
			if (binary != null) {
				this.json.base64(binary);
			}
			else {
				this.json.value(fields.valueAt(i - 1));
			}
		}
		this.json.raw(frame[frame.length - 1]);
	}

	/**
	 * Returns what stands before, between and after the values of all objects like this
	 * one.
	 */
	private byte[][] frameOf(DumpObject object, List<String> names) {
		JsonBytes piece = new JsonBytes();
		List<byte[]> frame = new ArrayList<>();
		piece.raw("{\"model\": ");
		piece.value(object.model());
		piece.raw(", \"pk\": ");
		frame.add(piece.take());
		piece.raw(object.exact() ? ", \"exact\": true, \"fields\": {" : ", \"fields\": {");
		for (String name : names) {
			piece.raw((frame.size() > 1) ? ", " : "");
			piece.value(name);
			piece.raw(": ");
			frame.add(piece.take());
		}
		piece.raw("}}");
		frame.add(piece.take());
		return frame.toArray(byte[][]::new);
	}

	private void nextLine() {
		this.json.raw(this.first ? "\n" : ",\n");
		this.first = false;
	}

	private void drain(boolean flush) {
		this.background.await();
		try {
			this.json.writeTo(this.out);
			if (flush || this.out instanceof PrintStream) {
				UnwritableDump.flush(this.out);
			}
		}
		catch (IOException ex) {
			throw new UnwritableDump(ex);
		}
	}

}
