package io.github.jpadatasets.masking;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.Masking;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.mapping.Named;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import org.hibernate.annotations.Formula;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

/**
 * What each rule makes of a field, and what a masked dump keeps to itself.
 */
class MaskedValueTests extends MaskingSuite {

	private static final DatasetSpec CLIENTS = DatasetSpec.of(Client.class);

	private static final Masking RULES = Masking.rules()
		.mask(Named.class, "name", MaskingRule.fullName())
		.mask(Client.class, "email", MaskingRule.email())
		.mask(Client.class, "phone", MaskingRule.phone())
		.mask(Client.class, "code", MaskingRule.hash())
		.mask(Client.class, "born", MaskingRule.shiftDates(30))
		.mask(Client.class, "seen", MaskingRule.shiftDates(30))
		.mask(Client.class, "salary", MaskingRule.hash())
		.mask(Client.class, "diagnosis", MaskingRule.lastName())
		.mask(Client.class, "home__street", MaskingRule.streetAddress())
		.mask(Client.class, "home__town", MaskingRule.constant("Nowhere"))
		.mask(Client.class, "former__street", MaskingRule.streetAddress())
		.mask(Client.class, "former__town", MaskingRule.setNull())
		.mask(Client.class, "nicknames", MaskingRule.hash())
		.mask(Client.class, "contacts__key", MaskingRule.hash())
		.mask(Client.class, "contacts", MaskingRule.function(String.class, (text) -> "#" + text.length()))
		.mask("masking.letter", "recipient", MaskingRule.email());

	private Client zelda;

	@BeforeEach
	void fill() {
		this.zelda = client("Zelda Qux", "zelda@qux.ch", "Q-1");
		this.zelda.phone = "+41 44 111 22 33";
		this.zelda.born = LocalDate.of(1980, 2, 29);
		this.zelda.seen = Instant.parse("1980-03-01T10:00:00Z");
		this.zelda.salary = new BigDecimal("98765.43");
		this.zelda.diagnosis = "Xerosis";
		this.zelda.home = new Address("Quxgasse 1", "Quxwil");
		this.zelda.former.add(new Address("Quxgasse 1", "Quxikon"));
		this.zelda.nicknames.addAll(List.of("qux-a", "qux-b", "qux-c", "qux-d", "qux-e", "qux-f"));
		this.zelda.contacts.putAll(Map.of("qux-mother", "Quxette", "qux-father", "Quxo"));
		Letter letter = new Letter();
		letter.recipient = this.zelda.email;
		letter.sender = this.zelda;
		persist(this.zelda, client("Yuri Qux", "yuri@qux.ch", "Q-2"), letter);
	}

	private static Client client(String name, String email, String code) {
		Client client = new Client();
		client.name = name;
		client.email = email;
		client.code = code;
		return client;
	}

	@Test
	void dumpHoldsNoOriginalAndLoadsOnlyWhereAllowed() {
		Result result = masked(RULES, MASK, EVERYTHING);
		String dump = result.text();
		assertThat(dump).startsWith("{\"version\": 1,\n\"masked\": true,\n")
			.doesNotContainIgnoringCase("qux", "111 22 33", "1980-02-29", "98765.43", "xerosis", "sisorex", "horse");
		assertThat(result.report().masked()).isTrue();
		assertThat(result.report().warnings()).isEmpty();
		assertThat(refusalOf(dump)).hasMessageContainingAll("masked", "LoadOptions.allowMasked",
				"datasets.load.allow-masked");
		assertThat(loadIntoEmptyTables(dump).total().inserted()).isEqualTo(3);
		assertThat(dump(EVERYTHING)).isEqualTo(dump.replace("\"masked\": true,\n", ""));
		try (TestApplication allowing = with(Masking.rules(), "datasets.load.allow-masked=true")) {
			assertThat(allowing.load(dump).hasChanges()).isFalse();
		}
	}

