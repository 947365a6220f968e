package radcal.pipeline.lab;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.nonlinearity.spectrometer.ArtefactFit;
import radcal.core.nonlinearity.spectrometer.BurstSpectra;
import radcal.core.nonlinearity.spectrometer.Scan;
import radcal.core.nonlinearity.spectrometer.ScanLinearity;
import radcal.core.nonlinearity.spectrometer.SingleBeam;
import radcal.pipeline.report.Chart;
import radcal.pipeline.report.Report;

/** The plots of a spectrometer's own file. */
final class ScanReport {
    /** The plot of the artefact ends where the corrected spectrum has risen to this many times its height. */
    private static final double HEADROOM = 1.5;

    private static final int MOST_POINTS = 3000;

    /** A ratio is drawn where the reference has this share of its peak. */
    private static final double RATIO_SHARE = 0.05;

    private ScanReport() {}

    static void write(Report report, List<ScanLinearity> scans, ScanResult result, SingleBeam spectra) {
        if (!result.spectrometer().isEmpty()) {
            report.figure("Spectrometer", result.spectrometer());
        }
        double top = Math.min(
                spectra.grid().last(),
                1.25
                        * result.records().stream()
                                .mapToDouble(entry -> entry.bandCm()[1])
                                .max()
                                .orElseThrow());
        double[] wavenumbers = binned(spectra, top, spectra.grid()::wavenumber);
        ScanResult.measurements(scans).forEach((name, sweeps) -> {
            ScanLinearity first = sweeps.get(0);
            int index = scans.indexOf(first);
            report.figure(
                    "Quadratic term of " + name,
                    first.applied() == 0
                            ? "not measurable"
                            : Text.digits(first.applied(), 3) + " ± " + Text.digits(first.uncertainty(), 1));
            report.section(
                            "T" + name.substring(1),
                            "Below its cut-off a detector sees no light, so any spectrum there is an artefact. The correction should take it away. The plots show the forward sweep.")
                    .chart(artefact(first))
                    .chart(Chart.spectrum("Spectrum", "File's units per cm⁻¹")
                            .line(
                                    "uncorrected",
                                    wavenumbers,
                                    binned(
                                            spectra,
                                            top,
                                            k -> spectra.uncorrected().get(index)[k]))
                            .line(
                                    "corrected",
                                    wavenumbers,
                                    binned(
                                            spectra,
                                            top,
                                            k -> spectra.corrected().get(index)[k])));
        });
        int reference = scans.stream().map(one -> one.scan().name()).toList().indexOf(Scan.REFERENCE);
        if (reference > 0) {
            Function<List<float[]>, double[]> ratio = all ->
                    ratio(binned(spectra, top, k -> all.get(0)[k]), binned(spectra, top, k -> all.get(reference)[k]));
            report.section(
                            "Sample over reference",
                            "The two differ in brightness, so the detector's gain does not cancel in their ratio.")
                    .chart(Chart.spectrum("Ratio", "Sample over reference")
                            .line("uncorrected", wavenumbers, ratio.apply(spectra.uncorrected()))
                            .line("corrected", wavenumbers, ratio.apply(spectra.corrected())));
        }
        report.section(
                        "Records",
                        "The linear signal is gain·(y + a·y²), where y is the AC record in the file's units. The file's own term, NLB, is shown for comparison and is never used.")
                .table(
                        "",
                        List.of(
                                "Record",
                                "Verdict",
                                "a",
                                "Uncertainty",
                                "File's NLB",
                                "Removed (%)",
                                "Gain",
                                "Band (cm⁻¹)",
                                "Fitted over (cm⁻¹)"),
                        IntStream.range(0, scans.size())
                                .mapToObj(
                                        s -> row(scans.get(s), result.records().get(s)))
                                .toList());
    }

    private static List<Object> row(ScanLinearity one, ScanResult.Entry entry) {
        Function<double[], String> range = ends -> ends.length == 0 ? "–" : Text.of("{} to {}", ends[0], ends[1]);
        return List.of(
                one.scan().label(),
                entry.verdict().replace('_', ' '),
                entry.quadratic(),
                entry.quadraticUncertainty(),
                entry.makersQuadratic(),
                Math.rint(entry.removedPercent()),
                entry.gain(),
                range.apply(entry.bandCm()),
                range.apply(entry.emptyCm()));
    }

    private static Chart artefact(ScanLinearity one) {
        ArtefactFit fit = one.fit();
        BurstSpectra burst = fit.spectra();
        double height = IntStream.range(fit.from(), fit.to())
                .mapToDouble(bin -> burst.both().modulus(bin, 0))
                .max()
                .orElse(0);
        int[] bins = IntStream.range(fit.from(), burst.both().bins())
                .takeWhile(bin -> bin <= fit.cutOff() || burst.both().modulus(bin, fit.quadratic()) < HEADROOM * height)
                .limit(2L * fit.cutOff())
                .toArray();
        double[] wavenumbers =
                Arrays.stream(bins).mapToDouble(bin -> bin * burst.binCm()).toArray();
        double peak = burst.peak(0);
        DoubleFunction<double[]> percent = a -> Arrays.stream(bins)
                .mapToDouble(bin -> 100 * burst.both().modulus(bin, a) / peak)
                .toArray();
        return Chart.spectrum("The artefact below the band", "Share of the spectrum's peak (%)")
                .fromZero()
                .line("before", wavenumbers, percent.apply(0))
                .line(
                        one.applied() == 0 ? "with the best term, which is not applied" : "after",
                        wavenumbers,
                        percent.apply(fit.quadratic()));
    }

    /** Means over as many neighbouring channels as keep a plot small, up to some wavenumber. */
    private static double[] binned(SingleBeam spectra, double top, IntToDoubleFunction value) {
        int channels = (int) (top / spectra.grid().step());
        int width = channels / MOST_POINTS + 1;
        double[] means = new double[channels / width];
        for (int k = 0; k < means.length * width; k++) {
            means[k / width] += value.applyAsDouble(k) / width;
        }
        return means;
    }

    private static double[] ratio(double[] sample, double[] reference) {
        double least = RATIO_SHARE * Arrays.stream(reference).max().orElse(0);
        return IntStream.range(0, sample.length)
                .mapToDouble(k -> reference[k] > least ? sample[k] / reference[k] : Double.NaN)
                .toArray();
    }
}
