package io.github.jpadatasets;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

/**
 * Each step of a load can be read by itself.
 */
class LoadArchitectureTests {

	private static final String LOAD = "io.github.jpadatasets.internal.load";

	private static final String DUMP = "io.github.jpadatasets.internal.dump";

	private static final JavaClasses ENGINE = new ClassFileImporter()
		.withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
		.importPackages(LOAD, DUMP);

	@Test
	void loadAndDumpNeverUseEachOther() {
		noClasses().that()
			.resideInAPackage(LOAD + "..")
			.should()
			.dependOnClassesThat(resideInAPackage(DUMP + ".."))
			.check(ENGINE);
		noClasses().that()
			.resideInAPackage(DUMP + "..")
			.should()
			.dependOnClassesThat(resideInAPackage(LOAD + ".."))
			.check(ENGINE);
	}

	@Test
	void aStepUsesNoOtherStep() {
		slices().matching(LOAD + ".(*)..")
			.should()
			.notDependOnEachOther()
			.ignoreDependency(alwaysTrue(), resideInAnyPackage(LOAD + ".stage", LOAD + ".report", LOAD + ".touched"))
			.ignoreDependency(resideInAPackage(LOAD + ".write"), resideInAPackage(LOAD + ".delete"))
			.ignoreDependency(resideInAPackage(LOAD + ".merge"), resideInAPackage(LOAD + ".delete"))
			.ignoreDependency(resideInAnyPackage(LOAD + ".direct", LOAD + ".memory"), resideInAPackage(LOAD + ".keys"))
			.check(ENGINE);
	}

}
