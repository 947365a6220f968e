package radcal.pipeline.matchup.imager;

import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.matchup.Band;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.ViewAngle;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.engine.Responses;
import radcal.pipeline.engine.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;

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
        return Responses.of(
                run, run.instrument(), band, run.profile().imager().band(band).bandUm());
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
}
