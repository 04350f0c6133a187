package io.github.jpadatasets.internal.signature;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.autoconfigure.SignatureAutoConfiguration;
import io.github.jpadatasets.internal.signature.world.World;
import io.github.jpadatasets.signature.AppSignature;
import io.github.jpadatasets.signature.MissingSignatureException;
import io.github.jpadatasets.signature.ModelSignature;
import io.github.jpadatasets.signature.ProjectSignature;
import io.github.jpadatasets.signature.SignatureService;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

import org.springframework.core.io.ClassPathResource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class AbstractDescriptionTests {

	private final Engine engine;

	TestApplication application;

	SignatureService signatures;

	AbstractDescriptionTests(Engine engine) {
		this.engine = engine;
	}

	@BeforeAll
	void start() {
		this.application = TestApplication.on(Migrations.apply(this.engine.create(), "world", "1"), World.MIGRATED)
			.properties("spring.liquibase.database-change-log-table=changes")
			.autoConfiguration(SignatureAutoConfiguration.class)
			.start();
		this.signatures = this.application.context().getBean(SignatureService.class);
	}

	@AfterAll
	void stop() {
		this.application.close();
	}

	@Test
	void theCatalogueOverrulesTheAnnotationsWithTheSameBytesOnEveryDatabase() throws IOException {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		this.signatures.write(this.signatures.current(), out);
		assertThat(out.toString(StandardCharsets.UTF_8)).isEqualTo(fixture("world/migrated.json"));
	}

	@Test
	void aSchemaThatHibernateMadeHasTheSameBytesOnEveryDatabase() throws IOException {
		try (TestApplication generated = TestApplication.on(this.engine.create(), World.ALL)
			.createSchema()
			.autoConfiguration(SignatureAutoConfiguration.class)
			.start()) {
			SignatureService service = generated.context().getBean(SignatureService.class);
			ProjectSignature signature = service.current();
			assertThat(signature.toJson()).isEqualTo(fixture("world/generated.json"));
			assertThat(service.drift(signature).findings()).isEmpty();
		}
	}

	@Test
	void describesOneAppOrModel() {
		AppSignature world = this.signatures.current().getApp("world");
		assertThat(this.signatures.currentApp("World")).isEqualTo(world);
		assertThat(this.signatures.currentModel("world.District")).isEqualTo(world.getModel("District"));
		assertThat(this.signatures.currentModel(World.Region.class)).isEqualTo(world.getModel("Region"));
		assertThatExceptionOfType(MissingSignatureException.class).isThrownBy(() -> this.signatures.currentApp("word"))
			.withMessageContaining("Did you mean \"world\"?");
		assertThatExceptionOfType(MissingSignatureException.class)
			.isThrownBy(() -> this.signatures.currentModel("world.town"));
		assertThatExceptionOfType(MissingSignatureException.class)
			.isThrownBy(() -> this.signatures.currentModel(String.class));
	}

	@Test
	void seesAChangeToTheSchemaAtOnce() {
		ModelSignature before = this.signatures.currentModel("world.district");
		ModelSignature after = during("create unique index by_street on world_district (street)",
				"drop index by_street", () -> this.signatures.currentModel("world.district"));
		assertThat(after.diff(before).changed()).isEqualTo(Map.of("office.street", List.of("unique")));
	}

	@Test
	void aMissingColumnAsksForTheMigration() {
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> during("alter table world_district rename column street to road",
					"alter table world_district rename column road to street", this.signatures::current))
			.withMessageContainingAll("world_district has no column street", "Migrate the database first");
	}

	@Test
	void listsOnlyWhatFlywayHasApplied() {
		String history = """
				insert into "flyway_schema_history"
				  ("installed_rank", "version", "description", "type", "script", "installed_by", "execution_time", "success")
				values (2, '1.1', 'dotted', 'SQL', 'sub/V1.1__dotted.sql', 'x', 0, true),
				  (3, '2', 'java', 'JDBC', 'db.migration.V2__java', 'x', 0, true),
				  (4, null, 'views', 'SQL', 'R__views.sql', 'x', 0, true),
				  (5, null, 'views', 'SQL', 'R__views.sql', 'x', 0, true),
				  (6, '3', 'gone', 'SQL', 'V3__gone.sql', 'x', 0, true),
				  (7, '3', 'gone', 'DELETE', 'V3__gone.sql', 'x', 0, true),
				  (8, '4', 'failed', 'SQL', 'V4__failed.sql', 'x', 0, false)""";
		assertThat(during(history, "delete from \"flyway_schema_history\" where \"installed_rank\" > 1",
				this::appliedMigrations))
			.containsExactlyInAnyOrder("V1__schema", "V1.1__dotted", "V2__java", "R__views");
	}

	@Test
	void listsWhatLiquibaseHasAppliedFromItsConfiguredTable() {
		String history = """
				create table changes (id varchar(255), author varchar(255), filename varchar(255), exectype varchar(10));
				insert into changes values ('1', 'team', 'db/log.yaml', 'EXECUTED'), ('2', 'team', 'db/log.yaml', 'FAILED')""";
		assertThat(during(history, "drop table changes", this::appliedMigrations)).containsExactly("V1__schema",
				"db/log.yaml::1::team");
	}

	private List<String> appliedMigrations() {
		return this.signatures.currentApp("world").getAppliedMigrations();
	}

	<T> T during(String change, String undo, Supplier<T> work) {
		this.application.jdbc().execute(inOwnSql(change));
		try {
			return work.get();
		}
		finally {
			this.application.jdbc().execute(inOwnSql(undo));
		}
	}

	String inOwnSql(String statements) {
		return statements;
	}

	private static String fixture(String name) throws IOException {
		return new ClassPathResource("signatures/" + name).getContentAsString(StandardCharsets.UTF_8);
	}

}
