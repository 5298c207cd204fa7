package dev.blemu.cli;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which module may use which, and what the core must do without. */
class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.blemu");

    @ParameterizedTest
    @CsvSource({
        "protocol, protocol",
        "core, core",
        "server, server core protocol",
        "client, client protocol",
        "cli, cli server client protocol core.value"
    })
    void aModuleUsesOnlyWhatItMay(String module, String allowed) {
        String[] packages = Arrays.stream(allowed.split(" "))
                .map(name -> "dev.blemu." + name + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("dev.blemu." + module + "..")
                .should()
                .dependOnClassesThat(resideInAPackage("dev.blemu..").and(resideOutsideOfPackages(packages)))
                .check(CLASSES);
    }

    @Test
    void noPackagesDependOnEachOtherInACycle() {
        slices().matching("dev.blemu.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theCoreHasNoSocketThreadOrWallClock() {
        noClasses()
                .that()
                .resideInAPackage("dev.blemu.core..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("(io\\.netty|java\\.nio\\.channels)\\..*|java\\.net\\.(.*Socket.*|http\\..*)"
                        + "|java\\.lang\\.Thread|java\\.util\\.(Timer|Date|Calendar)"
                        + "|java\\.util\\.concurrent\\.(.*Executor.*|.*Future|ForkJoin.*|ThreadLocalRandom)"
                        + "|java\\.time\\.(Clock|Instant.*|Local.*|Zoned.*|Offset.*)")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Math.class, "random")
                .check(CLASSES);
    }
}
