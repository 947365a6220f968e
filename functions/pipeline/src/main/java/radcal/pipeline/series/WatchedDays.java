package radcal.pipeline.series;

import java.time.LocalDate;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import radcal.core.monitoring.Figure;
import radcal.core.monitoring.Incident;
import radcal.core.monitoring.Point;
import radcal.core.monitoring.Rule;
import radcal.core.monitoring.Watch;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;

/**
 * Many daily figures of an instrument that are watched together. They are kept by the month, and the watches are saved as they stood a
 * few days back, so that an upload of recent data costs the same however long the history is.
 */
public record WatchedDays(Documents documents, String instrument, String name) {
    /** So many of the newest days may still change, and are left out of what is saved. */
    private static final int UNSETTLED_DAYS = 2;

    /** A witness is heard for so many days after a change is detected. */
    private static final int WITNESS_DAYS = 5;

    /** What tells an imager's imported biases from its own, after the name of the reference. */
    public static final String AS_IMPORTED = ", as imported";

    /** An imager's imported biases against a reference, by band. */
    public static WatchedDays imported(Documents documents, String instrument, String reference) {
        return new WatchedDays(documents, instrument, "gsics-" + reference);
    }

    /** One day's figures, by the name of their series. */
    public record Day(SortedMap<String, Figure> figures) {}

    /** How the series are watched. */
    public interface Plan {
        /** A text that changes whenever a rule or a point would. */
        String version();

        Rule rule(String series);

        /**
         * The points of a day.
         *
         * @param before for the newest day, which may still be filling, the day before it if there is one; otherwise empty
         */
        Map<String, Point> points(double day, Day figures, boolean newest, Optional<Day> before);

        /** The point of a series that has had some, and has no figure on a day on which the others have these points. */
        default Optional<Point> missing(double day, String series, Map<String, Point> others) {
            return Optional.empty();
        }

        /** Another series whose change at the same time is worth knowing. */
        default Optional<String> witness(String series) {
            return Optional.empty();
        }
    }

    /** One rule and one hard limit for all series. An error that is unknown counts as none. */
    public record Alike(Rule rule, double limit) implements Plan {
        @Override
        public String version() {
            return rule + " " + limit;
        }

        @Override
        public Rule rule(String series) {
            return rule;
        }

        @Override
        public Map<String, Point> points(double day, Day figures, boolean newest, Optional<Day> before) {
            Map<String, Point> points = new TreeMap<>();
            figures.figures()
                    .forEach((series, figure) -> points.put(
                            series,
                            Point.of(day, figure.value(), Double.isNaN(figure.error()) ? 0 : figure.error())
                                    .limitedTo(limit)));
            return points;
        }
    }

    /** The watches by series, with what each episode's witness did. */
    public record Outcome(SortedMap<String, Watch> watches, SortedMap<String, Double> witnessed) {
        /** The incidents among the series whose names pass a test. */
        public List<Incident> incidents(Predicate<String> wanted) {
            return Incident.of(watches.entrySet().stream()
                    .filter(one -> wanted.test(one.getKey()))
                    .collect(Collectors.toMap(
                            Map.Entry::getKey, one -> one.getValue().findings())));
        }

        /** How far its witness moved; NaN if it has none, or that had no data. */
        public double witnessed(Incident.Member member) {
            return witnessed.getOrDefault(
                    member.series() + " " + member.episode().detected(), Double.NaN);
        }
    }

    /** The watches after some day. They serve only while {@code basis} is the hash of the plan and of all figures up to that day. */
    record Saved(
            String through,
            String basis,
            SortedMap<String, Watch.State> watches,
            SortedMap<String, Double> witnessed) {}

    public ByMonth<Day> days() {
        return new ByMonth<>(instrument, "watch/" + name, Day.class);
    }

    /** The hash of each month's document. */
    public Keyed<String> index() {
        return days().index();
    }

