package radcal.core.omb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import radcal.core.Text;
import radcal.core.statistics.Moments;

/**
 * Channels whose bias, spread or count has left its own recent baseline on two days running, in the same direction.
 *
 * @param wavenumber of the channel that is farthest out, to which the value and baseline belong
 */
public record Alert(
        String metric, int channels, double fromCm, double toCm, double wavenumber, double value, double baseline) {
    /**
     * When a day counts as outside. Thousands of channels are tested daily, so a change must be both significant and material.
     *
     * @param baselineDays how far back the baseline reaches
     * @param leastDays of baseline before anything is judged
     * @param biasK smallest change of bias
     * @param spreadShare smallest relative change of the standard deviation
     * @param countShare smallest relative change of the count
     */
    public record Rule(
            int baselineDays, int leastDays, double sigmas, double biasK, double spreadShare, double countShare) {}

    private interface Metric {
        double of(DailyBias day, double wavenumber);
    }

    /**
     * Judges the last two of some days against those before them.
     *
     * @param complete whether the last day is over; the count of a day that is still filling is not judged
     */
    public static List<Alert> find(List<DailyBias> days, boolean complete, Rule rule) {
        List<Alert> alerts = new ArrayList<>();
        if (days.size() >= Math.max(2, rule.leastDays) + 2) {
            Metric error = (day, v) -> day.at(day.stdK(), v) / Math.sqrt(day.countAt(v) - 1);
            judge("bias", (day, v) -> day.at(day.meanK(), v), error, usual -> rule.biasK, days, rule)
                    .ifPresent(alerts::add);
            judge(
                            "spread",
                            (day, v) -> day.at(day.stdK(), v),
                            (day, v) -> error.of(day, v) / Math.sqrt(2),
                            usual -> rule.spreadShare * usual,
                            days,
                            rule)
                    .ifPresent(alerts::add);
            if (complete) {
                judge("count", DailyBias::countAt, (day, v) -> 0, usual -> rule.countShare * usual, days, rule)
                        .ifPresent(alerts::add);
            }
        }
        return alerts;
    }

    private static Optional<Alert> judge(
            String name, Metric metric, Metric error, DoubleUnaryOperator material, List<DailyBias> days, Rule rule) {
        List<DailyBias> before = days.subList(0, days.size() - 2);
        double[] channels = before.get(before.size() - 1).wavenumber();
        List<Moments> baselines = Arrays.stream(channels)
                .mapToObj(v -> Moments.of(before, day -> metric.of(day, v)))
                .toList();
        // A few days can give one channel too small a spread by chance, so the typical channel's is a floor.
        double typical = Moments.median(
                baselines.stream().mapToDouble(Moments::deviation).toArray());
        List<Integer> outside = new ArrayList<>();
        double[] excess = new double[channels.length];
        for (int k = 0; k < channels.length; k++) {
            Moments usual = baselines.get(k);
            double v = channels[k];
            double sampling = Moments.of(before, day -> error.of(day, v) * Math.sqrt(day.countAt(v)))
                    .rms();
            double[] steps = days.subList(before.size(), days.size()).stream()
                    .mapToDouble(day -> {
                        double sigma = Math.max(
                                Math.max(usual.deviation(), typical),
                                sampling > 0 ? sampling / Math.sqrt(day.countAt(v)) : 0);
                        return (metric.of(day, v) - usual.mean())
                                / Math.max(rule.sigmas * sigma, material.applyAsDouble(usual.mean()));
                    })
                    .toArray();
            excess[k] = Math.min(Math.abs(steps[0]), Math.abs(steps[1]));
            if (usual.count() >= rule.leastDays && excess[k] > 1 && steps[0] * steps[1] > 0) {
                outside.add(k);
            }
        }
        return outside.stream()
                .max(Comparator.comparingDouble(k -> excess[k]))
                .map(worst -> new Alert(
                        name,
                        outside.size(),
                        channels[outside.get(0)],
                        channels[outside.get(outside.size() - 1)],
                        channels[worst],
                        metric.of(days.get(days.size() - 1), channels[worst]),
                        baselines.get(worst).mean()));
    }

    /** The alert in a sentence. */
    public String sentence() {
        String unit = metric.equals("count") ? " footprints" : " K";
        return Text.of(
                "The {} of {} between {} and {} cm⁻¹ left its baseline twice running; at {} cm⁻¹ it is {}{} against {}{}.",
                metric,
                Text.count(channels, "channel"),
                Text.digits(fromCm, 7),
                Text.digits(toCm, 7),
                Text.digits(wavenumber, 7),
                Text.digits(value, 3),
                unit,
                Text.digits(baseline, 3),
                unit);
    }
}
