package radcal.core;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("radcal.core");
    private static final String[] SCIENCE = {
        "..radiometry",
        "..spectrum",
        "..nonlinearity",
        "..blackbody",
        "..matchup",
        "..omb",
        "..statistics",
        "..simulation",
        "..interferometer..",
        "..spectrometer",
        "..watch"
    };

    @Test
    void everyPackageIsScienceOrFormat() {
        classes()
                .that()
                .resideOutsideOfPackages("radcal.core", "radcal.core.internal", "..format..", "..readers")
                .should()
                .resideInAnyPackage(SCIENCE)
                .check(CORE);
    }

    @Test
    void scienceNeverTouchesFiles() {
        noClasses()
                .that()
                .resideInAnyPackage(SCIENCE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.io..", "java.nio..", "..format..", "..readers", "io.jhdf..")
                .check(CORE);
    }

    @Test
    void noPackagesDependOnEachOtherInACircle() {
        SlicesRuleDefinition.slices()
                .matching("radcal.(**)")
                .should()
                .beFreeOfCycles()
                .check(CORE);
    }

    @Test
    void coreNeedsNoFramework() {
        noClasses()
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.quarkus..", "software.amazon..", "jakarta..", "radcal.pipeline..")
                .check(CORE);
    }
}
