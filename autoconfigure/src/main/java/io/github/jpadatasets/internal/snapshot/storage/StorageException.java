package io.github.jpadatasets.internal.snapshot.storage;

import java.io.IOException;
import java.io.InputStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import org.apache.commons.io.input.ProxyInputStream;

/**
 * The folder or bucket failed, which says nothing about the snapshots in it.
 */
public final class StorageException extends DatasetException {

	private static final long serialVersionUID = 1L;

	private final boolean archived;

	StorageException(String action, String place, Exception cause) {
		this("Cannot " + action + " " + place + ": " + LocalFiles.explain(cause), cause, false);
	}

	private StorageException(String message, Exception cause, boolean archived) {
		super(Reason.IO, message, cause);
		this.archived = archived;
	}

	static StorageException archived(String place, Exception cause) {
		return new StorageException(place + " is archived. To read it, first have the storage service restore it.",
				cause, true);
	}

	/**
	 * Returns whether the file is in cold storage, so that trying again will not help.
	 */
	public boolean isArchived() {
		return this.archived;
	}

	static DatasetException taken(String name, String location) {
		return new DatasetException(Reason.BAD_REQUEST,
				"\"" + name + "\" exists already in " + location + ", and is never overwritten. Choose another name.");
	}

	/** Wraps a stream of the medium, so that its failures are of this type. */
	static InputStream guard(InputStream source, String place) {
		return new ProxyInputStream(source) {

			@Override
			protected void handleIOException(IOException ex) {
				throw new StorageException("read", place, ex);
			}

		};
	}

}
