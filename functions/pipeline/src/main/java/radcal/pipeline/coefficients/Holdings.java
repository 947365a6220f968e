package radcal.pipeline.coefficients;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import radcal.pipeline.store.Digest;

/** Periods that do not overlap, by their start in seconds since 1970. */
public record Holdings(NavigableMap<Double, Period> periods) {
    /** The period that covers a time. */
    public Optional<Period> at(double time) {
        return Optional.ofNullable(periods.floorEntry(time))
                .map(Map.Entry::getValue)
                .filter(period -> time < period.to());
    }

    /** The same; failing that, the last one before it, or else the first. */
    public Optional<Period> nearest(double time) {
        return Optional.ofNullable(periods.floorEntry(time))
                .or(() -> Optional.ofNullable(periods.firstEntry()))
                .map(Map.Entry::getValue);
    }

    /** The one that holds last. */
    public Optional<Period> last() {
        return nearest(Double.POSITIVE_INFINITY);
    }

    /** The size of a step that may or may not have happened by some time, in kelvin; 0 where there is no such doubt. */
    public double doubtK(double time) {
        return Optional.ofNullable(periods.higherEntry(time))
                .flatMap(next -> next.getValue().step())
                .filter(step -> time > Period.seconds(step.after()) + 1)
                .map(step -> Math.abs(step.kelvin()))
                .orElse(0.0);
    }

    /** The versions that cover some time between two, both included. */
    public List<String> versions(double from, double to) {
        return periods.headMap(to, true).values().stream()
                .filter(period -> period.to() > from)
                .map(Period::version)
                .distinct()
                .toList();
    }

    /** A hash of all that data between two times would take, and of nothing else; blank if there are no periods. */
    public String fingerprint(double from, double to) {
        return fingerprint(from, to, Period::version);
    }

    /** The same with each period's version as some function names it. */
    public String fingerprint(double from, double to, Function<Period, String> version) {
        StringBuilder all = new StringBuilder();
        DoubleStream.concat(
                        DoubleStream.of(from),
                        periods.subMap(from, false, to, true).keySet().stream().mapToDouble(time -> time))
                .forEach(time -> nearest(time)
                        .ifPresent(period -> all.append(List.of(
                                time,
                                version.apply(period),
                                time >= period.from(),
                                Math.max(from, Math.min(to, period.to())),
                                doubtK(Math.min(to, period.to() - 1))))));
        return all.isEmpty() ? "" : Digest.of(all.toString());
    }
}
