package io.github.jpadatasets.snapshot;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.snapshot.AgeKeys;
import io.github.jpadatasets.internal.snapshot.DefaultSnapshotService;
import io.github.jpadatasets.internal.snapshot.SnapshotSettings;
import io.github.jpadatasets.internal.snapshot.storage.S3Storages;
import io.github.jpadatasets.testsupport.S3Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import software.amazon.awssdk.core.SdkRequest;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.ChecksumAlgorithm;
import software.amazon.awssdk.services.s3.model.CompleteMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.CreateMultipartUploadRequest;
import software.amazon.awssdk.services.s3.model.DeleteObjectRequest;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.HeadObjectRequest;
import software.amazon.awssdk.services.s3.model.InvalidObjectStateException;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.PutObjectRequest;
import software.amazon.awssdk.services.s3.model.S3Exception;
import software.amazon.awssdk.services.s3.model.UploadPartRequest;

import org.springframework.util.unit.DataSize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * What S3's storage classes, its directory buckets and other vendors' services ask of a
 * client, played by interceptors in front of the test server.
 */
class S3RelativesTests {

	private static final byte[] SMALL = { 1, 2, 3 };

	private final Place.Bucket bucket = new Place.Bucket();

	private final List<SdkRequest> requests = new ArrayList<>();

