package radcal.core.matchup.overpass;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import radcal.core.Parallel;
import radcal.core.omb.CommonChannels;
import radcal.core.omb.Departures;
import radcal.core.omb.Footprints;
import radcal.core.omb.Screening;
import radcal.core.radiometry.Planck;

/** A sounder less its reference where both saw the same places, by channel, detector and scene temperature. */
public final class Overpass {
    /** The daily figures are means over stretches of so many cm⁻¹. */
    public static final int STRETCH_CM = 100;

    /** Fewer pairs say nothing of their own error. */
    public static final int LEAST_PAIRS = 3;

    private static final int BIN_KELVIN = 10;

    /** Two views of one place differ by about this share of the neighbours' scatter, for their shapes and for what moves between them. */
    private static final double OF_SCATTER = 0.1;

    /** A radiance under that of this temperature is mostly noise, and its slope is taken as proportional to it. */
    private static final double FAINT_KELVIN = 170;

    /** One of the reference's granules, with the channels that it has in common with the sounder's. */
    public record Reference(Footprints footprints, CommonChannels channels) {}

    /**
     * One pair that counts.
     *
     * @param fov 0 if it is unknown
     * @param sceneK the mean of the two temperatures in the window channels
     * @param differenceK in the same channels
     * @param stretches its mean differences, one for each of {@link Result#stretches} and a last for all channels
     */
    public record Pair(
            Meetings.Met met,
            double time,
            int fov,
            double sceneK,
            double differenceK,
            double weight,
            RadianceSums stretches) {}

    /** With the lower edges of the stretches, and how many pairs each test has removed. */
    public record Result(
            double[] wavenumbers,
            SortedMap<Departures.Bin, RadianceSums> bins,
            int[] stretches,
            List<Pair> pairs,
            Map<String, Integer> screened) {}

    private final Footprints own;
    private final List<Reference> references;
    private final Screening screening;
    private final double[] wavenumbers;
    private final double[] faint;
    private final double[] faintSlope;
    private final int[] stretches;
    private final int[] stretchOf;

    private Overpass(Footprints own, List<Reference> references, Screening screening) {
        this.own = own;
        this.references = references;
        this.screening = screening;
        wavenumbers = references.get(0).channels.wavenumbers();
        faint = Arrays.stream(wavenumbers)
                .map(v -> Planck.radiance(v, FAINT_KELVIN))
                .toArray();
        faintSlope = Arrays.stream(wavenumbers)
                .map(v -> Planck.slope(v, FAINT_KELVIN))
                .toArray();
        int[] edges = Arrays.stream(wavenumbers)
                .mapToInt(v -> STRETCH_CM * (int) (v / STRETCH_CM))
                .toArray();
        stretches = Arrays.stream(edges).distinct().toArray();
        stretchOf = Arrays.stream(edges)
                .map(edge -> Arrays.binarySearch(stretches, edge))
                .toArray();
    }

    /** The granules must have the same channels in common with the sounder, and at least one. */
    public static Result of(Footprints own, List<Reference> references, Meetings.Found found, Screening screening) {
        return new Overpass(own, references, screening).compare(found);
    }

    private int fov(Meetings.Met met) {
        return (int) own.at(Footprints.Field.FOV, met.own());
    }