	@Test
	void everyWayToLoadRefusesIt() {
		String dump = masked(RULES, DatasetSpec.of(Letter.class).filter("pk", -1));
		Resource plain = new ByteArrayResource(dump(CLIENTS).getBytes(StandardCharsets.UTF_8));
		String markedLast = dump(CLIENTS).replaceFirst("}\\s*$", ", \"masked\": 1}");
		empty(application());
		for (String text : List.of(dump, markedLast)) {
			Resource file = new ByteArrayResource(text.getBytes(StandardCharsets.UTF_8));
			for (LoadOptions options : List.of(LoadOptions.defaults(), LoadOptions.defaults().dryRun(),
					LoadOptions.defaults().rename("old.client", "masking.client"))) {
				assertThatThrownBy(() -> application().service().load(file, options))
					.hasMessageContaining("LoadOptions.allowMasked");
			}
			assertThatThrownBy(
					() -> application().service().load(List.of(plain, file), LoadOptions.defaults().atomic()))
				.hasMessageContaining("LoadOptions.allowMasked");
		}
		assertThat(query("select id from client")).isEmpty();
		assertThat(load(markedLast.replace("\"masked\": 1", "\"masked\": false")).hasChanges()).isTrue();
	}

	@Test
	void eachRuleGivesItsKindOfValue() {
		String dump = masked(RULES, CLIENTS);
		Map<String, Object> fields = Dumps.fields(Dumps.objects(dump).get(0));
		assertThat((String) fields.get("name")).matches("[A-Z][\\w']+ [A-Z][\\w']+");
		assertThat((String) fields.get("email")).matches("[a-z.]+@example\\.com").hasSizeLessThanOrEqualTo(30);
		assertThat((String) fields.get("phone")).matches("[-+(). \\d]{10,}");
		assertThat((String) fields.get("code")).matches("[A-Z]-\\d");
		assertThat((String) fields.get("salary")).matches("\\d{5}\\.\\d\\d");
		LocalDate born = LocalDate.parse((String) fields.get("born"));
		assertThat(born).isBetween(this.zelda.born.minusDays(30), this.zelda.born.plusDays(30));
		assertThat(fields.get("seen")).isEqualTo(born.plusDays(1) + "T10:00:00Z");
		Object street = ((Map<?, ?>) fields.get("home")).get("street");
		assertThat((String) street).matches("\\d+ .+");
		assertThat(fields.get("home")).isEqualTo(Map.of("street", street, "town", "Nowhere"));
		assertThat(fields.get("former")).isEqualTo(Json.parse("[{\"street\": \"" + street + "\", \"town\": null}]"));
		assertThat(((Map<?, ?>) fields.get("contacts")).values().toArray()).containsExactlyInAnyOrder("#7", "#4");
		assertThat(((List<?>) fields.get("nicknames")).toArray(String[]::new)).hasSize(6).isSorted();
		assertThat(Dumps.fields(Dumps.objects(dump).get(1))).containsEntry("phone", null).containsEntry("home", null);
	}

	@Test
	void convertedTextStaysReadable() {
		loadIntoEmptyTables(masked(RULES.mask(Client.class, "pk", MaskingRule.keep()), CLIENTS));
		application()
			.inTransaction((entityManager) -> assertThat(entityManager.find(Client.class, this.zelda.id).diagnosis)
				.matches("[A-Z][\\w']+"));
	}

	@Test
	void equalValuesMaskEquallyUnderOneSecretOnly() {
		String clients = masked(RULES, CLIENTS);
		assertThat(masked(RULES, CLIENTS)).isEqualTo(clients);
		assertThat(column(masked(RULES, DatasetSpec.of(Letter.class)), "letter", "recipient"))
			.containsExactly(column(clients, "client", "email").get(0));
		assertThat(Dumps.objects(masked(RULES, CLIENTS.filter("name", "Yuri Qux"))))
			.containsExactly(Dumps.objects(clients).get(1));
		try (TestApplication random = with(RULES)) {
			assertThat(dumpOf(random, MASK, CLIENTS).text()).isNotEqualTo(clients)
				.isNotEqualTo(dumpOf(random, MASK, CLIENTS).text());
		}
	}

	@Test
	void rulesApplyOnlyWhenAskedForOrAlways() {
		assertThat(masked(RULES, DumpOptions.defaults(), CLIENTS).text()).isEqualTo(dump(CLIENTS));
		try (TestApplication always = with(RULES, SECRET, "datasets.masking.always=true")) {
			assertThat(always.dump(CLIENTS)).isEqualTo(masked(RULES, CLIENTS));
			assertThatThrownBy(() -> always.load(always.dump(CLIENTS)))
				.hasMessageContainingAll("datasets.masking.always", "unmasked()")
				.hasMessageNotContaining("allow");
			assertThat(dumpOf(always, DumpOptions.defaults().unmasked(), CLIENTS).text()).isEqualTo(dump(CLIENTS));
		}
		assertThat(masked(Masking.rules(), MASK, CLIENTS).report().warnings()).satisfiesExactly(
				(first) -> assertThat(first).contains("No masking rule", "original values"),
				(second) -> assertThat(second).contains("look personal", "masking.client.email"));
	}

