package radcal.pipeline.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import radcal.core.Text;
import radcal.core.omb.SpectralShift;
import radcal.core.omb.Stretch;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Positional;
import radcal.pipeline.store.Keys;

/**
 * Weighted sums of a band's spectral shift over some granules, in ppm. The errors of a background's lines are the same in every
 * granule, so the uncertainty is averaged and does not shrink.
 *
 * @param total the shift with the one that orbit had applied
 * @param left what remained in the spectra, of the granules that had one applied if there are any
 * @param fovs the total by field of view
 */
public record ShiftSums(
        double fromCm,
        double toCm,
        Mean total,
        Mean uncertainty,
        Mean left,
        boolean applied,
        SortedMap<Integer, Mean> fovs) {
    /** No granule is trusted beyond this, in ppm. */
    private static final double LEAST_UNCERTAINTY = 0.1;

    /** A weighted mean in the making. */
    @Positional
    public record Mean(double weight, double sum) {
        static Mean of(double value, Stretch measured) {
            double weight = 1 / Math.pow(Math.max(LEAST_UNCERTAINTY, measured.ppmUncertainty()), 2);
            return new Mean(weight, weight * value);
        }

        Mean plus(Mean other) {
            return new Mean(weight + other.weight, sum + other.sum);
        }

        public double value() {
            return Math.rint(100 * sum / weight) / 100;
        }
    }

    public static Keyed<ShiftSums[]> series(String instrument) {
        return Keyed.days(Keys.SERIES.of(instrument, "omb/spectral-shift"), ShiftSums[].class);
    }

    /** From one granule, to which so much had been applied, over all and to each field of view. */
    public static ShiftSums of(SpectralShift shift, double applied, IntToDoubleFunction byFov) {
        SortedMap<Integer, Mean> fovs = new TreeMap<>();
        shift.byFov().forEach((fov, one) -> fovs.put(fov, Mean.of(one.ppm() + byFov.applyAsDouble(fov), one)));
        Stretch all = shift.all();
        return new ShiftSums(
                shift.fromCm(),
                shift.toCm(),
                Mean.of(all.ppm() + applied, all),
                Mean.of(all.ppmUncertainty(), all),
                Mean.of(all.ppm(), all),
                applied != 0,
                fovs);
    }

    /** Adds up the bands of several granules or days. A band belongs with the one that holds its middle. */
    public static ShiftSums[] sum(List<ShiftSums[]> parts) {
        List<ShiftSums> bands = new ArrayList<>();
        parts.stream().flatMap(Arrays::stream).forEach(next -> {
            Optional<ShiftSums> same = bands.stream().filter(next::sameBand).findFirst();
            same.ifPresent(bands::remove);
            bands.add(same.map(band -> band.plus(next)).orElse(next));
        });
        return bands.stream()
                .sorted(Comparator.comparingDouble(ShiftSums::fromCm))
                .toArray(ShiftSums[]::new);
    }

    public boolean sameBand(ShiftSums other) {
        return other.fromCm < (fromCm + toCm) / 2 && (fromCm + toCm) / 2 < other.toCm;
    }

    private ShiftSums plus(ShiftSums other) {
        SortedMap<Integer, Mean> both = new TreeMap<>(fovs);
        other.fovs.forEach((fov, mean) -> both.merge(fov, mean, Mean::plus));
        return new ShiftSums(
                Math.min(fromCm, other.fromCm),
                Math.max(toCm, other.toCm),
                total.plus(other.total),
                uncertainty.plus(other.uncertainty),
                applied == other.applied ? left.plus(other.left) : applied ? left : other.left,
                applied || other.applied,
                both);
    }

    public ShiftSums withoutFovs() {
        return new ShiftSums(fromCm, toCm, total, uncertainty, left, applied, new TreeMap<>());
    }

    public String name() {
        return Text.of("{} to {} cm⁻¹", Math.round(fromCm), Math.round(toCm));
    }
}
