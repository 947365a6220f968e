package radcal.core.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jtransforms.fft.DoubleFFT_1D;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.ViewType;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;

/** Simulates a {@link Draw}: its campaign, with plateaus two hours apart, and a granule whose scenes are blackbodies. */
public record Chamber(Draw draw) {
    private static final double START = 1_735_689_600;
    private static final double PLATEAU_SECONDS = 7200;
    private static final double GRANULE_START = START + 1e6;
    private static final double HOTTEST_COUNTS = 20_000;
    private static final int SYNTHESIS = 1 << 14;
    private static final DoubleFFT_1D PLAN = new DoubleFFT_1D(SYNTHESIS);

    /** The instrument during one view, with the true temperature of what it sees. */
    private record State(double kelvin, double opticsKelvin, double gain, double bend, double modulation) {}

    /** The true temperatures of the granule's scenes. */
    public double[] sceneKelvins() {
        Draw.Band band = draw.band();
        return DoubleStream.of(0.17, 0.42, 0.67, 0.96)
                .map(share -> band.coolestKelvin + share * (band.warmestKelvin - band.coolestKelvin))
                .toArray();
    }

    /** Each plateau has two views of each source. Without {@code ownViews} only the first has cold ones, and none has internal ones. */
    public Recording campaign(boolean ownViews) {
        Draw.Band band = draw.band();
        List<Granule.View> views = new ArrayList<>();
        for (int p = 0; p < draw.plateaus(); p++) {
            double time = START + p * PLATEAU_SECONDS;
            for (int i = 0; i < 2; i++) {
                if (ownViews || p == 0) {
                    views.add(view(ViewType.COLD, time + i, band.coldKelvin));
                }
                if (ownViews) {
                    views.add(view(ViewType.INTERNAL, time + 20 + i, band.blackbodyKelvin));
                }
                views.add(view(
                        ViewType.EXTERNAL,
                        time + 40 + i,
                        band.coolestKelvin + (band.warmestKelvin - band.coolestKelvin) * p / (draw.plateaus() - 1)));
            }
        }
        Draw.Flaws flaws = draw.flaws();
        double gradient = flaws.gradient() / (band == Draw.Band.FURNACE ? 2 : 1);
        return record(views, view -> {
            double elapsed = (view.time() - START) / (PLATEAU_SECONDS * (draw.plateaus() - 1));
            return new State(
                    view.kelvin() + (view.type() == ViewType.EXTERNAL ? gradient * (290 - view.kelvin()) : 0),
                    band.opticsKelvin + flaws.opticsDriftK() * elapsed,
                    1 + flaws.gainDrift() * elapsed,
                    draw.bend(),
                    draw.modulation());
        });
    }

    /** A granule that views both sources every 160 s, with the detector's bend and the modulation efficiency times some factors. */
    public Recording granule(double ageing, double fringes) {
        Draw.Band band = draw.band();
        double[] scenes = sceneKelvins();
        List<Granule.View> views = new ArrayList<>();
        for (int cycle = 0; cycle < 17; cycle++) {
            double time = GRANULE_START + 160 * cycle;
            views.add(view(ViewType.COLD, time, band.coldKelvin));
            views.add(view(ViewType.INTERNAL, time + 15, band.blackbodyKelvin));
            if (cycle >= 6 && cycle < 6 + scenes.length) {
                views.add(view(ViewType.SCENE, time + 80, Double.NaN));
            }
        }
        return record(
                views,
                view -> new State(
                        view.type() == ViewType.SCENE
                                ? scenes[(int) ((view.time() - GRANULE_START) / 160) - 6]
                                : view.kelvin(),
                        band.opticsKelvin
                                + draw.flaws().cycleK()
                                        * Math.sin(2
                                                        * Math.PI
                                                        * (view.time() - GRANULE_START)
                                                        / draw.flaws().cycleSeconds()
                                                + (double) draw.seed()),
                        1.04,
                        ageing * draw.bend(),
                        fringes * draw.modulation()));
    }