    private Result compare(Meetings.Found found) {
        Map<String, Integer> screened = new TreeMap<>(found.screened());
        List<Meetings.Met> met = new ArrayList<>(found.pairs());
        met.removeIf(one -> screening.dropFovs().contains(fov(one)));
        screened.put("fov", found.pairs().size() - met.size());
        Mismatch.Point[] points = new Mismatch.Point[met.size()];
        int[] window = Meetings.window(wavenumbers);
        Parallel.forEach(points.length, Worker::new, (worker, p) -> {
            worker.read(met.get(p));
            for (int k : window) {
                float neither = 0 * (worker.ours[k] + worker.theirs[k]);
                worker.ours[k] += neither;
                worker.theirs[k] += neither;
            }
            double ours = Meetings.kelvin(wavenumbers, window, worker.ours);
            double theirs = Meetings.kelvin(wavenumbers, window, worker.theirs);
            points[p] = new Mismatch.Point(
                    fov(met.get(p)),
                    (ours + theirs) / 2,
                    ours - theirs,
                    Math.hypot(met.get(p).expectedK(), OF_SCATTER * met.get(p).scatterK()));
        });
        int[] whole = IntStream.range(0, points.length)
                .filter(p -> Double.isFinite(points[p].differenceK()))
                .toArray();
        double[] weights =
                Mismatch.weights(Arrays.stream(whole).mapToObj(p -> points[p]).toList());
        List<Pair> pairs = IntStream.range(0, whole.length)
                .filter(i -> weights[i] > 0)
                .mapToObj(i -> new Pair(
                        met.get(whole[i]),
                        own.at(Footprints.Field.TIME, met.get(whole[i]).own()),
                        points[whole[i]].fov(),
                        points[whole[i]].sceneK(),
                        points[whole[i]].differenceK(),
                        weights[i],
                        new RadianceSums(stretches.length + 1)))
                .toList();
        screened.put("missing_window", points.length - whole.length);
        screened.put("not_uniform", whole.length - pairs.size());
        screened.values().removeIf(count -> count == 0);
        List<Worker> workers = new CopyOnWriteArrayList<>();
        Parallel.forEach(
                pairs.size(),
                () -> {
                    Worker worker = new Worker();
                    workers.add(worker);
                    return worker;
                },
                (worker, p) -> worker.add(pairs.get(p)));
        SortedMap<Departures.Bin, RadianceSums> bins = new TreeMap<>();
        workers.forEach(worker -> {
            worker.byFov.forEach((fov, sums) -> {
                bins.computeIfAbsent(Departures.ALL, unused -> new RadianceSums(wavenumbers.length))
                        .add(sums);
                if (own.fields().containsKey(Footprints.Field.FOV)) {
                    bins.merge(new Departures.Bin("fov", fov.toString()), sums, RadianceSums::add);
                }
            });
            worker.byScene.forEach((edge, sums) ->
                    bins.merge(new Departures.Bin("scene_temperature", edge.toString()), sums, RadianceSums::add));
        });
        return new Result(wavenumbers, bins, stretches, pairs, screened);
    }

    private final class Worker {
        private final float[] ours = new float[wavenumbers.length];
        private final float[] theirs = new float[wavenumbers.length];
        private final Map<Integer, RadianceSums> byFov = new HashMap<>();
        private final Map<Integer, RadianceSums> byScene = new HashMap<>();

        void read(Meetings.Met met) {
            Reference reference = references.get(met.granule());
            reference.channels.own().rows().read(met.own(), ours);
            reference.channels.other().rows().read(met.other(), theirs);
        }

        private RadianceSums of(Map<Integer, RadianceSums> group, int bin) {
            return group.computeIfAbsent(bin, unused -> new RadianceSums(wavenumbers.length));
        }

        void add(Pair pair) {
            read(pair.met);
            Footprints other = references.get(pair.met.granule()).footprints;
            boolean glinted = own.glinted(pair.met.own(), own.glint(pair.met.own()), screening.glintDeg())
                    || other.glinted(pair.met.other(), other.glint(pair.met.other()), screening.glintDeg());
            RadianceSums detector = of(byFov, pair.fov);
            double[][] totals = new double[stretches.length + 1][3];
            for (int k = 0; k < ours.length && !(glinted && wavenumbers[k] >= screening.glintFromCm()); k++) {
                double difference = (double) ours[k] - theirs[k];
                if (Double.isFinite(difference)) {
                    // The mean of the two does not follow their difference, as either one alone would.
                    double mean = theirs[k] + difference / 2;
                    double kelvin = mean > faint[k] ? Planck.temperature(wavenumbers[k], mean) : Double.NaN;
                    double slope =
                            mean > faint[k] ? Planck.slope(wavenumbers[k], kelvin) : faintSlope[k] * mean / faint[k];
                    detector.add(k, pair.weight, difference, slope);
                    if (mean > faint[k]) {
                        of(byScene, BIN_KELVIN * (int) (kelvin / BIN_KELVIN)).add(k, pair.weight, difference, slope);
                    }
                    tally(totals[stretchOf[k]], difference, slope);
                    tally(totals[stretches.length], difference, slope);
                }
            }
            for (int s = 0; s < totals.length; s++) {
                if (totals[s][0] > 0) {
                    pair.stretches.add(s, pair.weight, totals[s][1] / totals[s][0], totals[s][2] / totals[s][0]);
                }
            }
        }

        private static void tally(double[] total, double difference, double slope) {
            total[0]++;
            total[1] += difference;
            total[2] += slope;
        }
    }
}
