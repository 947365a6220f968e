package radcal.pipeline.matchup.sounder;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.format.sounder.Era5Reader;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.Footprints;
import radcal.core.omb.Reanalysis;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;

/** ERA5 uploaded beside a sounder's granules, and its profiles at their footprints. */
public final class Era5Job {
    private static final TimeIndex<Listed> INDEX = new TimeIndex<>("era5", Times.DAY, Listed.class);

    private record Listed(String digest) implements TimeIndex.Entry {}

    private record Result(List<String> variables) {}

    private record Coverage(int footprintsWithProfiles) {}

    private Era5Job() {}

    public static String run(Run run) {
        run.profile().sounder();
        try (Era5Reader reader = new Era5Reader()) {
            List<Reanalysis> fields = reader.add(run.inputs().file()).fields();
            double[] times = fields.stream()
                    .flatMapToDouble(field -> Arrays.stream(field.times()))
                    .sorted()
                    .distinct()
                    .toArray();
            List<String> names =
                    fields.stream().map(Reanalysis::name).distinct().toList();
            run.inputs().found("ERA5 reanalysis", times);
            INDEX.add(run, times, new Listed(run.inputs().digest()));
            run.outputs().result(new Result(names));
            return Text.of(
                    "ERA5 with {} from {} to {}; each granule that it covers gets profiles.nc.",
                    names,
                    Times.iso(times[0]),
                    Times.iso(times[times.length - 1]));
        }
    }

    /** Writes {@code profiles.nc} if any uploaded ERA5 reaches a granule's footprints. */
    static boolean profiles(Run run, Footprints footprints) {
        try (Era5Reader reader = new Era5Reader()) {
            INDEX.find(
                            run,
                            run.instrument(),
                            requireNonNull(footprints.fields().get(Footprints.Field.TIME)),
                            Reanalysis.LONGEST_STEP_SECONDS)
                    .keySet()
                    .forEach(upload -> run.inputs().partner(upload).ifPresent(reader::add));
            List<Reanalysis.Profiles> variables = reader.fields().stream()
                    .collect(Collectors.groupingBy(
                            field -> field.name() + " " + (field.levels().length > 0),
                            TreeMap::new,
                            Collectors.toList()))
                    .values()
                    .stream()
                    .map(parts -> Reanalysis.interpolate(parts, footprints))
                    .filter(variable -> variable.covered() > 0)
                    .toList();
            if (variables.isEmpty()) {
                if (!reader.fields().isEmpty()) {
                    run.warn(
                            Warning.ERA5_MISSES_FOOTPRINTS,
                            "The ERA5 uploaded for these days reaches none of the footprints in time and place.");
                }
                return false;
            }
            SounderWriter.profiles(run.outputs().product("profiles.nc"), footprints, variables);
            int covered = variables.stream()
                    .mapToInt(Reanalysis.Profiles::covered)
                    .min()
                    .orElseThrow();
            int held =
                    variables.stream().mapToInt(Reanalysis.Profiles::held).max().orElseThrow();
            run.outputs().result(new Coverage(covered));
            if (covered < footprints.count()) {
                run.warn(
                        Warning.ERA5_MISSES_FOOTPRINTS,
                        "ERA5 reaches {} of {} footprints; the others are NaN in profiles.nc.",
                        covered,
                        footprints.count());
            }
            if (held > 0) {
                run.warn(
                        Warning.ERA5_NEAREST_TIME,
                        "ERA5's nearest time is taken for {} up to 30 minutes beyond its times.",
                        Text.count(held, "footprint"));
            }
            return true;
        }
    }
}
