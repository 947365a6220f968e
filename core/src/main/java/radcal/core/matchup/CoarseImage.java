package radcal.core.matchup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.statistics.Moments;

/** A fine scene averaged into the pixels of a geostationary grid.
 *
 * <p>It knows FY-4's 4 km grid alone, and is kept for the programs that use it. radcal itself collocates on any grid.
 */
public final class CoarseImage {
    private static final int NODE_STEP = 32;
    private static final double LARGEST_GAP_SHARE = 0.01;
    private static final int SURROUNDINGS = 2;
    private final FineScene scene;
    private final Geostationary projection;
    private final double[][] nodeLines;
    private final double[][] nodeColumns;
    private final int firstLine;
    private final int firstColumn;
    private final int lines;
    private final int columns;

    /**
     * A band of the fine scene with its partner in the reference.
     *
     * @param index in the fine scene, from 0
     * @param gain radiance per count (Eq. 7)
     */
    public record Channel(String name, int index, double gain, double bias, String referenceName, Band reference) {}

    /** Projects every 32nd pixel exactly; those between are interpolated. */
    public CoarseImage(FineScene scene, Geostationary projection) {
        this.scene = scene;
        this.projection = projection;
        nodeLines = new double[scene.height() / NODE_STEP + 2][scene.width() / NODE_STEP + 2];
        nodeColumns = new double[nodeLines.length][nodeLines[0].length];
        for (int j = 0; j < nodeLines.length; j++) {
            for (int i = 0; i < nodeLines[j].length; i++) {
                Geostationary.Pixel pixel = projection.pixel(scene.place(i * NODE_STEP, j * NODE_STEP));
                nodeLines[j][i] = pixel.line();
                nodeColumns[j][i] = pixel.column();
            }
        }
        DoubleSummaryStatistics down =
                Arrays.stream(nodeLines).flatMapToDouble(Arrays::stream).summaryStatistics();
        DoubleSummaryStatistics across =
                Arrays.stream(nodeColumns).flatMapToDouble(Arrays::stream).summaryStatistics();
        if (Double.isNaN(down.getSum())) {
            throw InputException.of(
                    "the scene is not wholly visible from {}°E. Compare it with another reference.",
                    projection.longitude());
        }
        firstLine = (int) down.getMin() - 1;
        firstColumn = (int) across.getMin() - 1;
        lines = (int) down.getMax() + 3 - firstLine;
        columns = (int) across.getMax() + 3 - firstColumn;
        Limit.VALUES.check(4.0 * lines * columns * scene.bands());
    }

    /** Whether some of the scene lies in a reference's extent. */
    public boolean overlaps(GeoScene.Extent extent) {
        return firstLine < extent.firstLine() + extent.lines()
                && extent.firstLine() < firstLine + lines
                && firstColumn < extent.firstColumn() + extent.columns()
                && extent.firstColumn() < firstColumn + columns;
    }

    /** About when a reference, scanning from north to south, passed the scene. */
    public double timeIn(GeoScene.Extent extent) {
        return extent.start()
                + (extent.end() - extent.start())
                        * Math.max(0, Math.min(1, (firstLine + lines / 2.0 - extent.firstLine()) / extent.lines()));
    }