	@Test
	void uniqueColumnsStayUniqueWhenFull() {
		application().jdbc()
			.batchUpdate("insert into client (id, email, code, name) values (?, ?, ?, ?)",
					IntStream.range(0, 1000)
						.mapToObj((i) -> new Object[] { 5000 + i, i + "@qux.ch", "%03d".formatted(i), "Qux " + i })
						.toList());
		assertThat(loadIntoEmptyTables(masked(RULES, CLIENTS)).total().inserted()).isEqualTo(1002);
		for (MaskingRule rule : List.of(MaskingRule.firstName(), MaskingRule.phone())) {
			assertThat(column(masked(Masking.rules().mask(Client.class, "email", rule), CLIENTS), "client", "email"))
				.hasSize(1002)
				.doesNotHaveDuplicates();
		}
	}

	@Test
	void clashesFailTheDumpWithoutShowingValues() {
		Map<String, MaskingRule> rules = Map.of("email",
				MaskingRule.function(String.class, (text) -> text.startsWith("z") ? "A@b.ch" : "a@b.ch"),
				"contacts__key", MaskingRule.function(String.class, (text) -> "parent"));
		rules.forEach(
				(field, rule) -> assertThat(traceOf(Masking.rules().mask(Client.class, field, rule), MASK, CLIENTS))
					.contains(field.replace("__key", ""))
					.doesNotContainIgnoringCase("qux"));
		Letter second = new Letter();
		second.recipient = "yuri@qux.ch";
		second.sender = this.zelda;
		persist(second);
		assertThat(
				traceOf(Masking.rules().mask(Letter.class, "recipient", MaskingRule.constant("x")), MASK, EVERYTHING))
			.contains("masking.letter", "recipient", "sender", "unique");
	}

	@Test
	void rowInTwoSpecsIsNoClash() {
		assertThat(Dumps.objects(masked(RULES, CLIENTS, CLIENTS))).hasSize(4);
	}

	@Test
	void equalMembersOfASetAreMergedAndNullEmptiesACollection() {
		Result result = masked(Masking.rules()
			.mask(Client.class, "nicknames", MaskingRule.constant("pal"))
			.mask(Client.class, "contacts", MaskingRule.setNull())
			.mask(Client.class, "home", MaskingRule.setNull()), MASK, CLIENTS);
		assertThat(Dumps.fields(Dumps.objects(result.text()).get(0))).containsEntry("nicknames", List.of("pal"))
			.containsEntry("contacts", Map.of())
			.containsEntry("home", null);
		assertThat(result.report().warnings()).satisfiesExactly(
				(first) -> assertThat(first).contains("nicknames", "5 members fewer"),
				(second) -> assertThat(second).contains("look personal").doesNotContain("nicknames"));
	}

	@Test
	void functionGetsTheTypeThatItAsksFor() {
		String dump = masked(Masking.rules()
			.mask(Client.class, "born", MaskingRule.function(LocalDate.class, (date) -> date.withDayOfYear(1)))
			.mask(Client.class, "seen", MaskingRule.function(Instant.class, (instant) -> instant.plusSeconds(1)))
			.mask(Client.class, "salary",
					MaskingRule.function(BigDecimal.class, (sum) -> sum.setScale(-3, RoundingMode.DOWN)))
			.mask(Client.class, "phone", MaskingRule.function(Object.class, (value) -> null)), CLIENTS);
		assertThat(Dumps.fields(Dumps.objects(dump).get(0))).containsEntry("born", "1980-01-01")
			.containsEntry("seen", "1980-03-01T10:00:01Z")
			.containsEntry("salary", "98000.00")
			.containsEntry("phone", null);
	}

