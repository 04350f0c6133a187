package io.github.jpadatasets.autoconfigure;

import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.Objects;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.internal.service.Units;
import io.github.jpadatasets.internal.snapshot.AgeKeys;
import io.github.jpadatasets.internal.snapshot.DatabaseArtifacts;
import io.github.jpadatasets.internal.snapshot.DefaultSnapshotService;
import io.github.jpadatasets.internal.snapshot.SnapshotSettings;
import io.github.jpadatasets.internal.snapshot.storage.DefaultSnapshotStorage;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.snapshot.ArtifactHandler;
import io.github.jpadatasets.snapshot.SnapshotService;
import io.github.jpadatasets.snapshot.SnapshotStorage;
import software.amazon.awssdk.services.s3.S3Client;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.util.StringUtils;

/**
 * Auto-configuration of the {@link SnapshotService} and its storage. Start-up touches
 * neither the storage nor a key.
 */
@AutoConfiguration(after = { DatasetsAutoConfiguration.class, SignatureAutoConfiguration.class })
@ConditionalOnBean({ DatasetService.class, DatasetRegistry.class, SignatureService.class })
@EnableConfigurationProperties(SnapshotProperties.class)
public final class SnapshotAutoConfiguration {

	private static final String S3_SCHEME = "s3://";

	@Bean
	@ConditionalOnMissingBean
	SnapshotStorage datasetsSnapshotStorage(SnapshotProperties properties, ObjectProvider<SnapshotS3Client> s3) {
		String location = properties.getLocation();
		if (location.startsWith(S3_SCHEME)) {
			SnapshotS3Client client = s3.getIfAvailable();
			if (client == null) {
				throw badLocation(location, "S3 needs the dependency software.amazon.awssdk:s3.");
			}
			return client.storageAt(location);
		}
		if (location.isBlank() || location.matches("\\w{2,}://.*")) {
			throw badLocation(location, "It must be a folder, or s3://bucket/prefix.");
		}
		return DefaultSnapshotStorage.inFolder(Path.of(location));
	}

	private static RuntimeException badLocation(String location, String reason) {
		return new InvalidConfigurationPropertyValueException("datasets.snapshots.location", location, reason);
	}

	@Bean
	@ConditionalOnMissingBean
	SnapshotService datasetsSnapshotService(SnapshotProperties properties, SnapshotStorage storage,
			DatasetService datasets, DatasetRegistry registry, SignatureService signatures, ObjectProvider<Units> units,
			ObjectProvider<ArtifactHandler> handlers, Environment environment, ResourceLoader resources) {
		String location = properties.getLocation();
		String identityFile = properties.getIdentityFile();
		SnapshotSettings settings = new SnapshotSettings(
				properties.getDirectories().stream().filter(StringUtils::hasText).map(Path::of).toList(),
				location.startsWith(S3_SCHEME) ? null : Path.of(location),
				new AgeKeys(properties.getRecipients(),
						StringUtils.hasText(identityFile) ? Path.of(identityFile) : null),
				() -> handlers.orderedStream().toList(),
				environment.getProperty("datasets.load.enabled", Boolean.class, true),
				Objects.requireNonNullElse(resources.getClassLoader(), getClass().getClassLoader()),
				Clock.tick(Clock.systemUTC(), Duration.ofNanos(1000)));
		return new DefaultSnapshotService(storage,
				new DatabaseArtifacts(datasets, registry, signatures, (name) -> units.getObject().named(name).name()),
				settings);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(S3Client.class)
	static class S3Configuration {

		@Bean
		SnapshotS3Client datasetsSnapshotS3Client(ObjectProvider<S3Client> beans, SnapshotProperties properties) {
			return new SnapshotS3Client(beans, properties.getS3());
		}

	}

}
