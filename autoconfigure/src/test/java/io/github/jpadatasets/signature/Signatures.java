package io.github.jpadatasets.signature;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;

import io.github.jpadatasets.internal.support.Json;

import org.springframework.core.io.ClassPathResource;

/**
 * The signature that the fixtures hold, built through the API.
 */
final class Signatures {

	static final FieldSignature NAME = FieldSignature.of("name", "java.lang.String").withAttribute("max_length", 200);

	static final FieldSignature REGION = FieldSignature.of("region", "jakarta.persistence.ManyToOne")
		.withRelatedModel("world.Region")
		.withAttribute("null", true);

	static final IndexSignature INDEX = IndexSignature.of("district_name_ix", List.of("name"));

	static final ConstraintSignature CHECK = ConstraintSignature.of("positive_area", ConstraintSignature.CHECK)
		.withAttribute("check", "area > 0");

	static final ModelSignature DISTRICT = ModelSignature.of("District", "world_district")
		.withPkColumn("id")
		.withField(REGION)
		.withField(NAME)
		.withField(FieldSignature.of("id", "java.lang.Long").withAttribute("primary_key", true))
		.withUniqueTogether(List.of(List.of("region", "name")))
		.withIndex(INDEX)
		.withConstraint(CHECK);

	static final AppSignature WORLD = AppSignature.of("world")
		.withLegacyLabel("geo")
		.withUpgradeMethod(UpgradeMethod.MIGRATIONS)
		.withAppliedMigrations(List.of("V10__tags", "V1__schema", "V2__area"))
		.withModel(DISTRICT);

	static final ProjectSignature PROJECT = ProjectSignature.empty().withApp(WORLD);

	private Signatures() {
	}

	static String fixture(String name) throws IOException {
		return new ClassPathResource("signatures/" + name).getContentAsString(StandardCharsets.UTF_8);
	}

	/** Parses JSON that is written with single quotes. */
	static Object json(String text) {
		return Json.parse(text.replace('\'', '"'));
	}

}
