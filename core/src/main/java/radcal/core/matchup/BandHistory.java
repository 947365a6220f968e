package radcal.core.matchup;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.monitoring.DailyWindows;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.core.monitoring.Point;
import radcal.core.monitoring.Rule;
import radcal.core.monitoring.Spells;
import radcal.core.monitoring.Watch;

/** One band's days against a reference: its steps and drift, and the window of each day. */
public final class BandHistory {
    /** A change that is undone within so many days is weather. */
    private static final int LONGEST_SPELL_DAYS = 10;

    private static final int LEAST_DAYS = 3;

    /** A step of just the least size must still count when noise makes it look smaller. */
    private static final double MEASURED_SHARE = 0.6;

    /** An imager has few bands, so chance has few tries. */
    private static final double SIGMAS = 3.6;

    /** Fewer say too little of their own scatter. */
    private static final int PAIRS_FOR_OWN_SLOPE = 10;

    private final List<LocalDate> events;
    public final List<Episode> episodes;
    public final Settled settled;

    /** Whether the settled days had no slope and must now lean on a later one, so that this must be made from all days. */
    public final boolean outdated;

    /** The first days with data after the steps that last. */
    public final List<LocalDate> steps;

    /** The days of passing spells, which are left out. */
    public final SortedSet<LocalDate> spells;

    private final NavigableSet<LocalDate> days = new TreeSet<>();
    private final NavigableSet<LocalDate> starts;

    /** The bias at the standard scene by epoch day. The mean bias would follow the mix of scenes. */
    private final NavigableMap<Long, Double> biases = new TreeMap<>();

    /** What the days before some date came to, from which later ones can go on. {@code slope} is the last that was known, or NaN. */
    public record Settled(Watch.State watch, double slope, long[] days, double[] biases) {}

    /** The days to add, from {@code resume} on, with those of one window before. {@code cut} is where to settle anew. */
    public record Recent(NavigableMap<LocalDate, PairSums> days, LocalDate resume, LocalDate cut) {}

    /** What a profile says of an imager's history. Sizes are in kelvin. */
    public interface Settings {
        double stepK();

        double biasLimitK();

        double driftK();

        double seasonK();

        double leastRangeK();

        int windowDays();

        int leastPairs();

        List<LocalDate> events();
    }

