package radcal.pipeline.ebb;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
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

    private final int[] hours;
    private final double[] spaces;
    private final double[] gains;
    private final Collection<TelemetryFault> faults;
    private final List<LocalDate> events;

    /** By day since 1970, how far the gain typically moves in 24 hours. */
    private final Map<Integer, Double> dailyMoves = new ConcurrentHashMap<>();

    /** By how much T_EBB may be off, and why; blank if the row can be trusted. */
    record Doubt(double kelvin, String problem) {}

    private static final Doubt NONE = new Doubt(0, "");

    /** What a row of some hour is held against, with the median gain of that hour on the days before, if there are two, and on those after. */
    private record Usual(Side[] space, Side[] gain, double dailyMove, double before, double after) {}

    /** The level of the hours on one side, and how far each typically is from the next. */
    private record Side(double level, double move) {}

    private final Map<Integer, Usual> byHour = new ConcurrentHashMap<>();

    /** For rows at some rising times. Any thread may then ask. */
    RowDoubts(Run run, String channel, double[] times) {
        TelemetryHours around = new TelemetryMonitor(run, channel).around(times);
        hours = around.hours().keySet().stream().mapToInt(hour -> hour).toArray();
        spaces = around.series(TelemetryHours.SPACE);
        gains = around.series(TelemetryHours.GAIN);
        events = run.profile().ebb().events();

        faults = run.inputs()
                .within(TelemetryFault.of(run.instrument(), channel), times[0] - Times.DAY, times[times.length - 1])
                .values();
    }

    Doubt of(Telemetry row, Channel channel) {
        double signal = row.dnBlackbody() - row.dnSpace();
        double gain = row.gain(row.dnBlackbody(), channel.response().radiance(row.tBlackbody()));
        Usual usual = byHour.computeIfAbsent(TelemetryHours.hourOf(row.time()), this::usual);
        double ofSpace = glitch(usual.space, row.dnSpace(), TelemetryPlan.COUNTS_STEP / 2 * Math.abs(signal));
        double alone = glitch(usual.gain, gain, TelemetryPlan.COUNTS_STEP * Math.abs(gain));
        double ofGain = alone != 0 ? alone : spell(usual, gain);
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

    private Usual usual(int hour) {
        LocalDate date = Times.date(3600.0 * hour);
        double[] before = sameHour(hour, -24);
        boolean known = false;
        for (LocalDate event : events) {
            known |= !event.isAfter(date) && !event.isBefore(date.minusDays(DAYS));
        }
        return new Usual(
                sides(spaces, hour),
                sides(gains, hour),
                dailyMoves.computeIfAbsent(Math.floorDiv(hour, 24), this::dailyMove),
                before.length > 1 && !known ? Moments.median(before) : Double.NaN,
                Moments.median(sameHour(hour, 24)));
    }

    /** How far a value lies from the hours before it and from those after it, where both say that it is out; otherwise 0. */
    private static double glitch(Side[] sides, double value, double least) {
        double nearest = 0;
        for (Side side : sides) {
            double off = value - side.level;
            if (Math.abs(off) <= least + GLITCH * side.move) {
                return 0;
            }
            nearest = nearest == 0 || Math.abs(off) < Math.abs(nearest) ? off : nearest;
        }
        return nearest;
    }

    /** How far a gain lies from that of its hour on the days before, where the days after it do not say otherwise; or else 0. */
    private static double spell(Usual usual, double gain) {
        double least = TelemetryPlan.COUNTS_STEP * Math.abs(gain) + SPELL * usual.dailyMove;
        double off = gain - usual.before;
        return Math.abs(off) > least && !(Math.signum(off) * (gain - usual.after) <= least) ? off : 0;
    }

    /** The place of the first hour with data from some hour on. */
    private int from(int hour) {
        int found = Arrays.binarySearch(hours, hour);
        return found < 0 ? -found - 1 : found;
    }

    /** NaN for an hour without data. */
    private double gain(int hour) {
        int found = Arrays.binarySearch(hours, hour);
        return found < 0 ? Double.NaN : gains[found];
    }

    private Side[] sides(double[] values, int hour) {
        int before = from(hour);
        int after = from(hour + 1);
        List<Side> sides = new ArrayList<>();
        for (double[] near : new double[][] {
            Arrays.copyOfRange(values, Math.max(0, before - NEIGHBOURS), before),
            Arrays.copyOfRange(values, after, Math.min(values.length, after + NEIGHBOURS))
        }) {
            if (near.length >= LEAST_NEIGHBOURS) {
                double[] moves = new double[near.length - 1];
                Arrays.setAll(moves, i -> Math.abs(near[i + 1] - near[i]));
                sides.add(new Side(Moments.median(near), Moments.median(moves)));
            }
        }
        return sides.toArray(new Side[0]);
    }

    private double[] sameHour(int hour, int step) {
        double[] found = new double[DAYS];
        Arrays.setAll(found, day -> gain(hour + (day + 1) * step));
        return Moments.finite(found);
    }

    /** NaN where it is not known. */
    private double dailyMove(int day) {
        int first = from(24 * (day - DAYS));
        double[] moves = new double[from(24 * (day + DAYS)) - first];
        Arrays.setAll(moves, i -> Math.abs(gain(hours[first + i] + 24) - gains[first + i]));
        return Moments.finite(moves).length < LEAST_PAIRS ? Double.NaN : Moments.median(moves);
    }
}
