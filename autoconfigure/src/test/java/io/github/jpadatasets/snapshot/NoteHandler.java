package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/**
 * An application's own kind of artifact: one text.
 */
class NoteHandler implements ArtifactHandler {

	String text = "Remember the milk, and the bread";

	@Override
	public String type() {
		return "note";
	}

	@Override
	public String filename() {
		return "note.txt";
	}

	@Override
	public Map<String, Object> write(OutputStream out) throws IOException {
		try (out) {
			out.write(this.text.getBytes(StandardCharsets.UTF_8));
		}
		return Map.of("characters", this.text.length());
	}

	@Override
	public void restore(ArtifactRecord artifact, InputStream in) throws IOException {
		this.text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
	}

}
