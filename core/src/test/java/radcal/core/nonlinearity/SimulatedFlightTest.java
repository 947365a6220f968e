package radcal.core.nonlinearity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.assertj.core.api.SoftAssertions;
import org.jtransforms.fft.FloatFFT_1D;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import radcal.core.Notice;
import radcal.core.Outside;
import radcal.core.radiometry.Planck;
import radcal.core.simulation.Flight;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;

/** Flight effects on other bands and seeds than the reference data has. It takes longest, so it starts first. */
@Order(1)
@Tag("slow")
class SimulatedFlightTest {
    private static final List<Settings> BANDS = List.of(
            Settings.of(ChannelGrid.between(640, 1170, 0.625), ChannelGrid.between(680, 1130, 0.625)),
            Settings.of(ChannelGrid.between(1600, 2300, 0.625), ChannelGrid.between(1650, 2250, 0.625)),
            Settings.of(ChannelGrid.between(1150, 1800, 1.25), ChannelGrid.between(1210, 1750, 1.25)));
    private static final double[] KELVINS = {180, 200, 220, 235, 250, 265, 280, 295, 305, 320};
    private static final double START = 1_704_067_200;
    private static final int BIN = 40;
    private static final int[] DETECTOR = {9};

    /** Radiance less truth, and its stated uncertainty, by scene and channel. */
    private record Errors(Settings settings, double[][] error, double[][] stated, Orbit.Result result) {
        static Errors of(Interferometer instrument, Granule granule, Settings settings, Detectors known) {
            int scenes = granule.indices(ViewType.SCENE).length;
            double[][] error = new double[scenes][settings.valid().count()];
            double[][] stated = new double[scenes][settings.valid().count()];
            Orbit.Result result =
                    Orbit.calibrate(Recording.of(recorded(granule)), settings, known, (scene, detector, view) -> {
                        for (int k = 0, at = view.offset(); k < error[scene].length; k++, at++) {
                            double v = settings.valid().wavenumber(k);
                            error[scene][k] = view.radiance()[at] - instrument.radiance(scene, v);
                            stated[scene][k] = Math.hypot(view.random()[at], view.systematic()[at]);
                        }
                    });
            return new Errors(settings, error, stated, result);
        }

        double kelvin(int scene, int k) {
            return error[scene][k] / Planck.slope(settings.valid().wavenumber(k), 280);
        }

        double worstRms() {
            return IntStream.range(0, error.length)
                    // A missing channel makes this NaN, which passes no limit.
                    .mapToDouble(s -> Math.sqrt(IntStream.range(0, error[s].length)
                            .mapToDouble(k -> Math.pow(kelvin(s, k), 2))
                            .average()
                            .orElseThrow()))
                    .max()
                    .orElseThrow();
        }

        /** The worst bin's bias, averaged over the scenes of some granules. */
        static double binBias(List<Errors> granules) {
            return IntStream.range(0, granules.get(0).error[0].length / BIN)
                    .mapToDouble(bin -> Math.abs(granules.stream()
                            .flatMapToDouble(one -> IntStream.range(0, one.error.length * BIN)
                                    .mapToDouble(i -> one.kelvin(i / BIN, bin * BIN + i % BIN)))
                            .average()
                            .orElseThrow()))
                    .max()
                    .orElseThrow();
        }

        double covered() {
            return IntStream.range(0, error.length)
                    .flatMap(s -> IntStream.range(0, error[s].length)
                            .map(k -> Math.abs(error[s][k]) < 2 * stated[s][k] ? 1 : 0))
                    .average()
                    .orElseThrow();
        }
    }

    private static Detectors lab(Granule campaign, Settings settings) {
        Lab.Fit fit = Lab.fit(recorded(campaign), settings).fits().get(0);
        return new Detectors(Map.of(9, fit.mu()), Map.of(9, fit.baseline().orElseThrow()), Map.of(), Map.of());
    }

    /** The simulator works a view out on every read, and a calibration reads it several times. */
    private static Granule recorded(Granule granule) {
        return changed(granule, counts -> counts, true);
    }

