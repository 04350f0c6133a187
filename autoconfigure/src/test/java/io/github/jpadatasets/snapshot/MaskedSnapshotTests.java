package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.autoconfigure.DatasetCommandsAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SignatureAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SnapshotAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SnapshotCommandsAutoConfiguration;
import io.github.jpadatasets.internal.shell.command.Failures;
import io.github.jpadatasets.internal.shell.command.KnownCommands;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.testsupport.TestApplication;
import io.github.jpadatasets.testsupport.atlas.Atlas;
import io.github.jpadatasets.testsupport.atlas.Topic;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Masking on the command line, with rules from the properties.
 */
class MaskedSnapshotTests extends SiteTestSupport {

	private TestApplication application;

	private Screen screen;

	private void start(String... properties) {
		this.application = Atlas.on(this.site.application.database())
			.properties("datasets.masking.rules.atlas.topic.name=hash", "datasets.masking.rules.atlas.topic.slug=hash",
					"datasets.snapshots.location=" + this.temp.resolve("snapshots"),
					"datasets.snapshots.directories=" + this.site.media.root())
			.properties(properties)
			.configuration(Datasets.class)
			.autoConfiguration(SignatureAutoConfiguration.class, SnapshotAutoConfiguration.class,
					SnapshotCommandsAutoConfiguration.class, DatasetCommandsAutoConfiguration.class)
			.start();
	}

	@AfterEach
	void stop() {
		this.application.close();
	}

	private int run(String line) {
		this.screen = new Screen();
		List<String> words = List.of(line.split(" "));
		KnownCommands.Entry entry = KnownCommands.find(words).orElseThrow();
		return Failures.attempt(this.screen.console(), false,
				() -> this.application.context()
					.getBean(entry.type())
					.run(words.subList(entry.syntax().words().size(), words.size()), this.screen.console())
					.value());
	}

	private Snapshot info(String name) {
		return this.application.context().getBean(SnapshotService.class).info(name);
	}

	private List<String> topics() {
		return this.application.jdbc().queryForList("select name from atlas_topic order by id", String.class);
	}

	@Test
	void maskedSnapshotSaysSoHoldsNoFilesAndNeedsConsent() {
		start();
		assertThat(run("snapshot create --mask --name m")).isZero();
		assertThat(this.screen.err()).contains("leaves out", "media");
		assertThat(info("m").metadata()).containsEntry("masked", true);
		assertThat(info("m").artifacts()).extracting(ArtifactRecord::type).containsExactly("database", "signature");
		run("snapshot list");
		assertThat(this.screen.out()).contains("masked=true");
		run("snapshot info m");
		assertThat(this.screen.out()).containsPattern("Masked +yes");

		List<Object> before = this.site.state();
		assertThat(run("snapshot restore m --yes")).isOne();
		assertThat(this.screen.err()).contains("--allow-masked");
		assertThat(this.site.state()).isEqualTo(before);
		assertThat(run("snapshot restore m --yes --allow-masked")).isZero();
		assertThat(topics()).hasSize(2).doesNotContain("Hiking", "Food");
		assertThat(this.site.media.paths()).contains("logo.png");

		assertThat(run("snapshot create --name plain")).isZero();
		assertThat(info("plain").metadata()).isEmpty();
	}

	@Test
	void alwaysMasksAllButTheSnapshotBeforeALoad() throws IOException {
		start("datasets.masking.always=true");
		assertThat(run("snapshot create bySlug:hiking --name m")).isZero();
		assertThat(info("m").metadata()).containsEntry("masked", true);
		assertThat(info("m").toJson()).contains("bySlug").doesNotContain("hiking");

		Path dump = this.temp.resolve("topics.json");
		assertThat(run("dumpdata atlas.topic -o " + dump)).isZero();
		assertThat(this.screen.out()).contains("2 masked objects");
		assertThat(Files.readString(dump)).contains("\"masked\": true").doesNotContainIgnoringCase("hiking");
		assertThat(run("loaddata " + dump)).isOne();
		assertThat(run("loaddata --allow-masked --snapshot-first " + dump)).isZero();
		assertThat(topics()).doesNotContain("Hiking", "Food");
		assertThat(info("latest").metadata()).containsOnlyKeys("before");
		assertThat(run("snapshot restore latest --yes")).isZero();
		assertThat(topics()).containsExactly("Hiking", "Food");
	}

	@Configuration(proxyBeanMethods = false)
	static class Datasets {

		@Bean
		DatasetSpec bySlug() {
			return DatasetSpec.of(Topic.class).filter("slug", DatasetSpec.ARGUMENTS).deleteMissing();
		}

	}

}
