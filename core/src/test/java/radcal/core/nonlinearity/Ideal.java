package radcal.core.nonlinearity;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.align.ImaginaryResidual;
import radcal.core.nonlinearity.model.Findings;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.nonlinearity.scan.FrontEnds;
import radcal.core.radiometry.Curve;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/** Closed forms for the stages' tests. They share no code with the simulator. */
public final class Ideal {
    public static final Settings SETTINGS =
            Settings.of(ChannelGrid.between(600, 1200, 2), ChannelGrid.between(700, 1100, 2));
    public static final int CHANNELS = SETTINGS.wide().count();

    /** A step of 2 cm⁻¹ then spans 6250 samples. */
    public static final Sampling SAMPLING = new Sampling(SETTINGS.wide(), 0.8e-4);

    public static final int SAMPLES = 6400;
    public static final Curve BLACK = Curve.of(new double[] {1}, new double[] {1});

    private Ideal() {}

    /** A spectrum with some modulus by wavenumber and a phase, so many samples late. */
    public static Spectrum spectrum(DoubleUnaryOperator modulus, double phase, double late) {
        Spectrum spectrum = Spectrum.zero(CHANNELS);
        for (int k = 0; k < CHANNELS; k++) {
            double v = SETTINGS.wide().wavenumber(k);
            double angle = phase - 2 * Math.PI * v * late * SAMPLING.spacing();
            spectrum.re()[k] = (float) (modulus.applyAsDouble(v) * Math.cos(angle));
            spectrum.im()[k] = (float) (modulus.applyAsDouble(v) * Math.sin(angle));
        }
        return spectrum;
    }

    /** What an instrument whose own emission has another phase gives for a blackbody, or for space at 0 K. */
    public static Spectrum view(double kelvin, double late) {
        Spectrum spectrum = spectrum(v -> kelvin > 0 ? 50 * Planck.radiance(v, kelvin) : 0, 0.3, late);
        spectrum.add(spectrum(v -> 10 * Planck.radiance(v, 280), 2.5, late), 1);
        return spectrum;
    }

    public static RawScan scan(int view, double time, Spectrum spectrum) {
        return new RawScan(view, time, 0, 0, 0, 0, 1e-4, spectrum, new double[0]);
    }

    /** The imaginary part against a blackbody at 300 K and space, nearly without noise. */
    public static ImaginaryResidual residual() {
        return new ImaginaryResidual(view(300, 0), view(0, 0), new ImaginaryResidual.Scale(1e-3, 1, 1, 1), SETTINGS);
    }

    /** The burst of a Gaussian band at 900 cm⁻¹ with a deviation of 60 cm⁻¹, so many samples from its peak of 1. */
    public static double burst(double samples) {
        double x = samples * SAMPLING.spacing();
        return Math.exp(-2 * Math.pow(Math.PI * 60 * x, 2)) * Math.cos(2 * Math.PI * 900 * x);
    }

    /** The transform of that burst, by wavenumber. */
    public static double band(double wavenumber) {
        return Math.exp(-Math.pow((wavenumber - 900) / 60, 2) / 2)
                / (2 * 60 * Math.sqrt(2 * Math.PI) * SAMPLING.spacing());
    }

    /** The counts x for which x + b·x² is some linear signal. */
    public static double compressed(double linear, double b) {
        return 2 * linear / (1 + Math.sqrt(1 + 4 * b * linear));
    }

    /** One detector's views, a second apart: space for 0 K, a scene for NaN, and else a blackbody. The counts are by view and sample. */
    public static Recording recording(double[] kelvins, ToDoubleBiFunction<Integer, Integer> counts) {
        List<Granule.View> views = IntStream.range(0, kelvins.length)
                .mapToObj(v -> new Granule.View(
                        kelvins[v] == 0 ? ViewType.COLD : kelvins[v] > 0 ? ViewType.INTERNAL : ViewType.SCENE,
                        0,
                        v,
                        kelvins[v],
                        Double.NaN))
                .toList();
        return Recording.of(new Granule(
                views,
                new int[] {1},
                SAMPLES,
                new double[][] {{1}, {1}},
                0.8,
                BLACK,
                1,
                -1e4,
                1e4,
                (view, detector, into) -> {
                    float[] out = into.fillCounts();
                    for (int n = 0; n < out.length; n++) {
                        out[n] = (float) counts.applyAsDouble(view, n);
                    }
                    return 0;
                }));
    }

    /** For a recording whose first view is cold and whose second is warm. */
    public static FrontEnd frontEnd(Recording recording) {
        return new FrontEnds(recording, SETTINGS, new Findings(recording.granule(), SETTINGS))
                .open(
                        0,
                        0,
                        new int[] {1},
                        new int[] {0},
                        new Interferogram(recording.granule().samples()))
                .orElseThrow();
    }
}
