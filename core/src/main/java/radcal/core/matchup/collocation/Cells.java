package radcal.core.matchup.collocation;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.IntToDoubleFunction;
import radcal.core.matchup.Grid;
import radcal.core.statistics.Moments;

/** A rectangle of a grid, cut into square cells of {@code side} pixels that are numbered line by line. */
record Cells(int firstLine, int firstColumn, int down, int across, int side) {
    /** The whole cells of a grid that cover some lines and columns, with a margin. */
    static Cells over(Grid grid, DoubleSummaryStatistics lines, DoubleSummaryStatistics columns, int side) {
        int margin = 4 * side;
        int line = Math.max(0, (int) lines.getMin() - margin);
        int column = Math.max(0, (int) columns.getMin() - margin);
        return new Cells(
                line,
                column,
                (Math.min(grid.lines(), (int) lines.getMax() + margin) - line) / side,
                (Math.min(grid.columns(), (int) columns.getMax() + margin) - column) / side,
                side);
    }

    int count() {
        return down * across;
    }

    /** The cell of a position, or -1. */
    int at(double line, double column) {
        double l = line + 0.5 - firstLine;
        double c = column + 0.5 - firstColumn;
        if (!(l >= 0 && l < down * side && c >= 0 && c < across * side)) {
            return -1;
        }
        int row = (int) l;
        int place = (int) c;
        return side == 1 ? row * across + place : row / side * across + place / side;
    }

    Grid.Pixel middle(int cell) {
        int line = firstLine + cell / across * side + side / 2;
        int column = firstColumn + cell % across * side + side / 2;
        return new Grid.Pixel(line, column);
    }

    /** The values within some cells of one; none if one is missing or off the edge. */
    Moments around(int cell, int reach, IntToDoubleFunction values) {
        int line = cell / across;
        int column = cell % across;
        int width = 2 * reach + 1;
        if (line < reach || column < reach || line + reach >= down || column + reach >= across) {
            return Moments.NONE;
        }
        double[] near = new double[width * width];
        Arrays.setAll(near, i -> values.applyAsDouble(cell + (i / width - reach) * across + i % width - reach));
        Moments moments = Moments.of(near);
        return moments.count() == near.length ? moments : Moments.NONE;
    }
}
