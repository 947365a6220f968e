package radcal.core.monitoring;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/**
 * The episodes of related series that have one cause, and so make one alert.
 *
 * @param members in the order of their detection, and of those of one day the largest first
 */
public record Incident(List<Incident.Member> members) {
    private static final double BLUR_DAYS = 10;

    /** An episode of the series with some name. */
    public record Member(String series, Episode episode) {}

    /** Joins the episodes of some series, by their names. */
    public static List<Incident> of(Map<String, List<Episode>> series) {
        List<List<Member>> groups = new ArrayList<>();
        series.entrySet().stream()
                .flatMap(one -> one.getValue().stream().map(episode -> new Member(one.getKey(), episode)))
                .sorted(Comparator.comparingDouble((Member member) -> member.episode.detected())
                        .thenComparing(member -> member.episode.kind())
                        .thenComparingDouble(member -> -Math.abs(member.episode.size()))
                        .thenComparing(Member::series))
                .forEach(member -> groups.stream()
                        .filter(group -> new Incident(group).takes(member))
                        .findFirst()
                        .ifPresentOrElse(
                                group -> group.add(member), () -> groups.add(new ArrayList<>(List.of(member)))));
        return groups.stream().map(group -> new Incident(List.copyOf(group))).toList();
    }

    /** Changes belong together if they began together, or while the first was going on. A limit belongs to the change that brought it about. */
    private boolean takes(Member other) {
        Episode episode = other.episode;
        Episode first = members.get(0).episode;
        boolean limit = episode.kind() == Episode.Kind.LIMIT;
        if (members.stream()
                        .allMatch(member ->
                                member.episode.closed() <= episode.onset().day())
                || (!limit
                        && members.stream()
                                .anyMatch(member -> member.series.equals(other.series)
                                        && member.episode.kind() != Episode.Kind.LIMIT))) {
            return false;
        }
        boolean together = first.onset().near(episode.onset().day(), 1)
                || episode.onset().near(first.onset().day(), 1);
        boolean step = episode.kind() == Episode.Kind.STEP;
        boolean during = members.stream()
                        .map(Member::episode)
                        .anyMatch(one -> one.kind() == Episode.Kind.DRIFT
                                && episode.size() * one.size() > 0
                                && episode.onset().day() <= one.end() + BLUR_DAYS)
                && !(step && episode.gross());
        return together
                || during
                || (!step
                        && episode.onset().day() <= first.detected() + BLUR_DAYS
                        && !(episode.end() < first.onset().before() - BLUR_DAYS)
                        && (first.kind() != Episode.Kind.STEP
                                || limit
                                || Math.abs(episode.size()) < 2 * Math.abs(first.size())));
    }

    /** The member that describes it best: the first step or drift that began with it, or else the first of all. */
    public Member lead() {
        Member first = members.get(0);
        return members.stream()
                .filter(member -> member.episode.kind() != Episode.Kind.LIMIT
                        && (member.equals(first) || member.episode.onset().day() <= first.episode.detected()))
                .findFirst()
                .orElse(first);
    }

    /** The names of the series that are in it. */
    public SortedSet<String> series() {
        return members.stream().map(Member::series).collect(Collectors.toCollection(TreeSet::new));
    }

    public LocalDate since() {
        return date(lead().episode.onset().day());
    }

    public LocalDate detected() {
        return date(members.get(0).episode.detected());
    }

    public boolean open() {
        return members.stream().anyMatch(member -> member.episode.open());
    }

    /** The day on which its last member ended. */
    public Optional<LocalDate> closed() {
        return open()
                ? Optional.empty()
                : members.stream().map(member -> date(member.episode.closed())).max(Comparator.naturalOrder());
    }

    public boolean gross() {
        return members.stream().anyMatch(member -> member.episode.gross());
    }

    /** The alert type that is named after its lead's kind. */
    public String kind() {
        return lead().episode.kind().name().toLowerCase(Locale.ROOT);
    }

    /** The date of a watch's time. */
    public static LocalDate date(double day) {
        return LocalDate.ofEpochDay((long) Math.floor(day));
    }

    /** The watch's time of an ISO date. */
    public static double day(String date) {
        return (double) LocalDate.parse(date).toEpochDay();
    }

    /** Watches one figure of some days, by ISO date. A day may have no point. */
    public static <T> List<Episode> watch(
            Rule rule, SortedMap<String, T> days, BiFunction<Double, T, Optional<Point>> point) {
        return Watch.of(
                        rule,
                        days.entrySet().stream()
                                .flatMap(day -> point.apply(day(day.getKey()), day.getValue()).stream())
                                .toList())
                .findings();
    }
}
