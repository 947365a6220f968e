package radcal.core.nonlinearity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.radiometry.Planck;
import radcal.core.simulation.Flight;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.statistics.Moments;

class SimulatedInstrumentTest {
    private static final Settings LONG_WAVE =
            Settings.of(ChannelGrid.between(640, 1170, 0.625), ChannelGrid.between(680, 1130, 0.625));
    private static final Settings MID_WAVE =
            Settings.of(ChannelGrid.between(1600, 2300, 0.625), ChannelGrid.between(1650, 2250, 0.625));
    private static final Settings OTHER =
            Settings.of(ChannelGrid.between(1150, 1800, 1.25), ChannelGrid.between(1210, 1750, 1.25));
    private static final int[] DETECTORS = {5, 70};
    private static final double[] KELVINS = {180, 200, 220, 235, 250, 265, 280, 295, 305, 320};
    private final Interferometer quiet = new Interferometer(LONG_WAVE.wide(), DETECTORS, 0.02, 9);

    /** A change to one record of the first detector; it returns the DC level. */
    private interface Fault {
        double apply(int view, float[] counts, double level);
    }

    /** The first detector's flags and RMS error in kelvin at 280 K, by scene. */
    private record Outcome(int[] flags, double[] error, Orbit.Result result) {}

    private static Granule with(Granule g, Fault fault) {
        return new Granule(
                g.views(),
                g.detectors(),
                g.samples(),
                g.cosTheta(),
                g.laserMicrons(),
                g.emissivity(),
                g.modulationEfficiency(),
                -32_767,
                32_767,
                (v, d, into) -> {
                    double level = g.counts().read(v, d, into);
                    return d == 0 ? fault.apply(v, into.fillCounts(), level) : level;
                });
    }

    private static Fault slip(IntUnaryOperator samples) {
        return (view, counts, level) -> {
            float[] before = counts.clone();
            for (int i = 0; i < counts.length; i++) {
                counts[i] = before[Math.floorMod(i - samples.applyAsInt(view), counts.length)];
            }
            return level;
        };
    }

    private static Outcome calibrate(
            Interferometer instrument, Granule granule, Settings settings, Map<Integer, Mu> mus) {
        int[] scenes = granule.indices(ViewType.SCENE);
        double[] error = new double[scenes.length];
        Orbit.Result result = Orbit.calibrate(granule, settings, mus, (scene, detector, view) -> {
            if (detector == 0) {
                error[scene] = Math.sqrt(IntStream.range(0, settings.valid().count())
                        .mapToDouble(k -> Math.pow(
                                (view.radiance()[view.offset() + k]
                                                - instrument.radiance(
                                                        scene, settings.valid().wavenumber(k)))
                                        / Planck.slope(settings.valid().wavenumber(k), 280),
                                2))
                        .average()
                        .orElseThrow());
            }
        });
        return new Outcome(Arrays.stream(scenes).map(v -> result.flags()[v][0]).toArray(), error, result);
    }

    private static Map<Integer, Mu> truth(Interferometer instrument) {
        return Map.of(5, new Mu(instrument.mu(5), 0), 70, new Mu(instrument.mu(70), 0));
    }

