package radcal.pipeline.ebb;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.blackbody.Telemetry;
import radcal.core.blackbody.TelemetryHours;
import radcal.core.statistics.Moments;
import radcal.pipeline.job.Run;

/** What the telemetry's own history says against each of a channel's rows: a glitch of that row, a spell of some hours, or a step that it follows. */
final class RowDoubts {
    /** A row is held against up to so many hours with data on each side. */
    private static final int NEIGHBOURS = 6;

    private static final int LEAST_NEIGHBOURS = 3;

    /** A glitch stands this many times as far from its neighbours as they typically do from each other. */
    private static final double GLITCH = 12;

    /** A spell is held against the same hour of so many days on each side, which has the same part of the daily cycle. */
    private static final int DAYS = TelemetryMonitor.NEAR_DAYS;

    /** It stands this many times as far from them as the hours of those days typically do from the next day's. */
    private static final double SPELL = 6;

    /** Fewer such pairs of hours do not tell what is typical. */
    private static final int LEAST_PAIRS = 12;

    /** A doubt under this many kelvin widens the uncertainty, and is no problem. */
    private static final double HARMLESS_KELVIN = 0.3;

    private final Neighbours space;
    private final Neighbours nearGains;
    private final NavigableMap<Integer, Double> gains;
    private final Collection<TelemetryFault> faults;
    private final List<LocalDate> events;

    /** By day since 1970, how far the gain typically moves in 24 hours. */
    private final Map<Integer, Double> dailyMoves = new HashMap<>();

    /** By how much T_EBB may be off, and why; blank if the row can be trusted. */
    record Doubt(double kelvin, String problem) {}

    private static final Doubt NONE = new Doubt(0, "");

    /** By hour, the median gain of that hour on the days before, if there are two, and on those after. */
    private final Map<Integer, double[]> sameHours = new HashMap<>();

    RowDoubts(Run run, String channel, List<Telemetry> rows) {
        TelemetryHours hours = new TelemetryMonitor(run, channel).around(rows);
        space = new Neighbours(hours.series(TelemetryHours.SPACE));
        gains = hours.series(TelemetryHours.GAIN);
        nearGains = new Neighbours(gains);
        events = run.profile().ebb().events();
        DoubleSummaryStatistics times =
                rows.stream().mapToDouble(Telemetry::time).summaryStatistics();
        faults = run.inputs()
                .within(TelemetryFault.of(run.instrument(), channel), times.getMin() - Times.DAY, times.getMax())
                .values();
    }

    Doubt of(Telemetry row, Channel channel) {
        double signal = row.dnBlackbody() - row.dnSpace();
        double gain = row.gain(row.dnBlackbody(), channel.response().radiance(row.tBlackbody()));
        double ofSpace = space.glitch(row.time(), row.dnSpace(), TelemetryPlan.COUNTS_STEP / 2 * Math.abs(signal));
        double alone = nearGains.glitch(row.time(), gain, TelemetryPlan.COUNTS_STEP * Math.abs(gain));
        double ofGain = alone != 0 ? alone : spell(row.time(), gain);
        if (ofSpace == 0 && ofGain == 0 && faults.isEmpty()) {
            return NONE;
        }
        Stream<Doubt> own = Stream.of(
                new Doubt(
                        ofSpace == 0 ? 0 : TelemetryFault.kelvin(1 + ofSpace / signal, row, channel.response()),
                        Text.of(
                                "dn_space is {} counts from the rows round it, as when the Moon is in the view of space",
                                Text.digits(ofSpace, 2))),
                new Doubt(
                        ofGain == 0 || ofSpace != 0
                                ? 0
                                : TelemetryFault.kelvin(gain / (gain - ofGain), row, channel.response()),
                        Text.of(
                                "the gain is {} % from {}",
                                Text.digits(100 * ofGain / (gain - ofGain), 2),
                                alone != 0 ? "the rows round it" : "the same hour of the days round it")));
        return Stream.concat(own, faults.stream().map(fault -> new Doubt(fault.doubtK(row, channel), fault.words())))
                .max(Comparator.comparingDouble(Doubt::kelvin))
                .map(worst -> worst.kelvin < HARMLESS_KELVIN ? new Doubt(worst.kelvin, "") : worst)
                .orElseThrow();
    }

