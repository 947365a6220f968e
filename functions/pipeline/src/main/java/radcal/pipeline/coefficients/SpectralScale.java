package radcal.pipeline.coefficients;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import radcal.core.format.array.Attributes;
import radcal.core.omb.SpectralShift;
import radcal.core.statistics.Moments;

/** How far an instrument's spectral scale is off before any is applied: a channel stated at ν truly lies at ν·(1 + ppm·1e-6). */
public record SpectralScale(List<LocalDate> days, List<SpectralScale.Band> bands) {
    public static final Kind<SpectralScale> KIND = new Kind<>("spectral-shift", SpectralScale.class);

    /** The attribute of {@code spectra.nc} that has the shift that was applied to it. */
    public static final String ATTRIBUTE = "spectral_shift_ppm";

    /** One band, over all its fields of view and by each one's number. */
    public record Band(
            double fromCm, double toCm, double ppm, double ppmUncertainty, SortedMap<Integer, Double> fovPpm) {
        /** The shift of a detector, by number; the band's where its own has not been measured. */
        public double of(int detector) {
            return fovPpm.getOrDefault(detector, ppm);
        }

        /** The cm⁻¹ that it shares with a range; negative if they lie apart. */
        public double overlap(double from, double to) {
            return Math.min(to, toCm) - Math.max(from, fromCm);
        }
    }

    /** The shifts that some spectra have had, in ppm: by detector number, and for any other. */
    public record Applied(double ppm, SortedMap<Integer, Double> byDetector) {
        public static final Applied NONE = new Applied(0, new TreeMap<>());

        /** The attribute of {@code spectra.nc} that has pairs such as {@code 5:19.8}. */
        public static final String BY_DETECTOR = "spectral_shift_ppm_by_detector";

        private static final Pattern PAIR = Pattern.compile("(\\d{1,9}):(-?\\d+(?:\\.\\d+)?(?:E-?\\d+)?)");

        public static Applied of(Attributes attributes) {
            SortedMap<Integer, Double> byDetector = new TreeMap<>();
            PAIR.matcher(attributes.text(BY_DETECTOR))
                    .results()
                    .forEach(pair -> byDetector.put(Integer.valueOf(pair.group(1)), Double.valueOf(pair.group(2))));
            return new Applied(attributes.number(ATTRIBUTE, 0), byDetector);
        }

        public String text() {
            return byDetector.entrySet().stream()
                    .map(one -> one.getKey() + ":" + one.getValue())
                    .collect(Collectors.joining(" "));
        }

        public double of(int detector) {
            return byDetector.getOrDefault(detector, ppm);
        }

        /** The mean over the fields of view from which a band's shift was measured. */
        public double over(SpectralShift measured) {
            return byDetector.isEmpty() || measured.byFov().isEmpty()
                    ? ppm
                    : Moments.of(measured.byFov().keySet(), this::of).mean();
        }
    }

    /** The band that covers most of a range of wavenumbers. */
    public Optional<Band> within(double[] range) {
        return bands.stream()
                .filter(band -> band.overlap(range[0], range[1]) > 0)
                .max(Comparator.comparingDouble(band -> band.overlap(range[0], range[1])));
    }
}
