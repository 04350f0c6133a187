package io.github.jpadatasets.autoconfigure;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetService;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.testsupport.Versions;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.core.env.PropertySource;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * The properties under {@code datasets.masking}, and life without Datafaker.
 */
class MaskingConfigurationTests {

	private final ApplicationContextRunner runner = new ApplicationContextRunner()
		.withUserConfiguration(MaskingConfiguration.class);

	@Test
	void readsRulesFromYaml() throws IOException {
		PropertySource<?> yaml = new YamlPropertySourceLoader().load("yaml", new ByteArrayResource("""
				datasets.masking:
				  secret: correct horse
				  rules:
				    shop.customer:
				      first_name: first-name
				      fax: null
				      born: shift-dates:30
				      address:
				        city: "constant:A: B"
				      contacts__key: HASH
				      email: email unless staff=true and role__name__in = A and B,C
				      prefs: keep
				      prefs__*: hash
				      prefs__altEmail: email
				      prefs__*__altEmail: "null"
				      extra:
				        "*":
				          straße: text
				      "[tags__*]": hash
				    shop.product:
				      "*": keep
				""".getBytes(StandardCharsets.UTF_8))).get(0);
		this.runner.withInitializer((context) -> context.getEnvironment().getPropertySources().addFirst(yaml))
			.run((context) -> {
				MaskingProperties properties = context.getBean(MaskingProperties.class);
				assertThat(properties.toMasking(context.getEnvironment()).getEntries())
					.map((entry) -> entry.model().name() + " " + entry.field() + " " + entry.rule())
					.containsExactlyInAnyOrder("shop.customer first_name first-name", "shop.customer fax null",
							"shop.customer born shift-dates:30", "shop.customer address__city constant:A: B",
							"shop.customer contacts__key hash",
							"shop.customer email email unless staff=true and role__name__in=A and B,C",
							"shop.customer prefs keep", "shop.customer prefs__* hash",
							"shop.customer prefs__altEmail email", "shop.customer prefs__*__altEmail null",
							"shop.customer extra__*__straße text", "shop.customer tags__* hash", "shop.product * keep");
				assertThat(properties.toString()).doesNotContain("horse");
			});
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			rules.shop.customer.email=e-mail        | The rules are constant:VALUE
			rules.shop.customer.born=shift-dates:0  | from 1 to 36500
			rules.shop.customer.a=keep unless b=1   | can spare no rows
			rules.customer.email=email              | app.model.field
			allways=true                            | datasets.masking.allways
			shop.customer.email=email               | datasets.masking.shop.customer.email
			""")
	void mistakeStopsTheStart(String property, String words) {
		this.runner.withPropertyValues("datasets.masking." + property)
			.run((context) -> assertThat(context).getFailure().rootCause().hasMessageContaining(words));
	}

	@Test
	void onlyMadeUpValuesNeedDatafaker() {
		ApplicationContextRunner without = new ApplicationContextRunner()
			.withClassLoader(new FilteredClassLoader("net.datafaker"))
			.withConfiguration(AutoConfigurations.of(Versions.DATA_SOURCE, Versions.HIBERNATE_JPA,
					DatasetsAutoConfiguration.class))
			.withBean(PersistenceManagedTypes.class, () -> PersistenceManagedTypes.of(Pupil.class.getName()));
		without.withPropertyValues("datasets.masking.rules.autoconfigure.pupil.name=hash")
			.run((context) -> assertThat(dump(context).masked()).isTrue());
		without.withPropertyValues("datasets.masking.rules.autoconfigure.pupil.name=last-name")
			.run((context) -> assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> dump(context))
				.withMessageContainingAll("autoconfigure.pupil.name", "net.datafaker:datafaker"));
	}

	private static DumpReport dump(ApplicationContext context) {
		return context.getBean(DatasetService.class)
			.dump(List.of(DatasetSpec.of(Pupil.class)), OutputStream.nullOutputStream(), DumpOptions.defaults().mask());
	}

	@Entity(name = "Pupil")
	static class Pupil {

		@Id
		Long id;

		String name;

	}

}
