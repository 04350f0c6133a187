package io.github.jpadatasets.internal.snapshot;

import java.io.IOException;
import java.io.InputStream;

import com.exceptionfactory.jagged.PayloadException;
import io.github.jpadatasets.internal.snapshot.storage.LocalFiles;
import io.github.jpadatasets.internal.support.Texts;
import io.github.jpadatasets.snapshot.ArtifactRecord;
import org.jspecify.annotations.Nullable;

/**
 * An artifact's plain bytes. The last of them are handed out only if size and checksum
 * hold, so even a reader that never asks for the end cannot finish on other bytes than
 * those that were verified.
 */
final class CheckedArtifactStream extends InputStream {

	private final InputStream source;

	private final ArtifactRecord artifact;

	private final Checksum checksum = new Checksum();

	private boolean checked;

	CheckedArtifactStream(InputStream source, ArtifactRecord artifact) {
		this.source = source;
		this.artifact = artifact;
	}

	@Override
	public int read() {
		byte[] one = new byte[1];
		return (read(one, 0, 1) < 0) ? -1 : Byte.toUnsignedInt(one[0]);
	}

	@Override
	public int read(byte[] bytes, int offset, int length) {
		if (this.checked) {
			return -1;
		}
		try {
			int wanted = (int) Math.min(length, this.artifact.size() - this.checksum.size());
			int count = this.source.readNBytes(bytes, offset, wanted);
			this.checksum.add(bytes, offset, count);
			if (count < wanted) {
				throw damaged(wrongSize(this.artifact, this.checksum.size()), null);
			}
			if (this.checksum.size() == this.artifact.size()) {
				checkEnd();
			}
			return (count == 0 && this.checked) ? -1 : count;
		}
		catch (PayloadException ex) {
			throw damaged("its encrypted content was changed or cut off", ex);
		}
		catch (IOException ex) {
			throw damaged("it cannot be read (" + LocalFiles.explain(ex) + ")", ex);
		}
	}

	private void checkEnd() throws IOException {
		if (this.source.read() >= 0) {
			throw damaged("it is longer than the manifest's " + Texts.count(this.artifact.size(), "byte"), null);
		}
		if (!this.checksum.value().equalsIgnoreCase(this.artifact.checksum())) {
			throw damaged("its checksum is " + this.checksum.value() + ", and the manifest says "
					+ Texts.shorten(this.artifact.checksum()), null);
		}
		this.checked = true;
	}

	static String wrongSize(ArtifactRecord artifact, long size) {
		return "it has " + Texts.count(size, "byte") + ", and the manifest says "
				+ Texts.count(artifact.size(), "byte");
	}

	private DamagedArtifactException damaged(String problem, @Nullable IOException cause) {
		return new DamagedArtifactException(this.artifact, problem, cause);
	}

	@Override
	public void close() throws IOException {
		this.source.close();
	}

}
