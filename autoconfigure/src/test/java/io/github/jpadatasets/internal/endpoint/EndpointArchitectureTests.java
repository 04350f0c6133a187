package io.github.jpadatasets.internal.endpoint;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import org.junit.jupiter.api.Test;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

/**
 * The endpoint's package rule. Its behaviour is tested in
 * {@code starter/src/it/endpoint}.
 */
class EndpointArchitectureTests {

	private static final String INTERNAL = "io.github.jpadatasets.internal";

	@Test
	void endpointDoesNothingThatApplicationCodeCannot() {
		noClasses().should()
			.dependOnClassesThat(resideInAnyPackage(INTERNAL + "..", "io.github.jpadatasets.autoconfigure..")
				.and(resideOutsideOfPackages(INTERNAL + ".endpoint", INTERNAL + ".support", INTERNAL + ".spill")))
			.check(new ClassFileImporter().importPackages(INTERNAL + ".endpoint"));
	}

}
