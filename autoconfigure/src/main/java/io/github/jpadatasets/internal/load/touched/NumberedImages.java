package io.github.jpadatasets.internal.load.touched;

import java.nio.ByteBuffer;
import java.util.function.ObjLongConsumer;

import io.github.jpadatasets.internal.spill.Spool;
import org.jspecify.annotations.Nullable;

/**
 * Images that wait outside the heap, in runs of rising numbers. All are written, and then
 * each run is read in turn.
 */
final class NumberedImages implements AutoCloseable {

	private static final long END = Long.MAX_VALUE;

	private static final long UNREAD = -1;

	private final Spool spool = new Spool("the changed rows");

	private long next = UNREAD;

	void add(@Nullable RowImage image, long number) {
		this.spool.write(ByteBuffer.allocate(Long.BYTES).putLong(number).array());
		RowImage.write(image, this.spool);
	}

	void endRun() {
		this.spool.write(null);
	}

	/** Hands over the next run. */
	void readRun(ObjLongConsumer<@Nullable RowImage> consumer) {
		for (long number = peek(); number != END; number = peek()) {
			consumer.accept(take(number), number);
		}
		this.next = UNREAD;
	}

	/** Returns the image with a number, if the run has it. Lower ones are passed over. */
	@Nullable RowImage take(long number) {
		while (peek() <= number) {
			boolean wanted = this.next == number;
			RowImage image = RowImage.read(this.spool);
			this.next = UNREAD;
			if (wanted) {
				return image;
			}
		}
		return null;
	}

	private long peek() {
		if (this.next == UNREAD) {
			byte[] number = this.spool.read();
			this.next = (number != null) ? ByteBuffer.wrap(number).getLong() : END;
		}
		return this.next;
	}

	@Override
	public void close() {
		this.spool.close();
	}

}
