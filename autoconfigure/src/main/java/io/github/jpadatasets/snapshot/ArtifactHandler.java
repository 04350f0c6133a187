package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;

/**
 * A bean that adds one artifact of its own to every snapshot: a search index, say. The
 * library checksums, encrypts and verifies it like the others. Several beans may share a
 * type.
 */
public interface ArtifactHandler {

	/**
	 * Return the artifact's type, which {@code restore --only} accepts.
	 * @return a word other than {@code database}, {@code signature} and {@code files}
	 */
	String type();

	/**
	 * Return the name of the artifact's file, by which a restore finds this bean again.
	 * @return a name that no other artifact has
	 */
	String filename();

	/**
	 * Write the artifact.
	 * @param out where its bytes go; closing it has no effect
	 * @return facts for the manifest, which is never encrypted
	 * @throws IOException to fail the whole snapshot
	 */
	Map<String, Object> write(OutputStream out) throws IOException;

	/**
	 * Bring the artifact back. This runs last, after the database's commit, and not in a
	 * dry run.
	 * @param artifact what the manifest says about it
	 * @param in its verified bytes
	 * @throws IOException to fail the restore; what was restored before stays
	 */
	void restore(ArtifactRecord artifact, InputStream in) throws IOException;

}