    /** Views 0 to 5 are cold, 6 to 11 hot and 12 to 17 scenes; even ones are forward. */
    private Outcome faulty(Fault fault) {
        return calibrate(quiet, with(quiet.orbit(1, 3, 6, false), fault), LONG_WAVE, truth(quiet));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void campaignThenGranuleOnOtherInstrumentsAndSeeds(int seed) {
        Settings settings = List.of(LONG_WAVE, MID_WAVE, OTHER).get(seed % 3);
        Interferometer instrument = new Interferometer(settings.wide(), DETECTORS, 0.5, seed);
        double wrong = seed % 2 == 0 ? Double.NaN : KELVINS[2 + seed];
        Lab.Result lab = Lab.fit(instrument.campaign(KELVINS, wrong), settings);
        assertThat(lab.excludedKelvins()).isEqualTo(seed % 2 == 0 ? List.of() : List.of(wrong));
        assertThat(lab.fits())
                .hasSize(DETECTORS.length)
                .allSatisfy(fit -> assertThat(fit.mu().value())
                        .isCloseTo(instrument.mu(fit.detector()), withinPercentage(3))
                        .isCloseTo(
                                instrument.mu(fit.detector()),
                                within(3 * fit.mu().uncertainty())));

        Interferometer still = new Interferometer(settings.wide(), DETECTORS, 0, seed);
        Granule granule = still.orbit(1, 1, 12, true);
        Outcome outcome = calibrate(still, granule, settings, truth(still));
        assertThat(outcome.flags).containsOnly(0);
        assertThat(Arrays.stream(outcome.error).max().orElseThrow()).isLessThan(0.01);
        assertThat(Arrays.stream(calibrate(still, with(granule, (view, counts, level) -> 0), settings, truth(still))
                                .error)
                        .max()
                        .orElseThrow())
                .as("AC-only")
                .isLessThan(0.05);
        Function<Mode, Double> external = mode -> Moments.of(
                        outcome.result
                                .sweeps()
                                .get(0)
                                .externalErrors()
                                .get(mode)
                                .values(),
                        error -> error)
                .rms();
        assertThat(external.apply(Mode.ITERATIVE)).isLessThan(0.01).isLessThan(external.apply(Mode.NO_ITERATION));
        assertThat(external.apply(Mode.CLASSICAL)).isLessThan(0.2);
        assertThat(external.apply(Mode.NONE)).isGreaterThan(1);
    }

    @Test
    void aCampaignSurvivesSlipsSpikesAndAcOnlyCounts() {
        Fault slipped = slip(view -> view == 8 ? 3 : 0);
        Lab.Result lab = Lab.fit(
                with(quiet.campaign(KELVINS, Double.NaN), (view, counts, level) -> {
                    counts[3000] += view == 5 ? 500 : 0;
                    return 0 * slipped.apply(view, counts, level);
                }),
                LONG_WAVE);
        assertThat(lab.excludedKelvins()).isEmpty();
        assertThat(lab.fits().get(0).faultyViews()).isEqualTo(1);
        assertThat(lab.fits().get(0).mu().value()).isCloseTo(quiet.mu(5), withinPercentage(3));
    }

    @Test
    void slipsAreRepairedWhereverTheyFall() {
        for (IntUnaryOperator slips : List.<IntUnaryOperator>of(
                v -> v == 12 ? -7 : 0,
                v -> v == 0 ? 2 : 0,
                v -> v == 6 ? -1 : 0,
                v -> v < 6 ? 3 : 0,
                v -> v >= 9 ? 1 : 0)) {
            Outcome outcome = faulty(slip(slips));
            assertThat(Arrays.stream(outcome.error).max().orElseThrow()).isLessThan(0.03);
            assertThat(Arrays.stream(outcome.result.flags())
                            .mapToInt(view -> view[0])
                            .distinct())
                    .containsOnly(0, Quality.FRINGE_SLIP.mask());
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void aFreeRunningInstrumentOfEitherPolarityWithOrWithoutItsDcLevel(int seed) {
        Settings s = List.of(LONG_WAVE, MID_WAVE, OTHER).get(seed % 3);
        Settings free = new Settings(
                s.wide(),
                s.valid(),
                s.mode(),
                s.sigma(),
                900,
                20,
                0.01,
                0.05,
                0.002,
                0.02,
                290,
                false,
                true,
                Polarity.AUTO);
        Interferometer instrument = new Interferometer(s.wide(), DETECTORS, 0.01, seed);
        Fault wander = slip(view -> new Random(31L * seed + 977L * view).nextInt(17) - 8);
        Fault hardware = (view, counts, level) -> {
            for (int i = 0; i < counts.length; i++) {
                counts[i] = -counts[i];
            }
            return wander.apply(view, counts, seed > 3 ? 0 : -level);
        };
        assertThat(Lab.fit(with(instrument.campaign(KELVINS, Double.NaN), hardware), free)
                        .fits()
                        .get(0)
                        .mu()
                        .value())
                .isCloseTo(instrument.mu(5), withinPercentage(3));
        Outcome outcome =
                calibrate(instrument, with(instrument.orbit(1, 2, 12, false), hardware), free, truth(instrument));
        assertThat(outcome.flags).containsOnly(0);
        assertThat(Arrays.stream(outcome.error).max().orElseThrow()).isLessThan(0.05);
        assertThat(outcome.result.notices()).singleElement().asString().contains("counts of detector 5 fall");
    }

    @Test
    void aConverterOfFewBitsIsNeitherDeadNorSpikedNorClipped() {
        Outcome outcome = faulty((view, counts, level) -> {
            for (int i = 0; i < counts.length; i++) {
                counts[i] = Math.round(counts[i] / 32);
            }
            return level / 32;
        });
        assertThat(Arrays.stream(outcome.flags).map(flags -> flags & ~Quality.IMAGINARY_RESIDUAL.mask()))
                .containsOnly(0);
    }

    @Test
    void aCalibrationViewBeyondTheReachOfTheSearchIsLeftOut() {
        for (int stray : new int[] {6, 8}) {
            Outcome outcome = faulty(slip(view -> view == stray ? 45 : 0));
            assertThat(outcome.flags[0]).isEqualTo(Quality.CALIBRATION_VIEW_DROPPED.mask());
            assertThat(outcome.error[0]).isLessThan(0.03);
        }
    }

    @Test
    void aSpikeIsFlaggedAtAnySample() {
        Random random = new Random(4);
        for (int trial = 0; trial < 20; trial++) {
            int at = trial < 2 ? 9440 + 25 * trial : 80 + random.nextInt(18_740);
            float size = trial < 2 ? 400 : 40;
            Outcome outcome = faulty((view, counts, level) -> {
                counts[at] += view == 14 || view == 1 ? size : 0;
                return level;
            });
            assertThat(Quality.SPIKE.in(outcome.flags[2])).as("sample %d", at).isTrue();
            assertThat(outcome.flags[0]).isZero();
            assertThat(outcome.flags[1]).isEqualTo(Quality.CALIBRATION_VIEW_DROPPED.mask());
            assertThat(outcome.error[1]).isLessThan(0.03);
        }
    }

    @Test
    void everyOtherFaultHasItsFlag() {
        Outcome outcome = faulty((view, counts, level) -> {
            for (int i = 0; i < counts.length; i++) {
                counts[i] = view == 12
                        ? Math.min(counts[i], 1200)
                        : view == 13
                                ? 7
                                : view == 14 && i == 5000
                                        ? Float.NaN
                                        : view == 15 && i + 1 < counts.length
                                                ? (counts[i] + counts[i + 1]) / 2
                                                : counts[i];
            }
            return view == 16 ? Double.NaN : level;
        });
        List<Quality> expected =
                List.of(Quality.SATURATED, Quality.DEAD, Quality.MISSING, Quality.IMAGINARY_RESIDUAL, Quality.MISSING);
        for (int scene = 0; scene < expected.size(); scene++) {
            assertThat(expected.get(scene).in(outcome.flags[scene]))
                    .as("%s", expected.get(scene))
                    .isTrue();
        }
        assertThat(outcome.error[2]).isNaN();
        assertThat(outcome.flags[5]).isZero();
        Granule granule = quiet.orbit(1, 1, 2, false);
        assertThat(calibrate(quiet, granule, LONG_WAVE, Map.of(70, new Mu(3e-4, 0))).flags)
                .containsOnly(Quality.NO_MU.mask());
        assertThat(Quality.NO_CONVERGENCE.in(
                        calibrate(quiet, granule, LONG_WAVE, Map.of(5, new Mu(-0.05, 0))).flags[0]))
                .isTrue();
    }

    @Test
    void theCalibrationFollowsADriftingGainAndTheNoiseIsFreeOfIt() {
        Granule steady = quiet.orbit(40, 1, 2, false);
        Granule granule = with(steady, (view, counts, level) -> {
            for (int i = 0; i < counts.length; i++) {
                counts[i] *= 1 + 1e-4f * view;
            }
            return level;
        });
        Outcome outcome = calibrate(quiet, granule, LONG_WAVE, truth(quiet));
        assertThat(Arrays.stream(outcome.error).max().orElseThrow()).isLessThan(0.05);
        assertThat(outcome.result.nedn(0, 721)[300])
                .isCloseTo(
                        calibrate(quiet, steady, LONG_WAVE, truth(quiet)).result.nedn(0, 721)[300],
                        withinPercentage(10));
    }

    @Test
    void theSystematicUncertaintyIsWhatAChangeOfMuDoes() {
        Settings s = LONG_WAVE;
        Settings muAlone = new Settings(
                s.wide(), s.valid(), s.mode(), s.sigma(), 900, 20, 0.01, 0, 0, 0, 290, false, false, Polarity.AUTO);
        double[][] found = new double[2][2];
        for (int run = 0; run < 2; run++) {
            double[] into = found[run];
            Orbit.calibrate(
                    quiet.orbit(1, 1, 8, false),
                    muAlone,
                    Map.of(5, new Mu(quiet.mu(5) * (1 + 0.02 * run), 0.02 * quiet.mu(5))),
                    (scene, detector, view) -> {
                        if (scene == 6 && detector == 0) {
                            into[0] = view.radiance()[400];
                            into[1] = view.systematic()[400];
                        }
                    });
        }
        assertThat(found[0][1]).isCloseTo(Math.abs(found[1][0] - found[0][0]), withinPercentage(5));
    }

    @Test
    void eachDetectorCanHaveItsOwnSpectralShift() {
        Interferometer shifted =
                new Interferometer(LONG_WAVE.wide(), new int[] {1, 2}, 0, 3).in(new Flight(0, 0, 0, 0, 1, 0, 40));
        double[] worst = new double[2];
        Orbit.calibrate(
                Recording.of(shifted.orbit(1, 1, 4, false)).rescaled(new double[] {0, 40}),
                LONG_WAVE,
                Detectors.of(Map.of(1, new Mu(shifted.mu(1), 0), 2, new Mu(shifted.mu(2), 0))),
                (scene, detector, view) -> {
                    for (int k = 0; k < LONG_WAVE.valid().count(); k++) {
                        worst[detector] = Math.max(
                                worst[detector],
                                Math.abs(view.radiance()[view.offset() + k]
                                                / shifted.radiance(
                                                        scene, LONG_WAVE.valid().wavenumber(k))
                                        - 1));
                    }
                });
        assertThat(worst[0]).isGreaterThan(0.01);
        assertThat(worst[1]).isLessThan(3e-4);
    }
}