    /**
     * A pair for each coarse pixel whose 5 × 5 surroundings both images fill, and that was seen close enough in time.
     *
     * @param time of the fine scene, seconds since 1970
     * @param zenith of the fine scene, degrees
     */
    public List<Pair> pairs(
            GeoScene reference, List<Channel> channels, double time, double zenith, double largestSeconds) {
        List<Sums> parts = new CopyOnWriteArrayList<>();
        scene.scan(() -> {
            Sums own = new Sums();
            parts.add(own);
            return own;
        });
        List<Pair> pairs = new ArrayList<>();
        for (Channel channel : channels) {
            double[][] fine = mean(parts, channel);
            double[][] coarse = reference.radiances(
                    channel.referenceName,
                    GeoScene.remembering(channel.reference),
                    firstLine,
                    firstColumn,
                    lines,
                    columns);
            for (int cell = 0; cell < lines * columns; cell++) {
                int l = cell / columns;
                int c = cell % columns;
                Moments own = GeoScene.around(fine, l, c, SURROUNDINGS);
                Moments other = own.count() == 0 ? own : GeoScene.around(coarse, l, c, SURROUNDINGS);
                if (other.count() > 0 && Math.abs(reference.time(firstLine + l) - time) <= largestSeconds) {
                    Place place = projection.place(firstLine + l, firstColumn + c);
                    pairs.add(new Pair(
                            time,
                            channel.name,
                            "",
                            "",
                            place.latitude(),
                            place.longitude(),
                            Double.NaN,
                            fine[l][c],
                            zenith,
                            own.deviation() / own.mean(),
                            coarse[l][c],
                            projection.zenith(place),
                            other.deviation() / other.mean()));
                }
            }
        }
        return pairs;
    }

    private double[][] mean(List<Sums> parts, Channel channel) {
        double[][] mean = new double[lines][columns];
        for (int cell = 0; cell < lines * columns; cell++) {
            double[] total = new double[3];
            for (Sums part : parts) {
                for (int term = 0; term < total.length; term++) {
                    total[term] += (double) part.cells[channel.index][3 * cell + term];
                }
            }
            mean[cell / columns][cell % columns] = total[2] <= LARGEST_GAP_SHARE * total[1]
                    ? channel.gain * total[0] / total[1] + channel.bias
                    : Double.NaN;
        }
        return mean;
    }

    /** For each band and coarse pixel: the sum of counts, their number, and the number of gaps. */
    private final class Sums implements FineScene.Pieces {
        private static final long CUT_OFF = 1L << 32;
        private final long[][] cells = new long[scene.bands()][3 * lines * columns];
        private final int[] targets = new int[scene.width()];
        private int targetX = -1;
        private int targetY = -1;

        @Override
        public void accept(int band, int x, int y, int[] counts, int length) {
            if (x != targetX || y != targetY) {
                locate(x, y, length);
            }
            long[] sums = cells[band];
            for (int i = 0; i < length; ) {
                int target = targets[i];
                long sum = 0;
                int gaps = 0;
                int from = i;
                for (; i < length && targets[i] == target; i++) {
                    sum += counts[i];
                    gaps += counts[i] == 0 ? 1 : 0;
                }
                sums[target] += sum;
                sums[target + 1] += i - from - gaps;
                // A coarse pixel that the image's edge passes through is only partly seen.
                boolean edge = y == 0 || y == scene.height() - 1 || x + from == 0 || x + i == scene.width();
                sums[target + 2] += edge ? CUT_OFF : gaps;
            }
        }

        private void locate(int x, int y, int length) {
            int j = y / NODE_STEP;
            double down = (double) (y % NODE_STEP) / NODE_STEP;
            for (int at = x; at < x + length; ) {
                int i = at / NODE_STEP;
                double line = between(nodeLines, j, i, down);
                double column = between(nodeColumns, j, i, down);
                double lineStep = (between(nodeLines, j, i + 1, down) - line) / NODE_STEP;
                double columnStep = (between(nodeColumns, j, i + 1, down) - column) / NODE_STEP;
                for (int end = Math.min(x + length, (i + 1) * NODE_STEP); at < end; at++) {
                    int past = at - i * NODE_STEP;
                    targets[at - x] = 3
                            * (((int) (line + past * lineStep + 0.5) - firstLine) * columns
                                    + (int) (column + past * columnStep + 0.5)
                                    - firstColumn);
                }
            }
            targetX = x;
            targetY = y;
        }

        private double between(double[][] nodes, int j, int i, double down) {
            return nodes[j][i] + down * (nodes[j + 1][i] - nodes[j][i]);
        }
    }
}
