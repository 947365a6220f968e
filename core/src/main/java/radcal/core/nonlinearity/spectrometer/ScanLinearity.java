package radcal.core.nonlinearity.spectrometer;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;

/**
 * What one scan tells of its detector, held against the other sweep of the same measurement.
 *
 * @param uncertainty of the quadratic term, with the disagreement of the two sweeps
 * @param gain by how much the DC level has lowered the response: the in-band spectrum must be multiplied by this. It is 1 where the term is
 *     not measurable, and NaN where no quadratic response gives such a burst
 * @param faults those of the record for which it gets no term, as parts of a sentence
 */
public record ScanLinearity(
        Scan scan,
        HighPassed highPassed,
        ArtefactFit fit,
        double uncertainty,
        ScanLinearity.Verdict verdict,
        double gain,
        List<String> faults) {
    /** A detector is called linear if a term that bends its burst by this share would have shown. */
    private static final double LINEAR_WITHIN = 0.03;

    /** A DC level is at least as large as the burst that rides on it; the margin is for the non-linearity. */
    private static final double LEAST_DC = 0.8;

    /** Beyond this the estimated gain, over 3, hangs on the modulation efficiency more than on the data. */
    private static final double MOST_COMPRESSION = 0.89;

    /** So many equal samples in a row are a gap, and no noise. */
    private static final int GAP = 256;

    /** What can be said of a detector's non-linearity. */
    public enum Verdict {
        MEASURED,
        TOO_SMALL,
        UNKNOWN
    }

    /**
     * Measures each of a file's scans.
     *
     * @param efficiency the modulation efficiency, from which an AC record's DC level is estimated
     */
    public static List<ScanLinearity> of(List<Scan> scans, double efficiency) {
        List<HighPassed> highPassed = scans.stream().map(ScanLinearity::checked).toList();
        List<ArtefactFit> fits = IntStream.range(0, scans.size())
                .mapToObj(
                        s -> ArtefactFit.of(scans.get(s).counts(), scans.get(s).spacing(), highPassed.get(s)))
                .toList();
        List<ScanLinearity> all = new ArrayList<>();
        for (int s = 0; s < scans.size(); s++) {
            Scan scan = scans.get(s);
            ArtefactFit fit = fits.get(s);
            List<ArtefactFit> sweeps = IntStream.range(0, scans.size())
                    .filter(o -> scans.get(o).name().equals(scan.name())
                            && scans.get(o).detector() == scan.detector())
                    .mapToObj(fits::get)
                    .toList();
            double apart = sweeps.stream()
                    .mapToDouble(other -> Math.abs(other.quadratic() - fit.quadratic()))
                    .max()
                    .orElse(0);
            double uncertainty = Math.max(fit.uncertainty(), apart / 2);
            List<String> faults = faults(scan, highPassed.get(s));
            boolean measured = faults.isEmpty()
                    && sweeps.stream().allMatch(ArtefactFit::significant)
                    && apart < Math.abs(fit.quadratic()) / 2;
            double bound = (Math.abs(fit.quadratic()) + 2 * uncertainty)
                    * highPassed.get(s).height();
            all.add(new ScanLinearity(
                    scan,
                    highPassed.get(s),
                    fit,
                    uncertainty,
                    !faults.isEmpty()
                            ? Verdict.UNKNOWN
                            : measured ? Verdict.MEASURED : bound < LINEAR_WITHIN ? Verdict.TOO_SMALL : Verdict.UNKNOWN,
                    measured ? gain(scan, highPassed.get(s), fit, efficiency) : 1,
                    faults));
        }
        return all;
    }

    private static HighPassed checked(Scan scan) {
        HighPassed highPassed = HighPassed.of(scan.counts());
        if (highPassed.isSpike(highPassed.burst())) {
            throw InputException.of(
                            "sample {} is a lone spike, larger than any centre burst. The file is damaged, or the scan was disturbed. Upload it again, or repeat the measurement.",
                            highPassed.burst())
                    .at(scan.label());
        }
        if (!highPassed.hasBurst()) {
            throw InputException.of(
                            "there is no centre burst, so the detector saw no modulated light. If this is a cold view, list it in a table of views.")
                    .at(scan.label());
        }
        if (highPassed.shortSide() < ArtefactFit.LEAST_SIDE) {
            throw InputException.of(
                            "the centre burst is {} from the record's end, and {} are needed. Measure with a finer phase resolution.",
                            Text.count(highPassed.shortSide(), "sample"),
                            ArtefactFit.LEAST_SIDE)
                    .at(scan.label());
        }
        return highPassed;
    }

    /**
     * For a response x + b·x² to total counts x, the gain at the DC level V is g = 1 + 2bV, and a = b/g. A recorded V gives g = 1/(1 − 2aV).
     * Otherwise the linear DC level is the linear burst g·A over the efficiency, which gives g = 1/√(1 − 4|a|A/efficiency) for a detector that
     * compresses.
     */
    private static double gain(Scan scan, HighPassed highPassed, ArtefactFit fit, double efficiency) {
        double a = fit.quadratic();
        if (recordsDc(highPassed, fit)) {
            return 2 * a * fit.spectra().level() < MOST_COMPRESSION
                    ? 1 / (1 - 2 * a * fit.spectra().level())
                    : Double.NaN;
        }
        double burst = 0;
        for (int i = highPassed.burst() - ArtefactFit.LEAST_SIDE;
                i <= highPassed.burst() + ArtefactFit.LEAST_SIDE;
                i++) {
            double y = scan.counts()[i] - fit.spectra().level();
            burst = Math.max(burst, Math.abs(y + a * y * y));
        }
        double compression = 4 * Math.abs(a) * burst / efficiency;
        return compression < MOST_COMPRESSION ? 1 / Math.sqrt(1 - compression) : Double.NaN;
    }

    private static boolean recordsDc(HighPassed highPassed, ArtefactFit fit) {
        return Math.abs(fit.spectra().level()) > LEAST_DC * highPassed.height();
    }

    /** Whether the record holds its DC level. */
    public boolean dcCoupled() {
        return recordsDc(highPassed, fit);
    }

    /** The term that corrects the scan: 0 unless it was measured. */
    public double applied() {
        return verdict == Verdict.MEASURED ? fit.quadratic() : 0;
    }

    /** The share by which the fitted term bends the burst. Unlike the term itself, it does not depend on the file's units. */
    public double distortion() {
        return Math.abs(fit.quadratic()) * highPassed.height();
    }

    /** The largest such share that the data allows, at two standard uncertainties. */
    public double distortionBound() {
        return distortion() + 2 * uncertainty * highPassed.height();
    }

    /** Whether there is a fitted term to state, be it ever so uncertain. */
    public boolean hasTerm() {
        return fit.hasRoom() && faults().isEmpty();
    }

    private static List<String> faults(Scan scan, HighPassed highPassed) {
        double[] counts = scan.counts();
        List<String> faults = new ArrayList<>();
        IntStream.range(0, counts.length)
                .filter(highPassed::isSpike)
                .findFirst()
                .ifPresent(at -> faults.add("a spike at sample " + at));
        int run = 0;
        for (int i = 1; i < counts.length && run < GAP; i++) {
            run = counts[i] == counts[i - 1] ? run + 1 : 0;
            if (run == GAP) {
                faults.add("a gap of equal values from sample " + (i - GAP));
            }
        }
        DoubleSummaryStatistics range = Arrays.stream(counts).summaryStatistics();
        if (DoubleStream.of(range.getMin(), range.getMax())
                .anyMatch(rail ->
                        Arrays.stream(counts).filter(count -> count == rail).count() >= 3)) {
            faults.add("a clipped centre burst");
        }
        return faults;
    }
}
