package radcal.core;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.fields;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    static final JavaClasses CORE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("radcal.core");
    private static final String[] SCIENCE = {
        "..radiometry",
        "..statistics",
        "..spectrum..",
        "..monitoring",
        "..nonlinearity..",
        "..blackbody",
        "..matchup..",
        "..omb",
        "..simulation"
    };

    @Test
    void everyPackageIsScienceOrFormat() {
        classes()
                .that()
                .resideOutsideOfPackages("radcal.core", "..format..")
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
                .resideInAnyPackage("java.io..", "java.nio..", "..format..", "io.jhdf..")
                .check(CORE);
    }

    @Test
    void noPackagesDependOnEachOtherInACircle() {
        SlicesRuleDefinition.slices()
                .assignedFrom(new PackageSlices())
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

    @Test
    void eachStageOfTheChainUsesOnlyThoseBeforeIt() {
        List<String> stages =
                List.of("model", "correct", "scan", "align", "linearity", "calibrate", "campaign", "flight");
        classes()
                .that()
                .resideInAPackage("..nonlinearity.*")
                .and()
                .resideOutsideOfPackage("..spectrometer")
                .should()
                .resideInAnyPackage(packages(stages))
                .check(CORE);
        for (int stage = 0; stage + 1 < stages.size(); stage++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(stages.subList(stage, stage + 1)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(packages(stages.subList(stage + 1, stages.size())))
                    .check(CORE);
        }
        noClasses()
                .that()
                .resideInAPackage("..flight")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("..campaign")
                .check(CORE);
    }

    private static String[] packages(List<String> stages) {
        return stages.stream().map(stage -> "..nonlinearity." + stage).toArray(String[]::new);
    }

    @Test
    void noClassOfTheChainReachesIntoTheFieldsOfAnother() {
        fields().that()
                .areDeclaredInClassesThat()
                .resideInAPackage("..nonlinearity.*")
                .and()
                .areNotStatic()
                .and()
                .doNotHaveModifier(JavaModifier.SYNTHETIC)
                .should()
                .bePrivate()
                .check(CORE);
    }
}
