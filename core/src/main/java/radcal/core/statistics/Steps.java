package radcal.core.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The lasting changes of level in a whole series, for users of the library. radcal's own functions watch theirs point by point. Each is judged on the points near it, against a straight line, so that drift
 * and seasons are no steps. Neither is a spell that scatters, or that ends where it began.
 *
 * @param steps in order of time
 * @param spells the points of such passing spells, by index
 */
public record Steps(List<Steps.Step> steps, List<Integer> spells) {
    /** The chance that a steady series is split, however long it is. */
    private static final double FALSE_ALARM = 0.002;
    /** The points on each side: few to part steps that are close, and many to see a small one. */
    private static final int[] REACHES = {10, 40};

    private static final double OUTLIER_DEVIATIONS = 5;
    /** A true step moves the points and leaves their scatter; cloud scatters them. */
    private static final double COHERENT = 2.5;

    /**
     * One change of level.
     *
     * @param before the index of the last point that is known to be at the old level
     * @param after that of the first at the new one
     */
    public record Step(int before, int after, double size, double uncertainty) {}

    /**
     * What counts as a step.
     *
     * @param leastSize in the series' unit
     * @param leastPoints on each side
     * @param longestSpell in the unit of time; a change that is undone sooner is a spell
     */
    public record Rule(double leastSize, int leastPoints, double longestSpell) {}

    /**
     * Searches a series.
     *
     * @param time rising
     * @param error each point's standard error; only their ratios count, and NaN is taken as typical
     */
    public static Steps find(double[] time, double[] value, double[] error, Rule rule) {
        return value.length < 2 * rule.leastPoints
                ? new Steps(List.of(), List.of())
                : new Search(time, value, error, rule).run();
    }

    private static final class Search {
        private final double[] time;
        private final double[] value;
        private final double[] weight;
        private final Rule rule;
        private final double noise;
        /** The points that are not lone outliers. */
        private final int[] kept;

        /** A line with a step before a kept point; {@code clarity} is its t-value over the critical one. */
        private record Cut(int at, double size, double uncertainty, double clarity, double squares) {}

        Search(double[] time, double[] value, double[] error, Rule rule) {
            this.time = time;
            this.value = value;
            this.rule = rule;
            double typical = Moments.median(error);
            weight = Arrays.stream(error)
                    .map(e -> e > typical && typical > 0 ? typical * typical / (e * e) : 1)
                    .toArray();
            noise = Math.max(
                    rule.leastSize / 50,
                    1.4826
                            / Math.sqrt(2)
                            * Moments.median(IntStream.range(1, value.length)
                                    .mapToDouble(i -> Math.abs(value[i] - value[i - 1]))
                                    .toArray()));
            kept = IntStream.range(0, value.length)
                    .filter(i -> {
                        int from = Math.max(0, Math.min(value.length - 5, i - 2));
                        double usual =
                                Moments.median(Arrays.copyOfRange(value, from, Math.min(value.length, from + 5)));
                        return Math.abs(value[i] - usual) * Math.sqrt(weight[i]) <= OUTLIER_DEVIATIONS * noise;
                    })
                    .toArray();
        }

        Steps run() {
            List<Cut> cuts = new ArrayList<>();
            split(0, kept.length, cuts);
            List<Integer> spells = new ArrayList<>();
            for (int c = 0; c + 1 < cuts.size(); c++) {
                Cut start = cuts.get(c);
                Cut end = cuts.get(c + 1);
                if (time[kept[end.at - 1]] - time[kept[start.at]] < rule.longestSpell
                        && Math.abs(start.size + end.size) < Math.min(Math.abs(start.size), Math.abs(end.size)) / 2) {
                    IntStream.range(kept[start.at - 1] + 1, kept[end.at]).forEach(spells::add);
                    cuts.subList(c, c + 2).clear();
                    c--;
                }
            }
            List<Step> steps = new ArrayList<>();
            for (int c = 0; c < cuts.size(); c++) {
                Cut cut = cuts.get(c);
                if (lasts(
                        cut, c == 0 ? 0 : cuts.get(c - 1).at, c + 1 < cuts.size() ? cuts.get(c + 1).at : kept.length)) {
                    steps.add(new Step(kept[cut.at - 1], kept[cut.at], cut.size, cut.uncertainty));
                }
            }
            return new Steps(steps, spells);
        }

        /** Whether the levels differ farther out too. They do not where only one edge of a spell was found. */
        private boolean lasts(Cut cut, int from, int to) {
            int reach = REACHES[REACHES.length - 1];
            return (median(cut.at, Math.min(to, cut.at + reach)) - median(Math.max(from, cut.at - reach), cut.at))
                            / cut.size
                    > 0.5;
        }

        private double median(int from, int to) {
            return Moments.median(
                    IntStream.range(from, to).mapToDouble(k -> value[kept[k]]).toArray());
        }