    private static Granule changed(Granule g, UnaryOperator<float[]> change, boolean keepLevel) {
        record Read(float[] counts, double level) {}
        Map<List<Integer>, Read> reads = new ConcurrentHashMap<>();
        return new Granule(
                g.views(),
                g.detectors(),
                g.samples(),
                g.cosTheta(),
                g.laserMicrons(),
                g.emissivity(),
                g.modulationEfficiency(),
                g.lowestCount(),
                g.highestCount(),
                (v, d, into) -> {
                    Read read = reads.computeIfAbsent(List.of(v, d), unused -> {
                        double level = g.counts().read(v, d, into);
                        return new Read(change.apply(into.fillCounts().clone()), keepLevel ? level : 0);
                    });
                    System.arraycopy(read.counts, 0, into.fillCounts(), 0, g.samples());
                    return read.level;
                });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 6})
    void eachEffectAloneAndAllTogether(int seed) {
        Settings settings = BANDS.get(seed % 3);
        Settings tracked = settings.with(Mode.TRACKED, false);
        Interferometer instrument = new Interferometer(settings.wide(), DETECTOR, 0.005, seed);
        Detectors plain = lab(instrument.campaign(KELVINS, Double.NaN), settings);
        Interferometer bent = instrument.in(new Flight(0, 0, 0, 0, 1, 0.2, 0));
        Detectors cubic = lab(bent.campaign(KELVINS, Double.NaN), settings);
        Granule jittering = instrument.in(new Flight(0, 0, 0, 0.3, 1, 0, 0)).quarterHour(START, 8);
        Map<String, Errors> cases = new TreeMap<>(Map.of(
                "drift",
                        Errors.of(
                                instrument,
                                instrument
                                        .in(new Flight(1, 0.002, 0.1, 0, 1, 0, 0))
                                        .quarterHour(START, 8),
                                settings,
                                plain),
                "jitter", Errors.of(instrument, jittering, settings, plain),
                "jitter with one view of each source",
                        Errors.of(
                                instrument,
                                instrument.in(new Flight(0, 0, 0, 0.3, 1, 0, 0)).orbit(1, 1, 12, false),
                                settings,
                                plain),
                "aged",
                        Errors.of(
                                instrument,
                                instrument.in(new Flight(0, 0, 0, 0, 1.2, 0, 0)).quarterHour(START, 8),
                                tracked,
                                plain),
                "cubic", Errors.of(instrument, bent.quarterHour(START, 8), tracked, cubic),
                "all",
                        Errors.of(
                                instrument,
                                instrument
                                        .in(new Flight(1, 0.002, 0.1, 0.1, 1.2, 0.2, 0))
                                        .quarterHour(START, 8),
                                tracked,
                                cubic)));
        SoftAssertions.assertSoftly(softly -> cases.forEach((name, errors) -> {
            softly.assertThat(Outside.measured(name + " " + seed + ", K", errors.worstRms()))
                    .as(name)
                    .isLessThan(0.035);
            softly.assertThat(errors.result.notices()).as(name).isEmpty();
            softly.assertThat(Arrays.stream(errors.result.flags()).map(view -> (int) view[0]))
                    .as(name)
                    .containsOnly(0);
        }));
        assertThat(Outside.measured(
                        "AC-only jitter, K",
                        Errors.of(instrument, changed(jittering, counts -> counts, false), settings, plain)
                                .worstRms()))
                .isLessThan(0.05);
        assertThat(Errors.of(instrument, bent.quarterHour(START, 8), settings, cubic)
                        .result
                        .notices())
                .singleElement()
                .asString()
                .contains("ageing_corrected");
    }

    /** Each granule has enough scenes for them to share calibrations, and a drift, which sharing could get wrong. */
    @ParameterizedTest
    @CsvSource({"0, 0, 0.005", "0, 0.3, 0.5", "1, 0.3, 0.005", "2, 0, 0.5"})
    void theFastPathIsWithinTwoMillikelvinOfThePlainOne(int band, double jitter, double noise) {
        Settings settings = BANDS.get(band);
        Interferometer instrument = new Interferometer(settings.wide(), DETECTOR, noise, 30 + band);
        Detectors lab = lab(instrument.campaign(KELVINS, Double.NaN), settings);
        Granule granule =
                instrument.in(new Flight(1, 0.002, 0.1, jitter, 1, 0, 0)).quarterHour(START, 200);
        Errors fast = Errors.of(instrument, granule, settings, lab);
        Errors plain = Errors.of(instrument, granule, settings.with(settings.mode(), true), lab);
        int channels = settings.valid().count();
        double worst = IntStream.range(0, fast.error.length * channels)
                .mapToDouble(i ->
                        Math.abs(fast.kelvin(i / channels, i % channels) - plain.kelvin(i / channels, i % channels)))
                .max()
                .orElseThrow();
        assertThat(Outside.measured("fast less plain in flight, K", worst)).isBetween(1e-7, 0.002);
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 1.2})
    void fiftyNoisyGranulesArePooled(double ageing) {
        Settings settings = BANDS.get(0);
        Interferometer instrument = new Interferometer(settings.wide(), DETECTOR, 0.5, 11);
        Detectors lab = lab(instrument.campaign(KELVINS, Double.NaN), settings);
        Interferometer flying = instrument.in(new Flight(0, 0, 0, 0, ageing, 0, 0));
        List<Granule> granules = IntStream.range(0, 50)
                .mapToObj(g -> recorded(flying.quarterHour(START + 1000 * g, 8)))
                .toList();
        Terms pooled = granules.stream()
                .map(granule -> Orbit.evidence(Recording.of(granule), settings, lab.mus(), view -> true)
                        .get(9))
                .reduce(Evidence::plus)
                .orElseThrow()
                .terms(lab.mus().get(9), lab.baselines().get(9));
        Detectors known = new Detectors(lab.mus(), lab.baselines(), Map.of(9, pooled), Map.of());
        List<Errors> tracked = granules.stream()
                .map(g -> Errors.of(instrument, g, settings.with(Mode.TRACKED, false), known))
                .toList();
        List<Errors> iterative = granules.stream()
                .map(g -> Errors.of(instrument, g, settings, lab))
                .toList();
        assertThat(Outside.measured("tracked at ageing " + ageing + ", K", Errors.binBias(tracked)))
                .isLessThan(0.05)
                // Without ageing both modes use the same terms, and differ by rounding.
                .isLessThanOrEqualTo(Outside.measured("iterative, K", Errors.binBias(iterative)) + 1e-6);
        assertThat(tracked).allMatch(one -> one.result.notices().isEmpty());
        double warned = iterative.stream()
                .filter(one -> !one.result.notices().isEmpty())
                .count();
        assertThat(Outside.measured("granules warned of", warned))
                .isBetween(ageing == 1 ? 0.0 : 25.0, ageing == 1 ? 0.0 : 50.0);
    }

    @ParameterizedTest
    @CsvSource({"0,iterative,1", "0,iterative,1.2", "0,tracked,1.2", "1,iterative,1", "1,tracked,1.2"})
    void theStatedUncertaintyCoversNoisyFlightData(int band, String mode, double ageing) {
        Settings settings = BANDS.get(band);
        Interferometer instrument = new Interferometer(settings.wide(), DETECTOR, 0.5, 20 + band);
        Detectors lab = lab(instrument.campaign(KELVINS, Double.NaN), settings);
        Interferometer flying = instrument.in(new Flight(1, 0.002, 0.1, 0.2, ageing, 0, 0));
        double covered = IntStream.range(0, 4)
                .mapToDouble(g -> Errors.of(
                                instrument,
                                flying.quarterHour(START + 1000 * g, 8),
                                settings.with(Mode.of(mode), false),
                                lab)
                        .covered())
                .average()
                .orElseThrow();
        assertThat(Outside.measured("covered, " + mode + " at ageing " + ageing, covered))
                .isBetween(0.9, 0.99);
    }

    @Test
    void electronicsThatWeakenTheArtefactsAreAllowedFor() {
        Settings settings = BANDS.get(0);
        Interferometer instrument = new Interferometer(settings.wide(), DETECTOR, 0.005, 3);
        // Outside 600 to 1200 cm⁻¹ only 60 % gets through.
        UnaryOperator<float[]> filter = counts -> {
            float[] spectrum = counts.clone();
            FloatFFT_1D fft = new FloatFFT_1D(counts.length);
            fft.realForward(spectrum);
            for (int i = 2; i < spectrum.length; i++) {
                double v = Math.floorDiv(i, 2) / (counts.length * 0.85236e-4);
                spectrum[i] *= v < 600 || v > 1200 ? 0.6f : 1;
            }
            fft.realInverse(spectrum, true);
            return spectrum;
        };
        Detectors lab = lab(changed(instrument.campaign(KELVINS, Double.NaN), filter, true), settings);
        Mu mu = lab.mus().get(9);
        Baseline baseline = lab.baselines().get(9);
        assertThat(baseline.gain()).isLessThan(0.8);
        assertThat(Errors.of(instrument, changed(instrument.quarterHour(START, 8), filter, true), settings, lab)
                        .result
                        .notices())
                .extracting(Notice::code)
                .containsExactly("artefacts_filtered");
        Granule aged = changed(instrument.in(new Flight(0, 0, 0, 0, 1.2, 0, 0)).quarterHour(START, 8), filter, true);
        Evidence evidence = Orbit.evidence(Recording.of(aged), settings, lab.mus(), view -> true)
                .get(9);
        assertThat(Outside.measured(
                        "ageing behind a filter",
                        evidence.terms(mu, baseline).equivalent(evidence.received()) / mu.value()))
                .isCloseTo(1.2, within(0.05));
    }
}
