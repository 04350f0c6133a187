package io.github.jpadatasets.suggesting;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetModel;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.MaskingSuggestions;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.Engine;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import jakarta.validation.constraints.Email;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

import org.springframework.boot.env.YamlPropertySourceLoader;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.data.annotation.CreatedBy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/**
 * Suggests rules for a shop that declares none, and dumps under them.
 */
class SuggestionTests extends MappingSuite {

	private static final DumpOptions SUGGESTED = DumpOptions.defaults().maskSuggested();

	private static final List<String> PERSONAL = List.of("Zwahlen", "corp.test", "Quellenweg", "1971-03-15", "555 01",
			"DE89370400440532013000", "$2a$10$", "198.51.100.", "limps", "xqz");

	@Override
	public List<String> schemaChanges() {
		return List.of("create table audit_trail (id bigint primary key, c1 varchar(60), c2 varchar(60))",
				"alter table customer add constraint sexes check (sex in ('F', 'M'))");
	}

	@BeforeEach
	void fill() {
		application().inTransaction((entityManager) -> IntStream.range(1, 4).forEach((i) -> {
			Customer customer = (i == 3) ? new Patron() : new Customer();
			customer.fill(i);
			Login login = new Login();
			login.email = "login" + i + "@corp.test";
			Purchase purchase = new Purchase();
			purchase.customer = customer;
			purchase.login = login;
			purchase.origin = "198.51.100." + i;
			purchase.total = new BigDecimal("19.90");
			Product product = new Product();
			product.name = "Lamp " + i;
			List.of(customer, login, purchase, product).forEach(entityManager::persist);
		}));
		application().jdbc().update("insert into audit_trail values (1, 'auditor@corp.test', 'saved')");
	}

	@Test
	void suggestsARuleThatFitsEachField() {
		try (TestApplication shop = start("", true)) {
			Map<String, String> rules = rulesOf(shop.service().suggestMasking());
			assertThat(rules).containsAllEntriesOf(rules("""
					shop.customer.pk keep
					shop.customer.version keep
					shop.customer.active keep
					shop.customer.plan keep
					shop.customer.tier review
					shop.customer.name full-name!
					shop.customer.surname hash!
					shop.customer.fax hash!
					shop.customer.reach email!
					shop.customer.stamp username!
					shop.customer.born shift-dates:365!
					shop.customer.password constant:masked!
					shop.customer.sex null!
					shop.customer.religion review!
					shop.customer.latitude constant:0!
					shop.customer.payout iban!
					shop.customer.notes text!
					shop.customer.home__street street-address!
					shop.customer.phones hash!
					shop.customer.labels__key review
					shop.customer.labels__value review
					shop.customer.preferences__altEmail email!
					shop.customer.preferences__dark keep
					shop.customer.extra__theme review
					shop.customer.extra__devices__*__phone phone!
					shop.customer.extra__shared null!
					shop.customer.extra__shared__* review
					shop.patron.passport hash!
					shop.login.pk hash!
					shop.purchase.login keep
					shop.purchase.origin ip-address!
					shop.purchase.total review
					shop.product.name review
					table.audit_trail.c1 email!
					table.audit_trail.c2 review"""));
			assertThat(rules).doesNotContainKey("shop.patron.name");
		}
	}

	@Test
	void printsNoStoredValue() {
		try (TestApplication shop = start("", true)) {
			MaskingSuggestions suggestions = shop.service().suggestMasking();
			assertThat(suggestions.toYaml() + suggestions.fields()).doesNotContain(PERSONAL)
				.doesNotContain("Lamp", "tablet");
		}
	}

	@Test
	void suggestedDumpHoldsNothingPersonalAndLoadsWithOrWithoutDatafaker() {
		for (boolean datafaker : List.of(true, false)) {
			try (TestApplication shop = start("", datafaker)) {
				assertThat(shop.dump(DatasetSpec.ofAll())).contains(PERSONAL);
				Dump dump = dump(shop, SUGGESTED);
				assertThat(dump.text).doesNotContain(PERSONAL).contains("Lamp 1", "19.90");
				assertThat(dump.report.suggested()).containsEntry("shop.customer.name",
						datafaker ? "full-name" : "hash");
				assertThat(dump.report.review())
					.contains("shop.product.name", "shop.purchase.total", "table.audit_trail.c2")
					.doesNotContain("shop.customer.extra__shared__*");
				assertThat(dump.report.warnings())
					.anyMatch((warning) -> warning.contains("need review") && warning.contains("shop.product.name"))
					.anyMatch((warning) -> warning.contains("look personal")
							&& warning.contains("shop.customer.religion"));
				empty(application());
				assertThat(shop.load(dump.text, LoadOptions.defaults().allowMasked()).total().inserted()).isEqualTo(13);
				application().inTransaction((entityManager) -> assertThat(
						entityManager.createQuery("from Customer", Customer.class).getResultList())
					.hasSize(3));
			}
			empty(application());
			fill();
		}
	}

