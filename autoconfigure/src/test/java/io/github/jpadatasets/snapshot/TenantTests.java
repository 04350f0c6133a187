package io.github.jpadatasets.snapshot;

import java.nio.file.Path;

import io.github.jpadatasets.autoconfigure.SignatureAutoConfiguration;
import io.github.jpadatasets.autoconfigure.SnapshotAutoConfiguration;
import io.github.jpadatasets.internal.shell.console.Screen;
import io.github.jpadatasets.internal.shell.report.SnapshotPrinter;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.hibernate.annotations.TenantId;
import org.hibernate.context.spi.CurrentTenantIdentifierResolver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class TenantTests {

	private static String tenant = "acme";

	@Test
	void aSnapshotHoldsOneTenantAndNeverReplacesAnother(@TempDir Path temp) {
		try (TestApplication application = TestApplication.on(Engine.H2.create(), Ticket.class)
			.createSchema()
			.autoConfiguration(SignatureAutoConfiguration.class, SnapshotAutoConfiguration.class)
			.properties("datasets.snapshots.location=" + temp,
					"spring.jpa.properties.hibernate.tenant_identifier_resolver=" + Resolver.class.getName())
			.start()) {
			SnapshotService service = application.context().getBean(SnapshotService.class);
			service.create(SnapshotOptions.defaults().name("empty"));
			application.jdbc().execute("insert into ticket (id, owner) values (1, 'acme'), (2, 'globex')");
			Snapshot snapshot = service.create();
			assertThat(snapshot.metadata()).containsEntry("tenant", "acme");
			assertThat(snapshot.artifacts().get(0).metadata()).containsEntry("objects", 1L);
			Screen screen = new Screen();
			SnapshotPrinter.printContents(screen.console(), snapshot);
			assertThat(screen.out()).contains("holds the tenant \"acme\" only");
			application.jdbc().execute("insert into ticket (id, owner) values (3, 'acme'), (4, 'globex')");
			service.restore("latest");
			tenant = "globex";
			assertThatThrownBy(() -> service.restore("empty")).hasMessageContainingAll("\"acme\"", "\"globex\"");
			assertThat(application.jdbc().queryForList("select id from ticket order by id", Long.class))
				.containsExactly(1L, 2L, 4L);
		}
	}

	@Entity(name = "Ticket")
	static class Ticket {

		@Id
		Long id;

		@TenantId
		String owner;

	}

	public static class Resolver implements CurrentTenantIdentifierResolver<String> {

		@Override
		public String resolveCurrentTenantIdentifier() {
			return tenant;
		}

		@Override
		public boolean validateExistingCurrentSessions() {
			return false;
		}

	}

}
