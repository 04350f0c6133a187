package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import com.sun.net.httpserver.HttpServer;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.autoconfigure.SnapshotAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SnapshotCommandsAutoConfiguration;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.testsupport.S3Server;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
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

	@ParameterizedTest
	@ValueSource(booleans = { true, false })
	void aPropertyTurnsTrailingChecksumsOff(boolean wanted) throws IOException {
		List<String> trailers = new CopyOnWriteArrayList<>();
		HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
		server.createContext("/", (exchange) -> {
			exchange.getRequestBody().readAllBytes();
			if (exchange.getRequestMethod().equals("PUT")) {
				trailers.add(String.valueOf(exchange.getRequestHeaders().getFirst("x-amz-trailer")));
			}
			exchange.sendResponseHeaders(exchange.getRequestMethod().equals("HEAD") ? 404 : 200, -1);
			exchange.close();
		});
		server.start();
		try {
			runner().withPropertyValues(new Place.Bucket().properties().toArray(String[]::new))
				.withPropertyValues("datasets.snapshots.s3.endpoint=http://127.0.0.1:" + server.getAddress().getPort(),
						"datasets.snapshots.s3.trailing-checksums=" + wanted)
				.run((context) -> Manifests.store(context.getBean(SnapshotStorage.class), "s", SnapshotFormat.ARCHIVE,
						Manifests.TIME, new byte[9]));
		}
		finally {
			server.stop(0);
		}
		assertThat(trailers).containsExactly(wanted ? "x-amz-checksum-crc32" : "null");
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
