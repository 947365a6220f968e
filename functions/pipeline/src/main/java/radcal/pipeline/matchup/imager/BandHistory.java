package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import radcal.core.matchup.PairSums;
import radcal.core.statistics.Moments;
import radcal.core.statistics.Steps;
import radcal.pipeline.coefficients.DailyWindows;
import radcal.pipeline.profile.ImagerProfile;

/** One band's days against a reference: its steps, and the window of each day. */
final class BandHistory {
    /** A change that is undone within so many days is weather. */
    private static final int LONGEST_SPELL_DAYS = 10;

    private static final int LEAST_DAYS = 3;

    final NavigableMap<LocalDate, DailyWindows.Window> windows;
    final List<Step> steps = new ArrayList<>();
    /** The days of passing spells, which are left out. */
    final SortedSet<LocalDate> spells = new TreeSet<>();

    private final NavigableMap<LocalDate, PairSums> days;
    private final NavigableSet<LocalDate> starts;

    /** With the last day of data before it, and the first after. */
    record Step(LocalDate before, LocalDate after, double kelvin) {}

    BandHistory(NavigableMap<LocalDate, PairSums> all, ImagerProfile profile) {
        starts = new TreeSet<>(profile.events());
        starts.add(LocalDate.MIN);
        all.keySet().stream()
                .collect(Collectors.groupingBy(
                        day -> requireNonNull(starts.floor(day)), TreeMap::new, Collectors.toList()))
                .values()
                .forEach(dates -> search(
                        dates,
                        dates.stream()
                                .map(day -> requireNonNull(all.get(day)).overall())
                                .toList(),
                        profile));
        List<LocalDate> found = steps.stream().map(Step::after).toList();
        starts.addAll(found);
        days = new TreeMap<>(all);
        days.keySet().removeAll(spells);
        windows = DailyWindows.of(days.navigableKeySet(), profile.events(), found, profile.windowDays());
    }

    private void search(List<LocalDate> dates, List<Moments> biases, ImagerProfile profile) {
        Steps found = Steps.find(
                dates.stream().mapToDouble(day -> (double) day.toEpochDay()).toArray(),
                biases.stream().mapToDouble(Moments::mean).toArray(),
                biases.stream()
                        .mapToDouble(bias -> 1 / Math.sqrt((double) bias.count()))
                        .toArray(),
                new Steps.Rule(profile.stepK(), LEAST_DAYS, LONGEST_SPELL_DAYS));
        found.steps()
                .forEach(step -> steps.add(new Step(dates.get(step.before()), dates.get(step.after()), step.size())));
        found.spells().forEach(day -> spells.add(dates.get(day)));
    }

    PairSums sums(DailyWindows.Window window) {
        return days.subMap(window.first(), true, window.last(), true).values().stream()
                .reduce(PairSums::plus)
                .orElseThrow();
    }

    /** The mean bias by epoch day since the last step or event. */
    SortedMap<Long, Double> sinceLastStep() {
        SortedMap<Long, Double> daily = new TreeMap<>();
        days.tailMap(requireNonNull(starts.floor(days.lastKey())), true)
                .forEach((day, sums) ->
                        daily.put(day.toEpochDay(), sums.overall().mean()));
        return daily;
    }
}
