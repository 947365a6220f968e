package radcal.core.nonlinearity.scan;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Quality;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.correct.SelfApodisation;
import radcal.core.nonlinearity.model.RawScan;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.fft.Kernels;

/**
 * Reads, checks and transforms the views of one detector and sweep: C(ν) = Σ u(n)·exp(−2πi·ν·n·Δx) over the N samples of Eq. 8 of
 * Guo et al., with u the counts less their level and n counted from zero path difference. The spectrum has the line shape of a
 * point detector. Slips and delays are in samples of the laser, whatever the records keep of those. An instance serves one thread.
 */
public abstract class FrontEnd {
    /** A spike under this share of the burst changes no channel by more than about 0.01 K. */
    static final double HARMLESS_SPIKE = 5e-4;

    /** The most raw views that are kept, so that they need not be read again. */
    private static final int MOST_KEPT = 128;

    private final Map<Integer, RawScan> kept = new HashMap<>();
    private final Readout readout;
    private final Sides sides;
    private final @Nullable SelfApodisation field;
    private final float[] noiseShape;
    private final double noiseScale;

    /**
     * What the checks found in a record.
     *
     * @param level its DC count as recorded
     * @param noise of one sample, counts
     */
    public record Check(int flags, double level, double noise) {}

    /** The polynomial gain·u + square·u² + cube·u³ of a record's AC counts u. */
    public record Weights(double gain, double square, double cube) {
        public static final Weights NONE = new Weights(1, 0, 0);

        double of(double count) {
            return count * (gain + count * (square + count * cube));
        }
    }

    FrontEnd(Readout readout, Sides sides) {
        this.readout = readout;
        this.sides = sides;
        List<Recording.Field> fields = readout.recording().fields();
        field = fields.isEmpty() || fields.get(readout.detector()).radius() == 0
                ? null
                : new SelfApodisation(
                        fields.get(readout.detector()), readout.settings().wide(), readout.kernels());
        noiseShape = field == null ? new float[readout.settings().wide().count()] : field.noiseGain();
        double middle = field == null ? 1 : noiseShape[noiseShape.length / 2];
        double ofSides = sides.noiseGain(readout.sampling().length());
        for (int k = 0; k < noiseShape.length; k++) {
            noiseShape[k] = (float) (ofSides * (field == null ? 1 : noiseShape[k] / middle));
        }
        noiseScale = Math.sqrt(middle);
    }

    /** Reads and checks a view that is so many whole samples late. */
    abstract Check inspect(int view, int slip);

    /** Writes the spectrum of a polynomial of that view's counts, and returns the samples by which it is still late. */
    abstract double spectrum(int view, int slip, double delay, Weights weights, Spectrum out);

    /** The AC counts round zero path difference in the view that was last read; none where they have been band-passed. */
    abstract double[] centre(int slip);

    /** Notes what {@link #higherTerms} will need of the view that was last read and transformed raw. */
    void keep(int view) {}

    /** Writes the spectrum of a polynomial's square and cube for a view that was kept; false if the record must be read for that. */
    abstract boolean higherTerms(RawScan scan, Weights weights, Spectrum out);

    /** The same records under other weights. */
    abstract FrontEnd with(Sides other);

    /**
     * For single-sided records, the front end of their whole length, whose spectra are good only for their part in phase with
     * this one's. This one then gives the low resolution of their double-sided part.
     */
    public Optional<FrontEnd> whole() {
        return sides.single() && !sides.whole() ? Optional.of(with(new Sides(sides.reach(), true))) : Optional.empty();
    }

    /** Null for a point detector. */
    public @Nullable SelfApodisation field() {
        return field;
    }

    Readout readout() {
        return readout;
    }

    public Sampling sampling() {
        return readout.sampling();
    }

    /** Those that suit the recording's size. */
    public Kernels kernels() {
        return readout.kernels();
    }

    public Settings settings() {
        return readout.settings();
    }

    public Recording recording() {
        return readout.recording();
    }

    /** A view, by index. */
    public Granule.View view(int view) {
        return recording().granule().views().get(view);
    }

    /** The variance of a channel over the N/2 times that of a scan's {@link RawScan#noise}; do not change it. */
    public float[] noiseShape() {
        return noiseShape;
    }

    /** Checks a view that is so many whole samples late. */
    public Check check(int view, int slip) {
        RawScan known = kept(view, slip);
        if (known != null) {
            return new Check(known.flags(), known.level(), known.noise());
        }
        Check found = inspect(view, slip);
        return new Check(
                found.flags | (slip != 0 && !settings().freeRunning() ? Quality.FRINGE_SLIP.mask() : 0),
                found.level,
                noiseScale * found.noise);
    }

    /** Writes the spectrum of a view that is so many whole samples late, and then by a fraction. */
    public void transform(int view, int slip, double delay, Spectrum out) {
        transform(view, slip, delay, Weights.NONE, out);
    }

    /** The same for a polynomial of its counts. */
    public void transform(int view, int slip, double delay, Weights weights, Spectrum out) {
        RawScan known = kept(view, slip);
        if (known != null && higherTerms(known, weights, out)) {
            out.add(known.spectrum(), (float) weights.gain);
            advance(out, delay);
        } else {
            advance(out, spectrum(view, slip, delay, weights, out));
            removeField(out);
        }
    }

    private void advance(Spectrum spectrum, double late) {
        if (late != 0) {
            sampling().shift(spectrum, late, spectrum);
        }
    }

    /** Gives a spectrum the line shape of a point detector. */
    void removeField(Spectrum spectrum) {
        if (field != null) {
            field.remove(spectrum);
        }
    }

    private @Nullable RawScan kept(int view, int slip) {
        RawScan known = kept.get(view);
        return known != null && known.slip() == slip ? known : null;
    }

    /** Reads a view that is so many whole samples late, to keep. */
    public RawScan read(int view, int slip) {
        RawScan known = kept(view, slip);
        if (known != null) {
            return known;
        }
        Check check = check(view, slip);
        Spectrum spectrum = Spectrum.zero(settings().wide().count());
        transform(view, slip, 0, spectrum);
        RawScan scan = new RawScan(
                view, view(view).time(), slip, 0, check.flags, check.level, check.noise, spectrum, centre(slip));
        // A single-sided record has its delay taken out before it is weighted.
        if (kept.size() < MOST_KEPT && !settings().plainTransform() && !sides.single()) {
            keep(view);
            kept.put(view, scan);
        }
        return scan;
    }

    /** A scan later by some whole samples, for which it is read anew, and by a fraction. It keeps what was found against other views. */
    public RawScan reread(RawScan scan, int slip, double delay) {
        if (slip == 0) {
            return scan.advanced(delay, sampling());
        }
        RawScan fresh = read(scan.view(), scan.slip() + slip)
                .flagged(scan.flags() & (Quality.IMAGINARY_RESIDUAL.mask() | Quality.MOON.mask()));
        return scan.delay() + delay == 0 ? fresh : fresh.advanced(scan.delay() + delay, sampling());
    }

    /** The same for several, by whole samples. */
    public List<RawScan> reread(List<RawScan> scans, int slip) {
        return slip == 0
                ? scans
                : scans.stream().map(scan -> reread(scan, slip, 0)).toList();
    }
}