    /** Replaces, on some days, the figures whose names pass a test. */
    public void set(
            Collection<LocalDate> dates,
            Predicate<String> replaced,
            BiFunction<Documents.Sources, LocalDate, Map<String, Figure>> figures) {
        days().set(documents, dates, (sources, date, old) -> {
            SortedMap<String, Figure> all =
                    old.map(day -> new TreeMap<>(day.as(Day.class).figures)).orElseGet(TreeMap::new);
            all.keySet().removeIf(replaced);
            all.putAll(figures.apply(sources, date));
            all.values().removeIf(figure -> !Double.isFinite(figure.value()));
            return Optional.of(new Day(all)).filter(unused -> !all.isEmpty());
        });
    }

    /** Watches all days. */
    public Outcome watch(Documents.Sources sources, Plan plan) {
        SortedMap<String, String> index = sources.entries(index());
        Map<String, SortedMap<String, Tree>> months = new HashMap<>();
        Set<String> outdated = new HashSet<>();
        Function<String, SortedMap<String, Tree>> read = wanted -> months.computeIfAbsent(wanted, month -> {
            Optional<byte[]> bytes = sources.bytes(days().month(month).key());
            if (!bytes.map(Digest::of).equals(Optional.ofNullable(index.get(month)))) {
                outdated.add(month);
            }
            return days().month(month).untyped().parse(bytes);
        });
        UnaryOperator<String> basis = through -> Digest.of(Watch.METHOD
                + plan.version()
                + index.headMap(ByMonth.monthOf(through))
                + Digest.of(Json.bytes(read.apply(ByMonth.monthOf(through)).headMap(through + " "))));
        String key = Keys.WATCH.of(instrument, name);
        Optional<Saved> saved =
                documents.read(key, Saved.class).filter(found -> found.basis.equals(basis.apply(found.through)));
        String through = saved.map(Saved::through).orElse("");
        List<Map.Entry<String, Tree>> days =
                index.tailMap(through.isEmpty() ? "" : ByMonth.monthOf(through)).keySet().stream()
                        .flatMap(month -> read.apply(month).entrySet().stream())
                        .filter(day -> day.getKey().compareTo(through) > 0)
                        .toList();
        if (saved.isPresent() && days.size() < UNSETTLED_DAYS) {
            // The newest days have been withdrawn, so a saved one is now among those that may be filling.
            documents.deriveRecord(key, unused -> Optional.empty());
            return watch(sources, plan);
        }
        Outcome outcome = new Outcome(new TreeMap<>(), new TreeMap<>());
        saved.ifPresent(found -> {
            found.watches.forEach((series, watch) -> outcome.watches.put(series, new Watch(plan.rule(series), watch)));
            outcome.witnessed.putAll(found.witnessed);
        });
        for (int d = 0; d < days.size(); d++) {
            boolean newest = d == days.size() - 1;
            double day = Incident.day(days.get(d).getKey());
            add(
                    outcome,
                    plan,
                    day,
                    plan.points(
                            day,
                            days.get(d).getValue().as(Day.class),
                            newest,
                            newest && d > 0
                                    ? Optional.of(days.get(d - 1).getValue().as(Day.class))
                                    : Optional.empty()));
            if (d == days.size() - 1 - UNSETTLED_DAYS && outdated.isEmpty()) {
                SortedMap<String, Watch.State> states = new TreeMap<>();
                outcome.watches.forEach((series, watch) -> states.put(series, watch.state()));
                documents.write(
                        key,
                        new Saved(days.get(d).getKey(), basis.apply(days.get(d).getKey()), states, outcome.witnessed));
            }
        }
        return outcome;
    }

    private static void add(Outcome outcome, Plan plan, double day, Map<String, Point> points) {
        outcome.watches.forEach((series, watch) -> {
            if (!points.containsKey(series)) {
                plan.missing(day, series, points).ifPresent(watch::add);
            }
        });
        points.forEach((series, point) -> outcome.watches
                .computeIfAbsent(series, unused -> new Watch(plan.rule(series)))
                .add(point));
        outcome.watches.forEach((series, watch) -> plan.witness(series)
                .map(name -> outcome.watches.get(name))
                .ifPresent(witness -> watch.findings().stream()
                        .filter(episode -> day <= episode.detected() + WITNESS_DAYS
                                && (episode.open() || day == episode.detected()))
                        .forEach(episode -> outcome.witnessed.put(
                                series + " " + episode.detected(),
                                witness.change(episode.onset().day())))));
    }
}
