package radcal.core.nonlinearity;

import java.util.List;
import java.util.Optional;
import radcal.core.Notice;
import radcal.core.nonlinearity.campaign.LabDriver;

/** The non-linearity parameter of each detector from a blackbody campaign (sections 2.2 and 3.2). */
public final class Lab {
    private Lab() {}

    /**
     * One detector's fit. The arrays of points run over {@link Result#kelvins}.
     *
     * @param detector its number
     * @param a1 with {@code a2}, of the paper's fit
     * @param mu of whichever fit closes better; with a cubic term, the one number that stands for both terms
     * @param residualKelvin stated less fitted source temperature
     * @param outline the spectral response in equal stretches of the wide band, with a peak of 1
     * @param faultyViews views left out as spiked, clipped or missing
     * @param baseline what {@link Orbit} needs beside μ, under {@link Detectors#baselines}
     */
    public record Fit(
            int detector,
            double a1,
            double a2,
            Mu mu,
            double classicalB2,
            double classicalMu,
            double[] counts,
            double[] received,
            double[] residualKelvin,
            double[] outline,
            Subsets subsets,
            int faultyViews,
            Optional<Baseline> baseline,
            Optional<Closure> closure) {}

    /**
     * A campaign's outcome.
     *
     * @param kelvins the source temperatures, rising
     * @param excludedKelvins those found to be wrong
     * @param failed numbers of the detectors that gave no fit
     * @param notices what a user should know
     */
    public record Result(
            double[] kelvins,
            List<Double> excludedKelvins,
            List<Fit> fits,
            List<Integer> failed,
            List<Notice> notices) {}

    /** The temperatures at which a campaign has viewed its source, rising. */
    public static double[] plateaus(Granule granule) {
        return LabDriver.plateaus(granule);
    }

    /** Fits every detector, after leaving out the source temperatures that all detectors disagree with. */
    public static Result fit(Granule granule, Settings settings) {
        return fit(Recording.of(granule), settings);
    }

    /** The same with all that is known of the recording. */
    public static Result fit(Recording recording, Settings settings) {
        return new LabDriver(recording, settings).fit();
    }
}
