package io.github.jpadatasets.maskedparts;

import java.io.OutputStream;
import java.net.InetAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

import io.github.jpadatasets.Dataset;
import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.Masking;
import io.github.jpadatasets.MaskingRule;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.mapping.Dumps;
import io.github.jpadatasets.masking.MaskingSuite;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.AttributeOverride;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/**
 * Rules for some members of a JSON value, for some rows, and for a whole model.
 */
class PartialMaskingTests extends MaskingSuite {

	private static final String STRICT = "datasets.masking.strict=true";

	private static final DatasetSpec GUESTS = DatasetSpec.of(Guest.class);

	private static final DatasetSpec MEMBERS = DatasetSpec.of(Member.class);

	private static final String PREFERENCES = """
			{"altEmail": "ann@home.example", "theme": "dark", "pin": 4711, "rate": 1.5, "born": "1980-05-17T08:00:00Z",
			 "contacts": [{"phone": "555 0100", "kind": "home"}, {"phone": null, "kind": "work"}],
			 "devices": {"ann-laptop": {"ip": "192.0.2.7", "trusted": true}}}""";

	@BeforeEach
	void fill() {
		Guest guest = new Guest();
		guest.id = 1L;
		guest.email = "ann@home.example";
		guest.preferences = PREFERENCES;
		guest.notes = "{\"by\":  \"Ann\"}";
		guest.reach = new Reach();
		guest.reach.phone = "555 0100";
		guest.reach.homeTown = "Rome";
		guest.reach.room = new Room();
		guest.reach.room.label = "Attic";
		guest.room = guest.reach.room;
		guest.host = InetAddress.getLoopbackAddress();
		guest.visits = Map.of("first", "{\"with\": \"Bob\", \"nights\": 2}");
		Team admins = new Team();
		admins.id = 1L;
		admins.name = "admins";
		persist(guest, admins, member(new Member(), 1, true, null), member(new Member(), 2, false, null),
				member(new Trainer(), 3, false, admins), member(new Trainer(), 4, true, null));
	}

	private static Member member(Member member, long id, boolean staff, Team team) {
		member.id = id;
		member.staff = staff;
		member.team = team;
		member.email = id + "@corp.example";
		member.settings = "{\"pin\": \"1234\"}";
		member.nicknames = Set.of("nick");
		return member;
	}

	@Test
	void pathMasksItsMembersAndTheRestStays() {
		String dump = masked(Masking.rules()
			.mask(Guest.class, "email", MaskingRule.email())
			.mask(Guest.class, "preferences__altEmail", MaskingRule.email())
			.mask(Guest.class, "preferences__pin", MaskingRule.hash())
			.mask(Guest.class, "preferences__rate", MaskingRule.constant("2.5"))
			.mask(Guest.class, "preferences__born", MaskingRule.shiftDates(9))
			.mask(Guest.class, "preferences__contacts__*__phone",
					MaskingRule.function(String.class, (phone) -> phone.substring(0, 3)))
			.mask(Guest.class, "preferences__devices__*__ip", MaskingRule.ipAddress())
			.mask(Guest.class, "notes__by", MaskingRule.setNull()), GUESTS);
		Map<String, Object> masked = json(dump, "preferences");
		assertThat(masked).containsEntry("altEmail", column(dump, "guest", "email").get(0))
			.containsEntry("theme", "dark")
			.containsEntry("rate", Json.parse("2.5"))
			.containsEntry("contacts",
					Json.parse(Dumps.json("[{'phone': '555', 'kind': 'home'}, {'phone': null, 'kind': 'work'}]")));
		assertThat((Long) masked.get("pin")).isBetween(1000L, 9999L).isNotEqualTo(4711L);
		assertThat((String) masked.get("born")).matches("1980-05-\\d\\dT08:00:00Z").doesNotContain("05-17");
		assertThat(Json.write(masked.get("devices"))).contains("ann-laptop", "\"ip\":\"10.", "\"trusted\":true");
		assertThat(column(dump, "guest", "notes")).containsExactly("{\"by\":null}");
		assertThat(dump).doesNotContain("ann@home");
		loadIntoEmptyTables(dump);
		application().inTransaction((entities) -> assertThat(entities.find(Guest.class, 1L).preferences)
			.contains((String) masked.get("altEmail")));
	}

	@Test
	void pathLeadsThroughACollection() {
		String dump = masked(Masking.rules().mask(Guest.class, "visits__*__with", MaskingRule.constant("X")), GUESTS);
		assertThat(column(dump, "guest", "visits")).containsExactly(Map.of("first", "{\"with\":\"X\",\"nights\":2}"));
	}