    private static Granule.View view(ViewType type, double time, double kelvin) {
        return new Granule.View(type, 0, time, kelvin, kelvin);
    }

    private Recording record(List<Granule.View> views, Function<Granule.View, State> states) {
        Draw.Band band = draw.band();
        Draw.Electronics electronics = draw.electronics();
        ChannelGrid wide = band.settings().wide();
        int factor = (int) (0.8e4 / (band.laserMicrons * (wide.last() - wide.wavenumber(0))));
        int samples = (int) (1e4 / (wide.step() * band.laserMicrons)) + (electronics.decimated() ? 50 * factor : 120);
        double hottest = Arrays.stream(
                        flux(new State(band.warmestKelvin, band.opticsKelvin, 1, 0, draw.modulation()), samples, 0))
                .max()
                .orElseThrow();
        Granule full = new Granule(
                views,
                new int[] {1},
                samples,
                new double[][] {{1}, {1}},
                band.laserMicrons,
                Curve.of(new double[] {1}, new double[] {1}),
                electronics.acOnly() ? draw.modulation() : Double.NaN,
                Double.NEGATIVE_INFINITY,
                Double.POSITIVE_INFINITY,
                (v, unused, into) -> {
                    SplittableRandom random = new SplittableRandom(
                            draw.seed() * 1_000_003 + (long) views.get(v).time());
                    State state = states.apply(views.get(v));
                    double[] counts = flux(state, samples, electronics.jitter() * random.nextGaussian());
                    Arrays.setAll(
                            counts,
                            i -> HOTTEST_COUNTS * state.gain * draw.response().of(counts[i] / hottest, state.bend));
                    double level = counts[0];
                    double memory = electronics.lowPass() == 0
                            ? 0
                            : Math.exp(-2e-4 * Math.PI * band.to * band.laserMicrons / electronics.lowPass());
                    double filtered = 0;
                    float[] out = into.fillCounts();
                    for (int i = 0; i < samples; i++) {
                        filtered = memory * filtered + (1 - memory) * (counts[i] - level);
                        out[i] = (float) (filtered + electronics.noise() * random.nextGaussian());
                    }
                    return electronics.acOnly() ? 0 : level;
                });
        return electronics.decimated() ? Decimator.of(full, wide, factor) : Recording.of(full);
    }

    /** The flux on the detector by sample, for a scan that is so many samples late. */
    private double[] flux(State state, int samples, double delay) {
        Draw.Band band = draw.band();
        double step = 1e4 / (SYNTHESIS * band.laserMicrons);
        double[] spectrum = new double[SYNTHESIS];
        double level = 0;
        for (int j = (int) (band.from / step) + 1; j * step < band.to; j++) {
            double place = (j * step - band.from) / (band.to - band.from);
            double weight = Math.pow(Math.sin(Math.PI / 2 * Math.min(1, 10 * Math.min(place, 1 - place))), 2)
                    * (1 - 0.3 * place);
            double seen = weight * Planck.radiance(j * step, state.kelvin);
            double own = weight * draw.emission() * Planck.radiance(j * step, state.opticsKelvin);
            double phase =
                    0.2 * Math.pow(2 * place - 1, 2) - 2 * Math.PI * j * (samples / 2.0 + 0.3 + delay) / SYNTHESIS;
            spectrum[2 * j] = seen * Math.cos(phase) + own * Math.cos(phase + draw.emissionPhase());
            spectrum[2 * j + 1] = seen * Math.sin(phase) + own * Math.sin(phase + draw.emissionPhase());
            level += seen + own;
        }
        PLAN.realInverse(spectrum, true);
        double[] flux = new double[samples];
        for (int i = 0; i < samples; i++) {
            flux[i] = level + state.modulation * spectrum[i] * SYNTHESIS / 2;
        }
        return flux;
    }
}
