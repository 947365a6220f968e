package radcal.pipeline.series;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.statistics.Moments;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.store.Keys;

/**
 * An interferometer's granules of one day and band: one upload's, or all uploads'.
 *
 * @param nedn the mean over granules of their median over detectors
 * @param newest the state of the day's last granule
 */
public record GranuleDay(int granules, double nedn, double a1, double responseDrift, GranuleDay.State newest) {
    /**
     * What was wrong in one granule.
     *
     * @param nednLimit the specification; NaN if there is none
     * @param noisy the detectors above it
     * @param drifted those whose response has left the laboratory's
     * @param aged by detector, how far the granule's own estimate of μ lies from the μ in use, in percent, where that is beyond doubt
     * @param change the same for every detector that has an estimate
     */
    public record State(
            double time,
            double nednLimit,
            List<Integer> noisy,
            List<Integer> drifted,
            SortedMap<Integer, Double> aged,
            SortedMap<Integer, Double> change) {
        /** A detector's change in percent; NaN if it has no estimate. An earlier release kept only those beyond doubt. */
        public double changeOf(int detector) {
            return change.getOrDefault(detector, aged.getOrDefault(detector, Double.NaN));
        }
    }

    public static Keyed<GranuleDay> series(String instrument, String band) {
        return Keyed.days(Keys.SERIES.of(instrument, "orbit-" + band), GranuleDay.class);
    }

    /** One granule. */
    public static GranuleDay of(UploadSeries.Granule point, State state) {
        return new GranuleDay(1, point.nedn(), point.a1(), point.responseDrift(), state);
    }

    /** From single granules; empty if there are none. */
    public static Optional<GranuleDay> merged(List<GranuleDay> granules) {
        return granules.stream()
                .map(GranuleDay::newest)
                .max(Comparator.comparingDouble(State::time))
                .map(newest -> new GranuleDay(
                        granules.size(),
                        Moments.of(granules, GranuleDay::nedn).mean(),
                        Moments.of(granules, GranuleDay::a1).mean(),
                        Moments.of(granules, GranuleDay::responseDrift).mean(),
                        newest));
    }
}
