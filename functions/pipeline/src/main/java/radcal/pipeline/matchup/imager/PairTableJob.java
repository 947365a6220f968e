package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import radcal.core.InputException;
import radcal.core.format.table.MatchupTable;
import radcal.core.format.table.Table;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.Pair;
import radcal.pipeline.engine.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.profile.Warning;

/** A table for an imager: pairs give biases, and simulations refit the coefficients. */
public final class PairTableJob {
    private PairTableJob() {}

    public static String run(Run run) {
        ImagerProfile profile = run.profile().imager();
        MatchupTable table = new MatchupTable(run.inputs().file(), profile.perMicron(), profile.columns());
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
                Refits.fromAngles(
                        run, run.outputs().goodRows(table.angles(profile.bands().keySet())));
            case SPECTRA -> Refits.fromSpectra(run, run.outputs().goodRows(table.spectra()));
        };
    }

    private static String pairs(Run run, ImagerProfile profile, MatchupTable table) {
        Map<String, DoubleUnaryOperator> calibrations = new TreeMap<>();
        profile.bands().forEach((name, band) -> calibrations.put(name, counts -> band.gain() * counts + band.bias()));
        List<Table.Parsed<Pair>> rows = table.pairs(calibrations);
        List<Pair> pairs = run.outputs().goodRows(rows);
        String reference = profile.references().get(0);
        run.inputs()
                .found(
                        "pairs of " + run.instrument() + " and " + reference,
                        pairs.stream().mapToDouble(Pair::time).toArray());
        Map<String, Comparison> comparisons = new TreeMap<>();
        Map<String, DoubleFunction<Comparison>> byTime = new TreeMap<>();
        DoubleSummaryStatistics times = pairs.stream().mapToDouble(Pair::time).summaryStatistics();
        List<Comparison.Matchup> matchups = new ArrayList<>();
        MatchupsTable product = new MatchupsTable();
        for (Table.Parsed<Pair> row : rows) {
            row.value()
                    .ifPresentOrElse(
                            pair -> {
                                Comparison comparison = byTime.computeIfAbsent(
                                                pair.band(), band -> Imagers.againstImager(run, band, times))
                                        .apply(pair.time());
                                comparisons.put(pair.band(), comparison);
                                matchups.add(comparison.compare(pair));
                                product.add(reference, matchups.get(matchups.size() - 1));
                            },
                            () -> product.addBad(row.problem()));
        }
        if (matchups.stream().allMatch(matchup -> matchup.screened().equals(Comparison.IMPOSSIBLE))) {
            throw InputException.of(
                    "every pair has an impossible temperature or bias; the first has {} K and {} K. Radiance is taken in {}: check its unit.",
                    matchups.get(0).kelvin(),
                    matchups.get(0).bias(),
                    ImagerReport.unit(profile.perMicron()));
        }
        if (pairs.stream().anyMatch(pair -> pair.atmosphere().isEmpty() && Double.isNaN(pair.latitude()))) {
            run.warn(
                    Warning.INPUT_ASSUMED,
                    "Rows without atmosphere and latitude take the northern hemisphere's season.");
        }
        product.writeTo(run.outputs());
        Conclusions conclusions = new Conclusions(run);
        conclusions.add(reference, comparisons, matchups);
        return conclusions.verdict();
    }
}