	@Test
	void addressIsMadeUpHoweverTheDatabaseStoresIt() {
		loadIntoEmptyTables(masked(Masking.rules().mask(Guest.class, "host", MaskingRule.ipAddress()), GUESTS));
		application().inTransaction((entities) -> assertThat(entities.find(Guest.class, 1L).host.getHostAddress())
			.matches("10\\..*|2001:db8:.*"));
	}

	@Test
	void deeperAndMoreExactPathsWin() {
		Map<String, Object> masked = json(masked(Masking.rules()
			.mask(Guest.class, "preferences__*", MaskingRule.setNull())
			.keep(Guest.class, "preferences__theme", "preferences__contacts__kind")
			.mask(Guest.class, "preferences__alt_email", MaskingRule.constant("x")), GUESTS), "preferences");
		assertThat(masked).isEqualTo(Json.parse(Dumps
			.json("{'altEmail': 'x', 'theme': 'dark', 'pin': null, 'rate': null, 'born': null, 'devices': null,"
					+ " 'contacts': [{'phone': null, 'kind': 'home'}, {'phone': null, 'kind': 'work'}]}")));
	}

	@Test
	void embeddableIsNamedByItsAttributesAndStaysReadable() {
		loadIntoEmptyTables(masked(Masking.rules()
			.mask(Guest.class, "reach__phone", MaskingRule.phone())
			.mask(Guest.class, "reach__room__label", MaskingRule.city()), GUESTS));
		application().inTransaction((entities) -> {
			Reach reach = entities.find(Guest.class, 1L).reach;
			assertThat(reach.phone).isNotBlank().isNotEqualTo("555 0100");
			assertThat(reach.room.label).isNotBlank().isNotEqualTo("Attic");
			assertThat(reach.homeTown).isEqualTo("Rome");
		});
	}

	@Test
	void mistakenPathsAreRefusedOrWarnedOf() {
		assertThat(refusal(Masking.rules().mask(Guest.class, "reach__phoen", MaskingRule.phone()), GUESTS))
			.hasMessageContainingAll("unknown field", "\"phone\"");
		assertThat(refusal(Masking.rules().mask(Guest.class, "email__domain", MaskingRule.hash()), GUESTS))
			.hasMessageContainingAll("unknown field", "holds no JSON");
		assertThat(refusal(Masking.rules()
			.mask(Guest.class, "preferences__altEmail", MaskingRule.hash())
			.keep(Guest.class, "preferences__alt_email"), GUESTS)).hasMessageContaining("two masking rules");
		assertThat(masked(Masking.rules()
			.mask(Guest.class, "preferences__altMail", MaskingRule.hash())
			.mask(Guest.class, "preferences__pin", MaskingRule.hash()), MASK, GUESTS).report().warnings())
			.filteredOn((warning) -> warning.startsWith("No dumped value"))
			.singleElement()
			.asString()
			.contains("preferences__altMail")
			.doesNotContain("pin");
	}

	@Test
	void memberThatDoesNotSuitItsRuleFailsWithoutItsValue() {
		assertThat(traceOf(Masking.rules().mask(Guest.class, "preferences__altEmail", MaskingRule.shiftDates(3)), MASK,
				GUESTS))
			.contains("preferences__altEmail", "no date")
			.doesNotContain("ann@");
		application().jdbc().update("update guest set notes = 'Ann is no JSON'");
		assertThat(traceOf(Masking.rules().mask(Guest.class, "notes__by", MaskingRule.hash()), MASK, GUESTS))
			.contains("cannot be read as JSON")
			.doesNotContain("Ann");
	}

	@Test
	void strictModeWantsARuleForEachMember() {
		Masking others = Masking.rules().keep(Guest.class, "pk", "email", "notes", "room", "host", "visits");
		assertThat(refusal(others.keep(Guest.class, "preferences", "reach__phone", "reach__room"), GUESTS, STRICT)
			.getProblems()).map(DatasetException.Problem::field).containsExactly("reach__home_town");

		Masking some = others.keep(Guest.class, "reach", "preferences__theme", "preferences__pin", "preferences__rate",
				"preferences__born", "preferences__contacts__*__kind", "preferences__devices__*__trusted");
		DatasetException failure = refusal(some, GUESTS, STRICT);
		assertThat(failure.getReason()).isEqualTo(DatasetException.Reason.GUARD);
		assertThat(failure.getProblems()).map(DatasetException.Problem::field)
			.containsExactly("preferences__altEmail", "preferences__contacts__*__phone", "preferences__devices__*__ip");

		try (TestApplication strict = with(some.keep(Guest.class, "preferences__*"), STRICT)) {
			assertThat(dumpOf(strict, MASK, GUESTS).text()).contains("ann@home");
		}
	}