	@Test
	void failuresShowNoOriginal() {
		Map<MaskingRule, String> rules = Map.of(MaskingRule.function(String.class, Integer::parseInt),
				"NumberFormatException", MaskingRule.function(String.class, (text) -> text.repeat(30)), "does not fit",
				MaskingRule.function(Long.class, (number) -> number), "takes a java.lang.Long",
				MaskingRule.function(String.class, (text) -> null), "returned null");
		rules.forEach(
				(rule, words) -> assertThat(traceOf(Masking.rules().mask(Client.class, "email", rule), MASK, CLIENTS))
					.contains("masking.client " + this.zelda.id, "field email", words)
					.doesNotContainIgnoringCase("qux"));
		assertThat(traceOf(RULES, MASK, CLIENTS.filter("diagnosis", "qux" + Backwards.REFUSED)))
			.contains("IllegalArgumentException")
			.doesNotContain("qux");
		assertThat(traceOf(RULES, MASK, CLIENTS.filter("email__range", "zelda@qux.ch"))).contains("email__range")
			.doesNotContainIgnoringCase("qux");
	}

	@Test
	void mappersSeeOnlyMaskedValues() {
		List<Object> seen = new ArrayList<>();
		Result result = masked(RULES, MASK.entities(List.of(this.zelda)).mapper(Client.class, (object) -> {
			seen.add(object.fields().get("email"));
			return object;
		}), CLIENTS);
		assertThat(seen).hasSize(1).isEqualTo(column(result.text(), "client", "email"));
		assertThat(result.text()).doesNotContainIgnoringCase("qux");
	}

	@Test
	void ruleThatItsColumnCannotTakeIsAnError() {
		assertRefused("email", MaskingRule.setNull(), "takes no null");
		assertRefused("email", MaskingRule.constant("a@b.ch"), "unique");
		assertRefused("contacts__key", MaskingRule.constant("x"), "unique");
		assertRefused("code", MaskingRule.email(), "3 characters");
		assertRefused("phone", MaskingRule.constant("1".repeat(300)), "too long");
		assertRefused("phone", MaskingRule.shiftDates(3), "dates");
		assertRefused("born", MaskingRule.hash(), "LocalDate");
		assertRefused("salary", MaskingRule.firstName(), "text");
		assertRefused("pk", MaskingRule.setNull(), "identifies");
		assertRefused("shout", MaskingRule.hash(), "not dumped");
	}

	private void assertRefused(String field, MaskingRule rule, String words) {
		assertThat(refusal(Masking.rules().mask(Client.class, field, rule), DatasetSpec.of(Letter.class)))
			.hasMessageContainingAll("masking.client." + field, words);
	}

	@Test
	void unknownNamesAndContradictionsAreErrors() {
		assertThat(refusal(Masking.rules().keep("masking.cleint", "name"), CLIENTS))
			.hasMessageContainingAll("masking rule", "masking.cleint", "masking.client");
		assertThat(refusal(Masking.rules().keep(Client.class, "home__stret"), CLIENTS))
			.hasMessageContainingAll("home__stret", "street");
		assertThat(refusal(Masking.rules().keep(Address.class, "street"), CLIENTS)).hasMessageContaining("no entity");
		assertThat(refusal(RULES, CLIENTS, "datasets.masking.rules.masking.client.email=keep"))
			.hasMessageContainingAll("masking.client.email", "two masking rules");
		assertThat(refusal(RULES, CLIENTS, "datasets.masking.secret=${NO_SUCH_VARIABLE}"))
			.hasMessageContaining("placeholder");
	}

	@Test
	void strictListsEveryFieldWithoutARule() {
		String strict = "datasets.masking.strict=true";
		Masking few = Masking.rules()
			.keep(Client.class, "name", "phone", "code", "born", "seen", "salary", "diagnosis", "home__town", "former")
			.mask(Client.class, "contacts", MaskingRule.hash());
		assertThat(refusal(few, EVERYTHING, strict).getMessage().lines().skip(1).map(String::strip)).containsExactly(
				"masking.client.contacts__key, masking.client.email, masking.client.home__street, masking.client.nicknames",
				"masking.letter.name, masking.letter.recipient, masking.letter.sender");
		Masking letters = Masking.rules().keep(Letter.class, "name", "recipient", "sender");
		assertThat(refusal(letters, DatasetSpec.of(Letter.class).filter("sender__email", "zelda@qux.ch"), strict))
			.hasMessageEndingWith("masking.client.email");
		try (TestApplication complete = with(RULES.keep(Letter.class, "sender"), strict)) {
			assertThat(dumpOf(complete, MASK, EVERYTHING).report().objects()).isEqualTo(3);
		}
	}

