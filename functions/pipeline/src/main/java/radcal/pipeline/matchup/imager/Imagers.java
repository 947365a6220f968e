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
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.matchup.Band;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.SpectralMatch;
import radcal.core.matchup.ViewAngle;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.coefficients.Kind;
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

    static boolean isImager(Run run, String reference) {
        return run.inputs()
                .peekAtProfile(reference)
                .filter(found -> found.has("imager"))
                .isPresent();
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

    /** The kind of a band's match with a reference. */
    static Kind<MatchFit> matchKind(ImagerProfile profile, String reference, String band) {
        return MatchFit.kind(profile.references().indexOf(reference) > 0 ? band + "-" + reference : band);
    }

    /**
     * The comparison with a reference at each time within some. Refitted or imported coefficients replace the profile's while they hold.
     * Those of the profile, and all for the angle, belong to the first reference. A match that nothing gives is fitted to the store's spectra, for scenes of some temperatures.
     */
    static DoubleFunction<Comparison> against(
            Run run, String reference, String name, DoubleSummaryStatistics times, Supplier<double[]> kelvins) {
        ImagerProfile profile = run.profile().imager();
        boolean first = reference.equals(firstReference(run));
        Optional<Taken<ViewAngles>> angles = Optional.of(name)
                .filter(unused -> first)
                .map(band -> run.coefficients().take(ViewAngles.kind(band), times.getMin(), times.getMax()));
        Taken<MatchFit> matches =
                run.coefficients().take(matchKind(profile, reference, name), times.getMin(), times.getMax());
        Map<List<Optional<Period>>, Comparison> known = new HashMap<>();
        DoubleFunction<Comparison> at = time -> known.computeIfAbsent(
                List.of(
                        angles.flatMap(taken -> taken.holdings().at(time)),
                        matches.holdings().at(time)),
                unused -> {
                    Map<String, ViewAngle> byAtmosphere = new TreeMap<>();
                    angles.ifPresent(taken -> {
                        profile.band(name)
                                .viewAngle()
                                .forEach((atmosphere, angle) ->
                                        byAtmosphere.put(atmosphere.toLowerCase(Locale.ROOT), angle));
                        taken.at(time)
                                .ifPresent(found ->
                                        byAtmosphere.putAll(found.content().atmospheres()));
                    });
                    SpectralMatch match = matches.at(time)
                            .map(Version::content)
                            .filter(fit -> fit.reference().orElse(reference).equals(reference))
                            .flatMap(MatchFit::match)
                            .or(() -> Optional.of(profile.band(name).match())
                                    .filter(given -> first && !given.equals(SpectralMatch.IDENTITY)))
                            .or(() -> StoredSpectra.match(run, reference, name, kelvins))
                            .orElse(SpectralMatch.IDENTITY);
                    return new Comparison(
                            band(run, name), byAtmosphere, match, profile.largestRstd(), profile.largestZenithDeg());
                });
        double[] edges = Stream.concat(angles.stream(), Stream.of(matches))
                .flatMap(taken -> taken.holdings().periods().values().stream())
                .flatMapToDouble(period -> DoubleStream.of(period.from(), period.to()))
                .sorted()
                .distinct()
                .toArray();
        Comparison[] between = new Comparison[edges.length + 1];
        return time -> {
            int found = Arrays.binarySearch(edges, time);
            int place = found < 0 ? -found - 1 : found + 1;
            if (between[place] == null) {
                between[place] = at.apply(time);
            }
            return between[place];
        };
    }
}
