package radcal.pipeline.matchup.imager;

import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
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
import radcal.pipeline.engine.Responses;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.Taken;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.profile.Warning;

/** How an imager's bands are converted and compared: from its profile, its responses, and what has been refitted. */
final class Imagers {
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
        ImagerProfile.Channel channel = run.profile().imager().band(band);
        return Responses.of(run, run.instrument(), band, channel.bandUm(), channel.responseColumn());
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
                    .in(Profiles.key(run.instrument()));
        }
        return Responses.of(run, reference, partner, channel.bandUm(), channel.responseColumn());
    }

    static Band band(Run run, String name) {
        ImagerProfile.Channel channel = run.profile().imager().band(name);
        return Double.isNaN(channel.k1())
                ? Band.of(response(run, name), run.profile().imager().perMicron())
                : Band.ofConstants(channel.k1(), channel.k2());
    }

    /**
     * The comparison with another imager at each time within some. Refitted or imported coefficients replace the profile's
     * while they hold.
     */
    static DoubleFunction<Comparison> againstImager(Run run, String name, DoubleSummaryStatistics times) {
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
        if (angles.isEmpty()) {
            run.warn(
                    Warning.NO_ANGLE_CORRECTION,
                    "{} has no view-angle coefficients, so the reference is not corrected for its angle.",
                    name);
        }
        return new Comparison(
                band(run, name),
                angles,
                match.orElse(profile.band(name).match()),
                profile.largestRstd(),
                profile.largestZenithDeg());
    }
}
