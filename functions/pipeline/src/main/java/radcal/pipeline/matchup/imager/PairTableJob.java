package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.format.InputFile;
import radcal.core.format.imager.MatchupTable;
import radcal.core.format.table.Parsed;
import radcal.core.matchup.Band;
import radcal.core.matchup.BinSums;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.document.Json;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.series.PairDay;

/** A table for an imager: pairs give biases, and simulations refit the coefficients. */
public final class PairTableJob {
    private PairTableJob() {}

    public static Verdict run(Run run, InputFile file) {
        ImagerProfile profile = run.profile().imager();
        Json.prepare(
                PairDay.class,
                BinSums.class,
                CorrectionHistory.Saved.class,
                ImagerCorrection.class,
                Timeline.class,
                ImagerResult.class);
        MatchupTable table = new MatchupTable(file, profile.perMicron(), profile.columns());
        table.warnings().forEach(run::assumed);
        run.inputs()
                .found(
                        switch (table.content()) {
                            case PAIRS -> "pairs of an imager and its reference";
                            case ANGLES -> "simulated radiance against the view angle";
                            case SPECTRA -> "simulated spectra for spectral matching";
                        });
        return switch (table.content()) {
            case PAIRS -> pairs(run, profile, table);
            case ANGLES ->
                Verdict.of(Refits.fromAngles(
                        run, run.outputs().goodRows(table.angles(profile.bands().keySet()))));
            case SPECTRA -> Verdict.of(Refits.fromSpectra(run, run.outputs().goodRows(table.spectra())));
        };
    }

    private static Verdict pairs(Run run, ImagerProfile profile, MatchupTable table) {
        Map<String, DoubleUnaryOperator> calibrations = new TreeMap<>();
        profile.bands().forEach((name, band) -> calibrations.put(name, counts -> band.gain() * counts + band.bias()));
        String first = Imagers.firstReference(run);
        // A first reading finds the times, on which the conversion of a reference's temperatures depends.
        Map<String, Band> own = Collections.synchronizedMap(new HashMap<>());
        Function<String, Band> conversion = band -> own.computeIfAbsent(band, unused -> Imagers.band(run, band));
        Parsed<MatchupTable.Referred> read =
                table.pairs(calibrations, profile.references(), (reference, band) -> conversion.apply(band));
        List<Pair> pairs = run.outputs().goodRows(read).stream()
                .map(MatchupTable.Referred::pair)
                .toList();
        DoubleSummaryStatistics times = new DoubleSummaryStatistics();
        pairs.forEach(pair -> times.accept(pair.time()));
        Map<String, Map<String, DoubleFunction<Comparison>>> known = new HashMap<>();
        BiFunction<String, String, DoubleFunction<Comparison>> byTime =
                (reference, band) -> known.computeIfAbsent(reference, unused -> new HashMap<>())
                        .computeIfAbsent(
                                band,
                                unused -> Imagers.against(
                                        run,
                                        reference,
                                        band,
                                        times,
                                        () -> pairs.stream()
                                                .filter(pair -> pair.band().equals(band))
                                                .mapToDouble(Pair::monitoredRadiance)
                                                .map(conversion.apply(band).effective()::temperature)
                                                .toArray()));

        Map<List<String>, Band> others = Collections.synchronizedMap(new HashMap<>());
        Parsed<MatchupTable.Referred> rows = !table.inKelvin()
                ? read
                : table.pairs(
                        calibrations,
                        profile.references(),
                        (reference, band) -> reference.isEmpty()
                                ? conversion.apply(band)
                                : others.computeIfAbsent(
                                        List.of(reference, band),
                                        unused -> Imagers.referenceConversion(
                                                run,
                                                reference,
                                                band,
                                                byTime.apply(reference, band).apply(times.getMin()))));
        Map<String, Map<String, Comparison>> comparisons = new TreeMap<>();
        Map<String, List<Comparison.Matchup>> byReference = new TreeMap<>();
        MatchupsTable product = new MatchupsTable();
        for (int r = 0; r < rows.size(); r++) {
            MatchupTable.Referred row = rows.value(r);
            if (row == null) {
                product.addBad(rows.problem(r));
                continue;
            }
            String reference = row.reference();
            Pair pair = row.pair();
            Comparison comparison = byTime.apply(reference, pair.band()).apply(pair.time());
            comparisons.computeIfAbsent(reference, unused -> new TreeMap<>()).put(pair.band(), comparison);
            Comparison.Matchup matchup = comparison.compare(pair);
            byReference.computeIfAbsent(reference, unused -> new ArrayList<>()).add(matchup);
            product.add(reference, matchup);
        }
        run.inputs()
                .found(
                        "pairs of " + run.instrument() + " and " + String.join(" and ", byReference.keySet()),
                        times.getMin(),
                        times.getMax());
        if (profile.references().size() > 1 && !table.namesReferences()) {
            run.assumed(Text.of("The table has no column reference, so all pairs count against {}.", first));
        }
        comparisons.forEach((reference, byBand) -> byBand.forEach((band, comparison) -> {
            if (comparison.viewAngles().isEmpty() && !Imagers.isSounder(run, reference)) {
                run.warn(
                        Warning.NO_ANGLE_CORRECTION,
                        "{} has no view-angle coefficients, so the reference is not corrected for its angle.",
                        band);
            }
        }));
        if (byReference.values().stream()
                .flatMap(List::stream)
                .allMatch(matchup -> matchup.screened().equals(Comparison.IMPOSSIBLE))) {
            Comparison.Matchup one = byReference.values().iterator().next().get(0);
            throw InputException.of(
                    "every pair has an impossible temperature or bias; the first has {} K and {} K. Radiance is taken in {}: check its unit.",
                    one.kelvin(),
                    one.bias(),
                    ImagerReport.unit(profile.perMicron()));
        }
        if (pairs.stream().anyMatch(pair -> pair.atmosphere().isEmpty() && Double.isNaN(pair.latitude()))) {
            run.warn(
                    Warning.INPUT_ASSUMED,
                    "Rows without atmosphere and latitude take the northern hemisphere's season.");
        }
        product.writeTo(run.outputs());
        Conclusions conclusions = new Conclusions(run, new PairBudgets(run, source(table)));
        byReference.forEach(
                (reference, some) -> conclusions.add(reference, requireNonNull(comparisons.get(reference)), some));
        return conclusions.conclude();
    }

    private static PairBudgets.Source source(MatchupTable table) {
        return table.mixesUnits()
                ? PairBudgets.Source.TWO_UNITS
                : table.inKelvin() ? PairBudgets.Source.KELVINS : PairBudgets.Source.RADIANCES;
    }
}
