package io.github.jpadatasets.internal.load.undo;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;

import io.github.jpadatasets.internal.spill.TemporaryFile;

/**
 * A JSON array with an element on each line, which grows in a temporary file.
 */
final class JsonList implements AutoCloseable {

	private final TemporaryFile file = new TemporaryFile("the rows for the undo file");

	private final OutputStream out = new BufferedOutputStream(this.file.output(), 1 << 16);

	private boolean empty = true;

	void add(byte[] json) {
		try {
			if (!this.empty) {
				this.out.write(',');
			}
			this.out.write('\n');
			this.out.write(json);
			this.empty = false;
		}
		catch (IOException ex) {
			throw this.file.failure(ex);
		}
	}

	boolean isEmpty() {
		return this.empty;
	}

	void writeTo(OutputStream target) throws IOException {
		this.out.flush();
		target.write('[');
		this.file.input().transferTo(target);
		target.write(new byte[] { '\n', ']' });
	}

	@Override
	public void close() {
		this.file.close();
	}

}
