package dev.blemu.junit;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class DependenciesTest {
    @Test
    void theExtensionReachesABenchOnlyOverTheWire() {
        classes()
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..",
                        "org..",
                        "dev.blemu.junit",
                        "dev.blemu.client..",
                        "dev.blemu.protocol",
                        "dev.blemu.server",
                        "dev.blemu.core.value")
                .check(new ClassFileImporter()
                        .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
                        .importPackages("dev.blemu.junit"));
    }
}