        private void split(int from, int to, List<Cut> into) {
            Cut best = null;
            int bestReach = 0;
            for (int reach : REACHES) {
                for (int at = from + rule.leastPoints; at + rule.leastPoints <= to; at++) {
                    Cut cut = fit(Math.max(from, at - reach), at, Math.min(to, at + reach));
                    if (cut.clarity > (best == null ? 1 : best.clarity)) {
                        best = cut;
                        bestReach = reach;
                    }
                }
            }
            if (best == null) {
                return;
            }
            // Neighbouring cuts were judged on other points, so the place is settled on the same ones.
            int first = Math.max(from, best.at - bestReach);
            int end = Math.min(to, best.at + bestReach);
            Cut placed = best;
            for (int at = first + 1; at < end; at++) {
                Cut cut = fit(first, at, end);
                placed = cut.squares < placed.squares ? cut : placed;
            }
            if (placed.at - from >= rule.leastPoints && to - placed.at >= rule.leastPoints) {
                split(from, placed.at, into);
                into.add(placed);
                split(placed.at, to, into);
            }
        }

        /** The weighted means of some kept points, and their sums of products about those. */
        private record Side(int count, double weight, double time, double value, double tt, double tv, double vv) {
            double squares(double slope) {
                return Math.max(0, vv - 2 * slope * tv + slope * slope * tt);
            }
        }

        private Side side(int from, int to) {
            double total = 0;
            double meanTime = 0;
            double mean = 0;
            double tt = 0;
            double tv = 0;
            double vv = 0;
            for (int k = from; k < to; k++) {
                int i = kept[k];
                total += weight[i];
                double dt = time[i] - meanTime;
                double dv = value[i] - mean;
                meanTime += dt * weight[i] / total;
                mean += dv * weight[i] / total;
                tt += weight[i] * dt * (time[i] - meanTime);
                tv += weight[i] * dt * (value[i] - mean);
                vv += weight[i] * dv * (value[i] - mean);
            }
            return new Side(to - from, total, meanTime, mean, tt, tv, vv);
        }

        private Cut fit(int from, int at, int to) {
            Side left = side(from, at);
            Side right = side(at, to);
            double spread = left.tt + right.tt;
            double apart = right.time - left.time;
            // Across a long gap, as between two seasons of a lake, a slope would be extrapolated too far to leave any
            // power.
            boolean sloped =
                    spread > 0 && time[kept[at]] - time[kept[at - 1]] < (time[kept[to - 1]] - time[kept[from]]) / 2;
            double slope = sloped ? (left.tv + right.tv) / spread : 0;
            double size = right.value - left.value - slope * apart;
            double squares = left.squares(slope) + right.squares(slope);
            int freedom = to - from - 3;
            double deviation = Math.max(Math.sqrt(squares / freedom), rule.leastSize / 50);
            double uncertainty =
                    deviation * Math.sqrt(1 / left.weight + 1 / right.weight + (sloped ? apart * apart / spread : 0));
            double clarity = 0;
            if (Math.abs(size) >= rule.leastSize
                    && Math.abs(size) > 3 * uncertainty
                    && coherent(left, slope)
                    && coherent(right, slope)
                    && few(from, at)
                    && few(at, to)) {
                uncertainty *= persistence(from, at, to, left, right, slope, squares);
                clarity = Math.abs(size)
                        / uncertainty
                        / Student.critical(FALSE_ALARM / (REACHES.length * kept.length), freedom);
            }
            return new Cut(at, size, uncertainty, clarity, squares);
        }

        /** Whether few outliers were left out among some kept points. Of a scattered spell, the rest may agree by chance. */
        private boolean few(int from, int to) {
            int all = (to < kept.length ? kept[to] : value.length) - (from > 0 ? kept[from - 1] + 1 : 0);
            return 4 * (all - (to - from)) < to - from;
        }

        private boolean coherent(Side side, double slope) {
            return side.squares(slope)
                    <= Math.pow(Math.max(COHERENT * noise, rule.leastSize / 2), 2) * (side.count - 1);
        }

        /** The factor by which weather, which lasts for some points, widens an uncertainty. */
        private double persistence(int from, int at, int to, Side left, Side right, double slope, double squares) {
            double products = 0;
            double last = 0;
            for (int k = from; k < to; k++) {
                Side side = k < at ? left : right;
                double residual = Math.sqrt(weight[kept[k]])
                        * (value[kept[k]] - side.value - slope * (time[kept[k]] - side.time));
                products += residual * last;
                last = residual;
            }
            // Fitting three terms makes the residuals look less alike than the errors are.
            double correlation = squares > 0 ? Math.max(0, Math.min(0.9, products / squares + 3.0 / (to - from))) : 0;
            return Math.sqrt((1 + correlation) / (1 - correlation));
        }
    }
}
