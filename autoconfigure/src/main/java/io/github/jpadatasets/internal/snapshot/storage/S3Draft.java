package io.github.jpadatasets.internal.snapshot.storage;

import java.io.ByteArrayInputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.zip.CRC32;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.snapshot.SnapshotStorage;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.sync.RequestBody;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.CompletedPart;
import software.amazon.awssdk.services.s3.model.S3Exception;

/**
 * Objects that appear together. Large ones go up in parts as they are written, but no
 * upload is completed before the commit, so a create that is killed leaves no object.
 */
final class S3Draft implements SnapshotStorage.Draft {

	/** S3 wants at least 5 MB in each part but the last, and at most 10,000 parts. */
	private static final int PART_BYTES = 8 << 20;

	private static final int MOST_PARTS = 10_000;

	private static final int PARTS_BEFORE_GROWING = 1000;

	private static final int HELD_BYTES = 1 << 20;

	/** The user metadata by which an upload knows its own object. */
	static final String MARK = "upload";

	private static final Log LOGGER = LogFactory.getLog(S3Draft.class);

	private final S3Store store;

	private final String name;

	private final String prefix;

	private final List<Upload> uploads = new ArrayList<>();

	private boolean committed;

	S3Draft(S3Store store, String name, String prefix) {
		this.store = store;
		this.name = name;
		this.prefix = prefix;
	}

	@Override
	public OutputStream write(String filename) {
		Upload upload = new Upload(this.store, this.prefix + filename);
		this.uploads.add(upload);
		return upload;
	}

	@Override
	public void commit() {
		try {
			this.uploads.forEach(Upload::publish);
			this.committed = true;
		}
		catch (StorageException ex) {
			// 412: the key exists. 409: another write to it is under way.
			if (ex.getCause() instanceof S3Exception refusal && List.of(409, 412).contains(refusal.statusCode())) {
				throw StorageException.taken(this.name, this.store.location());
			}
			throw ex;
		}
	}

	@Override
	public void close() {
		if (this.committed) {
			return;
		}
		// The SDK refuses to work on an interrupted thread
		boolean interrupted = Thread.interrupted();
		for (Upload upload : this.uploads) {
			try {
				upload.discard();
			}
			catch (StorageException ex) {
				LOGGER.warn("Cannot discard the upload of " + upload.key, ex);
			}
		}
		this.uploads.clear();
		if (interrupted) {
			Thread.currentThread().interrupt();
		}
	}

	private static final class Upload extends OutputStream {

		private final S3Store store;

		private final String key;

		private final Map<String, String> mark = Map.of(MARK, UUID.randomUUID().toString());

		private final List<CompletedPart> parts = new ArrayList<>();

		private byte[] buffer;

		private @Nullable ChecksumAlgorithm algorithm;

		private int length;

		private @Nullable String uploadId;

		private boolean published;

		/** Set while a part is on its way; it stays set if that fails. */
		private boolean broken;

		Upload(S3Store store, String key) {
			this.store = store;
			this.key = key;
			this.buffer = new byte[Objects.requireNonNullElse(store.partBytes(), PART_BYTES)];
		}

		@Override
		public void write(int value) {
			write(new byte[] { (byte) value }, 0, 1);
		}

		@Override
		public void write(byte[] bytes, int offset, int count) {
			for (int done = 0; done < count && !this.broken;) {
				if (this.length == this.buffer.length) {
					sendPart();
				}
				int step = Math.min(count - done, this.buffer.length - this.length);
				System.arraycopy(bytes, offset + done, this.buffer, this.length, step);
				this.length += step;
				done += step;
			}
		}

		@Override
		public void close() {
			if (!this.broken && this.length > ((this.uploadId != null) ? 0 : HELD_BYTES)) {
				sendPart();
			}
			this.buffer = Arrays.copyOf(this.buffer, this.length);
		}

