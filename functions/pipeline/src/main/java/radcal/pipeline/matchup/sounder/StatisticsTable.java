package radcal.pipeline.matchup.sounder;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import radcal.core.format.table.Csv;
import radcal.core.matchup.overpass.Overpass;
import radcal.core.omb.Departures;
import radcal.core.omb.KeyDepartures;
import radcal.core.omb.Omb;

/** A granule's tables. */
final class StatisticsTable {
    private StatisticsTable() {}

    private static Csv byGroup() {
        return new Csv("group", "bin", "wavenumber", "count", "mean_k", "std_k", "rmse_k");
    }

    /** The product {@code statistics.csv}, with the crossed groups of some key channels. */
    static byte[] of(Departures departures, double[] keys, Map<String, List<KeyDepartures.Crossed>> crossed) {
        Csv csv = byGroup();
        for (String group : Omb.GROUPS) {
            departures
                    .group(group)
                    .forEach((bin, sums) -> addRows(csv, group, bin.label(), sums, departures.wavenumbers()));
        }
        crossed.forEach((group, bins) -> bins.forEach(bin ->
                addRows(csv, group, bin.first().label() + "/" + bin.second().label(), bin.sums(), keys)));
        return csv.bytes();
    }

    /** The product {@code map.csv}. */
    static byte[] map(double[] keys, List<KeyDepartures.Crossed> cells) {
        Csv csv = new Csv("latitude", "longitude", "wavenumber", "count", "mean_k", "std_k", "rmse_k");
        cells.forEach(cell -> addRows(csv, cell.first().label(), cell.second().label(), cell.sums(), keys));
        return csv.bytes();
    }

    /** The product {@code mean-spectra.csv}. */
    static byte[] spectra(Omb.Result result) {
        Csv csv = new Csv("wavenumber", "count", "observed_k", "simulated_k");
        Departures.Sums all = result.departures().at(Departures.ALL);
        IntStream.range(0, all.count().length)
                .filter(k -> all.count()[k] > 0)
                .forEach(k -> csv.cell(result.departures().wavenumbers()[k], 3)
                        .cell((double) all.count()[k], 0)
                        .cell(result.simulatedK()[k] + all.mean(k), 4)
                        .cell(result.simulatedK()[k], 4)
                        .end());
        return csv.bytes();
    }

    /** The product {@code differences.csv}. */
    static byte[] of(List<Overpass.Result> results) {
        Csv csv = byGroup();
        results.forEach(result -> result.bins().forEach((bin, sums) -> {
            for (int k = 0; k < result.wavenumbers().length; k++) {
                if (Double.isFinite(sums.mean(k))) {
                    addRow(
                            csv.cell(bin.group()).cell(bin.label()),
                            result.wavenumbers()[k],
                            sums.count(k),
                            sums.mean(k),
                            sums.std(k),
                            Math.hypot(sums.mean(k), sums.std(k)));
                }
            }
        }));
        return csv.bytes();
    }

    private static void addRows(Csv csv, String first, String second, Departures.Sums sums, double[] wavenumbers) {
        for (int k = 0; k < wavenumbers.length; k++) {
            if (sums.count()[k] > 0) {
                addRow(
                        csv.cell(first).cell(second),
                        wavenumbers[k],
                        sums.count()[k],
                        sums.mean(k),
                        sums.std(k),
                        sums.rmse(k));
            }
        }
    }

    private static void addRow(Csv csv, double wavenumber, long count, double mean, double std, double rmse) {
        csv.cell(wavenumber, 3)
                .cell((double) count, 0)
                .cell(mean, 5)
                .cell(std, 5)
                .cell(rmse, 5)
                .end();
    }
}