    /** How far a gain lies from that of its hour on the days before, where the days after it do not say otherwise; or else 0. */
    private double spell(double time, double gain) {
        int hour = TelemetryHours.hourOf(time);
        double least = TelemetryPlan.COUNTS_STEP * Math.abs(gain)
                + SPELL * dailyMoves.computeIfAbsent(Math.floorDiv(hour, 24), this::dailyMove);
        double[] usual = sameHours.computeIfAbsent(hour, unused -> {
            double[] before = sameHour(hour, -24);
            LocalDate date = Times.date(time);
            boolean known =
                    events.stream().anyMatch(event -> !event.isAfter(date) && !event.isBefore(date.minusDays(DAYS)));
            return new double[] {
                before.length > 1 && !known ? Moments.median(before) : Double.NaN, Moments.median(sameHour(hour, 24))
            };
        });
        double off = gain - usual[0];
        return Math.abs(off) > least && !(Math.signum(off) * (gain - usual[1]) <= least) ? off : 0;
    }

    private double[] sameHour(int hour, int step) {
        return IntStream.rangeClosed(1, DAYS)
                .mapToObj(days -> gains.get(hour + days * step))
                .filter(Objects::nonNull)
                .mapToDouble(gain -> gain)
                .toArray();
    }

    /** NaN where it is not known. */
    private double dailyMove(int day) {
        double[] moves = gains.subMap(24 * (day - DAYS), 24 * (day + DAYS)).entrySet().stream()
                .mapToDouble(one -> Math.abs(gains.getOrDefault(one.getKey() + 24, Double.NaN) - one.getValue()))
                .filter(Double::isFinite)
                .toArray();
        return moves.length < LEAST_PAIRS ? Double.NaN : Moments.median(moves);
    }

    /** One quantity's hours, against which a row is held. */
    private static final class Neighbours {
        private final int[] hours;
        private final double[] values;
        private final Map<Integer, List<Side>> sides = new HashMap<>();

        /** The level of the hours on one side, and how far each typically is from the next. */
        private record Side(double level, double usual) {}

        Neighbours(NavigableMap<Integer, Double> series) {
            hours = series.keySet().stream().mapToInt(hour -> hour).toArray();
            values = series.values().stream().mapToDouble(value -> value).toArray();
        }

        private List<Side> sides(int hour) {
            int found = Arrays.binarySearch(hours, hour);
            int before = found < 0 ? -found - 1 : found;
            int after = found < 0 ? before : found + 1;
            return Stream.of(
                            Arrays.copyOfRange(values, Math.max(0, before - NEIGHBOURS), before),
                            Arrays.copyOfRange(values, after, Math.min(values.length, after + NEIGHBOURS)))
                    .filter(near -> near.length >= LEAST_NEIGHBOURS)
                    .map(near -> {
                        double[] moves = new double[near.length - 1];
                        Arrays.setAll(moves, i -> Math.abs(near[i + 1] - near[i]));
                        return new Side(Moments.median(near), Moments.median(moves));
                    })
                    .toList();
        }

        /** How far a value lies from the hours before it and from those after it, where both say that it is out; otherwise 0. */
        double glitch(double time, double value, double least) {
            double nearest = 0;
            for (Side side : sides.computeIfAbsent(TelemetryHours.hourOf(time), this::sides)) {
                double off = value - side.level;
                if (Math.abs(off) <= least + GLITCH * side.usual) {
                    return 0;
                }
                nearest = nearest == 0 || Math.abs(off) < Math.abs(nearest) ? off : nearest;
            }
            return nearest;
        }
    }
}