		private void sendPart() {
			this.broken = true;
			if (this.uploadId == null) {
				this.algorithm = send(Upload::algorithmOf).orElse(null);
				this.uploadId = send((s3) -> s3.createMultipartUpload((request) -> request.bucket(this.store.bucket())
					.key(this.key)
					.metadata(this.mark)
					.checksumAlgorithm(this.algorithm))).uploadId();
			}
			int number = this.parts.size() + 1;
			if (number > MOST_PARTS) {
				throw new DatasetException(Reason.BAD_CONFIGURATION, this.key
						+ " needs more than 10,000 parts, which no upload may have. Raise datasets.snapshots.s3.part-size.");
			}
			String tag = send((s3) -> s3.uploadPart((request) -> request.bucket(this.store.bucket())
				.key(this.key)
				.uploadId(this.uploadId)
				.checksumAlgorithm(this.algorithm)
				.partNumber(number), body())).eTag();
			this.parts.add(CompletedPart.builder()
				.partNumber(number)
				.eTag(tag)
				.checksumCRC32((this.algorithm != null) ? checksum() : null)
				.build());
			this.length = 0;
			this.broken = false;
			if (this.store.partBytes() == null && number % PARTS_BEFORE_GROWING == 0) {
				this.buffer = new byte[this.buffer.length + PART_BYTES];
			}
		}

		/**
		 * The SDK gives each part a checksum unless it is told not to, and an upload has
		 * to declare that. Before version 2.30 it gave none, and had no such setting.
		 */
		private static Optional<ChecksumAlgorithm> algorithmOf(S3Client s3) {
			try {
				return (s3.serviceClientConfiguration()
					.requestChecksumCalculation() != RequestChecksumCalculation.WHEN_REQUIRED)
							? Optional.of(ChecksumAlgorithm.CRC32) : Optional.empty();
			}
			catch (LinkageError | UnsupportedOperationException ex) {
				return Optional.empty();
			}
		}

		private String checksum() {
			CRC32 crc = new CRC32();
			crc.update(this.buffer, 0, this.length);
			return Base64.getEncoder().encodeToString(ByteBuffer.allocate(4).putInt((int) crc.getValue()).array());
		}

		private RequestBody body() {
			return RequestBody.fromContentProvider(() -> new ByteArrayInputStream(this.buffer, 0, this.length),
					this.length, "application/octet-stream");
		}

		void publish() {
			if (this.broken) {
				throw new DatasetException(Reason.IO, "A part of " + this.key + " could not be uploaded.");
			}
			try {
				complete();
			}
			catch (StorageException ex) {
				// If an answer is lost, the SDK tries again and runs into its own object
				if (!hasArrived()) {
					throw ex;
				}
			}
			this.published = true;
		}

		private boolean hasArrived() {
			try {
				return send((s3) -> s3.headObject((request) -> request.bucket(this.store.bucket()).key(this.key)))
					.metadata()
					.containsValue(this.mark.get(MARK));
			}
			catch (StorageException ex) {
				return false;
			}
		}

		private void complete() {
			if (this.uploadId == null) {
				send((s3) -> s3.putObject((request) -> request.bucket(this.store.bucket())
					.key(this.key)
					.metadata(this.mark)
					.ifNoneMatch("*"), body()));
			}
			else {
				send((s3) -> s3.completeMultipartUpload((request) -> request.bucket(this.store.bucket())
					.key(this.key)
					.uploadId(this.uploadId)
					.multipartUpload((upload) -> upload.parts(this.parts))
					.ifNoneMatch("*")));
			}
		}

		void discard() {
			if (this.published) {
				this.store.deleteObject(this.key);
			}
			else if (this.uploadId != null) {
				send((s3) -> s3.abortMultipartUpload(
						(request) -> request.bucket(this.store.bucket()).key(this.key).uploadId(this.uploadId)));
			}
		}

		private <T> T send(Function<S3Client, T> request) {
			return this.store.call("write to", request);
		}

	}

}
