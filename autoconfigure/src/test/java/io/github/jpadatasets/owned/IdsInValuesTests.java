package io.github.jpadatasets.owned;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.LongStream;

import io.github.jpadatasets.DatasetException;
import io.github.jpadatasets.DatasetSpec;
import io.github.jpadatasets.DumpOptions;
import io.github.jpadatasets.DumpReport;
import io.github.jpadatasets.LoadOptions;
import io.github.jpadatasets.LoadReport;
import io.github.jpadatasets.internal.support.Json;
import io.github.jpadatasets.mapping.MappingSuite;
import io.github.jpadatasets.testsupport.TestApplication;
import jakarta.persistence.Column;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.ManyToOne;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.annotations.OnDelete;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.type.SqlTypes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.entry;

/**
 * References that are declared inside JSON values and arrays.
 */
class IdsInValuesTests extends MappingSuite {

	private static final DatasetSpec PAGES = DatasetSpec.of(Page.class);

	private static final String PHOTO = "00000000-0000-0000-0000-000000000001";

	private DumpReport report;

	@Test
	void followCopies() {
		store(page(1, "'related': [2, null, 3, 2], 'payload': {'linkPageId': 2, 'count': 2, 'price': 1.10}"),
				page(2, "'payload': {'blocks': [{'page': '1'}, {'page': ''}, {'page': [1, 3]}, {'text': 1}],"
						+ " 'menu': {'a': 1, 'b': null}}, 'teaser': {'target': 1}"),
				page(3, "'related': [1]"));
		LoadReport copied = load(dump(PAGES.filter("pk__in", List.of(1, 2))
			.saveAsNew()
			.reference("related", Page.class)
			.reference("payload__linkPageId", Page.class)
			.reference("payload__blocks__*__page", Page.class)
			.reference("payload__menu__*", Page.class)
			.reference("teaser__target", Page.class)));
		Object one = newId(copied, 1);
		Object two = newId(copied, 2);
		assertThat(field(one, "related")).isEqualTo(json("[%s, null, 3, %s]", two, two));
		assertThat(field(one, "payload")).isEqualTo(json("{'linkPageId': %s, 'count': 2, 'price': 1.10}", two));
		assertThat(field(two, "payload"))
			.isEqualTo(json("{'blocks': [{'page': '%1$s'}, {'page': ''}, {'page': [%1$s, 3]}, {'text': 1}],"
					+ " 'menu': {'a': %1$s, 'b': null}}", one));
		assertThat(field(two, "teaser")).isEqualTo(json("{'target': %s}", one));
		assertThat(field(1, "related")).isEqualTo(json("[2, null, 3, 2]"));
		assertThat(field(3, "related")).isEqualTo(json("[1]"));
	}

	@Test
	void aPathNamesTheAttributeOfAnEmbeddable() {

		application().inTransaction((entityManager) -> {
			Page page = new Page();
			entityManager.persist(page);
			page.teaser = new Teaser();
			page.teaser.nextPageId = page.id;
		});
		load(dump(PAGES.saveAsNew().reference("teaser__nextPageId", Page.class)));
		application().inTransaction(
				(entityManager) -> assertThat(entityManager.createQuery("from Page", Page.class).getResultList())
					.hasSize(2)
					.allSatisfy((page) -> assertThat(page.teaser.nextPageId).isEqualTo(page.id)));
	}

	@Test
	void jsonInATextColumnKeepsItsSpellingUnlessAnIdChanges() {
		store(page(1, "'body': '{ \\'to\\' : 1 }'"), page(2, "'body': '{ \\'to\\' : 3 }'"), page(3, "'body': ''"));
		LoadReport copied = load(dump(PAGES.filter("pk__lt", 3).saveAsNew().reference("body__to", Page.class)));
		assertThat(field(newId(copied, 1), "body")).isEqualTo("{\"to\":" + newId(copied, 1) + "}");
		assertThat(field(newId(copied, 2), "body")).isEqualTo("{ \"to\" : 3 }");
	}

	@Test
	void followMatchesOnceThoughTwoPathsNameThem() {
		store(page(1, "'slug': 'a', 'payload': {'to': 2}, 'related': [1, 2]"), page(2, "'slug': 'b'"));
		String dump = dump(PAGES.matchBy("slug")
			.reference("payload__to", Page.class)
			.reference("payload__*", Page.class)
			.reference("related__*", Page.class));
		empty(application());
		store(page(2, "'slug': 'a'"), page(1, "'slug': 'b'"));
		load(dump);
		assertThat(field(2, "payload")).isEqualTo(json("{'to': 1}"));
		assertThat(field(2, "related")).isEqualTo(json("[2, 1]"));
		assertThat(load(dump).hasChanges()).isFalse();
	}

