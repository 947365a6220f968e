package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.Times;
import radcal.core.format.table.Csv;
import radcal.core.matchup.Band;
import radcal.core.matchup.BiasSummary;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.core.matchup.ViewAngle;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.engine.Responses;
import radcal.pipeline.engine.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.report.Report;

/** How an imager's bands are converted and compared: from its profile, its responses, and what has been refitted. */
final class Imagers {
    private Imagers() {}

    /** Another instrument's profile, whose change makes the run stale. */
    static Profile profile(Run run, String instrument) {
        run.config(Profiles.key(instrument));
        return new Profiles(run.store())
                .find(instrument)
                .orElseThrow(() -> InputException.of(
                                "the reference {} is unknown. Correct it, or describe it in {}.",
                                Text.quote(instrument),
                                Profiles.key(instrument))
                        .in(Profiles.key(run.upload().instrument())));
    }

    /** The response of one of the run's own bands. */
    static SpectralResponse response(Run run, String band) {
        return Responses.of(
                run,
                run.upload().instrument(),
                band,
                run.profile().imager().band(band).bandUm());
    }

    /** The response of the reference's band that one of the run's bands is compared with. */
    static SpectralResponse referenceResponse(Run run, String reference, String band) {
        String partner = run.profile().imager().band(band).referenceBand();
        ImagerProfile.Channel channel = profile(run, reference).imager().bands().get(partner);
        if (channel == null) {
            throw InputException.of(
                            "the reference_band of {} is {}, which {} does not have. Correct it.",
                            band,
                            Text.quote(partner),
                            reference)
                    .in(Profiles.key(run.upload().instrument()));
        }
        return Responses.of(run, reference, partner, channel.bandUm());
    }

    static Band band(Run run, String name) {
        ImagerProfile.Channel channel = run.profile().imager().band(name);
        return Double.isNaN(channel.k1())
                ? Band.of(response(run, name), run.profile().imager().perMicron())
                : Band.ofConstants(channel.k1(), channel.k2());
    }

    /** The comparison with another imager; refitted coefficients replace the profile's. */
    static Comparison againstImager(Run run, String name) {
        ImagerProfile profile = run.profile().imager();
        Map<String, ViewAngle> angles = new TreeMap<>();
        profile.band(name)
                .viewAngle()
                .forEach((atmosphere, angle) -> angles.put(atmosphere.toLowerCase(Locale.ROOT), angle));
        angles.putAll(Refits.viewAngles(run, name));
        if (angles.isEmpty()) {
            run.warn("{} has no view-angle coefficients, so the reference is not corrected for its angle.", name);
        }
        return new Comparison(
                band(run, name),
                angles,
                Refits.match(run, name).orElse(profile.band(name).match()),
                profile.largestRstd(),
                profile.largestZenithDeg());
    }

    /** Summarises, publishes and reports each band's matchups against a reference; returns the biases in words. */
    static String conclude(
            Run run, String reference, Map<String, Comparison> comparisons, List<Comparison.Matchup> matchups) {
        SortedMap<String, List<Comparison.Matchup>> byBand = matchups.stream()
                .collect(Collectors.groupingBy(matchup -> matchup.pair().band(), TreeMap::new, Collectors.toList()));
        JsonNode correction = Gsics.add(run, reference, byBand, comparisons);
        SortedMap<String, BiasSummary> summaries = new TreeMap<>();
        List<String> words = new ArrayList<>();
        byBand.forEach((band, own) -> {
            Map<String, Double> terms =
                    new LinkedHashMap<>(run.profile().imager().band(band).budgetK());
            terms.put(
                    "spectral_matching",
                    requireNonNull(comparisons.get(band)).match().uncertaintyK());
            BiasSummary summary = BiasSummary.of(own, terms);
            summaries.put(band, summary);
            summary.screened()
                    .forEach((reason, count) -> run.warn("{} pair(s) of {} are screened: {}.", count, band, reason));
            words.add(
                    summary.count() == 0
                            ? band + " has no pair left"
                            : Text.of(
                                    "{} {} K from {} pair(s)", band, Report.signed(summary.biasK()), summary.count()));
            ImagerReport.write(
                    run.report(),
                    reference,
                    band,
                    own,
                    summary,
                    correction.path("bands").path(band),
                    run.profile().imager().perMicron());
        });
        run.figureIn("references", reference, Map.of("bands", summaries, "correction", correction));
        return Text.of("against {}: {}", reference, words);
    }

    /** The same for pairs from scenes, which are screened for outliers too, and are added to a table. */
    static String concludeScene(
            Run run, String reference, Map<String, Comparison> comparisons, List<Pair> pairs, Csv csv) {
        List<Comparison.Matchup> matchups = comparisons.entrySet().stream()
                .flatMap(band -> band
                        .getValue()
                        .compareRobustly(pairs.stream()
                                .filter(pair -> pair.band().equals(band.getKey()))
                                .toList())
                        .stream())
                .toList();
        matchups.forEach(matchup -> addRow(csv, reference, matchup));
        return conclude(run, reference, comparisons, matchups);
    }

    /** An empty {@code matchups.csv}. */
    static Csv csv() {
        return new Csv(
                "time",
                "band",
                "site",
                "bias_k",
                "bias_uncorrected_k",
                "screened",
                "reference",
                "reference_k",
                "monitored_radiance",
                "reference_radiance",
                "matched_radiance",
                "reference_zenith",
                "atmosphere",
                "daylight",
                "latitude",
                "longitude");
    }

    static void addRow(Csv csv, String reference, Comparison.Matchup matchup) {
        Pair pair = matchup.pair();
        csv.row(
                Times.iso(pair.time()),
                pair.band(),
                pair.site(),
                matchup.bias(),
                matchup.uncorrected(),
                matchup.screened(),
                reference,
                matchup.kelvin(),
                pair.monitoredRadiance(),
                pair.referenceRadiance(),
                matchup.expected(),
                pair.referenceZenith(),
                pair.model(),
                pair.daylight(),
                pair.latitude(),
                pair.longitude());
    }
}
