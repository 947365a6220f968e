package radcal.core.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.jtransforms.fft.DoubleFFT_1D;
import radcal.core.PerThread;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.ViewType;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;

/**
 * A Michelson interferometer whose detectors are quadratic in total flux. It has its own emission at another phase,
 * dispersion, off-axis sampling, a sub-sample zero path difference, incomplete modulation and white noise. In {@link Flight} it
 * also drifts, jitters and ages.
 */
public final class Interferometer {
    /** The share of the flux that is modulated. */
    public static final double MODULATION = 0.92;

    private static final double LASER_MICRONS = 0.85236;
    private static final double EMISSIVITY = 0.985;
    private static final double BLACKBODY_COUNTS = 6000;
    private static final int SYNTHESIS = 1 << 16;
    private static final DoubleFFT_1D PLAN = new DoubleFFT_1D(SYNTHESIS);
    private static final int SCENES = 6;
    private static final double START = 1_704_067_200;
    private final ChannelGrid wide;
    private final int[] detectors;
    private final double noise;
    private final long seed;
    private final int samples;
    private final Flight flight;
    private final double atBlackbody;

    /** For the detectors with some numbers, responding within a wide band, with so many counts of noise a sample. */
    public Interferometer(ChannelGrid wide, int[] detectors, double noise, long seed) {
        this(wide, detectors, noise, seed, Flight.STEADY);
    }

    private Interferometer(ChannelGrid wide, int[] detectors, double noise, long seed, Flight flight) {
        this.flight = flight;
        this.wide = wide;
        this.detectors = detectors;
        this.noise = noise;
        this.seed = seed;
        samples = 100 * (int) Math.ceil((1e4 / (wide.step() * LASER_MICRONS) + 100) / 100);
        atBlackbody = received(305);
    }

    /** The same instrument under some effects. */
    public Interferometer in(Flight effects) {
        return new Interferometer(wide, detectors, noise, seed, effects);
    }

    private double draw(int detector, int which) {
        return new SplittableRandom(seed * 1_000_003 + detector * 101L + which).nextDouble();
    }

    /** The true μ of a new detector, by number: 5 to 10 % of non-linearity at the blackbody. */
    public double mu(int detector) {
        return (0.05 + 0.05 * draw(detector, 0)) / atBlackbody;
    }

    /** The true radiance of a scene, by its place in the granule: grey bodies, every other one with absorption lines. */
    public double radiance(int scene, double wavenumber) {
        int kind = scene / 2 % SCENES;
        double offset = (wavenumber - centre()) / (wide.last() - centre());
        double lines = kind
                % 2
                * 0.3
                * Math.exp(-4 * offset * offset)
                * (1 + Math.cos(2 * Math.PI * wavenumber * 0.4 / wide.step()));
        return Planck.radiance(wavenumber, 300 - 14 * kind) * (1 - lines);
    }

    /** A campaign of one view in each sweep of a cold source and of each temperature; the source at {@code wrongKelvin} is 1.5 K warmer than stated. */
    public Granule campaign(double[] kelvins, double wrongKelvin) {
        List<Granule.View> views = new ArrayList<>();
        both(views, ViewType.COLD, 80, 100);
        for (double kelvin : kelvins) {
            both(views, ViewType.EXTERNAL, kelvin, 100);
        }
        return granule(views, wrongKelvin, 1);
    }

    /** A granule of cycles, each of so many cold and blackbody views in each sweep and then scenes, with an external blackbody at the end if asked. */
    public Granule orbit(int cycles, int calibrationViews, int scenes, boolean external) {
        List<Granule.View> views = new ArrayList<>();
        for (int cycle = 0; cycle < cycles; cycle++) {
            for (int i = 0; i < calibrationViews; i++) {
                both(views, ViewType.COLD, Double.NaN, Double.NaN);
            }
            for (int i = 0; i < calibrationViews; i++) {
                both(views, ViewType.INTERNAL, 305, 280);
            }
            for (int i = 0; i < scenes / 2; i++) {
                both(views, ViewType.SCENE, Double.NaN, Double.NaN);
            }
        }
        if (external) {
            both(views, ViewType.EXTERNAL, 250, 280);
        }
        return granule(views, Double.NaN, 1.04);
    }

    /** A granule of 15 minutes from some time on: two views of each source in each sweep, scenes, and the same views again. */
    public Granule quarterHour(double start, int scenes) {
        List<Granule.View> views = new ArrayList<>();
        for (double from : new double[] {start, start + Flight.SECONDS}) {
            for (int i = 0; i < 8; i++) {
                double kelvin = i < 4 ? Double.NaN : 305;
                views.add(new Granule.View(
                        i < 4 ? ViewType.COLD : ViewType.INTERNAL, i % 2, from + 1.3 * i, kelvin, kelvin - 25));
            }
            for (int s = 0; s < scenes && from == start; s++) {
                views.add(new Granule.View(
                        ViewType.SCENE,
                        s % 2,
                        start + 30 + (Flight.SECONDS - 50) * s / Math.max(1, scenes - 1),
                        Double.NaN,
                        Double.NaN));
            }
        }
        return granule(views, Double.NaN, 1.04);
    }

