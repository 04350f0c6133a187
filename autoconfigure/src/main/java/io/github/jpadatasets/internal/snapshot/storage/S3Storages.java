package io.github.jpadatasets.internal.snapshot.storage;

import java.util.function.Supplier;

import io.github.jpadatasets.snapshot.SnapshotStorage;
import software.amazon.awssdk.services.s3.S3Client;

/**
 * Makes S3 storages. Apart from {@link DefaultSnapshotStorage}, which must load without
 * the AWS SDK.
 */
public final class S3Storages {

	private S3Storages() {
	}

	/** The client is asked for on each use, never before. */
	public static SnapshotStorage at(String location, Supplier<S3Client> client) {
		return new DefaultSnapshotStorage(new S3Store(client, location));
	}

}
