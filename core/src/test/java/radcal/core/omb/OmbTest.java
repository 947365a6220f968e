package radcal.core.omb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.spectrum.Apodization;

class OmbTest {
    private static final double[] CHANNELS =
            IntStream.range(0, 40).mapToDouble(k -> 2300 + 5 * k).toArray();
    private static final int COUNT = 300;

    /** Values that stay for a while, as along an orbit, with some missing. */
    private static double[] field(Random random, int least, int most, double change) {
        double[] values = new double[COUNT];
        for (int f = 0; f < COUNT; f++) {
            double fresh = random.nextInt(12) == 0 ? Double.NaN : least + random.nextInt(most - least + 1);
            values[f] = f == 0 || random.nextDouble() < change ? fresh : values[f - 1];
        }
        return values;
    }

    private static Spectra spectra(float[][] rows) {
        return new Spectra(
                CHANNELS, Apodization.HAMMING, true, (f, out) -> System.arraycopy(rows[f], 0, out, 0, out.length));
    }

    private static String tens(double value) {
        return Double.isNaN(value) ? "" : Long.toString(10 * (long) Math.floor(value / 10));
    }

    private static Map<String, String> labels(Footprints at, int f, double kelvin, Screening screening) {
        Function<Footprints.Field, String> whole =
                field -> Double.isNaN(at.at(field, f)) ? "" : "" + (int) at.at(field, f);
        return Map.of(
                "all", "all",
                "fov", whole.apply(Footprints.Field.FOV),
                "scan_position", whole.apply(Footprints.Field.SCAN_POSITION),
                "daylight", screening.daylight(at.at(Footprints.Field.SOLAR_ZENITH, f)),
                "orbit_node",
                        Map.of("", "", "0", "descending", "1", "ascending")
                                .get(whole.apply(Footprints.Field.ASCENDING)),
                "latitude", tens(at.at(Footprints.Field.LATITUDE, f)),
                "scene_temperature", tens(kelvin),
                "glint", tens(at.glint(f)));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.02, 0.2, 1})
    void everyBinHoldsWhatAPlainCountFindsWhateverIsMissing(double change) {
        Random random = new Random((long) (100 * change));
        Map<Footprints.Field, double[]> fields = new EnumMap<>(Footprints.Field.class);
        fields.put(
                Footprints.Field.TIME,
                IntStream.range(0, COUNT).mapToDouble(f -> 86_300 + f).toArray());
        fields.put(Footprints.Field.LATITUDE, field(random, -25, 25, change));
        fields.put(Footprints.Field.FOV, field(random, 1, 4, 1));
        fields.put(Footprints.Field.SCAN_POSITION, field(random, 1, 5, 1));
        fields.put(Footprints.Field.ASCENDING, field(random, 0, 1, change));
        fields.put(Footprints.Field.SOLAR_ZENITH, field(random, 20, 110, change));
        fields.put(Footprints.Field.SENSOR_ZENITH, field(random, 0, 50, 1));
        fields.put(Footprints.Field.SOLAR_AZIMUTH, field(random, 0, 359, 1));
        fields.put(Footprints.Field.SENSOR_AZIMUTH, new double[COUNT]);
        Footprints at = new Footprints(COUNT, fields);
        Screening screening = new Screening(false, 60, List.of(), new double[0], 0, 5, 2400, 60, 80, 90);
        float[][] seen = new float[COUNT][CHANNELS.length];
        float[][] modelled = new float[COUNT][CHANNELS.length];
        Map<List<Object>, DoubleSummaryStatistics> expected = new HashMap<>();
        long[] withGlintAngle = new long[CHANNELS.length];
        for (int f = 0; f < COUNT; f++) {
            for (int k = 0; k < CHANNELS.length; k++) {
                modelled[f][k] = 230 + 60 * random.nextFloat();
                seen[f][k] =
                        random.nextInt(10) == 0 ? Float.NaN : modelled[f][k] + 0.05f * (float) random.nextGaussian();
                double departure = (double) seen[f][k] - modelled[f][k];
                if (Double.isNaN(departure + at.at(Footprints.Field.LATITUDE, f))) {
                    continue;
                }
                withGlintAngle[k] += CHANNELS[k] >= 2400 && at.glint(f) >= 0 ? 1 : 0;
                double sun = at.at(Footprints.Field.SOLAR_ZENITH, f);
                boolean safe = Double.isNaN(at.glint(f))
                        ? sun >= 90 || Math.abs(sun - at.at(Footprints.Field.SENSOR_ZENITH, f)) >= 60
                        : at.glint(f) >= 60;
                boolean glinted = CHANNELS[k] >= 2400 && !safe;
                for (Map.Entry<String, String> bin :
                        labels(at, f, seen[f][k], screening).entrySet()) {
                    if (!bin.getValue().isEmpty() && (!glinted || bin.getKey().equals("glint"))) {
                        expected.computeIfAbsent(
                                        List.of(new Departures.Bin(bin.getKey(), bin.getValue()), k),
                                        unused -> new DoubleSummaryStatistics())
                                .accept(departure);
                    }
                }
            }
        }

        Departures found = Omb.compare(
                        at,
                        spectra(seen),
                        spectra(modelled),
                        screening,
                        new double[] {900},
                        f -> false,
                        (f, row) -> {},
                        (day, sums) -> {})
                .departures();

        assertThat(expected).hasSizeGreaterThan(800);
        assertThat(found.at(new Departures.Bin(Departures.GLINT_POWER, "0")).count())
                .isEqualTo(withGlintAngle);
        for (String group : Omb.GROUPS) {
            found.group(group)
                    .forEach((bin, sums) -> IntStream.range(0, CHANNELS.length).forEach(k -> {
                        DoubleSummaryStatistics plain = Objects.requireNonNullElseGet(
                                expected.remove(List.of(bin, k)), DoubleSummaryStatistics::new);
                        assertThat(sums.count()[k]).as("%s, channel %d", bin, k).isEqualTo(plain.getCount());
                        assertThat(sums.sum()[k] / Departures.SCALE).isCloseTo(plain.getSum(), within(1e-5));
                    }));
        }
        assertThat(expected).isEmpty();
    }
}