	@Test
	void oneValueRefersToSeveralModels() {
		store(page(1, "'payload': {'page': 1, 'photos': ['" + PHOTO + "']}"),
				"{'model': 'owned.photo', 'pk': '" + PHOTO + "', 'fields': {}}");
		LoadReport copied = load(dump(DatasetSpec.of(Photo.class).saveAsNew(),
				PAGES.saveAsNew().reference("payload__photos", Photo.class).reference("payload__page", Page.class)));
		assertThat(field(newId(copied, 1), "payload")).isEqualTo(json("{'page': %s, 'photos': ['%s']}",
				newId(copied, 1), copied.newKeys().get("owned.photo").values().iterator().next()));
	}

	@Test
	void holdUnderTheFilterOfTheirSpecWhereSpecsDiffer() {
		store(page(1, "'slug': 'link', 'payload': {'value': 2}"), page(2, "'slug': 'count', 'payload': {'value': 1}"));
		LoadReport copied = load(dump(PAGES.filter("slug", "link").saveAsNew().reference("payload__value", Page.class),
				PAGES.filter("slug", "count").saveAsNew()));
		assertThat(field(newId(copied, 1), "payload")).isEqualTo(json("{'value': %s}", newId(copied, 2)));
		assertThat(field(newId(copied, 2), "payload")).isEqualTo(json("{'value': 1}"));
	}

	@Test
	void aSpecThatSelectsNothingDeclaresThemForOwnedRows() {
		store("{'model': 'owned.site', 'pk': 7, 'fields': {}}", page(1, "'site': 7, 'payload': {'to': 2}"),
				page(2, "'site': 7"));
		LoadReport copied = load(
				dump(DumpOptions.defaults().owned().saveAsNew(), DatasetSpec.of(Site.class).filter("pk", 7),
						PAGES.filter("pk__in", List.of()).reference("payload__to", Page.class)));
		assertThat(field(newId(copied, 1), "payload")).isEqualTo(json("{'to': %s}", newId(copied, 2)));
	}

	@Test
	void bringTheirRowsAlong() {
		store(page(1, "'related': [2, 77]"), page(2, "'payload': {'to': 3, 'photo': '" + PHOTO + "'}"),
				page(3, "'related': [1]"), page(4, "'related': [1]"),
				"{'model': 'owned.photo', 'pk': '" + PHOTO + "', 'fields': {}}");
		DatasetSpec spec = PAGES.reference("related", Page.class)
			.reference("payload__to", Page.class)
			.reference("payload__photo", Photo.class);
		dump(DumpOptions.defaults().follow(), spec.filter("pk", 1));
		assertThat(this.report.models()).containsOnly(entry("owned.page", 3L), entry("owned.photo", 1L));
		dump(DumpOptions.defaults(), spec.filter("pk__in", List.of(1, 2, 4)));
		assertThat(this.report.outsideReferences()).containsOnly(entry("owned.page.related", 1L),
				entry("owned.page.payload__to", 1L), entry("owned.page.payload__photo", 1L));
	}

	@ParameterizedTest
	@ValueSource(strings = { "keep", "hash" })
	void areMaskedWithTheirTargets(String ownRule) {
		store(page(1001, "'slug': 'a', 'related': [1002], 'payload': {'to': '1002', 'count': 1002}"),
				page(1002, "'slug': 'b'"));
		String dump;
		try (TestApplication masking = application().variant(
				List.of("datasets.masking.secret=a secret of some length", "datasets.masking.rules[owned.page.pk]=hash",
						"datasets.masking.rules[owned.page.payload__to]=" + ownRule))) {
			ByteArrayOutputStream out = new ByteArrayOutputStream();
			masking.service()
				.dump(List.of(PAGES.reference("related", Page.class).reference("payload__to", Page.class)), out,
						DumpOptions.defaults().mask());
			dump = out.toString(StandardCharsets.UTF_8);
		}
		empty(application());
		application().load(dump, LoadOptions.defaults().allowMasked());
		List<Long> ids = query("select id from page order by slug").stream().map(Long::valueOf).toList();
		assertThat(ids).doesNotContain(1001L, 1002L);
		assertThat(field(ids.get(0), "related")).isEqualTo(List.of(ids.get(1)));
		assertThat(field(ids.get(0), "payload")).isEqualTo(json("{'to': '%s', 'count': 1002}", ids.get(1)));
	}