    private static void both(List<Granule.View> views, ViewType type, double kelvin, double environment) {
        for (int sweep = 0; sweep < 2; sweep++) {
            views.add(new Granule.View(type, sweep, START + 1.3 * views.size(), kelvin, environment));
        }
    }

    /** What happens to the light before the interferometer. */
    interface ForeOptics {
        /** The radiance by wavenumber that a detector receives of a view's source; both are indices. */
        DoubleUnaryOperator seen(int view, int detector, DoubleUnaryOperator source);

        /** Views of one source are alike if this is. */
        default int setting(int view) {
            return 0;
        }
    }

    private Granule granule(List<Granule.View> views, double wrongKelvin, double gain) {
        double[][] cosTheta = new double[2][detectors.length];
        for (int sweep = 0; sweep < 2; sweep++) {
            for (int d = 0; d < detectors.length; d++) {
                cosTheta[sweep][d] = 1 - 4e-4 * draw(detectors[d], 1) - 1e-5 * sweep;
            }
        }
        return granule(views, wrongKelvin, gain, cosTheta, (view, detector, source) -> source);
    }

    Granule granule(List<Granule.View> views, double wrongKelvin, double gain, double[][] cosTheta, ForeOptics fore) {
        int[] scene = new int[views.size()];
        for (int v = 1; v < scene.length; v++) {
            scene[v] = scene[v - 1] + (views.get(v - 1).type() == ViewType.SCENE ? 1 : 0);
        }
        long stream = seed + 15_485_863L * (long) (views.get(0).time() - START);
        PerThread<Map<List<Object>, float[]>> recent = new PerThread<>(HashMap::new);
        PerThread<Map<Setting, Optics>> recentOptics = new PerThread<>(HashMap::new);
        return new Granule(
                views,
                detectors,
                samples,
                cosTheta,
                LASER_MICRONS,
                Curve.of(new double[] {1}, new double[] {EMISSIVITY}),
                MODULATION,
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                (v, d, into) -> {
                    Granule.View view = views.get(v);
                    double kelvin = view.kelvin() + (view.kelvin() == wrongKelvin ? 1.5 : 0);
                    DoubleUnaryOperator source = view.type() == ViewType.SCENE
                            ? w -> radiance(scene[v], w)
                            : w -> kelvin > 0
                                    ? EMISSIVITY * Planck.radiance(w, kelvin)
                                            + (1 - EMISSIVITY) * Planck.radiance(w, view.environmentKelvin())
                                    : 0;
                    recent.get().keySet().removeIf(key -> !key.get(0).equals(d));
                    double elapsed = (view.time() - views.get(0).time()) / Flight.SECONDS;
                    State state = new State(
                            275 + flight.warmingK() * elapsed,
                            gain / (1 + flight.gainDrift() * elapsed),
                            flight.zpdDrift() * elapsed
                                    + flight.jitter() * new SplittableRandom(~(stream + 7919L * v)).nextGaussian());
                    Setting setting = new Setting(detectors[d], view.sweep(), cosTheta[view.sweep()][d], state);
                    float[] clean = recent.get()
                            .computeIfAbsent(
                                    List.of(
                                            d,
                                            view.sweep(),
                                            kelvin,
                                            view.type() == ViewType.SCENE ? scene[v] / 2 % SCENES : -1,
                                            flight.changing() ? v : -1,
                                            fore.setting(v)),
                                    unused -> counts(
                                            fore.seen(v, d, source),
                                            detectors[d],
                                            recalled(recentOptics.get(), setting),
                                            state.gain));
                    return addNoise(
                            clean, into.fillCounts(), new SplittableRandom(stream + 7919L * v + 1_299_709_000L * d));
                });
    }

    /** Returns the DC level, which is taken out. Four uniform numbers sum to nearly Gaussian noise. */
    private double addNoise(float[] clean, float[] out, SplittableRandom random) {
        float level = clean[0];
        float scale = (float) (noise * Math.sqrt(3) / 65_536);
        for (int i = 0; i < out.length; i++) {
            long bits = random.nextLong();
            out[i] = clean[i]
                    - level
                    + scale * ((short) bits + (short) (bits >> 16) + (short) (bits >> 32) + (short) (bits >> 48) + 2);
        }
        return level;
    }

    private double centre() {
        return (wide.wavenumber(0) + wide.last()) / 2;
    }

