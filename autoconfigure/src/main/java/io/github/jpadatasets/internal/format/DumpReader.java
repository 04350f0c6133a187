package io.github.jpadatasets.internal.format;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;

import org.jspecify.annotations.Nullable;

import org.springframework.core.io.Resource;

/**
 * Opens a dump and has its format read it.
 */
public final class DumpReader {

	private final Resource dump;

	private final Choice format;

	private final Limits limits;

	private final @Nullable Charset charset;

	private final long size;

	private @Nullable DumpText text;

	public DumpReader(Resource dump, Choice format, Limits limits) {
		this(dump, format, limits, null);
	}

	/** The same, for a file whose encoding the user may have named. */
	public DumpReader(Resource dump, Choice format, Limits limits, @Nullable Charset charset) {
		this.charset = charset;
		this.dump = dump;
		this.format = format;
		this.limits = limits;
		this.size = sizeOf(dump);
	}

	private static long sizeOf(Resource dump) {
		try {
			return dump.isFile() ? dump.contentLength() : -1;
		}
		catch (IOException ex) {
			return -1;
		}
	}

	public void read(DumpHandler handler) {
		try (InputStream in = DumpSource.open(this.dump);
				DumpText opened = new DumpText(in, this.limits, this.charset)) {
			this.text = opened;
			this.format.of(opened).read(opened, this.limits, handler);
		}
		catch (IOException ex) {
			throw DumpSource.failure("", ex);
		}
		catch (OutOfMemoryError ex) {
			if (this.text == null) {
				throw ex;
			}
			throw DumpSource.failure("near byte " + this.text.position() + ": ", this.text.tooLargeForHeap());
		}
	}

	/** Returns how much has been read, from 0 to 1, or -1 if the size is unknown. */
	public double fractionRead() {
		long position = (this.text != null) ? this.text.position() : 0;
		return (this.size > 0) ? Math.min(1, (double) position / this.size) : -1;
	}

	/**
	 * Chooses the format, once the start of the text can be seen.
	 */
	@FunctionalInterface
	public interface Choice {

		DumpParser of(DumpText text) throws IOException;

	}

}
