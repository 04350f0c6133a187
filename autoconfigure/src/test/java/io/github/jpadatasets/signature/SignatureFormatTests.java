package io.github.jpadatasets.signature;

import java.io.IOException;
import java.util.List;
import java.util.Map;

import io.github.jpadatasets.DatasetException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static io.github.jpadatasets.signature.Signatures.CHECK;
import static io.github.jpadatasets.signature.Signatures.DISTRICT;
import static io.github.jpadatasets.signature.Signatures.INDEX;
import static io.github.jpadatasets.signature.Signatures.PROJECT;
import static io.github.jpadatasets.signature.Signatures.REGION;
import static io.github.jpadatasets.signature.Signatures.WORLD;
import static io.github.jpadatasets.signature.Signatures.fixture;
import static io.github.jpadatasets.signature.Signatures.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class SignatureFormatTests {

	@Test
	void writesAndReadsVersionTwo() throws IOException {
		assertThat(PROJECT.toJson()).isEqualTo(fixture("version-2.json"));
		assertThat(ProjectSignature.fromJson(fixture("version-2.json"))).isEqualTo(PROJECT);
	}

	@Test
	void versionOneLosesWhatItHasNoPlaceFor() throws IOException {
		assertThat(PROJECT.toJson(1)).isEqualTo(fixture("version-1.json"));
		ProjectSignature read = ProjectSignature.fromJson(fixture("version-1.json"));
		assertThat(read.getVersion()).isEqualTo(1);
		assertThat(read.getApps())
			.containsExactly(AppSignature.of("world").withModel(DISTRICT.withoutConstraint("positive_area")));
	}

	@Test
	void eachPartIsReadBackByItself() {
		assertThat(AppSignature.deserialize("world", WORLD.serialize(), 2)).isEqualTo(WORLD);
		assertThat(ModelSignature.deserialize("District", DISTRICT.serialize(), 2)).isEqualTo(DISTRICT);
		for (int version = 1; version <= Signature.LATEST_VERSION; version++) {
			assertThat(FieldSignature.deserialize("region", REGION.serialize(version), version)).isEqualTo(REGION);
			assertThat(IndexSignature.deserialize(INDEX.serialize(version), version)).isEqualTo(INDEX);
			assertThat(ConstraintSignature.deserialize(CHECK.serialize(version), version).getAttributes())
				.containsEntry("check", "area > 0");
		}
	}

	@Test
	void readsDjangoEvolutionAndKeepsWhatItDoesNotKnow() throws IOException {
		ProjectSignature project = ProjectSignature
			.fromJson(ProjectSignature.fromJson(fixture("django-evolution.txt")).toJson());
		assertThat(project.getApp("plain")).isEqualTo(AppSignature.of("plain"));
		assertThat(project.getApp("books").getUpgradeMethod()).isEqualTo(UpgradeMethod.EVOLUTIONS);
		ModelSignature book = project.getApp("library").getModel("Book");
		assertThat(book.getField("shelf").serialize()).isEqualTo(json("{'type': 'django.db.models.ForeignKey', "
				+ "'related_model': 'library.Shelf', 'attrs': {'db_index': false, 'null': true}}"));
		assertThat(book.getConstraint("has_pages").getAttributes().get("condition")).isEqualTo(
				json("{'_deconstructed': true, 'args': [], 'kwargs': {'pages__gt': 0}, 'type': 'django.db.models.Q'}"));
		assertThat(book.getIndexes()).extracting(IndexSignature::getName).containsExactly(null, "lower_title");
		assertThat(book.getIndex("lower_title").getExpressions()).hasSize(1);
		assertThat(book.getIndexTogether()).containsExactly(List.of("title", "pages"));
		assertThat(book.isUniqueTogetherApplied()).isFalse();
		assertThat(project.toJson()).contains("\"db_table_comment\": \"Lent out\"");
	}

	@Test
	void readsTheOlderSpellingsOfDjangoEvolution() {
		ModelSignature model = ModelSignature.deserialize("A", Map.of("meta", json("{'unique_together': ['a', 'b']}"),
				"fields", json("{'a': {'field_type': 'CharField', '_unique': true, 'null': false}}")), 1);
		assertThat(model.getUniqueTogether()).containsExactly(List.of("a", "b"));
		assertThat(model.isUniqueTogetherApplied()).isFalse();
		assertThat(model.getField("a").getAttributes()).isEqualTo(Map.of("unique", true));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '`',
			textBlock = """
					[]                                        | expected an object, not []
					{'__version__': 2                         | line 1
					{'apps': {}}                              | __version__ must be a number, but is missing
					{'__version__': 9, 'apps': {}}            | 9 is not a known signature version
					{'__version__': 4294967298, 'apps': {}}   | 4294967298 is not a known signature version
					{'__version__': '2', 'apps': {}}          | "2" is not a known signature version
					{'__version__': 2}                        | apps must be an object, but is missing
					{'__version__': 1, 'a': {'B': 5}}         | a.B must be an object, not 5
					{'__version__': 2, 'apps': {'a': {'upgrade_method': 'magic', 'models': {}}}} | apps.a.upgrade_method must be "migrations"
					{'__version__': 1, 'a': {'B': {'meta': {'indexes': [1]}, 'fields': {}}}}     | a.B.meta.indexes[0] must be an object
					{'__version__': 1, 'a': {'B': {'meta': {}, 'fields': {'c': {'field_type': 'x', 'null': 'no'}}}}} | a.B.fields.c.null must be true or false, not "no"
					""")
	void saysWhereAFileIsWrong(String text, String message) {
		assertThatExceptionOfType(DatasetException.class)
			.isThrownBy(() -> ProjectSignature.fromJson(text.replace('\'', '"')))
			.withMessageContaining(message);
	}

}
