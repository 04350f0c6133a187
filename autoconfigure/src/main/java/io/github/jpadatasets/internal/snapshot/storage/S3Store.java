package io.github.jpadatasets.internal.snapshot.storage;

import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.snapshot.Snapshot;
import io.github.jpadatasets.snapshot.SnapshotStorage;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.core.ResponseInputStream;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.CommonPrefix;
import software.amazon.awssdk.services.s3.model.GetObjectResponse;
import software.amazon.awssdk.services.s3.model.HeadObjectResponse;
import software.amazon.awssdk.services.s3.model.InvalidObjectStateException;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Response;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.S3Object;

import org.springframework.util.StringUtils;

/**
 * The objects below a prefix of an S3 bucket.
 */
final class S3Store implements Store {

	private final Supplier<S3Client> client;

	private final String bucket;

	private final String prefix;

	private final @Nullable Integer partBytes;

	S3Store(Supplier<S3Client> client, String location, @Nullable Integer partBytes) {
		String[] parts = location.substring("s3://".length()).split("/+", 2);
		if (parts[0].isEmpty()) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"datasets.snapshots.location names no bucket: " + location + ". Write it as s3://bucket/prefix.");
		}
		String folder = (parts.length > 1) ? StringUtils.trimTrailingCharacter(parts[1], '/') : "";
		this.client = client;
		this.partBytes = partBytes;
		this.bucket = parts[0];
		this.prefix = folder.isEmpty() ? "" : folder + "/";
	}

	@Override
	public String location() {
		return "s3://" + this.bucket + "/" + this.prefix;
	}

	/** A directory bucket only lists prefixes that end in a slash. */
	@Override
	public List<Entry> find(String name) {
		List<Entry> found = new ArrayList<>();
		if (!call("list",
				(s3) -> s3
					.listObjectsV2((request) -> request.bucket(this.bucket).prefix(this.prefix + name + "/").maxKeys(1))
					.contents()
					.isEmpty())) {
			found.add(new Entry(name, true, 0));
		}
		try {
			head(name).ifPresent((object) -> found.add(new Entry(name, false, object.contentLength())));
		}
		catch (StorageException ex) {
			// Whoever may only list below a prefix is refused a key that does not exist.
			if (!(ex.getCause() instanceof S3Exception refusal && refusal.statusCode() == 403)) {
				throw ex;
			}
			list("").stream().filter((entry) -> !entry.folder() && entry.name().equals(name)).forEach(found::add);
		}
		return found;
	}

	private Optional<HeadObjectResponse> head(String path) {
		return call("look up " + path + " in", (s3) -> {
			try {
				return Optional.of(s3.headObject((request) -> request.bucket(this.bucket).key(this.prefix + path)));
			}
			catch (S3Exception ex) {
				if (ex.statusCode() == 404) {
					return Optional.empty();
				}
				throw ex;
			}
		});
	}

	@Override
	public boolean isLeftOver(String folder) {
		List<Entry> entries = list(folder);
		return !entries.isEmpty()
				&& entries.stream()
					.allMatch((entry) -> !entry.folder() && head(folder + "/" + entry.name())
						.filter((object) -> object.metadata().containsKey(S3Draft.MARK))
						.isPresent());
	}

	@Override
	public List<Entry> list(String folder) {
		String parent = folder.isEmpty() ? this.prefix : this.prefix + folder + "/";
		return call("list", (s3) -> {
			List<Entry> entries = new ArrayList<>();
			for (ListObjectsV2Response page : s3
				.listObjectsV2Paginator((request) -> request.bucket(this.bucket).prefix(parent).delimiter("/"))) {
				for (CommonPrefix below : page.commonPrefixes()) {
					String key = below.prefix();
					entries.add(new Entry(key.substring(parent.length(), key.length() - 1), true, 0));
				}
				for (S3Object object : page.contents()) {
					entries.add(new Entry(object.key().substring(parent.length()), false, object.size()));
				}
			}
			return entries;
		});
	}

	@Override
	public InputStream read(String path, long offset) {
		return StorageException.guard(new S3Download((start, tag) -> get(path, start, tag), offset), location() + path);
	}

	private ResponseInputStream<GetObjectResponse> get(String path, long offset, @Nullable String tag) {
		try {
			return call("read " + path + " in",
					(s3) -> s3.getObject((request) -> request.bucket(this.bucket)
						.key(this.prefix + path)
						.ifMatch(tag)
						.range((offset > 0) ? "bytes=" + offset + "-" : null)));
		}
		catch (StorageException ex) {
			throw (ex.getCause() instanceof InvalidObjectStateException cause)
					? StorageException.archived(location() + path, cause) : ex;
		}
	}

	@Override
	public SnapshotStorage.Draft begin(String name, boolean folder) {
		return new S3Draft(this, name, folder ? this.prefix + name + "/" : this.prefix);
	}

	@Override
	public void delete(Entry entry) {
		String key = this.prefix + entry.name();
		// The manifest goes last, so that a broken-off delete shows and can be repeated
		List<String> keys = !entry.folder() ? List.of(key)
				: call("list",
						(s3) -> s3.listObjectsV2Paginator((request) -> request.bucket(this.bucket).prefix(key + "/"))
							.contents()
							.stream()
							.map(S3Object::key)
							.sorted(Comparator.comparing((key + "/" + Snapshot.MANIFEST)::equals))
							.toList());
		keys.forEach(this::deleteObject);
	}

	void deleteObject(String key) {
		call("delete from", (s3) -> s3.deleteObject((request) -> request.bucket(this.bucket).key(key)));
	}

	@Nullable Integer partBytes() {
		return this.partBytes;
	}

	String bucket() {
		return this.bucket;
	}

	<T> T call(String action, Function<S3Client, T> request) {
		try {
			return request.apply(this.client.get());
		}
		catch (SdkException | UncheckedIOException ex) {
			throw new StorageException(action, location(), ex);
		}
	}

}