	@ParameterizedTest
	@EnumSource
	void anArchivedSnapshotStandsInNobodysWay(SnapshotFormat format) throws IOException {
		for (String name : List.of("cold", "old", "new")) {
			Manifests.store(this.bucket.storage(), name, format, Manifests.TIME.plusSeconds(name.equals("new") ? 9 : 0),
					SMALL);
		}
		SnapshotService service = serviceOn(storage((request) -> {
			if (request instanceof GetObjectRequest get && get.key().contains("cold")) {
				throw InvalidObjectStateException.builder().statusCode(403).build();
			}
		}));
		assertThat(service.get(SnapshotService.LATEST).name()).isEqualTo("new");
		assertThat(service.prune(PruneOptions.defaults().keep(1))).extracting(StoredSnapshot::name)
			.containsExactly("old");
		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> service.verify("cold"))
			.withMessageContaining("is archived");
		service.delete("cold");
		assertThat(service.list()).extracting(StoredSnapshot::name).containsExactly("new");
	}

	@Test
	void whatABrokenOffCommitLeavesCanBeDeletedAndNoOtherFolder() throws IOException {
		SnapshotStorage dying = storage((request) -> {
			if (request instanceof DeleteObjectRequest
					|| (request instanceof PutObjectRequest put && put.key().endsWith(Snapshot.MANIFEST))) {
				throw SdkException.create("The line went dead", null);
			}
		});
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> Manifests.store(dying, "half", SnapshotFormat.DIRECTORY, Manifests.TIME, SMALL));
		this.bucket.write("photos/a.jpg", "x");
		SnapshotService service = serviceOn(this.bucket.storage());

		assertThat(service.list()).singleElement()
			.satisfies((stored) -> assertThat(stored.damage().orElseThrow()).contains("broken off"));
		service.delete("half");

		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> service.delete("photos"));
		assertThat(this.bucket.paths()).containsExactly("photos/a.jpg");
	}

	@Test
	void aCutDownloadResumes() throws IOException {
		byte[] content = Manifests.noise(2500);
		Snapshot snapshot = Manifests.store(this.bucket.storage(), "s", SnapshotFormat.DIRECTORY, Manifests.TIME,
				content);
		String file = snapshot.artifacts().get(0).filename();

		assertThat(read(cutAfter(1000, () -> {
		}), file)).isEqualTo(content);
		assertThat(requests(GetObjectRequest.class)).extracting(GetObjectRequest::range)
			.containsExactly(null, "bytes=1000-", "bytes=2000-");
		assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> read(cutAfter(0, () -> {
		}), file)).withMessageContaining("the connection ended");
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> read(cutAfter(1000, () -> this.bucket.write("s/" + file, new byte[2500])), file))
			.withMessageContaining("412");
	}

	@Test
	void partsHaveTheGivenSizeAndTheChecksumThatTheUploadDeclares() throws IOException {
		byte[] content = Manifests.noise(11 << 20);
		S3Client client = client((request) -> {
		});
		Snapshot snapshot = Manifests.store(
				S3Storages.at(this.bucket.location(), () -> client, DataSize.ofMegabytes(5)), "s",
				SnapshotFormat.DIRECTORY, Manifests.TIME, content);

		assertThat(requests(CreateMultipartUploadRequest.class))
			.extracting(CreateMultipartUploadRequest::checksumAlgorithm)
			.containsExactly(ChecksumAlgorithm.CRC32);
		assertThat(requests(UploadPartRequest.class)).extracting(UploadPartRequest::checksumAlgorithm)
			.hasSize(3)
			.containsOnly(ChecksumAlgorithm.CRC32);
		assertThat(requests(CompleteMultipartUploadRequest.class).get(0).multipartUpload().parts())
			.allSatisfy((part) -> assertThat(part.checksumCRC32()).hasSize(8));
		assertThat(Arrays.mismatch(read(this.bucket.storage(), snapshot.artifacts().get(0).filename()), content))
			.isEqualTo(-1);
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> S3Storages.at(this.bucket.location(), () -> client, DataSize.ofMegabytes(4)))
			.withMessageContaining("part-size");
	}

	@ParameterizedTest
	@EnumSource
	void everyListedPrefixEndsInASlashThoughNoKeyMayBeLookedUp(SnapshotFormat format) throws IOException {
		SnapshotStorage storage = storage((request) -> {
			if (request instanceof HeadObjectRequest) {
				throw S3Exception.builder().statusCode(403).build();
			}
		});
		Manifests.store(storage, "s", format, Manifests.TIME, SMALL);
		assertThat(serviceOn(storage).get(SnapshotService.LATEST).name()).isEqualTo("s");
		storage.delete("s");

		assertThat(this.bucket.paths()).isEmpty();
		assertThat(requests(ListObjectsV2Request.class)).isNotEmpty()
			.allSatisfy((list) -> assertThat(list.prefix()).endsWith("/"));
	}

	private <T> List<T> requests(Class<T> type) {
		return this.requests.stream().filter(type::isInstance).map(type::cast).toList();
	}

	private SnapshotStorage storage(Consumer<SdkRequest> service) {
		S3Client client = client(service);
		return S3Storages.at(this.bucket.location(), () -> client);
	}

	private S3Client client(Consumer<SdkRequest> service, ExecutionInterceptor... more) {
		List<SdkRequest> seen = this.requests;
		List<ExecutionInterceptor> interceptors = new ArrayList<>(List.of(more));
		interceptors.add(new ExecutionInterceptor() {
			@Override
			public void beforeExecution(Context.BeforeExecution context, ExecutionAttributes attributes) {
				seen.add(context.request());
				service.accept(context.request());
			}
		});
		return S3Server.clientOf(S3Server.endpoint(), interceptors.toArray(ExecutionInterceptor[]::new));
	}

	private SnapshotStorage cutAfter(int bytes, Runnable then) {
		S3Client client = client((request) -> {
		}, new ExecutionInterceptor() {
			@Override
			public Optional<InputStream> modifyHttpResponseContent(Context.ModifyHttpResponse context,
					ExecutionAttributes attributes) {
				if (!(context.request() instanceof GetObjectRequest) || !context.httpResponse().isSuccessful()) {
					return context.responseBody();
				}
				try (InputStream body = context.responseBody().orElseThrow()) {
					byte[] start = body.readNBytes(bytes);
					then.run();
					return Optional.of(new ByteArrayInputStream(start));
				}
				catch (IOException ex) {
					throw new UncheckedIOException(ex);
				}
			}
		});
		return S3Storages.at(this.bucket.location(), () -> client);
	}

	private static byte[] read(SnapshotStorage storage, String file) throws IOException {
		try (SnapshotStorage.Contents contents = storage.open("s").orElseThrow();
				InputStream in = contents.read(file)) {
			return in.readAllBytes();
		}
	}

	private SnapshotService serviceOn(SnapshotStorage storage) {
		return new DefaultSnapshotService(storage, null, new SnapshotSettings(List.of(), null,
				new AgeKeys(List.of(), null), List::of, true, getClass().getClassLoader(), Clock.systemUTC()));
	}

}