	@Test
	void keepAllCoversWhatHasNoOtherRuleAndIsNotUnderReview() {
		Masking rules = Masking.rules()
			.keepAll(Guest.class)
			.keepAll("maskedparts.member")
			.mask(Member.class, "email", MaskingRule.hash());
		try (TestApplication strict = with(rules, STRICT)) {
			assertThat(dumpOf(strict, MASK, GUESTS, MEMBERS).text()).contains("ann@home", "nick")
				.doesNotContain("corp.example");
		}
		assertThat(refusal(rules.mask(Guest.class, "email", MaskingRule.review()), GUESTS, STRICT))
			.hasMessageEndingWith("guest.email");
		assertThat(refusal(rules.mask(Guest.class, "preferences__pin", MaskingRule.review()), GUESTS, STRICT))
			.hasMessageEndingWith("guest.preferences__pin");
		assertThat(refusal(Masking.rules().mask(Guest.class, "*", MaskingRule.hash()), GUESTS))
			.hasMessageContaining("only keep");
	}

	@Test
	void primitiveInAnEmbeddableTakesNoNullUnlessAllOfThatDoes() {
		for (String field : List.of("room__storey", "reach__room__storey", "reach__room")) {
			assertThat(refusal(Masking.rules().mask(Guest.class, field, MaskingRule.setNull()), GUESTS))
				.hasMessageContainingAll("storey", "primitive");
		}
		assertThat(refusal(Masking.rules().mask(Team.class, "rooms__*__storey", MaskingRule.setNull()), GUESTS))
			.hasMessageContainingAll("rooms__storey", "primitive");
		Masking whole = Masking.rules().mask(Guest.class, "room", MaskingRule.setNull());
		assertThat(refusal(whole.keep(Guest.class, "room__label"), GUESTS)).hasMessageContainingAll("room__storey",
				"primitive");
		loadIntoEmptyTables(masked(whole, GUESTS));
		application().inTransaction((entities) -> assertThat(entities.find(Guest.class, 1L).room).isNull());
	}

	@Test
	void filterSparesRowsByTheirStoredValues() {
		String dump = masked(
				Masking.rules()
					.mask(Member.class, "email", MaskingRule.email().unless("staff", true))
					.mask(Member.class, "staff", MaskingRule.constant(false))
					.mask(Member.class, "nicknames", MaskingRule.setNull().unless("staff", "true").unless("pk__lt", 3))
					.mask(Member.class, "settings__pin", MaskingRule.constant("0").unless("team__name", "admins")),
				MEMBERS);
		assertThat(fields(dump, "email")).map((email) -> email.toString().endsWith("@corp.example"))
			.containsExactly(true, false, false, true);
		assertThat(fields(dump, "nicknames")).containsExactly(List.of("nick"), List.of(), List.of(), List.of());
		assertThat(fields(dump, "settings")).map((settings) -> (Object) ((Map<?, ?>) settings).get("pin"))
			.containsExactly("0", "0", "1234", "0");
	}

	@Test
	void filterHoldsAboveAndBelowItsModel() {
		MaskingRule rule = MaskingRule.hash().unless("staff", true);
		assertThat(fields(masked(Masking.rules().mask(Member.class, "email", rule), DatasetSpec.of(Trainer.class)),
				"email"))
			.doesNotContain("3@corp.example")
			.contains("4@corp.example");
		assertThat(fields(masked(Masking.rules().mask(Trainer.class, "email", rule), MEMBERS), "email"))
			.doesNotContain("3@corp.example")
			.contains("1@corp.example", "2@corp.example", "4@corp.example");
	}

	@Test
	void sparingRuleLetsNoFilterValueOutAndKeepsUniqueValuesApart() {
		String dump = masked(Masking.rules().mask(Member.class, "email", MaskingRule.hash().unless("staff", true)),
				MEMBERS.filter("email", "2@corp.example"));
		assertThat(Dumps.objects(dump)).hasSize(1);
		assertThat(dump).doesNotContain("corp.example");
		application().jdbc().update("update club_member set email = ? where id = 1", fields(dump, "email").get(0));
		assertThat(traceOf(Masking.rules().mask(Member.class, "email", MaskingRule.hash().unless("staff", true)), MASK,
				MEMBERS))
			.contains("must be unique");
	}

	@Test
	void filterIsRefusedOnReferredIdsAndOnUnknownFields() {
		assertThat(
				refusal(Masking.rules().mask(Team.class, "pk", MaskingRule.hash().unless("name", "admins")), MEMBERS))
			.hasMessageContainingAll("team.pk", "other rows refer");
		assertThat(
				refusal(Masking.rules().mask(Member.class, "email", MaskingRule.hash().unless("staf", true)), MEMBERS))
			.hasMessageContainingAll("hash unless staf=true", "\"staff\"");
	}

