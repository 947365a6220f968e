package radcal.pipeline;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayersTest {
    private static final String ROOT = "radcal.pipeline";
    private static final JavaClasses PIPELINE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages(ROOT);
    private static final List<String> FUNCTIONS = List.of("lab", "orbit", "ebb", "matchup");
    /** Each package may use only those on the lines below its own. */
    private static final List<List<String>> LAYERS = List.of(
            List.of("dashboard"),
            FUNCTIONS,
            List.of("maintenance"),
            List.of("engine"),
            List.of("job"),
            List.of("alerts"),
            List.of("coefficients", "series", "report"),
            List.of("profile"),
            List.of("store.s3"),
            List.of("document"),
            List.of("store"));

    private static String[] packages(Stream<String> names) {
        return names.map(name -> ROOT + "." + name + (FUNCTIONS.contains(name) ? ".." : ""))
                .toArray(String[]::new);
    }

    @Test
    void everyPackageIsInALayerAndUsesOnlyThoseBelow() {
        List<String> above = new ArrayList<>();
        for (List<String> layer : LAYERS) {
            above.addAll(layer);
            for (String name : layer) {
                noClasses()
                        .that()
                        .resideInAnyPackage(packages(Stream.of(name)))
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(packages(above.stream().filter(other -> !other.equals(name))))
                        .orShould()
                        .dependOnClassesThat()
                        .resideInAPackage(ROOT)
                        .check(PIPELINE);
            }
        }
        noClasses()
                .that()
                .resideOutsideOfPackage(ROOT)
                .should()
                .resideOutsideOfPackages(packages(above.stream()))
                .check(PIPELINE);
    }

    @Test
    void noPackagesDependOnEachOtherInACircle() {
        SlicesRuleDefinition.slices()
                .matching("radcal.(**)")
                .should()
                .beFreeOfCycles()
                .check(PIPELINE);
    }

    @Test
    void onlyDocumentsEventsAndProfilesTouchJson() {
        noClasses()
                .that()
                .resideOutsideOfPackages(packages(Stream.of("document", "store.s3", "profile")))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("com.fasterxml..")
                .check(PIPELINE);
    }

    @Test
    void theListOfFunctionsIsTheFunctionPackages() {
        assertThat(Functions.NAMES).containsExactlyInAnyOrderElementsOf(FUNCTIONS);
    }
}
