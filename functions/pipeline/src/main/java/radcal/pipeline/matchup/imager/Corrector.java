package radcal.pipeline.matchup.imager;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import radcal.core.InputException;
import radcal.core.Warning;
import radcal.core.matchup.Band;
import radcal.core.matchup.BiasCurves;
import radcal.core.matchup.Correction;
import radcal.core.matchup.LocalTimes;
import radcal.core.statistics.Budget;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.job.Applied;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Taken;

/** An imager's published correction over some times, for applying it. */
final class Corrector {
    private final Kind<ImagerCorrection> kind;
    private final Taken<ImagerCorrection> taken;
    private final Run run;
    private final Map<List<String>, Optional<Step>> steps = new HashMap<>();
    private final SortedMap<String, String> withheld = new TreeMap<>();

    /** One band's correction at one time, with its budget in words. */
    record Step(
            Version<ImagerCorrection> version, Correction line, BiasCurves curves, double systematicK, String budget) {
        /** For a radiance in a band's unit, at a time in seconds since 1970, and a longitude and zenith angle that may be unknown. */
        Correction.Corrected apply(double radiance, Band band, double time, double longitude, double zenith) {
            return curves.apply(line.apply(radiance, band), LocalTimes.hour(time, longitude), zenith, band);
        }

        /** With the systematic terms, which hold in kelvin for every scene. */
        double uncertainty(Correction.Corrected corrected, Band band) {
            double kelvin = band.temperature(corrected.radiance());
            double scene = Double.isNaN(kelvin) ? line.standardSceneK() : kelvin;
            double slopeK = line.unknownSlopeK(scene, line.standardSceneK());
            double systematic = Math.sqrt(systematicK * systematicK + slopeK * slopeK) * band.slope(scene);
            return Math.sqrt(corrected.uncertainty() * corrected.uncertainty() + systematic * systematic);
        }
    }

    /** Against a reference, or else the first of the profile's that has a correction. */
    Corrector(Run run, Optional<String> wanted, DoubleSummaryStatistics times) {
        this.run = run;
        List<String> references =
                wanted.map(List::of).orElse(run.profile().imager().references());
        kind = references.stream()
                .map(ImagerCorrection::kind)
                .filter(one -> !run.coefficients()
                        .catalogue()
                        .timeline(one.name())
                        .versions()
                        .isEmpty())
                .min(Comparator.comparing(this::isWhollyWithheld))
                .orElseThrow(() -> InputException.of(
                        "{} has no correction against {}. Upload pairs under in/matchup/{}/, or import one.",
                        run.instrument(),
                        references,
                        run.instrument()));
        taken = run.coefficients().take(kind, times.getMin(), times.getMax());
    }

    private boolean isWhollyWithheld(Kind<ImagerCorrection> one) {
        Catalogue catalogue = run.coefficients().catalogue();
        return catalogue
                .timeline(one.name())
                .inForce()
                .last()
                .filter(period -> catalogue
                        .version(one, period.version())
                        .content()
                        .bands()
                        .isEmpty())
                .isPresent();
    }

    /** Empty if none holds. */
    Optional<Step> at(String band, double time) {
        return version(time)
                .flatMap(version -> steps.computeIfAbsent(List.of(version.id(), band), unused -> step(version, band)));
    }

    private Optional<Version<ImagerCorrection>> version(double time) {
        return Optional.of(time).filter(Double::isFinite).flatMap(taken::at);
    }

    /** Why none holds. */
    String whyNone(String band, double time) {
        return version(time)
                .flatMap(version -> version.content().withheld(band))
                .orElse("no correction of this band holds at this time");
    }

    private Optional<Step> step(Version<ImagerCorrection> version, String band) {
        ImagerCorrection content = version.content();
        content.withheld(band).ifPresent(why -> withheld.put(band, why));
        return Optional.ofNullable(content.bands().get(band)).map(given -> {
            if (!given.reason().isEmpty()) {
                run.warn(
                        Warning.MEAN_BIAS_ONLY,
                        "Some values of {} are corrected by a mean bias alone, so the uncertainty grows for scenes much warmer or colder than its pairs.",
                        band);
            }
            Correction line = given.budgetK().isEmpty() && version.source().equals(Period.FITTED)
                    ? given.with(
                            PairBudgets.assumed(run, content.reference(), band).termsK())
                    : given;
            return new Step(
                    version,
                    line,
                    content.curves(band),
                    Budget.systematic(line.budgetK()),
                    Budget.words(line.budgetK()));
        });
    }

    /** What has been done to so many rows or lines. A file whose corrections are all withheld is refused with the reason. */
    Applied applied(String unit, int count, int corrected) {
        if (corrected == 0 && !withheld.isEmpty()) {
            throw InputException.of("{}", String.join(" ", withheld.values()));
        }
        withheld.values().forEach(why -> run.warn(Warning.CORRECTION_WITHHELD, "{}", why));
        return Applied.of(run, kind, taken, unit, count, corrected);
    }
}
