package io.github.jpadatasets.internal.format;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.GZIPInputStream;

import io.github.jpadatasets.internal.support.Sizes;
import io.github.jpadatasets.internal.support.Texts;
import org.jspecify.annotations.Nullable;

/**
 * The characters of a dump, from bytes as people have them: gzip or plain, UTF-8 or
 * UTF-16, with or without a byte-order mark. Nothing is guessed or replaced.
 */
public final class DumpText extends Reader {

	private static final int BUFFER_SIZE = 1 << 16;

	private static final int STRIDE = 64;

	/**
	 * A parser takes four bytes for each character, and an application 24 MB at least.
	 */
	private static final long HEAP_CHARACTERS = Math.max(1 << 20, (Runtime.getRuntime().maxMemory() - (24 << 20)) / 4);

	private final Limits limits;

	private final Source source;

	private final InputStream in;

	private final boolean compressed;

	private final ByteBuffer bytes = ByteBuffer.allocate(BUFFER_SIZE);

	private final CharsetDecoder decoder;

	private final StringBuilder peeked = new StringBuilder();

	private String encodingAdvice = "";

	private long unpacked;

	private long sinceValueStart;

	private boolean ended;

	/**
	 * Opens the text.
	 * @param charset its encoding, if the user has named one; a byte-order mark wins
	 */
	public DumpText(InputStream raw, Limits limits, @Nullable Charset charset) throws IOException {
		this.limits = limits;
		this.source = new Source(raw);
		PushbackInputStream start = new PushbackInputStream(this.source, 2) {
			/**
			 * GZIPInputStream looks for a further member only if bytes seem to be
			 * waiting.
			 */
			@Override
			public int available() {
				return 1;
			}
		};
		byte[] magic = start.readNBytes(2);
		start.unread(magic);
		this.compressed = Arrays.equals(magic, new byte[] { 0x1f, (byte) 0x8b });
		this.in = this.compressed ? new Gzip(start, this.source) : start;
		this.bytes.put(this.in.readNBytes(4)).flip();
		this.decoder = detectCharset(charset).newDecoder();
	}

	private Charset detectCharset(@Nullable Charset named) throws IOException {
		String start = HexFormat.of().formatHex(this.bytes.array(), 0, this.bytes.limit());
		ForeignFormats.refuse(start, this.in);
		if (named != null && !start.matches("efbbbf.*|fffe(?!0000).*|feff.*")) {
			return named;
		}
		if (start.matches("fffe0000|0000....|..000000")) {
			throw new BadBytes("it is UTF-32 or no text. Save it as UTF-8");
		}
		this.bytes
			.position(start.startsWith("efbbbf") ? 3 : (start.startsWith("fffe") || start.startsWith("feff")) ? 2 : 0);
		return start.matches("fffe.*|..00.*") ? StandardCharsets.UTF_16LE
				: start.matches("feff.*|00.*") ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_8;
	}

	/** Returns the bytes taken from the file so far. */
	public long position() {
		return this.source.count;
	}

	/** Adds to the error for bytes that the encoding does not have. */
	public void adviseOnEncoding(String advice) {
		this.encodingAdvice = advice;
	}

	/** Returns the failure for a value that fills the heap before it meets the limit. */
	public IOException tooLargeForHeap() {
		return new BadBytes(
				"a value does not fit into " + Sizes.heap() + ". If it is meant to be so long, raise -Xmx, and beyond "
						+ Texts.count(this.limits.valueSize(), "character") + " also datasets.load.limits.value-size");
	}

	/** Starts counting the size of the next value. */
	public void startValue() {
		this.sinceValueStart = 0;
	}

	/**
	 * Returns a character near the start without using it up, or -1 where there is none
	 * that can be read. To be called before reading.
	 */
	public int peek(int index) throws IOException {
		char[] chunk = new char[STRIDE];
		try {
			while (this.peeked.length() <= index) {
				int count = decodeMore(chunk, 0, chunk.length);
				if (count < 0) {
					return -1;
				}
				this.peeked.append(chunk, 0, count);
				startValue();
			}
		}
		catch (BadBytes ex) {
			// The reader meets them again, and knows the line.
			return -1;
		}
		return this.peeked.charAt(index);
	}

