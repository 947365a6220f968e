package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radcal.core.Warning;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Budget;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.job.Responses;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Waiting;
import radcal.pipeline.profile.EbbProfile;

/**
 * How a channel is calibrated in one period.
 *
 * @param version of the coefficients; blank for the profile's published transform
 * @param fit null while no site row has been uploaded
 * @param budgetK the systematic terms, with their root sum of squares as {@code total}
 */
record Channel(
        String name,
        String version,
        SpectralResponse response,
        EbbTransform transform,
        @Nullable EbbFit fit,
        Map<String, Double> budgetK) {
    /** About what real water sends less than black. */
    private static final double BLACK_WATER_KELVIN = 0.9;

    /** What is assumed of a transform that serves outside the period for which it was given. */
    private static final double OTHER_PERIOD_KELVIN = 0.5;

    /** By the fitted transform, or else the profile's published one; with neither, the run waits. */
    static Channel of(
            Run run, String name, SpectralResponse response, Optional<Version<EbbFit>> taken, boolean fallback) {
        EbbProfile profile = run.profile().ebb();
        EbbFit fit = taken.map(Version::content).orElse(null);
        String version = taken.map(Version::id).orElse("");
        EbbTransform transform = fit == null ? null : fit.transform();
        if (transform == null
                || !profile.mirrors().containsAll(transform.slopes().keySet())) {
            String why = fit == null
                    ? "no site rows so far"
                    : transform == null ? fit.reason() : "the fit is for other mirrors";
            transform = profile.published(name)
                    .orElseThrow(() -> new Waiting(
                            "Waiting for a transform for {} ({}): upload rows with dn_site under in/ebb/{}/.",
                            name,
                            why,
                            run.instrument()));
            version = "";
            run.warn(
                    Warning.PUBLISHED_TRANSFORM_USED,
                    "{} has no fitted transform ({}), so the profile's published one is used.",
                    name,
                    why);
        }
        if (fit != null && transform.model().startsWith("borrowed")) {
            run.warn(Warning.TRANSFORM_LIMITED, "For {}, {}.", name, fit.reason());
        }
        EbbProfile.Channel settings = requireNonNull(profile.channels().get(name));
        Map<String, Double> terms = fit == null || version.isEmpty() ? Map.of() : fit.budgetK();
        // A fit with rows and no budget is of a release that took all water as black.
        if (fit != null
                && !version.isEmpty()
                && terms.isEmpty()
                && !fit.points().isEmpty()
                && !settings.isBlackWater()) {
            terms = Map.of("black_water", BLACK_WATER_KELVIN);
        }
        if (fallback) {
            terms = Budget.of(terms, Map.of("other_period", OTHER_PERIOD_KELVIN));
        }
        return new Channel(
                name,
                version,
                response,
                transform,
                fit,
                terms.isEmpty() && settings.budgetK().isEmpty()
                        ? Map.of(Budget.TOTAL, Double.NaN)
                        : Budget.of(terms, settings.budgetK()));
    }

    static Responses.Found response(Run run, String name) {
        EbbProfile.Channel channel =
                requireNonNull(run.profile().ebb().channels().get(name));
        return Responses.of(run, run.instrument(), name, channel.bandUm(), channel.responseColumn());
    }

    double systematicK() {
        return budgetK.getOrDefault(Budget.TOTAL, Double.NaN);
    }

    /** The times of the site rows that the fit left out; of many rows, the newest. */
    List<Double> outliers() {
        return fit == null
                ? List.of()
                : fit.points().stream()
                        .filter(EbbFit.Point::outlier)
                        .map(point -> point.telemetry().time())
                        .toList();
    }
}
