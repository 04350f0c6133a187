package io.github.jpadatasets.snapshot;

import java.nio.file.Path;

import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.autoconfigure.SnapshotAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SnapshotCommandsAutoConfiguration;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.testsupport.S3Server;
import org.junit.jupiter.api.Test;
import software.amazon.awssdk.services.s3.S3Client;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

import static org.assertj.core.api.Assertions.assertThat;

class SnapshotConfigurationTests extends SiteTestSupport {

	private final ApplicationContextRunner withoutJpa = new ApplicationContextRunner().withConfiguration(
			AutoConfigurations.of(SnapshotAutoConfiguration.class, SnapshotCommandsAutoConfiguration.class));

	private ApplicationContextRunner runner() {
		ApplicationContext shared = this.site.application.context();
		return this.withoutJpa.withBean(DatasetService.class, () -> shared.getBean(DatasetService.class))
			.withBean(DatasetRegistry.class, () -> shared.getBean(DatasetRegistry.class))
			.withBean(SignatureService.class, () -> shared.getBean(SignatureService.class));
	}

	@Test
	void isAbsentWithoutJpaAndTouchesNothingAtStartUp() {
		this.withoutJpa.run((context) -> assertThat(context).hasNotFailed().doesNotHaveBean(SnapshotService.class));
		runner().run((context) -> assertThat(Path.of(context.getBean(SnapshotStorage.class).location()))
			.isEqualTo(Path.of("snapshots").toAbsolutePath())
			.doesNotExist());
	}

	@Test
	void usesTheApplicationsOwnStorage() {
		runner().withBean(SnapshotStorage.class, this.site.place::storage)
			.run((context) -> context.getBean(SnapshotService.class).create(named("s").format(SnapshotFormat.ARCHIVE)));
		assertThat(this.site.place.paths()).containsExactly("s.zip");
	}

	@Test
	void prefersTheApplicationsOwnS3ClientToTheProperties() {
		Place.Bucket bucket = new Place.Bucket();
		runner().withPropertyValues(bucket.properties().toArray(String[]::new))
			.withPropertyValues("datasets.snapshots.s3.secret-key=wrong")
			.run((context) -> assertRefused(() -> context.getBean(SnapshotService.class).list(), "Cannot list", "403"))
			.withBean(S3Client.class, () -> S3Server.clientOf(S3Server.endpoint()))
			.run((context) -> context.getBean(SnapshotService.class).create(named("s").format(SnapshotFormat.ARCHIVE)));
		assertThat(bucket.paths()).containsExactly("s.zip");
	}

	@Test
	void explainsALocationThatCannotWork() {
		runner().withClassLoader(new FilteredClassLoader(S3Client.class))
			.withPropertyValues("datasets.snapshots.location=s3://bucket/prefix")
			.run((context) -> assertThat(context).getFailure().hasMessageContaining("software.amazon.awssdk:s3"));
		runner().withPropertyValues("datasets.snapshots.location=gs://bucket")
			.run((context) -> assertThat(context).getFailure().hasMessageContaining("a folder, or s3://bucket/prefix"));
	}

}
