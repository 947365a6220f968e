package radcal.pipeline.ebb;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.Telemetry;
import radcal.core.format.telemetry.TelemetryReader;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Taken;

/** A channel's calibration for each of the periods that an upload's rows fall in. */
final class ChannelPeriods {
    private final Holdings holdings;
    private final boolean stepped;
    private final RowDoubts doubts;
    private final NavigableMap<Double, Channel> byTime = new TreeMap<>();

    ChannelPeriods(Run run, String name, List<TelemetryReader.Entry> entries) {
        double[] times = new double[entries.size()];
        Arrays.setAll(times, i -> entries.get(i).telemetry().time());
        Arrays.sort(times);
        Taken<EbbFit> taken = run.coefficients().take(Kind.ebb(name), times[0], times[times.length - 1]);
        SpectralResponse response = Channel.response(run, name).response();
        holdings = taken.holdings();
        stepped = holdings.periods().values().stream()
                .anyMatch(period -> period.step().isPresent());
        doubts = new RowDoubts(run, name, times);
        double until = Double.NEGATIVE_INFINITY;
        for (double time : times) {
            if (time >= until) {
                // Outside an import's period, the profile's published transform comes before a fallback.
                boolean published = run.profile().ebb().published(name).isPresent();
                byTime.put(
                        time,
                        Channel.of(
                                run,
                                name,
                                response,
                                published ? taken.at(time) : taken.orNearest(time),
                                !published && holdings.at(time).isEmpty()));
                until = holdings.at(time)
                        .map(Period::to)
                        .orElseGet(() -> Objects.requireNonNullElse(
                                holdings.periods().higherKey(time), Double.POSITIVE_INFINITY));
            }
        }
    }

    /** For the time of one of the rows. */
    Channel at(double time) {
        return requireNonNull(byTime.floorEntry(time)).getValue();
    }

    /** In order of time. */
    List<Channel> all() {
        return List.copyOf(byTime.values());
    }

    Channel last() {
        return byTime.lastEntry().getValue();
    }

    /** The size of a step that may already have happened at some time, between two site rows; otherwise 0. */
    double doubtK(double time) {
        return stepped ? holdings.doubtK(time) : 0;
    }

    /** What the telemetry's own history says against one of the rows, in its period. */
    RowDoubts.Doubt doubt(Telemetry row, Channel channel) {
        return doubts.of(row, channel);
    }
}
