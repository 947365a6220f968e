package radcal.pipeline.matchup.sounder;

import java.util.Arrays;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.SounderFile;
import radcal.core.format.content.SounderIdentity;
import radcal.core.format.sounder.BackgroundReader;
import radcal.core.format.sounder.Platform;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.SounderProfile;

/** Reads a sounder's granule as its instrument's profile describes it. */
public final class Granules {
    private Granules() {}

    /** The kind of sounder, such as {@code iasi}, by the instrument's name or else its title; blank if neither tells. */
    private static String kind(String instrument, Profile profile) {
        return SounderIdentity.instrument(instrument + " " + profile.title());
    }

    /** One of another satellite or kind of sounder is refused. */
    public static Sounding read(SounderFile granule, String instrument, Profile profile) {
        SounderProfile sounder = profile.sounder();
        granule.identity().check(granule.source().name(), sounder.platformOr(instrument), kind(instrument, profile));
        return granule.reader()
                .apply(new SounderFile.Request(
                        kind(instrument, profile),
                        sounder.modelWavenumbers(),
                        sounder.coarseWavenumbers(),
                        sounder.viewsFrom()));
    }

    /** A granule with the background in an open file, whose channel numbers are those of the granule's own resolution. */
    static Sounding withBackground(Run run, Sounding granule, ArrayFile file) {
        SounderProfile profile = run.profile().sounder();
        Platform.check(file, profile.platformOr(run.instrument()) + " " + kind(run.instrument(), run.profile()));
        return BackgroundReader.added(file, granule, grid(granule, profile));
    }

    /** All channels that a sounder has at a granule's resolution; empty if its profile does not tell. */
    static double[] grid(Sounding granule, SounderProfile profile) {
        double[] coarse = profile.coarseWavenumbers();
        double[] own = granule.observed().wavenumbers();
        boolean isCoarse = coarse.length > 0
                && Arrays.stream(own)
                                .filter(v -> Spectra.indexOf(coarse, v, 0.01) >= 0)
                                .count()
                        > 0.95 * own.length;
        return isCoarse ? coarse : profile.modelWavenumbers();
    }
}