	@Test
	void takeMoreIdsThanABatch() {
		List<Long> ids = LongStream.rangeClosed(1, 1200).boxed().toList();
		store(ids.stream()
			.map((id) -> page(id, "'related': " + ((id == 1) ? ids : List.of(id))))
			.toArray(String[]::new));
		dump(DumpOptions.defaults().follow(), PAGES.filter("pk", 1).reference("related", Page.class));
		assertThat(this.report.models()).containsOnly(entry("owned.page", 1200L));
		LoadReport copied = load(dump(PAGES.saveAsNew().reference("related", Page.class)));
		assertThat(field(newId(copied, 1), "related")).isEqualTo(ids.stream().map((id) -> newId(copied, id)).toList());
		assertThat(field(newId(copied, 1200), "related")).isEqualTo(List.of(newId(copied, 1200)));
	}

	@Test
	void anIdThatWouldLeadToAnotherRowFailsTheLoad() {
		store(page(1, "'slug': 'a', 'related': [1, 2]"));
		assertThat(refusalOf(dump(PAGES.matchBy("slug").reference("related", Page.class))))
			.hasMessageContainingAll("owned.page 1", "related", "refers to owned.page 2, which is not in the dump");
		long next = (Long) newId(load(dump(PAGES.saveAsNew())), 1) + 1;
		store(page(1, "'related': " + LongStream.range(next, next + 5).boxed().toList()));
		assertThat(refusalOf(dump(PAGES.filter("pk", 1).saveAsNew().reference("related", Page.class))))
			.hasMessageContaining("A copy would get that id");
	}

	@Test
	void aValueWithoutIdsThereFailsTheLoad() {
		store(page(1, "'body': 'prose', 'payload': {'link': {'id': 1}, 'to': '1'}"),
				"{'model': 'owned.label', 'pk': '1', 'fields': {}}");
		DatasetSpec copies = PAGES.saveAsNew();
		assertThat(refusalOf(dump(copies.reference("body__to", Page.class)))).hasMessageContainingAll("owned.page 1",
				"cannot be read as JSON");
		assertThat(refusalOf(dump(copies.reference("payload__link", Page.class))))
			.hasMessageContaining("payload__link__id");
		assertThat(refusalOf(dump(DatasetSpec.of(Label.class),
				copies.reference("payload__to", Page.class).reference("payload__To", Label.class))))
			.hasMessageContaining("a reference to both");
	}

	@Test
	void aDeclarationThatCannotHoldIsRefused() {
		Map.of("pk__to", "unknown field", "rank__to", "neither JSON nor an array", "payload____to", "is empty", "slug",
				"not a plain field of that id's type", "paylod__to", "unknown field")
			.forEach((name, message) -> assertThatExceptionOfType(DatasetException.class)
				.isThrownBy(() -> dump(PAGES.reference(name, Page.class)))
				.withMessageContaining(message));
	}

	private static String page(long id, String fields) {
		return "{'model': 'owned.page', 'pk': " + id + ", 'fields': {" + fields + "}}";
	}

	private void store(String... objects) {
		load(("{'version': 1, 'specs': [{'model': 'owned.page'}, {'model': 'owned.photo'}, {'model': 'owned.label'}, {'model': 'owned.site'}], 'objects': ["
				+ String.join(",", objects) + "]}")
			.replace('\'', '"'));
	}

	private static Object json(String template, Object... values) {
		return Json.parse(template.formatted(values).replace('\'', '"'));
	}

	private static Object newId(LoadReport report, long id) {
		return report.newKeys().get("owned.page").get(id);
	}

	private Object field(Object id, String name) {
		List<?> objects = (List<?>) ((Map<?, ?>) Json.parse(dump(PAGES.filter("pk", id)))).get("objects");
		return ((Map<?, ?>) ((Map<?, ?>) objects.get(0)).get("fields")).get(name);
	}

	private String dump(DumpOptions options, DatasetSpec... specs) {
		ByteArrayOutputStream out = new ByteArrayOutputStream();
		this.report = application().service().dump(List.of(specs), out, options);
		return out.toString(StandardCharsets.UTF_8);
	}

	@Entity(name = "Page")
	static class Page {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

		@ManyToOne
		@OnDelete(action = OnDeleteAction.CASCADE)
		Site site;

		String slug;

		String body;

		@Column(name = "page_rank")
		Long rank;

		List<Long> related;

		@JdbcTypeCode(SqlTypes.JSON)
		String payload;

		@JdbcTypeCode(SqlTypes.JSON)
		Teaser teaser;

	}

	@Entity(name = "Site")
	static class Site {

		@Id
		@GeneratedValue(strategy = GenerationType.IDENTITY)
		Long id;

	}

	@Embeddable
	static class Teaser {

		Long target;

		Long nextPageId;

	}

	@Entity(name = "Photo")
	static class Photo {

		@Id
		@GeneratedValue
		UUID id;

	}

	@Entity(name = "Label")
	static class Label {

		@Id
		String id;

	}

}
