package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.internal.snapshot.storage.S3Storages;
import io.github.jpadatasets.testsupport.S3Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import software.amazon.awssdk.core.SdkRequest;
import software.amazon.awssdk.core.exception.SdkException;
import software.amazon.awssdk.core.interceptor.Context;
import software.amazon.awssdk.core.interceptor.ExecutionAttributes;
import software.amazon.awssdk.core.interceptor.ExecutionInterceptor;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.model.GetObjectRequest;
import software.amazon.awssdk.services.s3.model.ListObjectsV2Request;
import software.amazon.awssdk.services.s3.model.UploadPartRequest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class S3StorageTests extends AbstractSnapshotStorageTests {

	private final Place.Bucket bucket = new Place.Bucket();

	private final List<SdkRequest> requests = new ArrayList<>();

	@Override
	Place place() {
		return this.bucket;
	}

	private SnapshotStorage through(UnaryOperator<SdkRequest> change) {
		List<SdkRequest> seen = this.requests;
		S3Client client = S3Server.clientOf(S3Server.endpoint(), new ExecutionInterceptor() {

			@Override
			public SdkRequest modifyRequest(Context.ModifyRequest context, ExecutionAttributes attributes) {
				seen.add(context.request());
				return change.apply(context.request());
			}

		});
		return S3Storages.at(this.bucket.location(), () -> client);
	}

	@Test
	void sendsALargeArchiveInPartsAndFindsItsManifestWithoutFetchingIt() throws IOException {
		byte[] content = Manifests.noise(9 << 20);
		SnapshotStorage storage = through((request) -> request);
		Snapshot snapshot = Manifests.store(storage, "large", SnapshotFormat.ARCHIVE, Manifests.TIME, content);
		assertThat(this.requests).filteredOn(UploadPartRequest.class::isInstance).hasSize(2);
		assertThat(Snapshot.readFrom(storage, "large")).isEqualTo(snapshot);
		assertThat(this.requests).filteredOn(GetObjectRequest.class::isInstance)
			.singleElement()
			.satisfies((request) -> assertThat(((GetObjectRequest) request).range()).matches("bytes=9\\d{6}-"));
		assertThat(Arrays.mismatch(data("large"), content)).isEqualTo(-1);
		assertThat(this.bucket.openUploads()).isZero();
	}

	@Test
	void abortsAnUploadThatFails() {
		SnapshotStorage storage = through((request) -> {
			if (request instanceof UploadPartRequest part && part.partNumber() == 2) {
				assertThat(this.bucket.openUploads()).isOne();
				throw SdkException.create("The line went dead", null);
			}
			return request;
		});
		assertThatExceptionOfType(DatasetException.class).isThrownBy(
				() -> Manifests.store(storage, "lost", SnapshotFormat.DIRECTORY, Manifests.TIME, new byte[17 << 20]))
			.withMessage("Cannot write to " + this.bucket.location() + ": The line went dead");
		assertThat(this.bucket.openUploads()).isZero();
		assertThat(this.bucket.paths()).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(ints = { 10, 1_100_000 })
	void aWriteWhoseAnswerIsLostStillCounts(int size) throws IOException {
		S3Client client = S3Server.clientOf(S3Server.endpoint(), new ExecutionInterceptor() {

			@Override
			public void afterTransmission(Context.AfterTransmission context, ExecutionAttributes attributes) {
				if (context.httpRequest().firstMatchingHeader("If-None-Match").isPresent()) {
					throw SdkException.create("The answer was lost", null);
				}
			}

		});
		Manifests.store(S3Storages.at(this.bucket.location(), () -> client), "s", SnapshotFormat.DIRECTORY,
				Manifests.TIME, new byte[size]);
		assertThat(data("s")).hasSize(size);
	}

	@Test
	void readsEveryPageOfAListing() throws IOException {
		List.of("a/manifest.json", "b/manifest.json", "c.zip", "d.zip", "e/1", "e/2", "e/3", "e/manifest.json")
			.forEach((path) -> this.bucket.write(path, "{}"));
		SnapshotStorage storage = through((request) -> (request instanceof ListObjectsV2Request list)
				? list.toBuilder().maxKeys(2).build() : request);
		assertThat(storage.names()).containsExactly("a", "b", "c", "d", "e");
		assertThat(this.requests).hasSizeGreaterThanOrEqualTo(3);
		storage.delete("e");
		assertThat(this.bucket.paths()).containsExactly("a/manifest.json", "b/manifest.json", "c.zip", "d.zip");
	}

	@Test
	void worksAtTheTopOfABucket() throws IOException {
		SnapshotStorage storage = S3Storages.at("s3://" + this.bucket.name(), S3Server::client);
		Snapshot snapshot = Manifests.store(storage, "top", SnapshotFormat.DIRECTORY, Manifests.TIME, SMALL);
		assertThat(storage.names()).containsExactly("top");
		assertThat(Snapshot.readFrom(storage, "top")).isEqualTo(snapshot);
	}

	@Test
	void namesABucketThatDoesNotExist() {
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> S3Storages.at("s3://no-such-bucket/x", S3Server::client).names())
			.withMessageContainingAll("Cannot list s3://no-such-bucket/x/", "does not exist");
	}

}
