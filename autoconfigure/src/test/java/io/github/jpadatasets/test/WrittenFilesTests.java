package io.github.jpadatasets.test;

import java.io.IOException;
import java.io.Serializable;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Set;
import java.util.UUID;

import com.networknt.schema.InputFormat;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import io.github.jpadatasets.DatasetRegistry;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.service.Units;
import io.github.jpadatasets.mapping.MappingSuite;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Version;
import org.assertj.core.api.AbstractStringAssert;
import org.hibernate.annotations.GeneratedColumn;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.SQLDelete;
import org.hibernate.annotations.SQLRestriction;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

/**
 * Fixtures and expected files whose rows have names in place of ids. The two buyers are
 * alike but for their purchases.
 */
class WrittenFilesTests extends MappingSuite {

	private static final String SHOP = """
			test.buyer:
			  ann: {name: Twin, tier: GOLD}
			  bob: {name: Twin, tier: GOLD}
			test.label:
			  gift: {text: gift}
			  rush: {text: rush}
			test.purchase:
			  pen: {buyer: ann, item: pen, price: 1.5, labels: [gift, rush]}
			  ink: {buyer: bob, item: ink, price: 2, labels: [rush]}
			""";

	private static final String WHOLE = "specs: [{model: test.purchase, delete_missing: true}, {model: test.label, delete_missing: true}]\n";

	@TempDir
	Path folder;

	private LoadReport loaded;

	@BeforeEach
	void loadShop() {
		this.loaded = load(SHOP);
	}

	@AfterEach
	void stopUpdating() {
		System.clearProperty("datasets.test.update");
	}

	@Test
	void namesTieReferencesTogetherInWhateverOrder() {
		database().matches(file(WHOLE + SHOP + "..."));
		database().matches(file(SHOP.replace("buyer: ann", "buyer: X")
			.replace("buyer: bob", "buyer: ann")
			.replace("buyer: X", "buyer: bob")
			.replace("[gift, rush]", "[rush, gift]")));
		database().matches(file("test.purchase: [{item: pen, labels: [{text: gift}, {text: rush}]}]"));

		failure(SHOP.replace("buyer: bob", "buyer: ann")).contains("+ test.buyer \"ann\"",
				"other rows refer to them differently");
		failure(SHOP.replace("labels: [rush]", "labels: [gift]")).contains("+ test.purchase \"ink\"",
				"        labels: ");
	}

	@Test
	void eachRowNeedsAStoredOneOfItsOwn() {
		database().matches(file("test.buyer: [{name: Twin}, {name: Twin}]"));
		failure("test.buyer: [{name: Twin}, {name: Twin}, {name: Twin}]").containsOnlyOnce("+ test.buyer");

		String twins = "test.buyer:\n" + "  - {name: Many}\n".repeat(40);
		load(twins);
		database().matches(file(twins));
		failure(twins + "  - {name: Many}\n").containsOnlyOnce("+ test.buyer");
	}

	@Test
	void aFailureShowsTheMissingRowTheNearestAndTheSurplus() {
		String ink = query("select id from purchase where item = 'ink'").get(0);

		failure(WHOLE + SHOP.replace("price: 2,", "price: 3,") + "...")
			.contains("\n+ test.purchase \"ink\"\n",
					"    The nearest stored row is test.purchase \"" + ink
							+ "\":\n        price: \"2.00\" -> \"3.00\"\n",
					"\n- test.purchase \"" + ink + "\"\n", "item: \"ink\"")
			.doesNotContain("pen");
	}

	@Test
	void rowsShowWhereALoadWouldFail() {
		application().jdbc().update("insert into coupon (id, code, gone) values (1, 'A', false), (2, 'B', true)");

		failure("specs: [{model: test.coupon, delete_missing: true}]\ntest.coupon: [{pk: 3}]\n...")
			.contains("\n+ test.coupon 3\n", "\n- test.coupon 1\n")
			.doesNotContain("test.coupon 2");
		failure("test.coupon: [{code: B}]").contains("+ test.coupon");
	}

	@Test
	void ignoringTheIdMatchesByValuesAndAMisspeltNameIsNamed() {
		String expected = "[{\"model\": \"test.purchase\", \"pk\": \"" + new UUID(0, 1)
				+ "\", \"fields\": {\"item\": \"pen\"}}]";

		database().ignoring("pk").matches(file(expected));
		database().ignoring("test.purchase.id").matches(file(expected));
		assertThat(catchThrowableOfType(AssertionError.class,
				() -> database().ignoring("itme", "price").matches(file(expected))))
			.hasMessageContainingAll("Only the id differs", "No field of these models is named itme,");
	}

