package radcal.core.simulation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import radcal.core.matchup.Grid;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.Apodization;

/**
 * Two sounders over ice and open water, with clouds that move between their passes. The spectra's lines are cosines in wavenumber, of which
 * each lies at one path difference, so every line shape has a closed form.
 */
public final class PolarOverpass {
    private static final int SIDE = 24;
    private static final double SPACING_KM = 16;
    private static final double SECONDS_APART = 90;
    private static final double WIND_KM_S = 0.015;
    private static final double NOISE_K = 0.15;
    private static final double CLOUD_KM = 25;

    /** The path difference in cm and the depth of each set of lines. */
    private static final double[][] LINES = {{0.11, 0.1}, {0.31, 0.12}, {0.64, 0.15}, {1.27, 0.08}};

    private final double latitude;
    private final double start;
    private final long seed;
    private final List<double[]> clouds = new ArrayList<>();

    /** Round some latitude on the date line, at a time in seconds since 1970, with about a share of the sky under cloud. */
    public PolarOverpass(double latitude, double start, double cloudy, long seed) {
        this.latitude = latitude;
        this.start = start;
        this.seed = seed;
        SplittableRandom random = new SplittableRandom(seed);
        double side = SIDE * SPACING_KM;
        for (int cloud = 0; cloud < cloudy * side * side / (Math.PI * CLOUD_KM * CLOUD_KM); cloud++) {
            clouds.add(new double[] {
                side * (random.nextDouble() - 0.5),
                side * (random.nextDouble() - 0.5),
                CLOUD_KM * (0.4 + random.nextDouble()),
                5 + 20 * random.nextDouble()
            });
        }
    }

    /** The perfect sounder, which has four fields of view. */
    public Sounding reference(double[] wavenumbers, Apodization apodization) {
        return pass(wavenumbers, apodization, 2, (fov, kelvin) -> 0.0);
    }

    /** The later one, which has nine, with its bias by field of view and by a channel's temperature. */
    public Sounding monitored(
            double[] wavenumbers, Apodization apodization, BiFunction<Integer, Double, Double> biasK) {
        return pass(wavenumbers, apodization, 3, biasK);
    }

    private Sounding pass(
            double[] wavenumbers, Apodization apodization, int across, BiFunction<Integer, Double, Double> biasK) {
        int count = SIDE * SIDE;
        double delay = across == 2 ? 0 : SECONDS_APART;
        SplittableRandom placing = new SplittableRandom(31 * seed + across);
        double[] east = IntStream.range(0, count)
                .mapToDouble(f -> SPACING_KM * (f % SIDE - SIDE / 2.0) + 2.5 * placing.nextGaussian())
                .toArray();
        double[] north = IntStream.range(0, count)
                .mapToDouble(f -> SPACING_KM * (Math.floorDiv(f, SIDE) - SIDE / 2.0) + 2.5 * placing.nextGaussian())
                .toArray();
        IntUnaryOperator fov = f -> 1 + f % across + across * (f / SIDE % across);
        Map<Footprints.Field, double[]> fields = new EnumMap<>(Footprints.Field.class);
        BiConsumer<Footprints.Field, IntToDoubleFunction> put = (field, value) ->
                fields.put(field, IntStream.range(0, count).mapToDouble(value).toArray());
        put.accept(Footprints.Field.TIME, f -> start + delay + north[f] / 7);
        put.accept(Footprints.Field.LATITUDE, f -> latitude + Math.toDegrees(north[f] / Grid.EARTH_KM));
        put.accept(
                Footprints.Field.LONGITUDE,
                f -> Math.IEEEremainder(
                        180
                                + Math.toDegrees(east[f] / Grid.EARTH_KM)
                                        / Math.cos(Math.toRadians(latitude) + north[f] / Grid.EARTH_KM),
                        360));
        put.accept(Footprints.Field.FOV, fov::applyAsInt);
        put.accept(Footprints.Field.SOLAR_ZENITH, f -> 110);
        // The tracks cross, so the two look through like paths near the middle and along the diagonals.
        put.accept(
                Footprints.Field.SENSOR_ZENITH, f -> Math.toDegrees(Math.abs(across == 2 ? east[f] : north[f]) / 730));
        double[] steps = IntStream.range(0, wavenumbers.length)
                .mapToDouble(k -> step(wavenumbers, k))
                .toArray();
        Spectra spectra = new Spectra(wavenumbers, apodization, false, (f, out) -> {
            SplittableRandom random = new SplittableRandom((seed * 4 + across) * 1_000_003 + f);
            double surface = surface(east[f], north[f], delay);
            double air = 222
                    - 8
                            * Math.log(1
                                    / Math.cos(Math.toRadians(
                                            requireNonNull(fields.get(Footprints.Field.SENSOR_ZENITH))[f])));
            for (int k = 0; k < out.length; k++) {
                double v = wavenumbers[k];
                double ground = Planck.radiance(v, surface);
                double radiance = ground + (Planck.radiance(v, air) - ground) * absorbed(v, apodization, steps[k]);
                double kelvin = Planck.temperature(v, radiance);
                out[k] = (float) (radiance
                        + Planck.slope(v, kelvin) * biasK.apply(fov.applyAsInt(f), kelvin)
                        + Planck.slope(v, 250) * NOISE_K * random.nextGaussian());
            }
        });
        return new Sounding(
                "simulated",
                new Footprints(count, fields),
                spectra,
                Optional.empty(),
                List.of(),
                new TreeMap<>(),
                new TreeMap<>());
    }

    private static double step(double[] wavenumbers, int k) {
        return Math.min(
                k == 0 ? Double.MAX_VALUE : wavenumbers[k] - wavenumbers[k - 1],
                k == wavenumbers.length - 1 ? Double.MAX_VALUE : wavenumbers[k + 1] - wavenumbers[k]);
    }

    /** The temperature of the ground or of the cloud over it, with the edge of the ice across the scene. */
    private double surface(double east, double north, double seconds) {
        double kelvin = 255 + 17 * Math.tanh((east + 0.3 * north) / 120);
        for (double[] cloud : clouds) {
            kelvin -= cloud[3]
                    * Math.exp(-Math.pow(
                            Math.hypot(east - cloud[0] - WIND_KM_S * seconds, north - cloud[1]) / cloud[2], 4));
        }
        return Math.max(205, kelvin);
    }

    private static double absorbed(double wavenumber, Apodization apodization, double step) {
        double lines = 0.5;
        for (double[] line : LINES) {
            double kept =
                    switch (apodization) {
                        case GAUSSIAN -> Math.exp(-Math.pow(Math.PI * 0.5 * line[0], 2) / (4 * Math.log(2)));
                        case HAMMING -> 0.54 + 0.46 * Math.cos(2 * Math.PI * line[0] * step);
                        default -> 1;
                    };
            lines += 2 * line[0] * step < 1 ? kept * line[1] * Math.cos(2 * Math.PI * line[0] * wavenumber) : 0;
        }
        return lines
                * (0.05
                        + 0.95
                                * DoubleStream.of(667, 1042, 1550, 2300)
                                        .map(centre -> Math.exp(-Math.pow((wavenumber - centre) / 60, 2)))
                                        .sum());
    }
}
