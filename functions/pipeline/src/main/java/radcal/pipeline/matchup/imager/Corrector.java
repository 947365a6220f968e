package radcal.pipeline.matchup.imager;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import radcal.core.InputException;
import radcal.core.Warning;
import radcal.core.matchup.Band;
import radcal.core.matchup.Correction;
import radcal.core.matchup.LocalTimes;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Taken;

/** An imager's published correction over some times, for applying it. */
final class Corrector {
    final Kind<ImagerCorrection> kind;
    final Taken<ImagerCorrection> taken;
    private final Run run;

    /** One band's correction at one time. */
    record Step(Version<ImagerCorrection> version, Correction line, Optional<LocalTimes> localTimes) {
        /** For a radiance in a band's unit, at a time in seconds since 1970 and a longitude that may be unknown. */
        Correction.Corrected apply(double radiance, Band band, double time, double longitude) {
            Correction.Corrected corrected = line.apply(radiance, band);
            return localTimes.isEmpty()
                    ? corrected
                    : localTimes.get().apply(corrected, LocalTimes.hour(time, longitude), band);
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
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "{} has no correction against {}. Upload pairs under in/matchup/{}/, or import one.",
                        run.instrument(),
                        references,
                        run.instrument()));
        taken = run.coefficients().take(kind, times.getMin(), times.getMax());
    }

    /** Empty if none holds. */
    Optional<Step> at(String band, double time) {
        return Optional.of(time)
                .filter(Double::isFinite)
                .flatMap(taken::at)
                .flatMap(version -> Optional.ofNullable(
                                version.content().bands().get(band))
                        .map(line -> {
                            if (!line.reason().isEmpty()) {
                                run.warn(
                                        Warning.MEAN_BIAS_ONLY,
                                        "Some values of {} are corrected by a mean bias alone, which may not hold for scenes much warmer or colder than its pairs.",
                                        band);
                            }
                            return new Step(version, line, version.content().localTimes(band));
                        }));
    }
}
