package radcal.pipeline.coefficients;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which version of a kind holds when. A function's fits and a user's choices are kept apart, so that neither undoes the other.
 *
 * @param fitted in order of time
 * @param imported in order of time; each overrides the fits in its period
 * @param pinned overrides everything
 */
public record Timeline(List<Period> fitted, List<Period> imported, Optional<String> pinned) {
    public static final Timeline NONE = new Timeline(List.of(), List.of(), Optional.empty());

    /** What holds, in order of time and with every end stated. */
    public Holdings inForce() {
        NavigableMap<Double, Period> periods = new TreeMap<>();
        if (pinned.isPresent()) {
            overlay(
                    periods,
                    Period.of(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, pinned.get(), Period.PINNED));
            return new Holdings(periods);
        }
        fitted.forEach(period -> overlay(periods, period));
        for (Period own : imported) {
            // A later campaign ends an import, as it would end a fit. A day's correction is no such change.
            double next = fitted.stream()
                    .filter(period -> period.validTo().isEmpty() && period.from() > own.from())
                    .mapToDouble(Period::from)
                    .findFirst()
                    .orElse(Double.POSITIVE_INFINITY);
            overlay(periods, own.validTo().isPresent() ? own : own.between(own.from(), next));
        }
        return new Holdings(periods);
    }

    /** What the function's own fits say, whatever has been imported or pinned. */
    public Holdings fits() {
        return new Timeline(fitted, List.of(), Optional.empty()).inForce();
    }

    private static void overlay(NavigableMap<Double, Period> periods, Period over) {
        double from = over.from();
        double to = over.to();
        double first = Objects.requireNonNullElse(periods.lowerKey(from), from);
        for (Period under : List.copyOf(periods.subMap(first, to).values())) {
            if (under.to() > from) {
                periods.remove(under.from());
                if (under.from() < from) {
                    periods.put(under.from(), under.between(under.from(), from));
                }
                if (under.to() > to) {
                    periods.put(to, under.between(to, under.to()));
                }
            }
        }
        periods.put(from, over);
    }

    /** Every version that it names. */
    public Set<String> versions() {
        Set<String> versions = new HashSet<>(pinned.stream().toList());
        Stream.concat(fitted.stream(), imported.stream()).forEach(period -> versions.add(period.version()));
        return versions;
    }

    /** The user's choices alone. */
    public Timeline withoutFits() {
        return new Timeline(List.of(), imported, pinned);
    }

    public Timeline pinning(Optional<String> version) {
        return new Timeline(fitted, imported, version);
    }

    /** With some imports, each of which replaces one that starts at the same time. */
    public Timeline importing(List<Period> own) {
        Set<Optional<String>> starts = own.stream().map(Period::validFrom).collect(Collectors.toSet());
        return new Timeline(
                fitted,
                Stream.concat(imported.stream().filter(old -> !starts.contains(old.validFrom())), own.stream())
                        .sorted(Comparator.comparingDouble(Period::from))
                        .toList(),
                pinned);
    }

    /** Without the imports of a version. */
    public Timeline forgetting(String version) {
        return new Timeline(
                fitted,
                imported.stream().filter(old -> !old.version().equals(version)).toList(),
                pinned);
    }
}
