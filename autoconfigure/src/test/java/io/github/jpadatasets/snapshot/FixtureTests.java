package io.github.jpadatasets.snapshot;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.core.io.ClassPathResource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Snapshots that exist already must stay readable: never rewrite these fixtures. The
 * archive is encrypted, for a key that protects nothing else.
 */
class FixtureTests extends SiteTestSupport {

	private SnapshotService service;

	@BeforeEach
	void useTheFixtures() throws IOException {
		Path fixtures = new ClassPathResource("snapshots").getFile().toPath();
		this.service = this.site.service("location=" + fixtures, "identity-file=" + fixtures.resolve("test-key.txt"));
	}

	@ParameterizedTest
	@CsvSource({ "directory-v1, DIRECTORY", "archive-v1, ARCHIVE" })
	void restores(String name, SnapshotFormat format) {
		List<Object> original = this.site.state();
		this.site.damage();
		assertThat(this.service.get(name).format()).contains(format);
		this.service.restore(name);
		assertThat(this.site.state()).isEqualTo(original);
	}

	@Test
	void aSnapshotFromDjangoIsListedShownAndVerifiedButNotRestored() {
		assertThat(this.service.list()).hasSize(3).allMatch((stored) -> stored.damage().isEmpty());
		assertThat(this.service.info("django").dependencies()).contains("Django==5.2.1");
		assertThat(this.service.verify("django")).isEmpty();
		assertThat(this.service.check("django")).extracting(SnapshotDifference::subject).contains("django_version");
		assertRefused(() -> this.service.restore("django"), "django-snapshots", "SQL", "default.sql.gz");
	}

}