	@Test
	void madeUpValuesFitTheirColumnsInTheChosenLanguage() {
		try (TestApplication russian = with(Masking.rules()
			.mask(Team.class, "name", MaskingRule.city())
			.mask(Member.class, "email", MaskingRule.username())
			.mask(Guest.class, "notes", MaskingRule.text()), "datasets.masking.locale=ru")) {
			String dump = dumpOf(russian, MASK, DatasetSpec.ofAll()).text();
			assertThat(column(dump, "team", "name")).singleElement().asString().containsPattern("\\p{IsCyrillic}");
			assertThat(column(dump, "member", "email")).hasSize(2)
				.allMatch((login) -> login.toString().matches("[a-z.]+"));
			assertThat(column(dump, "guest", "notes")).singleElement()
				.asString()
				.hasSizeBetween(12, 14)
				.doesNotContain("Ann");
			loadIntoEmptyTables(dump);
		}
	}

	@Test
	void strictDumpRefusesArgumentsThatReachAMaskedField() {
		DumpOptions strictly = DumpOptions.defaults().maskStrictly();
		try (TestApplication strict = application().variant(List.of("datasets.masking.rules.maskedparts.member.*=keep",
				"datasets.masking.rules.maskedparts.member.email=hash",
				"datasets.masking.rules.maskedparts.team.name=hash"), Datasets.class)) {
			Function<String, DumpReport> dump = (name) -> strict.service()
				.dump(name, OutputStream.nullOutputStream(), strictly);
			assertThat(dump.apply("by-id:1").objects()).isOne();
			assertThat(dump.apply("maskedparts.member:1").masked()).isTrue();
			for (String name : List.of("by-email:1@corp.example", "by-email:nobody", "by-team:admins",
					"by-function:1")) {
				assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> dump.apply(name))
					.withMessageContaining("could test guesses")
					.withMessageNotContaining(name.split(":")[1]);
			}
			assertThatExceptionOfType(DatasetException.class).isThrownBy(() -> dump.apply("maskedparts.guest"))
				.withMessageContainingAll("strict mode", "guest.email");
			assertThat(
					strict.service().dump("by-email:1@corp.example", OutputStream.nullOutputStream(), MASK).objects())
				.isOne();
		}
	}

	@SuppressWarnings("unchecked")
	private static Map<String, Object> json(String dump, String field) {
		return (Map<String, Object>) column(dump, "guest", field).get(0);
	}

	private static List<Object> fields(String dump, String field) {
		return Dumps.objects(dump).stream().map((object) -> Dumps.fields(object).get(field)).toList();
	}

	@Configuration(proxyBeanMethods = false)
	static class Datasets {

		@Bean
		Dataset byId() {
			return Dataset.named("by-id")
				.specs(MEMBERS.filter("email__endswith", ".example").filter("pk__in", DatasetSpec.ARGUMENTS));
		}

		@Bean
		Dataset byEmail() {
			return Dataset.named("by-email").specs(MEMBERS.filter("email", DatasetSpec.ARGUMENTS));
		}

		@Bean
		Dataset byTeam() {
			return Dataset.named("by-team").specs(MEMBERS.filter("team__name__startswith", DatasetSpec.ARGUMENTS));
		}

		@Bean
		Dataset byFunction() {
			return Dataset.named("by-function")
				.specs((arguments) -> List.of(MEMBERS.filter("pk__in", arguments),
						MEMBERS.filter("email", arguments.get(0) + "@corp.example")));
		}

	}

	@Entity(name = "Guest")
	static class Guest {

		@Id
		Long id;

		String email;

		@JdbcTypeCode(SqlTypes.JSON)
		String preferences;

		@Column(length = 2000)
		String notes;

		InetAddress host;

		@ElementCollection
		@Column(length = 500)
		Map<String, String> visits;

		@Embedded
		@JdbcTypeCode(SqlTypes.JSON)
		Reach reach;

		@Embedded
		@AttributeOverride(name = "label", column = @Column(name = "room_label"))
		@AttributeOverride(name = "storey", column = @Column(name = "room_storey"))
		Room room;

	}

	@Embeddable
	static class Reach {

		@Column(name = "tel")
		String phone;

		String homeTown;

		@Embedded
		Room room;

	}

	@Embeddable
	static class Room {

		String label;

		@Column(nullable = true)
		int storey;

	}

	@Entity(name = "Team")
	static class Team {

		@Id
		Long id;

		@Column(length = 12)
		String name;

		@ElementCollection
		List<Room> rooms;

	}

	@Entity(name = "Member")
	@Table(name = "club_member")
	@Inheritance(strategy = InheritanceType.JOINED)
	static class Member {

		@Id
		Long id;

		boolean staff;

		@Column(unique = true)
		String email;

		@JdbcTypeCode(SqlTypes.JSON)
		String settings;

		@ManyToOne
		Team team;

		@ElementCollection
		Set<String> nicknames;

	}

	@Entity(name = "Trainer")
	static class Trainer extends Member {

		String sport;

	}

}
