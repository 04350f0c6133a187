package io.github.jpadatasets;

import com.tngtech.archunit.core.domain.AccessTarget.CodeUnitAccessTarget;
import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaConstructor;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noMethods;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * The package rules of the library.
 */
class ArchitectureTests {

	private static final String ROOT = "io.github.jpadatasets";

	private static final JavaClasses LIBRARY = new ClassFileImporter()
		.withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
		.importPackages(ROOT);

	@Test
	void packagesFormNoCycle() {
		slices().matching("io.github.(**)").should().beFreeOfCycles().check(LIBRARY);
	}

	@Test
	void onePlaceChoosesAFileFormat() {
		noClasses().that()
			.resideOutsideOfPackages(ROOT + ".internal.format.choice", ROOT + ".internal.format.json")
			.should()
			.dependOnClassesThat()
			.resideInAPackage(ROOT + ".internal.format.json")
			.check(LIBRARY);
	}

	@Test
	void onePackageTouchesSnakeYaml() {
		noClasses().that()
			.resideOutsideOfPackages(ROOT + ".internal.format.choice", ROOT + ".internal.format.yaml")
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage(ROOT + ".internal.format.yaml", "org.yaml..")
			.check(LIBRARY);
	}

	@Test
	void onePlaceChoosesSpreadsheets() {
		noClasses().that()
			.resideOutsideOfPackages(ROOT + ".internal.format.choice.load", ROOT + ".internal.format.csv")
			.should()
			.dependOnClassesThat()
			.resideInAnyPackage(ROOT + ".internal.format.csv", "de.siegmar..")
			.check(LIBRARY);
	}

	@Test
	void commandsDoNothingThatApplicationCodeCannot() {
		noClasses().that()
			.resideInAPackage(ROOT + ".internal.shell..")
			.should()
			.dependOnClassesThat(resideInAnyPackage(ROOT + ".internal..", ROOT + ".autoconfigure..")
				.and(resideOutsideOfPackages(ROOT + ".internal.shell..", ROOT + ".internal.support..",
						ROOT + ".internal.spill..", ROOT + ".internal.print..")))
			.check(LIBRARY);
	}

	@Test
	void everyFailureIsGivenItsReason() {
		noClasses().that()
			.doNotBelongToAnyOf(DatasetException.class)
			.should()
			.accessTargetWhere(describe("a constructor of DatasetException without a reason",
					(JavaAccess<?> access) -> access.getTarget() instanceof CodeUnitAccessTarget target
							&& target.getOwner().isEquivalentTo(DatasetException.class)
							&& target.getName().equals(JavaConstructor.CONSTRUCTOR_NAME)
							&& !target.getRawParameterTypes().get(0).isEquivalentTo(DatasetException.Reason.class)))
			.check(LIBRARY);
	}

	@Test
	void theApiReturnsNoInternalType() {
		noMethods().that()
			.arePublic()
			.and()
			.areDeclaredInClassesThat()
			.arePublic()
			.and()
			.areDeclaredInClassesThat()
			.resideOutsideOfPackage(ROOT + ".internal..")
			.should()
			.haveRawReturnType(resideInAPackage(ROOT + ".internal.."))
			.check(LIBRARY);
	}

	@Test
	void testSupportNeedsNoShell() {
		noClasses().that()
			.resideInAPackage(ROOT + ".test")
			.should()
			.transitivelyDependOnClassesThat()
			.resideInAnyPackage("org.springframework.shell..", "org.jline..")
			.check(LIBRARY);
	}

	@Test
	void everyPackageIsNullMarked() {
		assertThat(LIBRARY.stream().map(JavaClass::getPackage).distinct())
			.allSatisfy((found) -> assertThat(found.isAnnotatedWith(NullMarked.class)).as(found.getName()).isTrue());
	}

}
