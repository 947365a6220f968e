package radcal.core.matchup.collocation;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import radcal.core.Parallel;
import radcal.core.matchup.Grid;

/** Where each pixel of a finer scene falls on a coarser one's grid. Some nodes are projected exactly, and the pixels between are interpolated. */
final class PixelMapping {
    /** Over this distance a projection is linear to a small part of a pixel. */
    private static final double NODE_KM = 16;

    private static final int WIDEST_STEP = 32;
    private static final int MOST_NODES = 500_000;

    final DoubleSummaryStatistics lines = new DoubleSummaryStatistics();
    final DoubleSummaryStatistics columns = new DoubleSummaryStatistics();

    private final Grid fine;
    private final int step;
    private final float[][] nodeLines;
    private final float[][] nodeColumns;
    private final BitSet overlapping = new BitSet();

    /** The statistics are of the nodes that both scenes saw at about the same time. */
    PixelMapping(Scene fine, Scene coarse, double fineKm, Criteria criteria) {
        Grid grid = fine.grid();
        this.fine = grid;
        step = (int) Math.max(
                Math.ceil(Math.sqrt((double) grid.lines() * grid.columns() / MOST_NODES)),
                Math.min(WIDEST_STEP, NODE_KM / fineKm));
        nodeLines = new float[(grid.lines() - 1) / step + 2][(grid.columns() - 1) / step + 2];
        nodeColumns = new float[nodeLines.length][nodeLines[0].length];
        Parallel.forEach(nodeLines.length, j -> {
            for (int i = 0; i < nodeLines[j].length; i++) {
                Grid.Pixel pixel = coarse.grid().pixel(grid.place(node(j, grid.lines()), node(i, grid.columns())));
                nodeLines[j][i] = (float) pixel.line();
                nodeColumns[j][i] = (float) pixel.column();
            }
        });
        for (int j = 0; j < nodeLines.length; j++) {
            for (int i = 0; i < nodeLines[j].length; i++) {
                if (criteria.simultaneous(
                        coarse.time(new Grid.Pixel(nodeLines[j][i], nodeColumns[j][i])),
                        fine.timing().at(node(j, grid.lines()), node(i, grid.columns())))) {
                    lines.accept(nodeLines[j][i]);
                    columns.accept(nodeColumns[j][i]);
                    overlapping.set(Math.max(0, j - 2), j + 2);
                }
            }
        }
    }

    private int node(int index, int length) {
        return Math.min(index * step, length - 1);
    }

    private double share(int at, int length) {
        return (double) (at % step) / Math.max(1, node(at / step + 1, length) - node(at / step, length));
    }

    boolean overlaps(int line) {
        return overlapping.get(line / step);
    }

    /** Gives each pixel of a stretch of a line its cell, or -1. */
    void locate(int line, int column, Cells cells, int[] out, int length) {
        int j = line / step;
        double down = share(line, fine.lines());
        for (int at = column; at < column + length; ) {
            int i = at / step;
            double width = Math.max(1, node(i + 1, fine.columns()) - i * step);
            double coarseLine = between(nodeLines, j, i, down);
            double coarseColumn = between(nodeColumns, j, i, down);
            double lineStep = (between(nodeLines, j, i + 1, down) - coarseLine) / width;
            double columnStep = (between(nodeColumns, j, i + 1, down) - coarseColumn) / width;
            for (int end = Math.min(column + length, (i + 1) * step); at < end; at++) {
                out[at - column] =
                        cells.at(coarseLine + (at - i * step) * lineStep, coarseColumn + (at - i * step) * columnStep);
            }
        }
    }

    private static double between(float[][] nodes, int j, int i, double down) {
        return nodes[j][i] + down * (nodes[j + 1][i] - nodes[j][i]);
    }
}
