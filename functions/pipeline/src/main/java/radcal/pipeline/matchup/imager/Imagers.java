package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.matchup.Band;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.SpectralMatch;
import radcal.core.matchup.ViewAngle;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.coefficients.MatchFit;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.coefficients.ViewAngles;
import radcal.pipeline.job.Responses;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Taken;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;

/** How an imager's bands are converted and compared: from its profile, its responses, and what has been refitted. */
final class Imagers {
    /** Bands whose centres differ by more than this share see another atmosphere. */
    private static final double NEAR = 0.05;

    private Imagers() {}

    /** Another instrument's profile, whose change makes the run stale. */
    static Profile profile(Run run, String instrument) {
        return run.inputs()
                .profileOf(instrument)
                .orElseThrow(() -> InputException.of(
                                "the reference {} is unknown. Correct it, or describe it in {}.",
                                Text.quote(instrument),
                                Profiles.key(instrument))
                        .in(Profiles.key(run.instrument())));
    }

    /** The response of one of the run's own bands. */
    static SpectralResponse response(Run run, String band) {
        return response(run, run.instrument(), run.profile().imager(), band);
    }

    static SpectralResponse response(Run run, String instrument, ImagerProfile profile, String band) {
        return found(run, instrument, profile, band).response();
    }

    static Responses.Found found(Run run, String instrument, ImagerProfile profile, String band) {
        return Responses.of(
                run,
                instrument,
                band,
                profile.band(band).bandUm(),
                profile.band(band).responseColumn());
    }

    /** The reference of the pairs that name none. */
    static String firstReference(Run run) {
        return run.profile().imager().references().stream()
                .findFirst()
                .orElseThrow(() -> InputException.of(
                        "{} has no reference. Name one under imager.references in {}.",
                        run.instrument(),
                        Profiles.key(run.instrument())));
    }

    /** The band of another imager that one of the run's is compared with: the one that the profile names, or else the nearest. */
    static Optional<String> referenceBand(Run run, String reference, String band) {
        ImagerProfile.Channel own = run.profile().imager().band(band);
        Map<String, ImagerProfile.Channel> others =
                profile(run, reference).imager().bands();
        if (others.containsKey(own.referenceBand())) {
            return Optional.of(own.referenceBand());
        }
        if (!own.referenceBand().isEmpty() && reference.equals(firstReference(run))) {
            throw InputException.of(
                            "the reference_band of {} is {}, which {} does not have. Correct it.",
                            band,
                            Text.quote(own.referenceBand()),
                            reference)
                    .in(Profiles.key(run.instrument()));
        }
        ToDoubleFunction<String> apart = name -> Math.abs(
                Arrays.stream(requireNonNull(others.get(name)).bandUm()).sum()
                                / Arrays.stream(own.bandUm()).sum()
                        - 1);
        return others.keySet().stream()
                .filter(name -> apart.applyAsDouble(name) < NEAR)
                .min(Comparator.comparingDouble(apart));
    }

    /** The response of that band. */
    static SpectralResponse referenceResponse(Run run, String reference, String band) {
        return response(
                run,
                reference,
                profile(run, reference).imager(),
                referenceBand(run, reference, band)
                        .orElseThrow(() -> InputException.of(
                                        "{} has no band near {}. Name its partner with reference_band.",
                                        reference,
                                        band)
                                .in(Profiles.key(run.instrument()))));
    }

    /** The conversion that a reference's temperatures enter a comparison with. Without a spectral match, temperatures are compared as they are. */
    static Band referenceConversion(Run run, String reference, String band, Comparison comparison) {
        return isMatched(comparison) && !isSounder(run, reference)
                ? Band.of(
                        referenceResponse(run, reference, band),
                        run.profile().imager().perMicron())
                : comparison.band();
    }

    static boolean isMatched(Comparison comparison) {
        return comparison.match().slope() != 1 || comparison.match().offset() != 0;
    }

    static boolean isSounder(Run run, String reference) {
        return run.inputs()
                .peekAtProfile(reference)
                .filter(found -> found.has("sounder") && !found.has("imager"))
                .isPresent();
    }

    static Band band(Run run, String name) {
        return band(run, run.instrument(), run.profile().imager(), name);
    }

    static Band band(Run run, String instrument, ImagerProfile profile, String name) {
        ImagerProfile.Channel channel = profile.band(name);
        return Double.isNaN(channel.k1())
                ? Band.of(response(run, instrument, profile, name), profile.perMicron())
                : Band.ofConstants(channel.k1(), channel.k2());
    }

    /** The comparison with no correction for angle or band, as with a sounder's spectra under the band's own response. */
    static Comparison direct(Run run, String name) {
        ImagerProfile profile = run.profile().imager();
        return new Comparison(
                band(run, name), Map.of(), SpectralMatch.IDENTITY, profile.largestRstd(), profile.largestZenithDeg());
    }

    /** The comparison with a reference at each time within some. The coefficients for angle and band belong to the first reference. */
    static DoubleFunction<Comparison> against(Run run, String reference, String name, DoubleSummaryStatistics times) {
        if (reference.equals(firstReference(run))) {
            return corrected(run, name, times);
        }
        Comparison direct = direct(run, name);
        return time -> direct;
    }

    /** Refitted or imported coefficients replace the profile's while they hold. */
    private static DoubleFunction<Comparison> corrected(Run run, String name, DoubleSummaryStatistics times) {
        Taken<ViewAngles> angles = run.coefficients().take(ViewAngles.kind(name), times.getMin(), times.getMax());
        Taken<MatchFit> matches = run.coefficients().take(MatchFit.kind(name), times.getMin(), times.getMax());
        Map<List<Optional<Period>>, Comparison> known = new HashMap<>();
        return time -> known.computeIfAbsent(
                List.of(angles.holdings().at(time), matches.holdings().at(time)),
                unused -> comparison(
                        run,
                        name,
                        angles.at(time).map(Version::content),
                        matches.at(time).flatMap(version -> version.content().match())));
    }

    private static Comparison comparison(
            Run run, String name, Optional<ViewAngles> refitted, Optional<SpectralMatch> match) {
        ImagerProfile profile = run.profile().imager();
        Map<String, ViewAngle> angles = new TreeMap<>();
        profile.band(name)
                .viewAngle()
                .forEach((atmosphere, angle) -> angles.put(atmosphere.toLowerCase(Locale.ROOT), angle));
        refitted.ifPresent(found -> angles.putAll(found.atmospheres()));

        return new Comparison(
                band(run, name),
                angles,
                match.orElse(profile.band(name).match()),
                profile.largestRstd(),
                profile.largestZenithDeg());
    }
}
