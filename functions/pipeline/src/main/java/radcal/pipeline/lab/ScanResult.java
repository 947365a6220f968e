package radcal.pipeline.lab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import radcal.core.Notice;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.nonlinearity.spectrometer.ArtefactFit;
import radcal.core.nonlinearity.spectrometer.Scan;
import radcal.core.nonlinearity.spectrometer.ScanLinearity;
import radcal.core.statistics.Moments;

/** The figures of a spectrometer's own file, and what they mean in words. */
public record ScanResult(String spectrometer, String detectorType, List<ScanResult.Entry> records) {
    /** The band is where the spectrum has this share of its peak. */
    private static final double BAND_SHARE = 0.01;

    /** Where a term removes less of the artefact than this, in percent, something else is there too. */
    private static final double WELL_REMOVED = 70;

    /**
     * One sweep of one detector, for which linear = y + quadratic·y².
     *
     * @param verdict {@code measured}, {@code too_small} or {@code unknown}; only a measured term is applied
     * @param distortionPercent how far the term bends the centre burst
     * @param gain what the in-band spectrum is multiplied by, for the response that the DC level costs
     * @param makersQuadratic the file's own term, which is never used
     * @param emptyCm the stretch below the band that was fitted
     */
    public record Entry(
            String name,
            int detector,
            int sweep,
            double quadratic,
            double quadraticUncertainty,
            double removedPercent,
            String verdict,
            double distortionPercent,
            double gain,
            boolean dcCoupled,
            double makersQuadratic,
            double[] bandCm,
            double[] emptyCm) {
        static Entry of(ScanLinearity one) {
            ArtefactFit fit = one.fit();
            double bin = fit.spectra().binCm();
            return new Entry(
                    one.scan().name(),
                    one.scan().detector(),
                    one.scan().sweep(),
                    one.hasTerm() ? fit.quadratic() : Double.NaN,
                    one.hasTerm() ? one.uncertainty() : Double.NaN,
                    100 * fit.removed(),
                    one.verdict().name().toLowerCase(Locale.ROOT),
                    one.hasTerm() ? 100 * one.distortion() : Double.NaN,
                    one.gain(),
                    one.dcCoupled(),
                    one.scan().header().makersQuadratic(),
                    Arrays.stream(fit.band(BAND_SHARE)).map(Math::rint).toArray(),
                    fit.hasRoom()
                            ? new double[] {Math.rint(fit.from() * bin), Math.rint((fit.to() - 1) * bin)}
                            : new double[0]);
        }
    }

    static ScanResult of(List<ScanLinearity> scans) {
        Scan.Header header = scans.get(0).scan().header();
        return new ScanResult(
                header.instrument(),
                header.detector(),
                scans.stream().map(Entry::of).toList());
    }

    /** The sweeps of each measurement, under a name such as "the sample", which has the detector where there are two. */
    static Map<String, List<ScanLinearity>> measurements(List<ScanLinearity> scans) {
        boolean several = scans.stream().anyMatch(one -> one.scan().detector() > 1);
        return scans.stream()
                .collect(Collectors.groupingBy(
                        one -> "the " + one.scan().name()
                                + (several ? " on detector " + one.scan().detector() : ""),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }

    /** How much the non-linearity matters. */
    static String verdict(List<ScanLinearity> scans) {
        List<String> sentences = new ArrayList<>();
        measurements(scans).forEach((name, sweeps) -> sentences.add(sentence(name, sweeps)));
        for (int detector = 1; detector <= 2; detector++) {
            double error = gain(scans, Scan.REFERENCE, detector) / gain(scans, Scan.SAMPLE, detector) - 1;
            if (Math.abs(error) > 0) {
                sentences.add(Text.of("Uncorrected, the ratio of sample to reference reads {}.", highOrLow(error)));
            }
        }
        return String.join(" ", sentences);
    }

    private static double gain(List<ScanLinearity> scans, String name, int detector) {
        return Moments.of(
                        scans.stream()
                                .filter(one -> one.scan().name().equals(name)
                                        && one.scan().detector() == detector
                                        && one.verdict() != ScanLinearity.Verdict.UNKNOWN)
                                .toList(),
                        ScanLinearity::gain)
                .mean();
    }

    private static String highOrLow(double error) {
        return Text.of("about {} % {}", Text.digits(100 * Math.abs(error), 2), error > 0 ? "high" : "low");
    }

    private static String sentence(String name, List<ScanLinearity> sweeps) {
        double gain = Moments.of(sweeps, ScanLinearity::gain).mean();
        return switch (sweeps.stream()
                .map(ScanLinearity::verdict)
                .max(Comparator.naturalOrder())
                .orElseThrow()) {
            case MEASURED ->
                Text.of(
                        "In {} the detector is non-linear, with a quadratic term of {}: {}, and the correction removes {} % of the artefact.",
                        name,
                        Text.digits(Moments.of(sweeps, ScanLinearity::applied).mean(), 3),
                        Double.isNaN(gain)
                                ? "it is close to saturation"
                                : "the spectrum reads " + highOrLow(1 / gain - 1),
                        Math.round(100
                                * Moments.of(sweeps, one -> one.fit().removed()).mean()));
            case TOO_SMALL ->
                Text.of(
                        "In {} the non-linearity is too small to measure: the detector is linear to within {} % at the centre burst.",
                        name,
                        Text.digits(
                                100
                                        * sweeps.stream()
                                                .mapToDouble(ScanLinearity::distortionBound)
                                                .max()
                                                .orElseThrow(),
                                1));
            case UNKNOWN ->
                Text.of(
                        "In {} the non-linearity cannot be measured, since {}.",
                        name,
                        sweeps.stream().anyMatch(one -> !one.faults().isEmpty())
                                ? "a scan is faulty"
                                : sweeps.stream().allMatch(one -> one.fit().hasRoom())
                                        ? "noise or a stray signal hides the stretch below the band"
                                        : "the spectrum has no empty stretch below its band");
        };
    }

    static List<Notice> warnings(List<ScanLinearity> scans) {
        List<Notice> warnings = new ArrayList<>();
        scans.stream()
                .filter(one -> !one.faults().isEmpty())
                .forEach(one -> warnings.add(Warning.FAULTY_SCAN.of(
                        "The {} has {}, so it gets no term, and its spectrum is not corrected. Repeat the measurement.",
                        one.scan().label(),
                        one.faults())));
        measurements(scans).forEach((name, sweeps) -> {
            if (sweeps.stream()
                    .anyMatch(one -> one.verdict() == ScanLinearity.Verdict.UNKNOWN
                            && one.faults().isEmpty())) {
                warnings.add(Warning.LEFT_UNCORRECTED.of(
                        "The spectrum of {} is left uncorrected, and may not be linear. Average more scans, or cut off the lowest wavenumbers with an optical filter.",
                        name));
            }
            if (sweeps.stream().anyMatch(one -> Double.isNaN(one.gain()))) {
                warnings.add(Warning.NEAR_SATURATION.of(
                        "The detector is so close to saturation in {} that its loss of gain cannot be estimated. The corrected spectrum is therefore left out. Measure with less light.",
                        name));
            }
            if (sweeps.stream()
                    .anyMatch(one -> one.applied() != 0 && 100 * one.fit().removed() < WELL_REMOVED)) {
                warnings.add(Warning.ARTEFACT_UNEXPLAINED.of(
                        "A quadratic term explains under {} % of the artefact in {}, so the rest is noise, stray light or a higher term.",
                        WELL_REMOVED, name));
            }
        });
        return warnings;
    }
}
