package radcal.core.simulation;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** A sounder's granule over tropical ocean with some land and cloud, and its background. */
public final class SounderPass {
    private static final int FOVS = 9;
    private static final int POSITIONS = 28;
    private static final double NOISE_KELVIN = 0.2;

    private SounderPass() {}

    /**
     * Hamming-apodised radiances whose O−B in clear sky is {@code biasKelvin} plus noise, plus glint at short waves.
     *
     * @param start seconds since 1970; the granule takes five minutes
     */
    public static Sounding of(double[] wavenumbers, int count, double start, double biasKelvin, long seed) {
        Map<Footprints.Field, double[]> fields = new EnumMap<>(Footprints.Field.class);
        for (Footprints.Field field : Footprints.Field.values()) {
            fields.put(
                    field,
                    IntStream.range(0, count)
                            .mapToDouble(f -> value(field, f, (double) f / count, start))
                            .toArray());
        }
        Footprints footprints = new Footprints(count, fields);
        double[] clear = Arrays.stream(wavenumbers)
                .map(v -> 296
                        - 70 * dip(v, 667, 55)
                        - 35 * dip(v, 1042, 30)
                        - 50 * dip(v, 1600, 200) * (0.8 + 0.2 * Math.cos(v / 3))
                        - 65 * dip(v, 2330, 60))
                .toArray();
        Spectra background = new Spectra(wavenumbers, Apodization.HAMMING, true, (f, out) -> {
            for (int k = 0; k < out.length; k++) {
                out[k] = (float) (clear[k] + 2 * Math.sin(f));
            }
        });
        Spectra observed = new Spectra(wavenumbers, Apodization.HAMMING, true, (f, out) -> {
            background.rows().read(f, out);
            SplittableRandom random = new SplittableRandom(seed * 1_000_003 + f);
            double cloud = random.nextDouble() < 0.25 ? 8 + 20 * random.nextDouble() : 0;
            double glint = 3 * Math.pow(Math.max(0, 1 - footprints.glint(f) / 40), 2);
            for (int k = 0; k < out.length; k++) {
                out[k] += (float) (biasKelvin
                        - cloud
                        + (wavenumbers[k] >= 2400 ? glint : 0)
                        + NOISE_KELVIN * random.nextGaussian());
            }
        });
        return new Sounding(
                "simulated",
                footprints,
                observed.asRadiance(),
                Optional.of(background),
                List.of(),
                new TreeMap<>(),
                new TreeMap<>());
    }

    private static double dip(double wavenumber, double centre, double width) {
        return Math.exp(-Math.pow((wavenumber - centre) / width, 2));
    }

    private static double value(Footprints.Field field, int f, double progress, double start) {
        int position = f * 5 % POSITIONS;
        return switch (field) {
            case TIME -> start + 300 * progress;
            case LATITUDE -> -25 + 50 * progress;
            case LONGITUDE -> 150 + 0.7 * position - 8 * progress;
            case FOV -> f % FOVS + 1;
            case SCAN_POSITION -> position + 1;
            case SOLAR_ZENITH -> 50 + 60 * progress;
            case SOLAR_AZIMUTH -> 95;
            case SENSOR_ZENITH -> Math.abs(position - 13.5) * 4;
            case SENSOR_AZIMUTH -> position < POSITIONS / 2 ? 100 : 280;
            case ASCENDING -> progress < 0.7 ? 1 : 0;
            case OCEAN -> f % 11 == 10 ? 0 : 1;
        };
    }
}