	@Override
	public int read(char[] target, int offset, int length) throws IOException {
		if (this.peeked.isEmpty()) {
			return decodeMore(target, offset, length);
		}
		int count = Math.min(length, this.peeked.length());
		if (count > 1 && Character.isHighSurrogate(this.peeked.charAt(count - 1))) {
			count--;
		}
		this.peeked.getChars(0, count, target, offset);
		this.peeked.delete(0, count);
		return count;
	}

	private int decodeMore(char[] target, int offset, int length) throws IOException {
		// The parser asks for more only once it has used up the last lot.
		if (this.sinceValueStart > this.limits.valueSize() + length) {
			throw new BadBytes("a value is longer than " + Texts.count(this.limits.valueSize(), "character") + "."
					+ Limits.raise("value-size"));
		}
		if (this.sinceValueStart > HEAP_CHARACTERS && this.limits != Limits.NONE) {
			throw tooLargeForHeap();
		}
		CharBuffer chars = CharBuffer.wrap(target, offset, length);
		while (true) {
			if (this.compressed && this.unpacked > this.limits.unpackedSize()) {
				throw new BadBytes("it unpacks to more than " + Texts.count(this.limits.unpackedSize(), "byte") + "."
						+ Limits.raise("unpacked-size"));
			}
			CoderResult result = decode(chars);
			int count = chars.position() - offset;
			if (count > 0) {
				this.sinceValueStart += count;
				return count;
			}
			if (result.isError()) {
				throw new BadBytes(
						(this.ended ? "it is cut off in the middle of a character"
								: "the byte 0x" + HexFormat.of().toHexDigits(this.bytes.get(this.bytes.position()))
										+ " is not " + this.decoder.charset() + ". Save the file as UTF-8")
								+ this.encodingAdvice);
			}
			if (this.ended) {
				return -1;
			}
			fill();
		}
	}

	/**
	 * The decoder is quick only up to its first character outside ASCII, so it is started
	 * afresh every few words.
	 */
	private CoderResult decode(CharBuffer chars) {
		int limit = this.bytes.limit();
		CoderResult result;
		boolean last;
		do {
			last = limit - this.bytes.position() <= STRIDE;
			this.bytes.limit(last ? limit : this.bytes.position() + STRIDE);
			result = this.decoder.decode(this.bytes, chars, last && this.ended);
		}
		while (!last && result.isUnderflow());
		this.bytes.limit(limit);
		return result;
	}

	private void fill() throws IOException {
		this.bytes.compact();
		int count = this.in.read(this.bytes.array(), this.bytes.position(), this.bytes.remaining());
		this.ended = count < 0;
		this.bytes.position(this.bytes.position() + Math.max(0, count)).flip();
		this.unpacked += Math.max(0, count);
	}

	@Override
	public void close() throws IOException {
		this.in.close();
	}

	/**
	 * Counts the file's bytes, and remembers the last four.
	 */
	private static final class Source extends FilterInputStream {

		private volatile long count;

		private int lastFour;

		Source(InputStream in) {
			super(in);
		}

		@Override
		public int read() throws IOException {
			byte[] one = new byte[1];
			return (readNBytes(one, 0, 1) == 1) ? one[0] & 0xff : -1;
		}

		@Override
		public int read(byte[] target, int offset, int length) throws IOException {
			int read = this.in.read(target, offset, length);
			for (int i = Math.max(0, read - 4); i < read; i++) {
				this.lastFour = (this.lastFour >>> 8) | (target[offset + i] << 24);
			}
			this.count += Math.max(0, read);
			return read;
		}

	}

	/**
	 * Refuses what follows the last member, which the JDK passes over in silence.
	 */
	private static final class Gzip extends GZIPInputStream {

		private final Source source;

		Gzip(InputStream in, Source source) throws IOException {
			super(in, BUFFER_SIZE);
			this.source = source;
		}

		@Override
		public int read(byte[] target, int offset, int length) throws IOException {
			int read = super.read(target, offset, length);
			// A member ends with its unpacked size.
			if (read < 0 && (this.source.read() >= 0 || this.source.lastFour != (int) this.inf.getBytesWritten())) {
				throw new BadBytes("something follows the end of the gzip data");
			}
			return read;
		}

	}

}