	@Test
	void filtersAreTranslatedOrLeftOut() {
		String dump = masked(RULES,
				CLIENTS.filter("code__in", List.of("Q-1"))
					.filter("born", "1980-02-29")
					.filter("email", "zelda@qux.ch")
					.filter("nicknames__startswith", "qux")
					.filter("shout", "ZELDA QUX")
					.filter("pk__gt", 0));
		assertThat(filterOf(dump)).isEqualTo(Map.of("code__in", column(dump, "client", "code"), "born",
				column(dump, "client", "born").get(0), "pk__gt", 0L));
	}

	@Test
	void deletingSpecNeedsAFilterThatMeansTheSameRows() {
		Map.of("email", "zelda@qux.ch", "code__startswith", "Q", "code__iexact", "q-1", "born__year", 1980, "born__gt",
				"1970-01-01", "phone__isnull", true, "shout", "ZELDA QUX")
			.forEach((key, value) -> assertThat(refusal(RULES, CLIENTS.filter(key, value).deleteMissing()))
				.hasMessageContainingAll("deletes missing rows", key)
				.message()
				.doesNotContainIgnoringCase("qux"));
		assertThat(refusal(Masking.rules().mask(Letter.class, "sender", MaskingRule.setNull()),
				DatasetSpec.of(Letter.class).filter("sender__name", "x").deleteMissing()))
			.hasMessageContaining("sender__name");
		String all = masked(RULES, CLIENTS);
		application().jdbc().update("delete from client where code = 'Q-2'");
		String scoped = masked(RULES, CLIENTS.filter("code", "Q-2").deleteMissing());
		loadIntoEmptyTables(all);
		assertThat(application().load(scoped, LoadOptions.defaults().allowMasked()).total().deleted()).isEqualTo(1);
		assertThat(query("select id from client")).containsExactly(this.zelda.id.toString());
		assertThat(filterOf(masked(RULES, CLIENTS.filter("email__in", List.of()).deleteMissing())))
			.isEqualTo(Map.of("email__in", List.of()));
	}

	@Test
	void naturalKeyNeedsARuleThatKeepsRowsApart() {
		assertThat(refusal(RULES, CLIENTS.matchBy("name"))).hasMessageContainingAll("masking.client.name", "wrong row");
		try (TestApplication random = with(RULES)) {
			assertThat(dumpOf(random, MASK, CLIENTS.matchBy("code")).report().warnings()).singleElement()
				.asString()
				.contains("datasets.masking.secret");
		}
		String dump = masked(RULES, CLIENTS.matchBy("email"));
		assertThat(loadIntoEmptyTables(dump).total().inserted()).isEqualTo(2);
		assertThat(application().load(dump, LoadOptions.defaults().allowMasked()).hasChanges()).isFalse();
	}

	@Entity(name = "Client")
	static class Client extends Named {

		@Column(unique = true, nullable = false, length = 60)
		String email;

		String phone;

		@Column(unique = true, length = 3)
		String code;

		LocalDate born;

		Instant seen;

		@Column(precision = 7, scale = 2)
		BigDecimal salary;

		@Convert(converter = Backwards.class)
		String diagnosis;

		@Formula("upper(name)")
		String shout;

		Address home;

		@ElementCollection
		@OrderColumn
		List<Address> former = new ArrayList<>();

		@ElementCollection
		@Column(nullable = false)
		Set<String> nicknames = new HashSet<>();

		@ElementCollection
		Map<String, String> contacts = new HashMap<>();

	}

	@Entity(name = "Letter")
	@Table(uniqueConstraints = @UniqueConstraint(columnNames = { "sender_id", "recipient" }))
	static class Letter extends Named {

		@Column(length = 30)
		String recipient;

		@ManyToOne
		Client sender;

	}

	@Embeddable
	record Address(String street, String town) {
	}

	@Converter
	static class Backwards implements AttributeConverter<String, String> {

		static final String REFUSED = "<";

		@Override
		public String convertToDatabaseColumn(String text) {
			if (text != null && text.contains(REFUSED)) {
				throw new IllegalArgumentException(text);
			}
			return (text != null) ? "<" + new StringBuilder(text).reverse() : null;
		}

		@Override
		public String convertToEntityAttribute(String stored) {
			return (stored != null) ? new StringBuilder(stored.substring(stored.indexOf('<') + 1)).reverse().toString()
					: null;
		}

	}

}
