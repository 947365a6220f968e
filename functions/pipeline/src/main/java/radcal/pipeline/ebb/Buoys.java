package radcal.pipeline.ebb;

import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListSet;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.blackbody.Buoy;
import radcal.core.format.Quantity;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.format.table.Parsed;
import radcal.core.format.telemetry.TelemetryReader;
import radcal.core.statistics.Moments;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;

/** The buoys' records among an imager's uploads, which give site rows their water temperature. */
final class Buoys {
    private static final TimeIndex<Listed> INDEX = new TimeIndex<>("buoys", 30 * Times.DAY, Listed.class);

    /** Two files that differ by more than this are of different waters. */
    private static final double SAME_WATER_KELVIN = 0.5;

    private record Listed(String digest) implements TimeIndex.Entry {}

    private record Water(int readings, double meanK) {}

    private record Result(Water buoy) {}

    private Buoys() {}

    /** Lists the run's upload, and returns the verdict. */
    static String add(Run run, Buoy buoy) {
        double[] times =
                buoy.kelvins().keySet().stream().mapToDouble(time -> time).toArray();
        double mean = Moments.of(buoy.kelvins().values(), kelvin -> kelvin).mean();
        String words = Text.of(
                "{} with a mean of {} °C",
                Text.count(times.length, "water temperature"),
                Text.digits(mean - Quantity.ICE_POINT, 6));
        run.inputs().found("a buoy's " + words, times);
        run.outputs().result(new Result(new Water(times.length, mean)));
        INDEX.add(run, times, new Listed(run.inputs().digest()));
        return Text.of(
                "The buoy has {}, from {} to {}. They serve the site rows that have no t_water.",
                words,
                Times.date(times[0]),
                Times.date(times[times.length - 1]));
    }

    /** The rows of a table. The run is repeated when a buoy's file arrives for a time at which it lacks the water's temperature. */
    static Parsed<TelemetryReader.Entry> rows(Run run, TelemetryReader reader) {
        Set<Double> lacking = new ConcurrentSkipListSet<>();
        Parsed<TelemetryReader.Entry> rows = reader.rows((time, name) -> {
            lacking.add(time);
            return Double.NaN;
        });
        Map<String, Buoy> buoys = new TreeMap<>();
        INDEX.find(
                        run,
                        run.instrument(),
                        lacking.stream().mapToDouble(time -> time).toArray(),
                        3600)
                .keySet()
                .forEach(upload -> run.inputs().partner(upload).ifPresent(content -> {
                    try (Recognised file = run.inputs().recognised(upload, content)) {
                        buoys.put(upload.name(), file.read(Content.BUOY));
                    }
                }));
        return buoys.isEmpty()
                ? rows
                : reader.rows((time, name) -> {
                    Map<String, Double> kelvins = new TreeMap<>();
                    buoys.forEach((file, buoy) -> kelvins.put(file, file.contains(name) ? buoy.at(time) : Double.NaN));
                    kelvins.values().removeIf(kelvin -> kelvin.isNaN());
                    if (!kelvins.isEmpty()
                            && Collections.max(kelvins.values()) - Collections.min(kelvins.values())
                                    > SAME_WATER_KELVIN) {
                        throw InputException.of(
                                "the buoys {} disagree on t_water. Add a column buoy with a part of the right file's name.",
                                kelvins.keySet());
                    }
                    return Moments.of(kelvins.values(), kelvin -> kelvin).mean();
                });
    }
}
