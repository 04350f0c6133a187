package io.github.jpadatasets.chinook;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.Masking;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.testsupport.Database;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.io.FileSystemResource;
import org.springframework.jdbc.datasource.init.ResourceDatabasePopulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * Masks Chinook's people. Like {@link ChinookTests}, it needs {@code -Dchinook.dir}.
 */
class MaskedChinookTests {

	@ParameterizedTest
	@EnumSource(names = { "H2", "POSTGRESQL" })
	void dumpHoldsNoCustomersNameAddressOrNumberAndLoads(Engine engine) {
		String folder = System.getProperty("chinook.dir", "");
		assumeTrue(!folder.isBlank(), "-Dchinook.dir is not set");
		try (TestApplication source = start(engine, folder); TestApplication target = start(engine, folder)) {
			source.service().load(Path.of(folder, "chinook.json.gz"));
			String plain = source.dump(DatasetSpec.ofAll());
			ByteArrayOutputStream out = new ByteArrayOutputStream();
			source.service().dump(List.of(DatasetSpec.ofAll()), out, DumpOptions.defaults().mask());
			String masked = out.toString(StandardCharsets.UTF_8);
			for (String column : List.of("email", "phone", "fax", "address")) {
				List<String> originals = originals(source, column);
				assertThat(plain).contains(originals);
				assertThat(originals).noneMatch(masked::contains);
				System.out.printf("Chinook on %s: 0 of %d values of %s remain%n", engine, originals.size(), column);
			}
			LoadReport report = target.load(masked, LoadOptions.defaults().allowMasked());
			assertThat(report.total().inserted()).isEqualTo(6892);
			String name = "concat(first_name, ' ', last_name)";
			assertThat(originals(target, name)).hasSize(59).doesNotContainAnyElementsOf(originals(source, name));
			assertThat(target.jdbc().queryForObject("""
					select count(*) from chinook_invoice i join chinook_customer c on c.id = i.customer_id
					where i.billing_address = c.address""", Long.class)).isEqualTo(412);
			for (String column : List.of("first_name", "last_name")) {
				List<String> before = originals(source, column);
				List<String> after = originals(target, column);
				assertThat(after).zipSatisfy(before, (one, other) -> assertThat(one).isNotEqualTo(other));
				System.out.printf("Chinook on %s: %d of 59 made-up values of %s are another customer's%n", engine,
						after.stream().filter(before::contains).count(), column);
			}
		}
	}

	@ParameterizedTest
	@EnumSource(names = { "H2", "POSTGRESQL" })
	void suggestedRulesHideThePeopleAndKeepTheMusic(Engine engine) {
		String folder = System.getProperty("chinook.dir", "");
		assumeTrue(!folder.isBlank(), "-Dchinook.dir is not set");
		try (TestApplication source = withoutRules(engine, folder).start();
				TestApplication target = withoutRules(engine, folder).start()) {
			source.service().load(Path.of(folder, "chinook.json.gz"));
			ByteArrayOutputStream out = new ByteArrayOutputStream();
			DumpReport report = source.service()
				.dump(List.of(DatasetSpec.ofAll()), out, DumpOptions.defaults().maskSuggested());
			System.out.printf("Chinook on %s: %s%n", engine, report.suggested());
			assertThat(target.load(out.toString(StandardCharsets.UTF_8), LoadOptions.defaults().allowMasked())
				.total()
				.inserted()).isEqualTo(6892);
			for (String column : List.of("customer.last_name", "employee.last_name")) {
				assertThat(valuesOf(target, column)).as(column)
					.zipSatisfy(valuesOf(source, column), (masked, stored) -> assertThat(masked).isNotEqualTo(stored));
			}
			for (String column : List.of("customer.email", "customer.phone", "customer.fax", "customer.address",
					"employee.email", "employee.phone", "employee.fax", "employee.address", "employee.birth_date",
					"invoice.billing_address")) {
				assertThat(valuesOf(target, column)).as(column).doesNotContainAnyElementsOf(valuesOf(source, column));
			}
			for (String column : List.of("album.title", "track.name", "track.composer", "artist.name", "genre.name",
					"playlist.name", "track.unit_price", "invoiceline.unit_price", "invoice.total")) {
				assertThat(valuesOf(target, column)).as(column).isEqualTo(valuesOf(source, column));
			}
		}
	}

	private static List<String> valuesOf(TestApplication application, String column) {
		return application.jdbc()
			.queryForList("select %2$s from chinook_%1$s where %2$s is not null order by id"
				.formatted((Object[]) column.split("\\.")), String.class);
	}

	static TestApplication start(Engine engine, String folder) {
		return withoutRules(engine, folder).configuration(Rules.class).start();
	}

	private static TestApplication.Builder withoutRules(Engine engine, String folder) {
		Database database = engine.create();
		new ResourceDatabasePopulator(new FileSystemResource(Path.of(folder, "schema.sql")))
			.execute(database.jdbc().getDataSource());
		return TestApplication.on(database, ChinookTests.MODELS)
			.properties("datasets.masking.secret=for this test only");
	}

	private static List<String> originals(TestApplication application, String expression) {
		return application.jdbc()
			.queryForList("select " + expression + " from chinook_customer where " + expression + " <> '' order by id",
					String.class);
	}

	@Configuration(proxyBeanMethods = false)
	static class Rules {

		@Bean
		Masking masking() {
			return Masking.rules()
				.mask(Contact.class, "first_name", MaskingRule.firstName())
				.mask(Contact.class, "last_name", MaskingRule.lastName())
				.mask(Contact.class, "email", MaskingRule.email())
				.mask(Contact.class, "phone", MaskingRule.phone())
				.mask(Contact.class, "fax", MaskingRule.setNull())
				.mask(Contact.class, "address", MaskingRule.streetAddress())
				.mask(Invoice.class, "billing_address", MaskingRule.streetAddress())
				.mask(Customer.class, "company", MaskingRule.function(String.class, (name) -> name.charAt(0) + "."))
				.keep(Customer.class, "country", "support_rep");
		}

	}

}
