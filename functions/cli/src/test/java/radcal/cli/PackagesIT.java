package radcal.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import radcal.core.Outside;
import radcal.core.PackageSlices;

/** The last module to be built holds all modules' packages together. */
class PackagesIT {
    @Test
    void noPackagesOfAnyModuleDependOnEachOtherInACircle() {
        JavaClasses all = new ClassFileImporter()
                .importPaths(Stream.of(
                                "core", "functions/pipeline", "functions/service", "functions/lambda", "functions/cli")
                        .map(module -> Outside.ROOT.resolve(module).resolve("target/classes"))
                        .toList());
        assertThat(Stream.of("service", "lambda", "cli")).allMatch(module -> all.containPackage("radcal." + module));
        SlicesRuleDefinition.slices()
                .assignedFrom(new PackageSlices())
                .should()
                .beFreeOfCycles()
                .check(all);
    }
}
