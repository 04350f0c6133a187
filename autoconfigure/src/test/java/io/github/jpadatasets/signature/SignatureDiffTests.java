package io.github.jpadatasets.signature;

import java.util.List;

import org.junit.jupiter.api.Test;

import static io.github.jpadatasets.signature.Signatures.CHECK;
import static io.github.jpadatasets.signature.Signatures.DISTRICT;
import static io.github.jpadatasets.signature.Signatures.INDEX;
import static io.github.jpadatasets.signature.Signatures.NAME;
import static io.github.jpadatasets.signature.Signatures.PROJECT;
import static io.github.jpadatasets.signature.Signatures.REGION;
import static io.github.jpadatasets.signature.Signatures.WORLD;
import static io.github.jpadatasets.signature.Signatures.json;
import static org.assertj.core.api.Assertions.assertThat;

class SignatureDiffTests {

	@Test
	void aFieldNamesWhatDiffers() {
		assertThat(NAME.diff(NAME)).isEmpty();
		assertThat(NAME.diff(REGION)).containsExactly("field_type", "max_length", "null", "related_model");
	}

	@Test
	void aModelListsItsFields() {
		ModelSignature newer = DISTRICT.withoutField("region")
			.withField(FieldSignature.of("area", "java.lang.Double"))
			.withField(NAME.withAttribute("max_length", 300));
		assertThat(newer.diff(DISTRICT).serialize())
			.isEqualTo(json("{'added': ['area'], 'deleted': ['region'], 'changed': {'name': ['max_length']}}"));
	}

	@Test
	void aModelListsThePropertiesOfItsTable() {
		ModelSignature other = ModelSignature.of("District", "district").withIndexTogether(List.of(List.of("a", "b")));
		assertThat(other.diff(DISTRICT).metaChanged()).containsExactly("constraints", "indexes", "index_together",
				"unique_together", "db_table", "pk_column");
		assertThat(DISTRICT.withIndex(INDEX.withField("id")).diff(DISTRICT).serialize())
			.isEqualTo(json("{'meta_changed': ['indexes']}"));
	}

	@Test
	void aCheckThatIsSpelledOtherwiseHasNotChanged() {
		assertThat(DISTRICT.withConstraint(CHECK.withAttribute("check", "0 < area")).diff(DISTRICT).isEmpty()).isTrue();
	}

	@Test
	void uniqueTogetherThatWasNotAppliedHasChangedUnlessEmpty() {
		assertThat(DISTRICT.diff(notApplied(DISTRICT)).metaChanged()).containsExactly("unique_together");
		assertThat(notApplied(DISTRICT).diff(DISTRICT).isEmpty()).isTrue();
		ModelSignature none = DISTRICT.withUniqueTogether(List.of());
		assertThat(none.diff(notApplied(none)).isEmpty()).isTrue();
	}

	@Test
	void anAppListsItsModelsAndProperties() {
		AppSignature newer = WORLD.withoutModels()
			.withModel(ModelSignature.of("Town", "town"))
			.withUpgradeMethod(null)
			.withAppliedMigrations(List.of("V1__schema"));
		assertThat(newer.diff(WORLD).serialize()).isEqualTo(json("""
				{'added': ['Town'], 'deleted': ['District'], 'meta_changed': {
				  'upgrade_method': {'old': 'migrations', 'new': null},
				  'applied_migrations': {'old': ['V1__schema', 'V2__area', 'V10__tags'], 'new': ['V1__schema']}}}"""));
	}

	@Test
	void aProjectListsItsApps() {
		ProjectSignature older = PROJECT.withApp(AppSignature.of("old").withModel(DISTRICT));
		ProjectSignature newer = PROJECT.withApp(WORLD.withModel(DISTRICT.withoutField("name")))
			.withApp(AppSignature.of("new"));
		assertThat(newer.diff(older).serialize()).isEqualTo(json("""
				{'changed': {'world': {'changed': {'District': {'deleted': ['name']}}}},
				 'added': {'new': []}, 'deleted': {'old': ['District']}}"""));
		assertThat(PROJECT.diff(PROJECT).serialize()).isEmpty();
	}

	@Test
	void anAppIsFollowedByItsLegacyLabel() {
		ProjectSignature older = ProjectSignature.empty()
			.withApp(AppSignature.deserialize("geo", WORLD.serialize(), 2));
		assertThat(PROJECT.diff(older).serialize())
			.isEqualTo(json("{'changed': {'world': {'meta_changed': {'app_id': {'old': 'geo', 'new': 'world'}}}}}"));
	}

	@Test
	void whatVersionOneCannotSayIsNoDifference() {
		ProjectSignature flat = ProjectSignature.fromJson(PROJECT.toJson(1));
		assertThat(PROJECT.diff(flat).isEmpty()).isTrue();
		assertThat(PROJECT.withApp(WORLD.withoutModels()).diff(flat).isEmpty()).isFalse();
	}

	private static ModelSignature notApplied(ModelSignature model) {
		String text = ProjectSignature.empty().withApp(AppSignature.of("a").withModel(model)).toJson();
		return ProjectSignature.fromJson(text.replace("_applied\": true", "_applied\": false"))
			.getApp("a")
			.getModel(model.getName());
	}

}
