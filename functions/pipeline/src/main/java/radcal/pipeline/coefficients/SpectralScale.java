package radcal.pipeline.coefficients;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;

/** How far an instrument's spectral scale is off before any is applied: a channel stated at ν truly lies at ν·(1 + ppm·1e-6). */
public record SpectralScale(List<LocalDate> days, List<SpectralScale.Band> bands) {
    public static final Kind<SpectralScale> KIND = new Kind<>("spectral-shift", SpectralScale.class);

    /** The attribute of {@code spectra.nc} that has the shift that was applied to it. */
    public static final String ATTRIBUTE = "spectral_shift_ppm";

    /** One band, over all its fields of view and by each one's number. */
    public record Band(
            double fromCm, double toCm, double ppm, double ppmUncertainty, SortedMap<Integer, Double> fovPpm) {
        /** The cm⁻¹ that it shares with a range; negative if they lie apart. */
        public double overlap(double from, double to) {
            return Math.min(to, toCm) - Math.max(from, fromCm);
        }
    }

    /** The band that covers most of a range of wavenumbers. */
    public Optional<Band> within(double[] range) {
        return bands.stream()
                .filter(band -> band.overlap(range[0], range[1]) > 0)
                .max(Comparator.comparingDouble(band -> band.overlap(range[0], range[1])));
    }
}
