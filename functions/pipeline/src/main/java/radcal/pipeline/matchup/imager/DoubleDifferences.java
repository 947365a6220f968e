package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import radcal.core.Times;
import radcal.core.statistics.Budget;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.job.Run;

/** How an imager's references differ from each other. Its own bias drops out of the difference of its biases against two. */
final class DoubleDifferences {
    private DoubleDifferences() {}

    /** At the standard scene, on the last day that both have pairs for, of the first reference with each other one that a run has touched. */
    static List<ImagerResult.DoubleDifference> of(Run run, Set<String> touched) {
        List<String> references = run.profile().imager().references();
        if (references.size() < 2) {
            return List.of();
        }
        Catalogue catalogue = run.coefficients().catalogue();
        Map<String, Holdings> fits = new LinkedHashMap<>();
        references.forEach(reference -> fits.put(
                reference,
                catalogue.timeline(ImagerCorrection.kind(reference).name()).fits()));
        fits.values().removeIf(holdings -> holdings.periods().isEmpty());
        BiFunction<String, Period, ImagerCorrection> content = (reference, period) -> catalogue
                .version(ImagerCorrection.kind(reference), period.version())
                .content();
        List<String> names = List.copyOf(fits.keySet());
        List<ImagerResult.DoubleDifference> differences = new ArrayList<>();
        for (String other : names.stream()
                .skip(1)
                .filter(name -> touched.contains(name) || touched.contains(names.get(0)))
                .toList()) {
            List<String> two = List.of(names.get(0), other);
            LocalDate day = two.stream()
                    .map(name -> content.apply(
                                    name, requireNonNull(fits.get(name)).last().orElseThrow())
                            .lastDay())
                    .min(Comparator.naturalOrder())
                    .orElseThrow();
            List<ImagerCorrection> both = two.stream()
                    .flatMap(name ->
                            requireNonNull(fits.get(name))
                                    .at(Times.of(day))
                                    .map(period -> content.apply(name, period))
                                    .stream())
                    .toList();
            if (both.size() == 2) {
                both.get(0)
                        .bands()
                        .forEach((band, first) -> Optional.ofNullable(
                                        both.get(1).bands().get(band))
                                .ifPresent(second -> differences.add(new ImagerResult.DoubleDifference(
                                        band,
                                        names.get(0),
                                        other,
                                        day,
                                        first.standardSceneBiasK() - second.standardSceneBiasK(),
                                        Math.hypot(
                                                Math.hypot(first.standardSceneBiasSeK(), second.standardSceneBiasSeK()),
                                                Math.hypot(
                                                        Budget.systematic(first.budgetK()),
                                                        Budget.systematic(second.budgetK())))))));
            }
        }
        return differences;
    }
}
