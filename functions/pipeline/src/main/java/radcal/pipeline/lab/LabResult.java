package radcal.pipeline.lab;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import radcal.core.Notice;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.nonlinearity.Closure;
import radcal.core.nonlinearity.Lab;
import radcal.core.nonlinearity.Subsets;
import radcal.pipeline.coefficients.Nonlinearity;

/** The figures of a campaign's result. */
public record LabResult(
        String condition,
        Optional<String> campaign,
        double[] temperaturesK,
        List<Double> excludedTemperaturesK,
        List<Integer> failedDetectors,
        List<LabResult.Detector> detectors) {
    private static final double DOUBTFUL_SHARE = 0.2;
    private static final int FEW_TEMPERATURES = 6;

    /** A closure beyond this many kelvin is more than thermometers explain. */
    private static final double POOR_CLOSURE_KELVIN = 0.15;

    /**
     * One detector's fit.
     *
     * @param fit which one μ is from: paper, in-band, in-band cubic or artefacts
     * @param closureK what remains when the campaign's own sources are calibrated, as {@link Closure} has it
     */
    public record Detector(
            int detector,
            double mu,
            double muUncertainty,
            double a1,
            double a2,
            double classicalB2,
            double classicalMu,
            int faultyViews,
            Spread subsets,
            String fit,
            double paperMu,
            double paperMuUncertainty,
            double inBandMu,
            double artefactMu,
            Optional<Nonlinearity.Cubic> cubic,
            double closureK,
            double paperClosureK,
            double uncorrectedClosureK,
            double[] closureBySourceK) {
        static Detector of(Lab.Fit fit) {
            Closure closure = fit.closure().orElseThrow();
            return new Detector(
                    fit.detector(),
                    fit.mu().value(),
                    fit.mu().uncertainty(),
                    fit.a1(),
                    fit.a2(),
                    fit.classicalB2(),
                    fit.classicalMu(),
                    fit.faultyViews(),
                    Spread.of(fit.subsets()),
                    closure.fromArtefacts()
                            ? "artefacts"
                            : closure.cubic().isPresent() ? "in-band cubic" : closure.inBand() ? "in-band" : "paper",
                    closure.paperMu().value(),
                    closure.paperMu().uncertainty(),
                    closure.inBandMu(),
                    closure.artefactMu(),
                    closure.cubic().map(Nonlinearity.Cubic::of),
                    closure.kelvin(),
                    closure.paperKelvin(),
                    closure.uncorrectedKelvin(),
                    closure.bySourceKelvin());
        }
    }

    /** The spread of a1 and a2 over subsets of the temperatures. */
    public record Spread(long count, boolean sampled, double a1Mean, double a1Std, double a2Mean, double a2Std) {
        static Spread of(Subsets subsets) {
            return new Spread(
                    subsets.count(),
                    subsets.sampled(),
                    subsets.a1().mean(),
                    subsets.a1().deviation(),
                    subsets.a2().mean(),
                    subsets.a2().deviation());
        }
    }

    static LabResult of(String condition, Optional<String> campaign, Lab.Result result) {
        return new LabResult(
                condition,
                campaign,
                result.kelvins(),
                result.excludedKelvins(),
                result.failed(),
                result.fits().stream().map(Detector::of).toList());
    }

    List<Notice> warnings() {
        List<Notice> warnings = new ArrayList<>();
        if (!excludedTemperaturesK.isEmpty()) {
            warnings.add(Warning.SOURCE_LEFT_OUT.of(
                    "The source at {} K disagrees with the other temperatures across detectors, and is left out.",
                    excludedTemperaturesK));
        }
        if (temperaturesK.length < FEW_TEMPERATURES) {
            warnings.add(Warning.FEW_TEMPERATURES.of(
                    "With only {} temperatures a wrong source cannot be found reliably, and the uncertainty of μ is itself rough.",
                    temperaturesK.length));
        }
        about(
                Warning.NO_FIT,
                "There is no fit for {}: dead, without clean views at three temperatures, or as said above.",
                failedDetectors,
                warnings);
        about(
                Warning.VIEWS_LEFT_OUT,
                "Spiked, clipped, missing, unsteady or stray views of {} are left out.",
                numbers(fit -> fit.faultyViews > 0),
                warnings);
        about(
                Warning.MU_UNCERTAIN,
                "The μ of {} is uncertain by more than a fifth.",
                numbers(fit -> fit.muUncertainty > DOUBTFUL_SHARE * Math.abs(fit.mu)),
                warnings);
        about(
                Warning.POOR_CLOSURE,
                "Calibrated with their own coefficients, the sources are off by over " + POOR_CLOSURE_KELVIN
                        + " K for {}. Check their temperatures and emissivity.",
                numbers(fit -> fit.closureK > POOR_CLOSURE_KELVIN),
                warnings);
        return warnings;
    }

    private List<Integer> numbers(Predicate<Detector> test) {
        return detectors.stream().filter(test).map(Detector::detector).toList();
    }

    private static void about(Warning kind, String pattern, List<Integer> numbers, List<Notice> warnings) {
        if (!numbers.isEmpty()) {
            warnings.add(kind.of(pattern, Text.named("detector", numbers)));
        }
    }

    String verdict(String band) {
        DoubleSummaryStatistics mus =
                detectors.stream().mapToDouble(Detector::mu).summaryStatistics();
        return Text.of(
                "μ is {} for {} of band {}, from {} temperatures{}. They calibrate to {} K.",
                Text.digits(mus.getMin(), 4) + (mus.getCount() == 1 ? "" : " to " + Text.digits(mus.getMax(), 4)),
                Text.count(mus.getCount(), "detector"),
                band,
                temperaturesK.length - excludedTemperaturesK.size(),
                excludedTemperaturesK.isEmpty() ? "" : Text.of("; {} K left out", excludedTemperaturesK),
                Text.digits(
                        detectors.stream().mapToDouble(Detector::closureK).max().orElse(Double.NaN), 2));
    }
}