	@Test
	void rewritingKeepsTheFormatTheNamesAndNoGeneratedId() throws IOException {
		Path yaml = Files.writeString(this.folder.resolve("shop.yaml"), WHOLE + SHOP + "...");
		Path json = Files.writeString(this.folder.resolve("shop.json"),
				"{\"test.buyer\": {}, \"test.purchase\": {\"pen\": {\"item\": \"pen\"}}}");
		Path csv = Files.writeString(this.folder.resolve("test.purchase.csv"), "Item,Price\npen,7\n");
		application().jdbc().update("update purchase set item = 'ink, \"blue\"' where item = 'ink'");
		System.setProperty("datasets.test.update", "true");
		for (Path file : List.of(yaml, json, csv)) {
			database().ignoring("version", "buyer.tier").matches("file:" + file);
		}
		stopUpdating();

		assertThat(yaml).content().contains("  ink:\n", "buyer: bob", "blue").doesNotContain("pk", "\"version\"");
		assertThat(json).content().startsWith("{").contains("\"pen\": {", "\"purchase_1\": {");
		assertThat(Files.readAllLines(csv)).containsExactlyInAnyOrder("item,price", "pen,1.50",
				"\"ink, \"\"blue\"\"\",2.00");
		empty(application());
		load(SHOP.replace("item: ink", "item: 'ink, \"blue\"'"));
		database().matches("file:" + yaml).matches("file:" + csv);
	}

	@Test
	void aRewrittenFileHoldsUnderOtherIds() throws IOException {
		String more = """
				test.buyer: {cy: {name: Cy}}
				test.rating: [{buyer: cy, place: 3}]
				test.purchase: [{buyer: cy, item: cup, weight: 1.5, due: today+1w, extra: {a: [1]}}]
				""";
		empty(application());
		load(more);
		Path named = Files.writeString(this.folder.resolve("named.yaml"),
				"# yaml-language-server: $schema=s.json\n" + more);
		Path found = Files.writeString(this.folder.resolve("found.json"),
				"{\"$schema\": \"s.json\", \"test.rating\": [{\"buyer\": {\"name\": \"Cy\"}, \"place\": 1}]}");
		Path csv = Files.writeString(this.folder.resolve("test.purchase.csv"), "Buyer Name;Weight;Extra\nCy;7;\n");
		System.setProperty("datasets.test.update", "true");
		List.of(named, found, csv).forEach((file) -> database().matches("file:" + file));
		stopUpdating();
		assertThat(named).content().startsWith("# yaml-language-server").contains("today+1w", "place: 3");
		assertThat(found).content().contains("\"$schema\": \"s.json\"", "\"place\":3");
		assertThat(csv).content().contains(";1.5000").contains("buyer.name;");
		empty(application());
		load("test.buyer: [{pk: 500, name: Other}]\n");
		load(more);
		List.of(named, found, csv).forEach((file) -> database().matches("file:" + file));
		failure(more.replace("place: 3", "place: 4")).contains("The id differs, in a part");
	}

	@Test
	void aComputedFieldDoesNotPassUncompared() {
		application().jdbc().update("insert into coupon (id, code, gone) values (1, 'A', false)");
		for (String expected : List.of("test.coupon: [{pk: 1, twice: 7}]", "test.coupon: [{code: A, twice: 7}]")) {
			assertThat(catchThrowableOfType(AssertionError.class, () -> database().matches(file(expected))))
				.hasMessageContaining("The database computes test.coupon.twice");
			database().ignoring("twice").matches(file(expected));
		}
	}