	@Test
	void yamlWorksAsItIsAndPassesStrictModeOnlyOnceReviewed() {
		String yaml;
		try (TestApplication shop = start("", true)) {
			yaml = shop.service().suggestMasking().toYaml();
		}
		try (TestApplication shop = start(yaml + "    strict: true\n", true)) {
			assertThat(shop.service().suggestMasking().personal()).extracting(MaskingSuggestions.Suggestion::field)
				.containsExactly("religion");
			for (DumpOptions options : List.of(DumpOptions.defaults().mask(), SUGGESTED)) {
				assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> dump(shop, options))
					.withMessageContaining("shop.product.name");
			}
		}
		String reviewed = yaml.replaceAll(".*shared__.*\n", "").replace(": review", ": keep");
		try (TestApplication shop = start(reviewed + "    strict: true\n", true)) {
			assertThat(dump(shop, DumpOptions.defaults().mask()).text).doesNotContain(PERSONAL);
			assertThat(shop.service().suggestMasking().fields()).isEmpty();
		}
	}

	@Test
	void declaredRulesAndWordsComeFirst() {
		try (TestApplication shop = start("""
				datasets.masking:
				  personal-words: tier
				  rules.shop.customer:
				    name: keep
				    extra__theme: "constant:plain"
				""", true)) {
			assertThat(rulesOf(shop.service().suggestMasking())).containsEntry("shop.customer.tier", "hash!")
				.containsEntry("shop.customer.extra__devices__*__phone", "phone!")
				.doesNotContainKeys("shop.customer.name", "shop.customer.extra__theme");
			assertThat(dump(shop, SUGGESTED).text).contains("Ida Zwahlen", "plain").doesNotContain("555 01");
		}
	}

	@Test
	void maskedDumpListsTheTextThatItLetThrough() {
		try (TestApplication shop = start("""
				datasets.masking.rules:
				  shop.customer: { name: hash, notes: keep }
				  table.audit_trail: { c1: keep, c2: keep }
				""", true)) {
			DumpReport report = dump(shop, DumpOptions.defaults().mask()).report;
			assertThat(report.unmasked()).contains("shop.customer.notes", "shop.customer.extra", "shop.product.name")
				.doesNotContain("shop.customer.name", "shop.customer.born", "shop.customer.plan");
			assertThat(String.join(" ", report.warnings())).contains("shop.customer.surname", "shop.customer.stamp")
				.doesNotContain("shop.customer.notes", "shop.product.name");
			assertThat(dump(shop, DumpOptions.defaults()).report.unmasked()).isEmpty();
		}
	}

	@Test
	void samplesOnlyTheEndsOfATable() {
		application().jdbc()
			.batchUpdate("insert into audit_trail values (?, ?, ?)",
					IntStream.range(2, 2100)
						.mapToObj((id) -> new Object[] { id, (id > 2000) ? "192.0.2.7" : null,
								(id == 1050) ? "middle@corp.test" : null })
						.toList());
		try (TestApplication shop = start("", true)) {
			assertThat(rulesOf(shop.service().suggestMasking())).containsEntry("table.audit_trail.c1", "ip-address!")
				.containsEntry("table.audit_trail.c2", "review");
		}
	}

	/** Prints the time that {@code -Dsuggest.rows=5000000} rows take. */
	@Test

	@EnabledIfSystemProperty(named = "suggest.rows", matches = "\\d+")
	void suggestsForAHugeTable() {
		assumeTrue(this.engine == Engine.POSTGRESQL);
		application().jdbc()
			.update("insert into audit_trail select n, n || '@corp.test', null from generate_series(2, ?) n",
					Integer.getInteger("suggest.rows"));
		try (TestApplication shop = start("", true)) {
			long start = System.nanoTime();
			assertThat(rulesOf(shop.service().suggestMasking())).containsEntry("table.audit_trail.c1", "email!");
			System.out.printf("Suggesting took %d ms%n", (System.nanoTime() - start) / 1_000_000);
		}
	}

	private TestApplication start(String yaml, boolean datafaker) {
		return application().variant((context) -> {
			if (!datafaker) {
				context.setClassLoader(new FilteredClassLoader("net.datafaker"));
			}
			try {
				new YamlPropertySourceLoader()
					.load("rules",
							new ByteArrayResource(
									("datasets.tables: audit_trail\n" + yaml).getBytes(StandardCharsets.UTF_8)))
					.forEach(context.getEnvironment().getPropertySources()::addFirst);
			}
			catch (IOException ex) {
				throw new UncheckedIOException(ex);
			}
		}, List.of());
	}

	private static Dump dump(TestApplication shop, DumpOptions options) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		DumpReport report = shop.service().dump(List.of(DatasetSpec.ofAll()), out, options);
		return new Dump(out.toString(StandardCharsets.UTF_8), report);
	}

	/** Returns each field's rule, with an exclamation mark if it looks personal. */
	private static Map<String, String> rulesOf(MaskingSuggestions suggestions) {
		Map<String, String> rules = new HashMap<>();
		suggestions.fields()
			.forEach((field) -> rules.put(field.model() + "." + field.field(),
					field.rule() + (field.personal() ? "!" : "")));
		return rules;
	}

	private static Map<String, String> rules(String lines) {
		Map<String, String> rules = new HashMap<>();
		lines.lines().forEach((line) -> rules.put(line.split(" ")[0], line.split(" ")[1]));
		return rules;
	}

	private record Dump(String text, DumpReport report) {
	}

	enum Choice {

		ONE, OTHER

	}

	@Entity(name = "Customer")
	@DatasetModel("shop.customer")

	static class Customer {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@Version
		int version;

		boolean active;

		@Enumerated(EnumType.STRING)
		Choice plan = Choice.ONE;

		String tier = "gold";

		String name;

		@Column(unique = true)
		String surname;

		@Column(length = 8)
		String fax = "555 0188";

		@Email
		String reach;

		@CreatedBy
		String stamp = "xqz";

		LocalDate born;

		@Column(nullable = false)
		String password = "$2a$10$abcdefghijklmnopqrstuvABCDEFGHIJKLMNOPQRSTUV012345678";

		String sex = "F";

		@Enumerated(EnumType.STRING)
		@Column(nullable = false)
		Choice religion = Choice.OTHER;

		double latitude = 47.3;

		String payout = "DE89370400440532013000";

		@Column(length = 4000)
		String notes = "She limps since the accident";

		@Embedded
		Home home = new Home();

		@ElementCollection
		@Column(nullable = false)
		Set<String> phones = new HashSet<>(Set.of("+41 44 555 01 02"));

		@ElementCollection
		Map<String, String> labels = new HashMap<>(Map.of("a", "b"));

		@Embedded
		@JdbcTypeCode(SqlTypes.JSON)
		Preferences preferences = new Preferences();

		@JdbcTypeCode(SqlTypes.JSON)
		Map<String, Object> extra;

		void fill(int i) {
			this.name = "Ida Zwahlen";
			this.surname = "Zwahlen" + i;
			this.born = LocalDate.of(1971, 3, 15);
			this.extra = Map.of("theme", "dark", "devices",
					Map.of("tablet" + "abc".charAt(i - 1), Map.of("phone", "+41 79 555 01 03")), "shared",
					Map.of("friend" + i + "@corp.test", "rw"));
		}

	}

	@Entity(name = "Patron")
	@DatasetModel("shop.patron")
	static class Patron extends Customer {

		String passport = "xqz123";

	}

	@Embeddable
	static class Home {

		String street = "Quellenweg 5";

	}

	@Embeddable
	static class Preferences {

		@Column(name = "second")
		String altEmail = "second@corp.test";

		boolean dark;

	}

	@Entity(name = "Login")
	@DatasetModel("shop.login")
	static class Login {

		@Id
		String email;

	}

	@Entity(name = "Purchase")
	@DatasetModel("shop.purchase")
	static class Purchase {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@ManyToOne
		Customer customer;

		@ManyToOne
		Login login;

		String origin;

		BigDecimal total;

	}

	@Entity(name = "Product")
	@DatasetModel("shop.product")
	static class Product {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		String name;

	}

}
