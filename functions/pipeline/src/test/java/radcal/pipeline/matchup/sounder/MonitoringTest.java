package radcal.pipeline.matchup.sounder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Outside;
import radcal.core.Times;
import radcal.core.omb.Footprints;
import radcal.core.omb.GlintCubic;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.simulation.SounderPass;
import radcal.core.spectrum.Apodization;
import radcal.core.statistics.Moments;
import radcal.pipeline.Functions;
import radcal.pipeline.TestStore;
import radcal.pipeline.document.Json;

@Tag("slow")
class MonitoringTest {
    private static final double[] CHANNELS =
            IntStream.range(0, 190).mapToDouble(k -> 650 + 10 * k).toArray();
    private static final LocalDate FIRST = LocalDate.of(2022, 1, 1);
    private static final String MONITOR = "monitor/fy3e-hiras/omb/";

    @TempDir
    Path folder;

    private static JsonNode upload(TestStore store, String instrument, int day, Sounding pass) throws IOException {
        String key = "in/matchup/" + instrument + "/" + day + ".nc";
        store.put(key, pass);
        return store.event(key);
    }

    /** A day whose bias wanders by 0.03 K, as a background's does. */
    private static Sounding pass(int day, int footprints, double bias, int seed) {
        return SounderPass.of(
                CHANNELS,
                footprints,
                Times.of(FIRST.plusDays(day)) + 3600,
                bias + 0.03 * new SplittableRandom(100 * seed + day).nextGaussian(),
                100 * seed + day);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void aQuietMonthRaisesNoAlert(int seed) throws IOException {
        TestStore store = new TestStore(folder);
        for (int day = 0; day < 30; day++) {
            assertThat(upload(store, "fy3e-hiras", day, pass(day, 60 * seed, 0.1, seed))
                            .path("alerts")
                            .isEmpty())
                    .isTrue();
        }
        assertThat(store.store.head(MONITOR + "alerts.json")).isEmpty();
        assertThat(store.json(MONITOR + "series.json").path("days")).hasSize(30);
        assertThat(Moments.median(Json.as(store.json(MONITOR + "stability.json").path("value_k"), double[].class)))
                .isBetween(0.015, 0.07);
    }

    @Test
    void aStepIsAlertedOnItsSecondDayWhateverTheOrderOfUploads() throws IOException {
        TestStore store = new TestStore(folder.resolve("in order"));
        TestStore shuffled = new TestStore(folder.resolve("shuffled"));
        IntFunction<Sounding> month = day -> pass(day, day >= 26 ? 30 : 150, day >= 18 ? 0.4 : 0.1, 4);
        for (int day = 0; day < 30; day++) {
            JsonNode alerts = upload(store, "fy3e-hiras", day, month.apply(day)).path("alerts");
            if (day <= 19) {
                assertThat(alerts.findValuesAsText("metric")).isEqualTo(day == 19 ? List.of("bias") : List.of());
            }
            if (day == 28) {
                assertThat(alerts.findValuesAsText("metric")).contains("count");
            }
            upload(shuffled, "fy3e-hiras", day * 7 % 30, month.apply(day * 7 % 30));
        }
        assertThat(store.json(MONITOR + "alerts.json")
                        .at("/days/2022-01-20/0/channels")
                        .asInt())
                .isGreaterThan(150);
        assertThat(shuffled.published()).isEqualTo(store.published());
        assertThat(store.alerts())
                .as("open after the baseline has absorbed it")
                .anyMatch(alert -> alert.startsWith("The bias") && alert.endsWith("began on 2022-01-19."));

        // Each day's correction is of its own side of the step, and a corrected granule has no bias left.
        for (int day : new int[] {3, 17, 18, 24}) {
            Path corrected = folder.resolve("corrected" + day + ".nc");
            Functions.apply(
                    store.store,
                    "fy3e-hiras",
                    store.root.resolve("in/matchup/fy3e-hiras/" + day + ".nc"),
                    Optional.empty(),
                    corrected);
            double[] kelvin = TestStore.values(corrected, "brightness_temperature");
            double[] simulated = TestStore.values(
                    store.root.resolve("in/matchup/fy3e-hiras/" + day + ".nc.background.nc"),
                    "simulated_brightness_temperature");
            assertThat(kelvin).hasSameSizeAs(simulated);
            double[] fovs = TestStore.values(corrected, "fov");
            assertThat(IntStream.range(0, fovs.length)
                            .filter(f -> Double.isNaN(kelvin[f * (kelvin.length / fovs.length)]))
                            .mapToDouble(f -> fovs[f])
                            .distinct())
                    .containsExactly(1.0);
            assertThat(Moments.median(IntStream.range(0, kelvin.length)
                            .mapToDouble(i -> kelvin[i] - simulated[i])
                            // Cloud is no bias, and the dropped FOV has no values.
                            .filter(departure -> Math.abs(departure) < 2)
                            .toArray()))
                    .as("day %d", day)
                    .isCloseTo(0, within(0.1));
        }
        assertThat(store.put("config/fy3e-hiras.yaml", "sounder: {events: [2022-01-19]}")
                        .reprocess()
                        .alerts())
                .noneMatch(alert -> alert.contains("The bias"));
    }

    @Test
    void aDoubleDifferenceComesBackWhicheverSounderIsFirst() throws IOException {
        TestStore store = new TestStore(folder);
        for (int day = 0; day < 2; day++) {
            for (int turn = 0; turn < 2; turn++) {
                boolean own = turn == day;
                upload(
                        store,
                        own ? "fy3e-hiras" : "metopc-iasi",
                        day,
                        SounderPass.of(
                                CHANNELS, 150, Times.of(FIRST.plusDays(day)), own ? 0.45 : 0.2, 10 * day + turn));
            }
            assertThat(Outside.measured(
                            "double difference error, K",
                            Math.abs(store.json(MONITOR + "double-difference.json")
                                            .at("/days/" + FIRST.plusDays(day) + "/mean_k")
                                            .asDouble()
                                    - 0.25)))
                    .isLessThan(0.02);
        }
    }

    @Test
    void theCorrectionSeparatesFovFromScanPositionAndFindsTheGlintCubic() throws IOException {
        Sounding pass = SounderPass.of(CHANNELS, 400, Times.of(FIRST), 0, 1);
        Footprints at = pass.footprints();
        Spectra background = pass.background().orElseThrow();
        DoubleUnaryOperator cubic = angle -> -1e-6 * Math.pow(angle, 3) + 4e-4 * angle * angle - 0.05 * angle + 2;
        Spectra observed = new Spectra(CHANNELS, Apodization.HAMMING, true, (f, out) -> {
            background.rows().read(f, out);
            for (int k = 0; k < out.length; k++) {
                out[k] += (float)
                        (CHANNELS[k] >= 2400
                                ? cubic.applyAsDouble(at.glint(f))
                                : 0.1 * at.at(Footprints.Field.FOV, f)
                                        + 0.02 * at.at(Footprints.Field.SCAN_POSITION, f));
            }
        });
        TestStore store = new TestStore(folder);
        upload(
                store,
                "fy3e-hiras",
                0,
                new Sounding(
                        "", at, observed.asRadiance(), pass.background(), List.of(), pass.flagged(), pass.variables()));
        JsonNode correction = store.json("coefficients/fy3e-hiras/omb-bias/latest.json");
        assertThat(correction.at("/channel_k/30").asDouble()
                        + correction.at("/fov_k/7/30").asDouble()
                        + correction.at("/scan_position_k/20/30").asDouble())
                .isCloseTo(1.1, within(1e-3));
        GlintCubic found = Json.as(correction.at("/glint/3"), GlintCubic.class);
        DoubleStream.of(10, 40, 100, 150)
                .forEach(angle -> assertThat(found.at(angle)).isCloseTo(cubic.applyAsDouble(angle), within(1e-3)));
    }
}
