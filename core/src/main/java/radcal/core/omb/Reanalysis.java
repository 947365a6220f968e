package radcal.core.omb;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import radcal.core.Limit;
import radcal.core.Parallel;

/**
 * One variable of a reanalysis on an even latitude and longitude grid.
 *
 * @param times seconds since 1970
 * @param levels hPa; empty for a surface field
 */
public record Reanalysis(
        String name,
        String unit,
        double[] times,
        double[] levels,
        double[] latitudes,
        double[] longitudes,
        Reanalysis.Grid grid) {
    /** How far a footprint may lie beyond the first or last time, whose field it then takes. */
    public static final double HELD_SECONDS = 1800;
    /** The longest step between two times that is interpolated across. */
    public static final double LONGEST_STEP_SECONDS = 6 * 3600;

    private static final Set<String> NEVER_NEGATIVE =
            Set.of("q", "o3", "r", "clwc", "ciwc", "crwc", "cswc", "cc", "tcc", "lsm", "siconc");

    /** The source of the values. */
    @FunctionalInterface
    public interface Grid {
        /** Fills the values along one latitude; all arguments are indices. */
        void read(int time, int level, int latitude, float[] out);
    }

    /**
     * A variable at the footprints.
     *
     * @param values by footprint and rising pressure; NaN where the reanalysis does not reach
     * @param held footprints that took the nearest time for want of one on each side
     */
    public record Profiles(String name, String unit, double[] levels, float[][] values, int covered, int held) {}

    private record Moment(int part, int index, double time) {}

    private record Share(int footprint, double weight, Stencil north, Stencil east) {}

    /** Interpolates one variable, which may be split over several files: linear in time, cubic spline in space (section 2.2.2). */
    public static Profiles interpolate(List<Reanalysis> parts, Footprints footprints) {
        Reanalysis first = parts.stream()
                .max(Comparator.comparingInt(part -> part.levels.length))
                .orElseThrow();
        double[] levels = Arrays.stream(first.levels).sorted().toArray();
        Limit.VALUES.check((double) footprints.count() * levels.length / 4);
        float[][] values = new float[footprints.count()][Math.max(1, levels.length)];
        Map<Moment, List<Share>> shares = new LinkedHashMap<>();
        int covered = 0;
        int held = 0;
        for (int f = 0; f < values.length; f++) {
            int moments = assign(parts, footprints, f, shares);
            if (moments == 0) {
                Arrays.fill(values[f], Float.NaN);
            } else {
                covered++;
            }
            held += moments < 0 ? 1 : 0;
        }
        shares.forEach((moment, users) -> Parallel.forEach(
                Math.max(1, levels.length),
                level -> parts.get(moment.part)
                        .add(moment.index, levels.length == 0 ? Double.NaN : levels[level], users, values, level)));
        if (NEVER_NEGATIVE.contains(first.name)) {
            for (float[] profile : values) {
                for (int l = 0; l < profile.length; l++) {
                    profile[l] = Math.max(0, profile[l]);
                }
            }
        }
        return new Profiles(first.name, first.unit, levels, values, covered, held);
    }

    /** Shares a footprint out to the times round it; returns 1, or -1 if it is held at one time, or 0 if none is near. */
    private static int assign(List<Reanalysis> parts, Footprints footprints, int f, Map<Moment, List<Share>> shares) {
        double time = footprints.at(Footprints.Field.TIME, f);
        TreeMap<Double, Moment> known = new TreeMap<>();
        Map<Integer, Share> places = new HashMap<>();
        for (int p = 0; p < parts.size(); p++) {
            Optional<Stencil> north =
                    Stencil.of(parts.get(p).latitudes, footprints.at(Footprints.Field.LATITUDE, f), false);
            Optional<Stencil> east =
                    Stencil.of(parts.get(p).longitudes, footprints.at(Footprints.Field.LONGITUDE, f), true);
            for (int t = 0; north.isPresent() && east.isPresent() && t < parts.get(p).times.length; t++) {
                if (Math.abs(parts.get(p).times[t] - time) <= LONGEST_STEP_SECONDS) {
                    known.putIfAbsent(parts.get(p).times[t], new Moment(p, t, parts.get(p).times[t]));
                    places.putIfAbsent(p, new Share(f, 0, north.get(), east.get()));
                }
            }
        }
        ObjDoubleConsumer<Moment> give = (moment, weight) -> {
            Share place = requireNonNull(places.get(moment.part));
            shares.computeIfAbsent(moment, unused -> new ArrayList<>())
                    .add(new Share(f, weight, place.north, place.east));
        };
        Map.Entry<Double, Moment> before = known.floorEntry(time);
        Map.Entry<Double, Moment> after = known.higherEntry(time);
        if (before != null
                && after != null
                && before.getKey() < time
                && after.getKey() - before.getKey() <= LONGEST_STEP_SECONDS) {
            double late = (time - before.getKey()) / (after.getKey() - before.getKey());
            give.accept(before.getValue(), 1 - late);
            give.accept(after.getValue(), late);
            return 1;
        }
        Optional<Moment> nearest = known.values().stream()
                .filter(moment -> Math.abs(moment.time - time) <= HELD_SECONDS)
                .min(Comparator.comparingDouble(moment -> Math.abs(moment.time - time)));
        nearest.ifPresent(moment -> give.accept(moment, 1));
        return nearest.map(moment -> Math.abs(moment.time - time) < 1 ? 1 : -1).orElse(0);
    }

    private void add(int time, double pressure, List<Share> users, float[][] values, int into) {
        int level = levels.length == 0
                ? 0
                : IntStream.range(0, levels.length)
                        .filter(l -> Math.abs(levels[l] - pressure) < 1e-3)
                        .findFirst()
                        .orElse(-1);
        float[][] rows = new float[latitudes.length][];
        IntFunction<float[]> row = latitude -> {
            if (rows[latitude] == null) {
                rows[latitude] = new float[longitudes.length];
                grid.read(time, level, latitude, rows[latitude]);
            }
            return rows[latitude];
        };
        for (Share user : users) {
            values[user.footprint][into] +=
                    level < 0 ? Float.NaN : (float) (user.weight * at(row, user.north, user.east));
        }
    }

    /** Next to missing values, such as sea temperature at a coast, the nearest node stands in. */
    private static double at(IntFunction<float[]> rows, Stencil north, Stencil east) {
        double sum = 0;
        for (int j = 0; j < north.nodes().length; j++) {
            float[] row = rows.apply(north.nodes()[j]);
            double along = 0;
            for (int i = 0; i < east.nodes().length; i++) {
                along += east.weights()[i] * row[east.nodes()[i]];
            }
            sum += north.weights()[j] * along;
        }
        return Double.isNaN(sum) ? rows.apply(north.nodes()[north.nearest()])[east.nodes()[east.nearest()]] : sum;
    }
}
