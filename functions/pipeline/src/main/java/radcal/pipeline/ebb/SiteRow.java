package radcal.pipeline.ebb;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import radcal.core.blackbody.SiteView;
import radcal.core.blackbody.Telemetry;
import radcal.core.blackbody.Water;
import radcal.pipeline.document.Positional;

/**
 * A site row in few bytes.
 *
 * @param ledger the date of the ledger that holds it; blank for the undated one
 * @param values those of a {@link SiteView}, then the profile's mirrors, and then its water if the row states any of it
 */
@Positional
record SiteRow(String ledger, String upload, double[] values) {
    static final Comparator<SiteRow> IN_ORDER = Comparator.comparingDouble(SiteRow::time)
            .thenComparingDouble(SiteRow::dnSite)
            .thenComparing(SiteRow::upload);
    private static final int FIRST_MIRROR = 9;

    static SiteRow of(String ledger, String upload, SiteView view, List<String> mirrors) {
        Telemetry row = view.telemetry();
        return new SiteRow(
                ledger,
                upload,
                DoubleStream.concat(
                                DoubleStream.of(
                                        row.time(),
                                        view.dnSite(),
                                        row.dnSpace(),
                                        row.dnBlackbody(),
                                        row.tBlackbody(),
                                        view.siteRadiance(),
                                        view.tWater(),
                                        view.transmittance(),
                                        view.pathRadiance()),
                                DoubleStream.concat(
                                        mirrors.stream().mapToDouble(row::mirror),
                                        view.water().stream()
                                                .flatMapToDouble(water -> DoubleStream.of(
                                                        water.emissivity(), water.skinK(), water.sky()))))
                        .toArray());
    }

    double time() {
        return values[0];
    }

    private double dnSite() {
        return values[1];
    }

    SiteView view(List<String> mirrors) {
        SortedMap<String, Double> kelvins = new TreeMap<>();
        mirrors.forEach(mirror -> kelvins.put(mirror, values[FIRST_MIRROR + mirrors.indexOf(mirror)]));
        int water = FIRST_MIRROR + mirrors.size();
        return new SiteView(
                new Telemetry(time(), values[2], values[3], values[4], kelvins),
                dnSite(),
                values[5],
                values[6],
                values[7],
                values[8],
                values.length > water
                        ? Optional.of(new Water(values[water], values[water + 1], values[water + 2]))
                        : Optional.empty());
    }

    /** A row is known by its time and its site count, so that it counts once however it was saved. */
    List<Long> identity() {
        return List.of(Math.round(time()), Math.round(100 * dnSite()));
    }

    /** Each row once, in order of time, as the upload with the last name has it. */
    static List<SiteRow> distinct(Collection<SiteRow> rows) {
        return rows.stream()
                .collect(Collectors.toMap(
                        SiteRow::identity, row -> row, BinaryOperator.maxBy(Comparator.comparing(SiteRow::upload))))
                .values()
                .stream()
                .sorted(IN_ORDER)
                .toList();
    }
}
