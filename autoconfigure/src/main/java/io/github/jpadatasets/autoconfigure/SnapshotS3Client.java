package io.github.jpadatasets.autoconfigure;

import java.net.URI;
import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetException.Reason;
import io.github.jpadatasets.internal.snapshot.storage.S3Storages;
import io.github.jpadatasets.snapshot.SnapshotStorage;
import org.jspecify.annotations.Nullable;
import software.amazon.awssdk.auth.credentials.AwsBasicCredentials;
import software.amazon.awssdk.auth.credentials.StaticCredentialsProvider;
import software.amazon.awssdk.core.checksums.RequestChecksumCalculation;
import software.amazon.awssdk.core.checksums.ResponseChecksumValidation;
import software.amazon.awssdk.regions.Region;
import software.amazon.awssdk.services.s3.S3Client;
import software.amazon.awssdk.services.s3.S3ClientBuilder;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.StringUtils;

/**
 * The application's S3 client, or else one that is built from the properties on first
 * use. That one is no bean, so the application never gets it injected.
 */
final class SnapshotS3Client implements AutoCloseable {

	private final ObjectProvider<S3Client> beans;

	private final SnapshotProperties.S3 properties;

	private @Nullable S3Client built;

	SnapshotS3Client(ObjectProvider<S3Client> beans, SnapshotProperties.S3 properties) {
		this.beans = beans;
		this.properties = properties;
	}

	SnapshotStorage storageAt(String location) {
		return S3Storages.at(location, this::get, this.properties.getPartSize());
	}

	private synchronized S3Client get() {
		S3Client bean = this.beans.getIfUnique();
		if (bean != null) {
			return bean;
		}
		if (this.beans.stream().findAny().isPresent()) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"The application has several S3Client beans. Mark the one for snapshots @Primary.");
		}
		if (this.built == null) {
			this.built = build();
		}
		return this.built;
	}

	private S3Client build() {
		String accessKey = this.properties.getAccessKey();
		String secretKey = this.properties.getSecretKey();
		if (StringUtils.hasText(accessKey) != StringUtils.hasText(secretKey)) {
			throw new DatasetException(Reason.BAD_CONFIGURATION,
					"Set both of datasets.snapshots.s3.access-key and secret-key, or neither.");
		}
		S3ClientBuilder builder = S3Client.builder().forcePathStyle(this.properties.isPathStyle());
		URI endpoint = this.properties.getEndpoint();
		if (endpoint != null) {
			if (!List.of("http", "https").contains(String.valueOf(endpoint.getScheme()))) {
				throw new DatasetException(Reason.BAD_CONFIGURATION,
						"datasets.snapshots.s3.endpoint must begin with https:// or http://.");
			}
			builder.endpointOverride(endpoint);
		}
		if (StringUtils.hasText(this.properties.getRegion())) {
			builder.region(Region.of(this.properties.getRegion()));
		}
		if (StringUtils.hasText(accessKey)) {
			builder.credentialsProvider(
					StaticCredentialsProvider.create(AwsBasicCredentials.create(accessKey, secretKey)));
		}
		if (!this.properties.isTrailingChecksums()) {
			builder.requestChecksumCalculation(RequestChecksumCalculation.WHEN_REQUIRED)
				.responseChecksumValidation(ResponseChecksumValidation.WHEN_REQUIRED);
		}
		return builder.build();
	}

	@Override
	public synchronized void close() {
		if (this.built != null) {
			this.built.close();
		}
	}

}
