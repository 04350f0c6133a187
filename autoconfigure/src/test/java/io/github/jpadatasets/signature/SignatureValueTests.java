package io.github.jpadatasets.signature;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static io.github.jpadatasets.signature.Signatures.CHECK;
import static io.github.jpadatasets.signature.Signatures.DISTRICT;
import static io.github.jpadatasets.signature.Signatures.INDEX;
import static io.github.jpadatasets.signature.Signatures.NAME;
import static io.github.jpadatasets.signature.Signatures.PROJECT;
import static io.github.jpadatasets.signature.Signatures.WORLD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class SignatureValueTests {

	@Test
	void looksUpPartsAsOptionalAndAsRequired() {
		assertThat(PROJECT.getApp("world").getModel("District").getField("name")).isEqualTo(NAME);
		assertThat(DISTRICT.getIndex("district_name_ix")).isEqualTo(INDEX);
		assertThat(DISTRICT.getConstraint("positive_area")).isEqualTo(CHECK);
		assertThat(List.of(PROJECT.findApp("x"), WORLD.findModel("x"), DISTRICT.findField("x"), DISTRICT.findIndex("x"),
				DISTRICT.findConstraint("x")))
			.allMatch(Optional::isEmpty);
		assertMissing(() -> PROJECT.getApp("word"), "the project has no app \"word\". Did you mean \"world\"?");
		assertMissing(() -> WORLD.getModel("Town"), "app world has no model \"Town\"");
		assertMissing(() -> DISTRICT.getField("size"), "model District has no field \"size\"");
		assertMissing(() -> DISTRICT.getIndex("x"), "has no index \"x\"");
		assertMissing(() -> DISTRICT.getConstraint("x"), "has no constraint \"x\"");
	}

	@Test
	void findsAnAppByItsLegacyLabelUnlessAnotherHasThatLabel() {
		assertThat(PROJECT.findApp("geo")).contains(WORLD);
		assertThat(PROJECT.withApp(AppSignature.of("geo")).getApp("geo").isEmpty()).isTrue();
	}

	@Test
	void removingAnAddedPartGivesAnEqualValue() {
		IndexSignature unnamed = IndexSignature.of(null, List.of("id"));
		assertThat(PROJECT.withApp(AppSignature.of("a"))).isNotEqualTo(PROJECT)
			.extracting((project) -> project.withoutApp("a"))
			.isEqualTo(PROJECT)
			.hasSameHashCodeAs(PROJECT);
		assertThat(WORLD.withModel(ModelSignature.of("A", "a")).withoutModel("A")).isEqualTo(WORLD);
		assertThat(DISTRICT.withoutField("name")).isNotEqualTo(DISTRICT);
		assertThat(DISTRICT.withoutField("name").withField(NAME)).isEqualTo(DISTRICT);
		assertThat(DISTRICT.withIndex(unnamed).withoutIndex(unnamed)).isEqualTo(DISTRICT);
		assertThat(DISTRICT.withoutConstraint("positive_area").getConstraints()).isEmpty();
		assertThat(INDEX.withField("id").getFields()).containsExactly("name", "id");
		assertThat(INDEX.withField("id").withoutField("id")).isEqualTo(INDEX);
		assertThat(INDEX.withAttribute("condition", "a").withoutAttribute("condition")).isEqualTo(INDEX);
		assertThat(CHECK.withoutAttribute("check").getAttributes()).isEmpty();
	}

	@Test
	void removingAnAbsentPartThrows() {
		assertMissing(() -> PROJECT.withoutApp("x"), "no app \"x\"");
		assertMissing(() -> WORLD.withoutModel("x"), "no model \"x\"");
		assertMissing(() -> DISTRICT.withoutField("x"), "no field \"x\"");
		assertMissing(() -> DISTRICT.withoutIndex(INDEX.withField("x")), "no index");
		assertMissing(() -> DISTRICT.withoutConstraint("x"), "no constraint \"x\"");
		assertMissing(() -> NAME.withoutAttribute("null"), "no attribute \"null\"");
		assertMissing(() -> INDEX.withoutField("x"), "no field \"x\"");
		assertMissing(() -> CHECK.withoutAttribute("x"), "no attribute \"x\"");
	}

	@Test
	void anAppWithoutItsModelsIsEmptyAndKeepsTheRest() {
		assertThat(WORLD.isEmpty()).isFalse();
		assertThat(WORLD.withoutModels().isEmpty()).isTrue();
		assertThat(WORLD.withoutModels().withModel(DISTRICT)).isEqualTo(WORLD);
	}

	@Test
	void aFieldKnowsItsAttributesAndTheirDefaults() {
		assertThat(NAME.getAttribute("max_length")).isEqualTo(200L);
		assertThat(NAME.getAttributeDefault("max_length")).isNull();
		assertThat(NAME.isAttributeDefault("max_length")).isFalse();
		assertThat(NAME.getAttribute("null")).isEqualTo(false);
		assertThat(NAME.isAttributeDefault("null")).isTrue();
		assertThat(NAME.withAttribute("unique", true).withAttribute("unique", false)).isEqualTo(NAME);
		assertThatIllegalArgumentException().isThrownBy(() -> NAME.withAttribute("max_length", "long"))
			.withMessage("max_length must be a whole number, not \"long\"");
	}

	@Test
	void valuesAreCopiedAndCannotBeChanged() {
		List<String> choices = new ArrayList<>(List.of("A"));
		FieldSignature field = NAME.withAttribute("choices", choices);
		choices.add("B");
		assertThat(field.getAttribute("choices")).isEqualTo(List.of("A"));
		assertThat(field.getAttributes()).isUnmodifiable();
		assertThat(DISTRICT.getFields()).isUnmodifiable();
	}

	@Test
	void checksAreEqualByNameAndOtherConstraintsByContent() {
		assertThat(CHECK.withAttribute("check", "(area > 0::numeric)")).isEqualTo(CHECK).hasSameHashCodeAs(CHECK);
		ConstraintSignature unique = ConstraintSignature.of("positive_area", ConstraintSignature.UNIQUE);
		assertThat(unique).isNotEqualTo(CHECK).isNotEqualTo(unique.withAttribute("fields", List.of("a")));
	}

	@ParameterizedTest
	@ValueSource(ints = { -1, 0, 3 })
	void anUnknownVersionIsNamed(int version) {
		assertThatExceptionOfType(InvalidSignatureVersionException.class)
			.isThrownBy(() -> Signature.validateVersion(version))
			.withMessageStartingWith(version + " is not a known signature version")
			.satisfies((failure) -> assertThat(failure.getVersion()).isEqualTo(String.valueOf(version)));
		assertThatExceptionOfType(InvalidSignatureVersionException.class).isThrownBy(() -> NAME.serialize(version));
		assertThatExceptionOfType(InvalidSignatureVersionException.class)
			.isThrownBy(() -> IndexSignature.deserialize(Map.of(), version));
	}

	private static void assertMissing(ThrowingCallable call, String message) {
		assertThatExceptionOfType(MissingSignatureException.class).isThrownBy(call).withMessageContaining(message);
	}

}