    private double response(double wavenumber) {
        double inside = Math.min(wavenumber - wide.wavenumber(0), wide.last() - wavenumber)
                / (0.1 * (wide.last() - wide.wavenumber(0)));
        return inside <= 0
                ? 0
                : Math.pow(Math.sin(Math.PI / 2 * Math.min(1, inside)), 4) * (1 - 0.3 * (wavenumber / centre() - 1));
    }

    private double received(double kelvin) {
        double[] grid = wide.wavenumbers();
        return 2
                * Arrays.stream(grid)
                        .map(v -> response(v) * Planck.radiance(v, kelvin))
                        .sum()
                / Arrays.stream(grid).map(this::response).sum();
    }

    /** The instrument during one view: its optics' temperature, its radiance per count against the usual, and samples of delay. */
    private record State(double opticsKelvin, double gain, double delay) {}

    /**
     * What the optics do at one wavenumber, whatever the source.
     *
     * @param index in the synthesised spectrum
     * @param cos of the source's phase
     * @param ownCos of the phase of the optics' own emission
     */
    private record Line(
            int index,
            double wavenumber,
            double weight,
            double emission,
            double cos,
            double sin,
            double ownCos,
            double ownSin) {}

    /** All that the optics depend on. */
    private record Setting(int detector, int sweep, double cosTheta, State state) {}

    /** The optics in one setting, with the area under the response and the flux from cold space. */
    private record Optics(List<Line> lines, double area, double cold) {}

    /** Only the sweeps of the latest detector and state are kept. */
    private Optics recalled(Map<Setting, Optics> recent, Setting setting) {
        recent.keySet().removeIf(old -> old.detector != setting.detector || !old.state.equals(setting.state));
        return recent.computeIfAbsent(setting, this::optics);
    }

    private Optics optics(Setting setting) {
        double step = (1 + 1e-6 * flight.shiftPpm()) / (SYNTHESIS * 1e-4 * LASER_MICRONS * setting.cosTheta);
        double zpd = samples / 2.0 + 6 * draw(setting.detector, 2 + setting.sweep) - 3 + setting.state.delay;
        List<Line> lines = new ArrayList<>();
        double area = 0;
        double cold = 0;
        for (int j = (int) (wide.wavenumber(0) / step); j * step < wide.last(); j++) {
            double v = j * step;
            double weight = response(v);
            double emission = 0.15 * Planck.radiance(v, setting.state.opticsKelvin);
            double dispersion = 0.05 * (1 - 2 * setting.sweep) * Math.pow((v - centre()) / (wide.last() - centre()), 2);
            double phase = dispersion - 2 * Math.PI * j * zpd / SYNTHESIS;
            lines.add(new Line(
                    j,
                    v,
                    weight,
                    emission,
                    Math.cos(phase),
                    Math.sin(phase),
                    Math.cos(phase + 2.2),
                    Math.sin(phase + 2.2)));
            area += weight * (1 + MODULATION * Math.cos(dispersion)) / 2;
            cold += weight * 0.15 * Planck.radiance(v, 275) * (1 + MODULATION * Math.cos(dispersion + 2.2));
        }
        return new Optics(lines, area, cold);
    }

    /** Total counts. The flux is scaled so that a source adds twice its mean radiance at zero path difference (Eq. 5). */
    private float[] counts(DoubleUnaryOperator source, int detector, Optics optics, double gain) {
        double[] spectrum = new double[SYNTHESIS];
        double level = 0;
        for (Line line : optics.lines) {
            double radiance = source.applyAsDouble(line.wavenumber);
            spectrum[2 * line.index] = line.weight * (radiance * line.cos + line.emission * line.ownCos);
            spectrum[2 * line.index + 1] = line.weight * (radiance * line.sin + line.emission * line.ownSin);
            level += line.weight * (radiance + line.emission);
        }
        PLAN.realInverse(spectrum, true);
        double mu = mu(detector) * flight.ageing();
        double cubic = flight.cubic() == 0 ? 0 : flight.cubic() * mu / received(320);
        double a1 = atBlackbody / BLACKBODY_COUNTS * gain * (0.95 + 0.1 * draw(detector, 4));
        float[] counts = new float[samples];
        for (int i = 0; i < samples; i++) {
            double flux = (level + MODULATION * spectrum[i] * SYNTHESIS / 2 - optics.cold) / optics.area;
            double z = 2 * flux / (1 + Math.sqrt(1 + 4 * mu * flux));
            for (int newton = 0; newton < 3 && cubic != 0; newton++) {
                z -= (z * (1 + z * (mu + cubic * z)) - flux) / (1 + z * (2 * mu + 3 * cubic * z));
            }
            counts[i] = (float) (300 + z / a1);
        }
        return counts;
    }
}
