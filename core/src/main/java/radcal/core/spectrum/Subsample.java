package radcal.core.spectrum;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Band-limited interpolation between samples: the alignment of Eq. 6 to 9 of Guo et al., without oversampling the record. */
public final class Subsample {
    /** Samples used on each side of a position. */
    public static final int REACH = 24;

    private final double position;
    private final int first;
    private final double[] weights = new double[2 * REACH];

    private Subsample(double position) {
        this.position = position;
        first = (int) Math.floor(position) - REACH + 1;
        double sine = Math.sin(Math.PI * (position - first)) / Math.PI;
        for (int j = 0; j < weights.length; j++) {
            double distance = position - first - j;
            double bell = 1 - distance * distance / (REACH * REACH);
            double squared = bell * bell * bell;
            weights[j] = Math.abs(distance) < 1e-7 ? 1 : (j % 2 == 0 ? sine : -sine) / distance * squared * squared;
        }
    }

    /** The highest point of a record between two of its samples, to better than 1/100 sample. */
    public static Subsample peak(double[] record, int from, int to) {
        int top = from;
        for (int i = from; i <= to; i++) {
            top = record[i] > record[top] ? i : top;
        }
        Subsample best = refine(record, top);
        for (int i = from; i <= to; i++) {
            // At three samples a fringe, the highest fringe's samples may reach only half its height.
            if (i != top && record[i] > 0.4 * record[top] && record[i] >= record[i - 1] && record[i] > record[i + 1]) {
                Subsample rival = refine(record, i);
                best = rival.of(record) > best.of(record) ? rival : best;
            }
        }
        return best;
    }

    private static Subsample refine(double[] record, int near) {
        double at = near + vertex(record[near - 1], record[near], record[near + 1]);
        for (double step : new double[] {0.25, 0.1}) {
            at += step
                    * vertex(
                            new Subsample(at - step).of(record),
                            new Subsample(at).of(record),
                            new Subsample(at + step).of(record));
        }
        return new Subsample(at);
    }

    private static double vertex(double before, double here, double after) {
        double bend = 2 * here - before - after;
        return bend > 0 ? Math.max(-1, Math.min(1, (after - before) / (2 * bend))) : 0;
    }

    /** A record as it is a fraction of a sample later. Its ends, where the interpolation has no room, stay as they are. */
    public static double[] shifted(double[] record, double samples) {
        Subsample at = new Subsample(samples);
        double[] moved = record.clone();
        int from = Math.min(record.length, Math.max(0, -at.first));
        int to = Math.max(from, Math.min(record.length, record.length - at.first - 2 * REACH + 1));
        Arrays.fill(moved, from, to, 0);
        for (int j = 0; j < at.weights.length; j += 4) {
            at.addFour(j, record, moved, from, to);
        }
        return moved;
    }

    /** Adds the terms of four weights to each sample, so that no sum waits for the one before. */
    private void addFour(int j, double[] record, double[] sums, int from, int to) {
        double a = weights[j];
        double b = weights[j + 1];
        double c = weights[j + 2];
        double d = weights[j + 3];
        for (int i = from, n = from + first + j; i < to; i++, n++) {
            sums[i] += (a * record[n] + b * record[n + 1]) + (c * record[n + 2] + d * record[n + 3]);
        }
    }

    /** The position, in samples. */
    public double position() {
        return position;
    }

    /** A record's value at this position. */
    public double of(double[] record) {

        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j] * record[first + j];
        }
        return sum;
    }

    /** The same for a function of each of its samples. */
    public double of(double[] record, DoubleUnaryOperator function) {
        double sum = 0;
        for (int j = 0; j < weights.length; j++) {
            sum += weights[j] * function.applyAsDouble(record[first + j]);
        }
        return sum;
    }
}
