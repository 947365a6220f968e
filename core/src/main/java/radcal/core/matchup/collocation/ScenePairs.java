package radcal.core.matchup.collocation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.matchup.Band;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Pair;
import radcal.core.matchup.Place;
import radcal.core.statistics.Moments;

/**
 * Two imagers' scenes, averaged over the same cells of the coarser one's grid. Where one is much finer, a cell is a pixel and its
 * surroundings are 5 × 5 (Zhu et al., 2024). Otherwise it is 3 × 3 pixels within 9 × 9, as in GSICS, which evens out errors of navigation.
 */
public final class ScenePairs {
    private static final double MUCH_FINER = 3;
    private static final int MOST_SUMS = 1_000_000;

    /** More pairs of one band and scene would add nothing to a fit, so an even share is taken. */
    private static final int MOST_PAIRS = 20_000;

    private final Scene monitored;
    private final Scene reference;
    private final boolean monitoredIsFiner;
    private final Scene fine;
    private final Scene coarse;
    private final Criteria criteria;
    private final double ratio;
    private final PixelMapping overlay;

    /** A band of each scene, with the conversions whose radiances the pairs are in. */
    public record Wanted(Scene.Channel monitored, Band monitoredBand, Scene.Channel reference, Band referenceBand) {}

    /** In kilometres; NaN where a scene does not have the place. */
    private record PixelSizes(double monitored, double reference) {
        static PixelSizes at(Place place, Grid monitored, Grid reference) {
            double own = pixelKm(monitored, place);
            return new PixelSizes(own, own > 0 ? pixelKm(reference, place) : Double.NaN);
        }
    }

    private ScenePairs(Scene monitored, Scene reference, PixelSizes sizes, Criteria criteria) {
        this.monitored = monitored;
        this.reference = reference;
        this.criteria = criteria;
        double own = sizes.monitored;
        double other = sizes.reference;
        monitoredIsFiner = own <= other;
        fine = monitoredIsFiner ? monitored : reference;
        coarse = monitoredIsFiner ? reference : monitored;
        ratio = Math.max(own / other, other / own);
        overlay = new PixelMapping(fine, coarse, Math.min(own, other), criteria);
    }

    /** The pairs of some bands. Their paths are left to the caller, who may correct for them. */
    public static List<Pair> of(Scene monitored, Scene reference, List<Wanted> bands, Criteria criteria) {
        return bands.isEmpty()
                ? List.of()
                : Stream.concat(monitored.grid().lattice(33).stream(), reference.grid().lattice(33).stream())
                        .map(place -> PixelSizes.at(place, monitored.grid(), reference.grid()))
                        .filter(sizes -> sizes.monitored > 0 && sizes.reference > 0)
                        .min(Comparator.comparingDouble(sizes -> sizes.monitored * sizes.reference))
                        .map(sizes -> new ScenePairs(monitored, reference, sizes, criteria).pairs(bands))
                        .orElse(List.of());
    }

    private static double pixelKm(Grid grid, Place place) {
        Grid.Pixel pixel = grid.pixel(place);
        return grid.contains(pixel)
                ? Tangent.at(grid, (int) Math.round(pixel.line()), (int) Math.round(pixel.column()))
                        .pixelKm()
                : Double.NaN;
    }

    private List<Pair> pairs(List<Wanted> bands) {
        if (overlay.lines.getCount() == 0) {
            return List.of();
        }
        Cells cells = Cells.over(coarse.grid(), overlay.lines, overlay.columns, ratio >= MUCH_FINER ? 1 : 3);
        while ((long) cells.count() * bands.size() > MOST_SUMS) {
            cells = Cells.over(coarse.grid(), overlay.lines, overlay.columns, cells.side() + 2);
        }
        List<PixelSums> own =
                average(monitoredIsFiner, bands.stream().map(Wanted::monitored).toList(), cells);
        List<PixelSums> other =
                average(!monitoredIsFiner, bands.stream().map(Wanted::reference).toList(), cells);
        List<Pair> pairs = new ArrayList<>();
        for (int b = 0; b < bands.size(); b++) {
            pairs.addAll(pairs(bands.get(b), cells, own.get(b), other.get(b)));
        }
        return pairs;
    }

    private List<PixelSums> average(boolean finer, List<Scene.Channel> channels, Cells cells) {
        Scene scene = finer ? fine : coarse;
        List<PixelSums> sums = channels.stream()
                .map(channel -> new PixelSums(cells.count(), channel.band().radiance(300)))
                .toList();
        List<DoubleUnaryOperator> radiances =
                channels.stream().map(Scene.Channel::radiances).toList();
        IntPredicate lines = finer ? overlay::overlaps : line -> cells.at(line, cells.firstColumn()) >= 0;
        scene.pixels().scan(channels, lines, () -> new Scene.Rows() {
            private final int[] targets = new int[scene.grid().columns()];
            private long located = -1;

            @Override
            public void accept(int channel, int line, int column, float[] values) {
                if (!lines.test(line)) {
                    return;
                }
                if (located != (long) line * targets.length + column) {
                    located = (long) line * targets.length + column;
                    if (finer) {
                        overlay.locate(line, column, cells, targets, values.length);
                    } else {
                        IntStream.range(0, values.length).forEach(i -> targets[i] = cells.at(line, column + i));
                    }
                }
                int from = 0;
                for (int i = 1; i <= values.length; i++) {
                    if (i == values.length || targets[i] != targets[from]) {
                        if (targets[from] >= 0) {
                            sums.get(channel).add(targets[from], values, from, i, radiances.get(channel));
                        }
                        from = i;
                    }
                }
            }
        });
        return sums;
    }

    /** A cell whose surroundings both scenes fill is not cut by an edge. */
    private List<Pair> pairs(Wanted band, Cells cells, PixelSums own, PixelSums other) {
        int[] filled = IntStream.range(0, cells.count())
                .filter(cell -> own.count(cell) > 0 && other.count(cell) > 0)
                .toArray();
        int reach = cells.side() == 1 ? 2 : 1;
        List<Pair> pairs = new ArrayList<>();
        for (int i = 0; i < filled.length; i += (filled.length - 1) / MOST_PAIRS + 1) {
            Moments seen = cells.around(filled[i], reach, cell -> own.mean(cell, Criteria.LEAST_SHARE));
            Moments referred = cells.around(filled[i], reach, cell -> other.mean(cell, Criteria.LEAST_SHARE));
            if (seen.count() == 0 || referred.count() == 0) {
                continue;
            }
            Grid.Pixel middle = cells.middle(filled[i]);
            Place place = coarse.grid().place((int) middle.line(), (int) middle.column());
            Grid.Pixel here = monitoredIsFiner ? fine.grid().pixel(place) : middle;
            Grid.Pixel there = monitoredIsFiner ? middle : fine.grid().pixel(place);
            if (criteria.simultaneous(monitored.time(here), reference.time(there))) {
                pairs.add(new Pair(
                        monitored.time(here),
                        band.monitored.name(),
                        "",
                        "",
                        place.latitude(),
                        place.longitude(),
                        Double.NaN,
                        band.monitored.as(band.monitoredBand, own.mean(filled[i], 0)),
                        monitored.zenithAt(here),
                        seen.deviation() / seen.mean(),
                        band.reference.as(band.referenceBand, other.mean(filled[i], 0)),
                        reference.zenithAt(there),
                        referred.deviation() / referred.mean()));
            }
        }
        return pairs;
    }
}
