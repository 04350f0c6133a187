package io.github.jpadatasets.internal.load.diff;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.TreeMap;

import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.internal.load.stage.PlannedChanges;
import io.github.jpadatasets.internal.load.touched.RowImage;
import io.github.jpadatasets.internal.load.touched.RowObserver;
import io.github.jpadatasets.internal.load.touched.TouchedRow;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.internal.value.PlainValues;
import org.jspecify.annotations.Nullable;

/**
 * A digest of what the dumps of one transaction do to one database: each touched row as
 * it was, and the {@link WrittenValues}. The rest follows from those, or is made up, like
 * the time of a soft delete.
 * <p>
 * Within a dump, the digests of the facts are added up, so their order does not count.
 */
public final class Fingerprint implements RowObserver {

	private static final int BYTES = 16;

	private final MessageDigest whole = sha256();

	private final MessageDigest fact = sha256();

	private final long[] sum = new long[4];

	public Fingerprint(String database, @Nullable String schema) {
		add(Arrays.asList(database, schema));
	}

	private static MessageDigest sha256() {
		try {
			return MessageDigest.getInstance("SHA-256");
		}
		catch (NoSuchAlgorithmException ex) {
			throw new IllegalStateException("Every JVM has SHA-256", ex);
		}
	}

	/** Called before the first write. */
	public void planned(PlannedChanges changes, LoadOptions options) {
		if (!changes.writtenHierarchies().isEmpty()) {
			add(new TreeMap<>(options.getDefaultValues()));
			add(changes.dump().session().dates().checksum());
			changes.dump().stages().forEach((stage) -> new WrittenValues(changes, stage, this::add).read());
		}
	}

	@Override
	public boolean needsResults() {
		return false;
	}

	@Override
	public void touched(TouchedRow row) {
		RowImage before = row.before();
		if (row.kind() != null && before != null) {
			this.fact.update(row.kind().name().getBytes(StandardCharsets.UTF_8));
			add(before.json());
		}
	}

	@Override
	public void beyondObjects(String what, String why) {
		add(what);
	}

	private void add(Object value) {
		add(Json.write(PlainValues.of(value)).getBytes(StandardCharsets.UTF_8));
	}

	private void add(byte[] bytes) {
		ByteBuffer digest = ByteBuffer.wrap(this.fact.digest(bytes));
		for (int i = 0; i < this.sum.length; i++) {
			this.sum[i] += digest.getLong();
		}
	}

	public void endOfDump() {
		ByteBuffer bytes = ByteBuffer.allocate(this.sum.length * Long.BYTES);
		bytes.asLongBuffer().put(this.sum);
		this.whole.update(bytes);
		Arrays.fill(this.sum, 0);
	}

	/** Called once, after the last dump. */
	public String finish() {
		return HexFormat.of().formatHex(this.whole.digest(), 0, BYTES);
	}

}