	@Test
	void fixturesGiveTheIdOrEntityOfANamedRow() {
		LoadedFixtures fixtures = new LoadedFixtures(application().context().getBean(Units.class));
		Object ann = this.loaded.namedIds().get("test.buyer").get("ann");
		fixtures.loaded(List.of(this.loaded, load("test.visit: {first: {pk: {visitor: 7, visited: 2024-03-01}}}\n"
				+ "test.rating: {best: {pk: {buyer: " + ann + ", place: 1}}}")));

		assertThat(fixtures.get(Purchase.class, "pen").buyer.id).isInstanceOf(Integer.class)
			.isEqualTo(fixtures.id(Buyer.class, "ann"));
		assertThat(fixtures.id(Purchase.class, "pen"))
			.isEqualTo(UUID.fromString(fixtures.id("test.purchase", "pen").toString()));
		assertThat(fixtures.id(Visit.class, "first")).isEqualTo(new VisitId(7, LocalDate.of(2024, 3, 1)));
		assertThat(fixtures.get(Rating.class, "best").place).isOne();
		application().inTransaction((entityManager) -> entityManager.remove(fixtures.get(Purchase.class, "ink")));
		assertThatIllegalStateException().isThrownBy(() -> fixtures.get(Purchase.class, "ink"));
		assertThatIllegalArgumentException().isThrownBy(() -> fixtures.id(Buyer.class, "anne"))
			.withMessageContaining("Did you mean \"ann\"");
	}

	@Test
	void theSchemaTakesFixturesAndFindsMistakes() {
		Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
			.getSchema(application().context().getBean(DatasetRegistry.class).getFixtureSchema(), InputFormat.JSON);
		String valid = """
				{"$schema": "fixtures.schema.json", "specs": [{"model": "test.label"}],
				"test.buyer": {"cy": {"id": 9, "name": "Cy", "tier": "GOLD"}}, "test.label": [{"text": "new"}],
				"test.purchase": [{"buyer": "cy", "item": "cup", "price": 2.5, "labels": [{"text": "new"}]}]}""";
		assertThat(schema.validate(valid, InputFormat.JSON)).isEmpty();
		assertThat(load(valid).total().inserted()).isEqualTo(3);
		for (List<String> mistake : List.of(List.of("test.label\":", "test.lable\":"), List.of("\"item\"", "\"itme\""),
				List.of("GOLD", "TIN"), List.of("2.5", "\"dear\""),
				List.of("[{\"text\": \"new\"}]}", "[{\"txet\": \"new\"}]}"), List.of("\"cup\"", "null"))) {
			assertThat(schema.validate(valid.replace(mistake.get(0), mistake.get(1)), InputFormat.JSON))
				.as(mistake.get(1))
				.isNotEmpty();
		}
	}

	private DatasetAssert database() {
		return DatasetAssertions.assertThat(application().service());
	}

	private AbstractStringAssert<?> failure(String expected) {
		AssertionError failure = catchThrowableOfType(AssertionError.class, () -> database().matches(file(expected)));
		assertThat(failure).hasMessageContaining("The database does not match");
		return assertThat(failure.getMessage());
	}

	private static Resource file(String text) {
		return new ByteArrayResource(text.getBytes(StandardCharsets.UTF_8));
	}

	enum Tier {

		PLAIN, GOLD

	}

	@Entity(name = "Buyer")
	static class Buyer {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Integer id;

		String name;

		@Enumerated(EnumType.STRING)
		Tier tier;

	}

	@Entity(name = "Label")
	static class Label {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		String text;

	}

	@Entity(name = "Purchase")
	static class Purchase {

		@Id
		@GeneratedValue
		UUID id;

		@Version
		int version;

		@ManyToOne(optional = false)
		Buyer buyer;

		@Column(nullable = false)
		String item;

		BigDecimal price;

		@Column(precision = 9, scale = 3)
		BigDecimal weight;

		LocalDate due;

		@JdbcTypeCode(SqlTypes.JSON)
		String extra;

		@ManyToMany
		Set<Label> labels;

	}

	@Entity(name = "Coupon")
	@SQLDelete(sql = "update coupon set gone = true where id = ?")
	@SQLRestriction("gone = false")
	static class Coupon {

		@Id
		Long id;

		@Column(nullable = false)
		String code;

		boolean gone;

		@GeneratedColumn("id * 2")
		Long twice;

	}

	@Embeddable
	record VisitId(int visitor, LocalDate visited) implements Serializable {

	}

	@Entity(name = "Visit")
	static class Visit {

		@EmbeddedId
		VisitId id;

	}

	record RatingId(Integer buyer, int place) implements Serializable {

	}

	@Entity(name = "Rating")
	@IdClass(RatingId.class)
	static class Rating {

		@Id
		@ManyToOne
		Buyer buyer;

		@Id
		int place;

	}

}
