package radcal.pipeline.matchup.sounder;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.omb.Departures;
import radcal.core.omb.OmbFigures;
import radcal.pipeline.profile.SounderProfile;

/**
 * A day as it stood when the bias correction was last made from it. A correction is most of a megabyte, and a full granule that
 * joins many others changes it by a few millikelvin.
 *
 * @param circumstances the settings and the jumps, which shape the windows
 * @param biasK by stretch of channels, by key channel and by field of view
 */
record DayMark(String circumstances, long footprints, Map<String, Double> biasK) {
    /** A day with fewer clear footprints is still changed by each granule. */
    private static final int MANY = 5000;

    private static final double MATTERS_K = 0.02;

    /** Empty for a day that has few footprints. */
    static Optional<DayMark> of(SounderProfile profile, Departures day, String circumstances) {
        long footprints = Arrays.stream(day.at(Departures.ALL).count()).max().orElse(0);
        if (footprints < MANY) {
            return Optional.empty();
        }
        Map<String, Double> biasK = new TreeMap<>();
        OmbFigures.of(
                        profile.keyChannelsCm(),
                        profile.screening().glintFromCm(),
                        profile.unmodelledCm(),
                        Optional.of(day),
                        Optional.empty())
                .forEach((series, figure) -> {
                    if ((OmbPlan.ofBias(series) || series.startsWith(OmbFigures.FOV))
                            && Double.isFinite(figure.value())) {
                        biasK.put(series, figure.value());
                    }
                });
        return Optional.of(new DayMark(circumstances, footprints, biasK));
    }

    /** Whether a correction from this day still serves for a later state of it. With twice the footprints, its finer terms are worth making anew. */
    boolean serves(DayMark now) {
        return circumstances.equals(now.circumstances)
                && now.footprints >= footprints
                && now.footprints < 2 * footprints
                && biasK.keySet().equals(now.biasK.keySet())
                && biasK.entrySet().stream()
                        .allMatch(one -> Math.abs(now.biasK.getOrDefault(one.getKey(), Double.NaN) - one.getValue())
                                < MATTERS_K);
    }
}
