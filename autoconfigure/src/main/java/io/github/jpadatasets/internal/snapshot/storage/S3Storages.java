package io.github.jpadatasets.internal.snapshot.storage;

import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.snapshot.SnapshotStorage;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.services.s3.S3Client;

import org.springframework.util.unit.DataSize;

/**
 * Makes S3 storages. Apart from {@link DefaultSnapshotStorage}, which must load without
 * the AWS SDK.
 */
public final class S3Storages {

	private S3Storages() {
	}

	/** The client is asked for on each use, never before. */
	public static SnapshotStorage at(String location, Supplier<S3Client> client) {
		return at(location, client, null);
	}

	/** Does the same, with parts of one size if that is given. */
	public static SnapshotStorage at(String location, Supplier<S3Client> client, @Nullable DataSize partSize) {
		if (partSize != null && (partSize.toMegabytes() < 5 || partSize.toMegabytes() > 1024)) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"datasets.snapshots.s3.part-size must be between 5MB and 1GB.");
		}
		return new DefaultSnapshotStorage(
				new S3Store(client, location, (partSize != null) ? (int) partSize.toBytes() : null));
	}

}
