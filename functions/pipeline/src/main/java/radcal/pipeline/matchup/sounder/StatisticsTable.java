package radcal.pipeline.matchup.sounder;

import radcal.core.format.table.Csv;
import radcal.core.omb.Departures;
import radcal.core.omb.Omb;

/** The product {@code statistics.csv}. */
final class StatisticsTable {
    private StatisticsTable() {}

    static byte[] of(Departures departures) {
        Csv csv = new Csv("group", "bin", "wavenumber", "count", "mean_k", "std_k", "rmse_k");
        for (String group : Omb.GROUPS) {
            departures.group(group).forEach((bin, sums) -> addRows(csv, bin, sums, departures.wavenumbers()));
        }
        return csv.bytes();
    }

    private static void addRows(Csv csv, Departures.Bin bin, Departures.Sums sums, double[] wavenumbers) {

        for (int k = 0; k < wavenumbers.length; k++) {
            if (sums.count()[k] > 0) {
                csv.cell(bin.group())
                        .cell(bin.label())
                        .cell(wavenumbers[k], 3)
                        .cell((double) sums.count()[k], 0)
                        .cell(sums.mean(k), 5)
                        .cell(sums.std(k), 5)
                        .cell(sums.rmse(k), 5)
                        .end();
            }
        }
    }
}