    /** Only the days whose level is {@code known} are held against the limit. */
    public BandHistory(
            Optional<Settled> before,
            Recent recent,
            Settings profile,
            Band band,
            double standardKelvin,
            Predicate<LocalDate> known) {
        Rule rule = rule(profile);
        Watch watch = before.map(old -> new Watch(rule, old.watch)).orElseGet(() -> new Watch(rule));
        before.ifPresent(
                old -> IntStream.range(0, old.days.length).forEach(i -> biases.put(old.days[i], old.biases[i])));
        NavigableMap<LocalDate, PairSums> all = recent.days;
        NavigableMap<LocalDate, PairSums> added = all.tailMap(recent.resume, true);
        // A day's own slope may be noisy or unknown, so it leans on that of the days up to it, or else the nearest.
        NavigableMap<LocalDate, Double> slopes = new TreeMap<>();
        before.ifPresent(old -> slopes.put(LocalDate.MIN, old.slope));
        added.keySet()
                .forEach(date -> slopes.put(
                        date,
                        Correction.fit(
                                        all
                                                .subMap(date.minusDays(profile.windowDays()), false, date, true)
                                                .values()
                                                .stream()
                                                .reduce(PairSums::plus)
                                                .orElseThrow(),
                                        band,
                                        standardKelvin,
                                        profile.leastPairs(),
                                        profile.leastRangeK())
                                .slope()));
        slopes.values().removeIf(slope -> slope.isNaN());
        outdated = before.filter(old -> Double.isNaN(old.slope)).isPresent() && !slopes.isEmpty();
        BiConsumer<LocalDate, PairSums> add = (date, sums) -> {
            double slope = Optional.ofNullable(slopes.floorEntry(date))
                    .or(() -> Optional.ofNullable(slopes.firstEntry()))
                    .map(Map.Entry::getValue)
                    .orElse(Double.NaN);
            Correction own = Correction.fit(sums, band, standardKelvin, PAIRS_FOR_OWN_SLOPE, profile.leastRangeK());
            double bias = Double.isNaN(slope)
                    ? sums.overall().mean()
                    : sums.biasAt(standardKelvin, towards(own, slope), band);
            biases.put(date.toEpochDay(), bias);
            // One or two pairs may be of a cloud, and say nothing of their own scatter.
            watch.add(Point.of(
                            (double) date.toEpochDay(),
                            bias,
                            sums.overall().count() < LEAST_DAYS
                                    ? profile.biasLimitK()
                                    : sums.overall().error())
                    .limitedTo(known.test(date) ? profile.biasLimitK() : Double.POSITIVE_INFINITY));
        };
        added.headMap(recent.cut).forEach(add);
        settled = new Settled(
                watch.state(),
                Optional.ofNullable(slopes.lowerEntry(recent.cut))
                        .map(Map.Entry::getValue)
                        .orElse(Double.NaN),
                biases.keySet().stream().mapToLong(day -> day).toArray(),
                biases.values().stream().mapToDouble(bias -> bias).toArray());
        added.tailMap(recent.cut).forEach(add);
        biases.keySet().forEach(day -> days.add(LocalDate.ofEpochDay(day)));
        episodes = watch.findings();
        Spells found = Spells.of(watch, LONGEST_SPELL_DAYS);
        // A small step that has come back was likely chance, and a fit that is split there would follow the noise.
        steps = found.lasting().stream()
                .filter(shift -> Math.abs(shift.size()) >= 2 * profile.stepK()
                        || watch.episodes().stream()
                                .anyMatch(one -> one.open() && one.onset().equals(shift.onset())))
                .map(Watch.Shift::onset)
                .filter(onset -> profile.events().stream()
                        .noneMatch(event -> (double) event.toEpochDay() > onset.before()
                                && (double) event.toEpochDay() <= onset.after()))
                .map(onset -> Incident.date(onset.day()))
                .toList();
        spells = days.stream()
                .filter(date -> found.covers((double) date.toEpochDay()))
                .collect(Collectors.toCollection(TreeSet::new));
        starts = new TreeSet<>(profile.events());
        starts.add(LocalDate.MIN);
        starts.addAll(steps);
        days.removeAll(spells);
        spells.forEach(date -> biases.remove(date.toEpochDay()));
        events = profile.events();
    }

    /** How an imager's daily bias is watched. */
    public static Rule rule(Settings profile) {
        return Rule.steps(profile.stepK())
                .seeking(MEASURED_SHARE)
                .withPointsBefore(LEAST_DAYS)
                .withPointsAfter(LEAST_DAYS)
                .withJump(profile.biasLimitK())
                .withDrift(profile.driftK(), profile.seasonK())
                .withPointsBeyond(LEAST_DAYS)
                .withSigmas(SIGMAS)
                .withEvents(profile.events());
    }

    /** The usual slope, moved towards a day's own as far as that surely differs. A large step changes the slope too, and would seem
     * smaller along the old one.
     */
    private static double towards(Correction own, double usual) {
        double apart = own.slope() - usual;
        double noise = own.slopeSe() * own.slopeSe();
        double change = apart * apart - SIGMAS * SIGMAS * noise;
        return change > 0 ? usual + apart * change / (change + noise) : usual;
    }

    /** The window of each day, for a length in days. */
    public NavigableMap<LocalDate, DailyWindows.Window> windows(int length) {
        return DailyWindows.of(days, events, steps, length);
    }

    /** The days of a window that count. */
    public NavigableSet<LocalDate> days(DailyWindows.Window window) {
        return days.subSet(window.first(), true, window.last(), true);
    }

    /** The bias by epoch day since the last step or event. */
    public SortedMap<Long, Double> sinceLastStep() {
        return biases.tailMap(requireNonNull(starts.floor(days.last())).toEpochDay(), true);
    }
}
