package radcal.core.nonlinearity.calibrate;

import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.align.FringeSlipSearch;
import radcal.core.nonlinearity.align.ImaginaryResidual;
import radcal.core.nonlinearity.align.SubsampleAlignment;
import radcal.core.nonlinearity.linearity.CountPolynomial;
import radcal.core.nonlinearity.linearity.DcModel;
import radcal.core.nonlinearity.linearity.Linearisation;
import radcal.core.nonlinearity.model.Faults;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.nonlinearity.scan.FrontEnd;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/** Reads, linearises and aligns the scenes of one detector and sweep, one after another in the same buffer. It serves one thread. */
public final class SceneWorkspace {
    /** Each round gains about a digit of an estimated DC level. */
    private static final int LEVEL_ROUNDS = 3;

    private final FrontEnd frontEnd;
    private final Sampling sampling;
    private final Linearisation linearisation;
    private final DcModel dc;
    private final SubsampleAlignment jitter;
    private final Spectrum spectrum;

    /**
     * A scene that is ready to be calibrated. Its spectrum holds until the next is prepared.
     *
     * @param delay the fraction of a sample that was taken out, beside {@code slip} whole ones
     * @param excess its DC count above the cold view's total
     */
    public record Prepared(
            Spectrum spectrum, int flags, int slip, double delay, double excess, ImaginaryResidual.Fit fit) {}

    SceneWorkspace(FrontEnd frontEnd, Linearisation linearisation, SubsampleAlignment jitter) {
        this.frontEnd = frontEnd;
        this.linearisation = linearisation;
        this.jitter = jitter;
        sampling = frontEnd.sampling();
        dc = linearisation.dc();
        spectrum = Spectrum.zero(sampling.grid().count());
    }

    /** Linearises a view, and aligns it by the shift that leaves the least imaginary part. */
    Prepared prepare(int view, ImaginaryResidual reference) {
        Prepared scene = aligned(view, 0, reference);
        if ((scene.flags & Faults.UNUSABLE) != 0) {
            return scene;
        }
        if (frontEnd.settings().freeRunning() || reference.misfit(scene.fit) > FringeSlipSearch.SUSPECT) {
            sampling.shift(spectrum, -scene.delay, spectrum);
            int slip = new FringeSlipSearch(frontEnd, jitter).slipOf(spectrum, scene.fit, reference);
            Prepared slipped = slip == 0 ? scene : aligned(view, slip, reference);
            scene = jitter.steady() || reference.decisive(slipped.fit.residual(), scene.fit)
                    ? slipped
                    : aligned(view, 0, reference);
        }
        return new Prepared(
                spectrum,
                jitter.flags(scene.flags, scene.slip)
                        | (reference.excessive(scene.fit) ? Quality.IMAGINARY_RESIDUAL.mask() : 0),
                scene.slip,
                scene.delay,
                scene.excess,
                scene.fit);
    }

    /** Reads a view so many whole samples late, and takes out the fraction that remains. */
    private Prepared aligned(int view, int slip, ImaginaryResidual reference) {
        FrontEnd.Check check = frontEnd.check(view, slip);
        double excess = linearise(view, slip, check.level());
        double delay = (check.flags() & Faults.UNUSABLE) == 0 ? jitter.align(spectrum, 0, reference) : 0;
        // The DC level is estimated from the aligned spectrum.
        if (dc.acOnly() && delay != 0) {
            for (int round = 0; round < LEVEL_ROUNDS; round++) {
                excess = rescale(excess);
            }
            delay += jitter.align(spectrum, delay, reference);
        }
        return new Prepared(spectrum, check.flags(), slip, delay, excess, reference.fit(spectrum));
    }

    /** Returns the view's excess. */
    private double linearise(int view, int slip, double level) {
        if (dc.acOnly()) {
            frontEnd.transform(view, slip, 0, spectrum);
        }
        double rough = dc.excess(level, spectrum, linearisation.curvature());
        frontEnd.transform(view, slip, 0, linearisation.polynomial().about(rough), spectrum);
        // Artefacts inside the band spoil the rough estimate, and then the weights of the square and the cube with it.
        for (int round = 0; round < LEVEL_ROUNDS && dc.acOnly() && sampling.spansAnOctave(); round++) {
            rough = dc.excessOfLinear(spectrum, linearisation.curvature());
            frontEnd.transform(view, slip, 0, linearisation.polynomial().about(rough), spectrum);
        }
        return dc.acOnly() ? rescale(rough) : rough;
    }

    /** Gives the spectrum of AC-only counts the gain of the excess that it shows, in place of a rougher one's, and returns that excess. */
    private double rescale(double rough) {
        CountPolynomial polynomial = linearisation.polynomial();
        double excess = dc.excessOfLinear(spectrum, linearisation.curvature());
        spectrum.scale((float) (polynomial.gain(excess) / polynomial.gain(rough)));
        return excess;
    }

    /**
     * A raw view made nearly linear, and brought in step as far as some jitter leaves no doubt. The gain alone is applied, since the rest of the
     * correction keeps its phase, unless the band holds artefacts.
     */
    Spectrum nearlyLinear(RawScan raw, ImaginaryResidual reference, SubsampleAlignment assumed) {
        Spectrum view = copy(raw.spectrum());
        double gain = gain(raw.level(), view);
        view.scale((float) gain);
        if (sampling.spansAnOctave()) {
            frontEnd.transform(
                    raw.view(),
                    raw.slip(),
                    raw.delay(),
                    linearisation.polynomial().about(linearisation.excess(raw)),
                    view);
        }
        int slip = new FringeSlipSearch(frontEnd, assumed).slipOf(view, reference.fit(view), reference);
        if (slip != 0 && (frontEnd.settings().freeRunning() || !assumed.explains(slip))) {
            sampling.shift(view, slip, view);
        }
        if (dc.acOnly()) {
            Spectrum aligned = copy(view);
            assumed.align(aligned, 0, reference);
            aligned.scale((float) (1 / gain));
            view.scale((float) (gain(raw.level(), aligned) / gain));
        }
        return view;
    }

    private double gain(double level, Spectrum raw) {
        return linearisation.polynomial().gain(dc.excess(level, raw, linearisation.curvature()));
    }

    private static Spectrum copy(Spectrum spectrum) {
        return new Spectrum(spectrum.re().clone(), spectrum.im().clone());
    }
}
