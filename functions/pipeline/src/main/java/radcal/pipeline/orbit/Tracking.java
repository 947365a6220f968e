package radcal.pipeline.orbit;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.nonlinearity.Baseline;
import radcal.core.nonlinearity.Detectors;
import radcal.core.nonlinearity.Evidence;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Terms;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.TrackedTerms;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Inline;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.DatedLedgers;
import radcal.pipeline.job.HourlyLedger;
import radcal.pipeline.job.Run;
import radcal.pipeline.report.Chart;
import radcal.pipeline.series.TrackedDay;

/** A band's non-linearity in orbit. Each day's terms come from its granules and those of the days before it. */
public final class Tracking {
    static final String LEDGERS = "tracked-";

    private final Run run;
    private final String band;
    private final Kind<TrackedTerms> kind;
    private final Keyed<TrackedDay> series;
    private final HourlyLedger<Pool> ledger;

    /** What some granules' artefacts say. */
    record Pool(int granules, List<Row> detectors) {
        static Pool of(int granules, SortedMap<Integer, Evidence> evidence) {
            return new Pool(
                    granules,
                    evidence.entrySet().stream()
                            .map(one -> new Row(one.getKey(), one.getValue()))
                            .toList());
        }

        static Pool sum(List<Pool> pools) {
            SortedMap<Integer, Evidence> sums = new TreeMap<>();
            pools.forEach(
                    pool -> pool.detectors.forEach(row -> sums.merge(row.detector, row.evidence, Evidence::plus)));
            return of(pools.stream().mapToInt(Pool::granules).sum(), sums);
        }
    }

    record Row(int detector, @Inline Evidence evidence) {}

    Tracking(Run run, String band) {
        this.run = run;
        this.band = band;
        kind = TrackedTerms.kind(band);
        series = TrackedDay.series(run.instrument(), band);
        ledger = new HourlyLedger<>(run, kind.name(), Pool.class, Pool::sum);
    }

    static void publish(Run run, Set<String> ledgers) {
        DatedLedgers.subjects(ledgers, LEDGERS).forEach(band -> new Tracking(run, band).publish(ledgers));
    }

    /** Enters a granule's evidence, and returns the terms that then hold at its time. */
    Optional<Version<TrackedTerms>> add(double time, SortedMap<Integer, Evidence> evidence) {
        if (!evidence.isEmpty()) {
            publish(ledger.add(time, Pool.of(1, evidence)));
        }
        run.outputs()
                .report()
                .section("Tracked non-linearity", "The square and cubic terms together, as pooled for each day.")
                .chart(chart(band, run.ledgers().documents().entries(series)));
        return run.coefficients().take(kind, time, time).at(time);
    }

    private void publish(Set<String> ledgers) {
        int length = run.profile().orbit().trackDays();
        NavigableSet<LocalDate> changed = ledger.update(ledgers);
        Predicate<LocalDate> affected =
                day -> !changed.subSet(day.minusDays(length), false, day, true).isEmpty();
        SortedSet<LocalDate> days = new TreeSet<>(changed);
        run.coefficients().republish(kind, (sources, old) -> {
            SortedMap<LocalDate, Draft<TrackedTerms>> drafts = new TreeMap<>();
            for (Period period : old) {
                LocalDate day = Times.date(period.from());
                if (affected.test(day)) {
                    days.add(day);
                } else {
                    drafts.put(day, Draft.stored(day, day, period.version()));
                }
            }
            pooled(sources, days).forEach((day, terms) -> drafts.put(day, Draft.days(day, day, terms)));
            return List.copyOf(drafts.values());
        });
        run.ledgers().documents().edit(series, sources -> {
            Map<LocalDate, TrackedTerms> pooled = pooled(sources, days);
            return days.stream()
                    .collect(Collectors.toMap(
                            LocalDate::toString,
                            day -> Optional.ofNullable(pooled.get(day)).map(Tracking::point)));
        });
    }

    /** The terms of those of some days that have granules. No pool reaches back beyond the start of a campaign's period. */
    private Map<LocalDate, TrackedTerms> pooled(Documents.Sources sources, Collection<LocalDate> days) {
        Catalogue catalogue = run.coefficients().catalogue();
        Holdings labs =
                catalogue.timeline(Nonlinearity.kind(band).name(), sources).inForce();
        Map<LocalDate, Optional<Pool>> read = new HashMap<>();
        Function<LocalDate, Optional<Pool>> on = day -> read.computeIfAbsent(day, unused -> ledger.of(sources, day));
        Function<LocalDate, Optional<Period>> labOf = day -> labs.nearest(Times.of(day.plusDays(1)) - 1);
        Map<LocalDate, TrackedTerms> pooled = new TreeMap<>();
        for (LocalDate day : days) {
            Optional<Period> lab = labOf.apply(day);
            if (lab.isPresent() && on.apply(day).isPresent()) {
                List<LocalDate> window = day.minusDays(run.profile().orbit().trackDays() - 1L)
                        .datesUntil(day.plusDays(1))
                        .filter(one ->
                                labOf.apply(one).equals(lab) && on.apply(one).isPresent())
                        .toList();
                pooled.put(
                        day,
                        terms(
                                window,
                                Pool.sum(window.stream()
                                        .flatMap(one -> on.apply(one).stream())
                                        .toList()),
                                catalogue
                                        .version(
                                                Nonlinearity.kind(band),
                                                lab.get().version())
                                        .content()));
            }
        }
        return pooled;
    }

    private static TrackedTerms terms(List<LocalDate> days, Pool pool, Nonlinearity lab) {
        Map<Integer, Mu> mus = lab.mus();
        Map<Integer, Baseline> baselines = lab.baselines();
        List<TrackedTerms.Detector> detectors = new ArrayList<>();
        for (Row row : pool.detectors) {
            Mu mu = mus.get(row.detector);
            if (mu != null) {
                Baseline baseline = baselines.getOrDefault(row.detector, Baseline.NONE);
                Terms found = row.evidence.terms(mu, baseline);
                double received = row.evidence.received();
                detectors.add(new TrackedTerms.Detector(
                        row.detector,
                        found.mu().value(),
                        found.mu().uncertainty(),
                        found.cubic(),
                        100 * (found.equivalent(received) / baseline.terms(mu).equivalent(received) - 1)));
            }
        }
        return new TrackedTerms(days, pool.granules, detectors);
    }

    private static TrackedDay point(TrackedTerms terms) {
        double[] changes = terms.detectors().stream()
                .mapToDouble(TrackedTerms.Detector::changePercent)
                .filter(Double::isFinite)
                .toArray();
        return new TrackedDay(
                Moments.median(changes),
                Moments.median(terms.detectors().stream()
                        .mapToDouble(one -> 100 * Math.abs(one.muUncertainty() / one.mu()))
                        .toArray()),
                Arrays.stream(changes).min().orElse(Double.NaN),
                Arrays.stream(changes).max().orElse(Double.NaN));
    }

    /** Says which of a granule's detectors are not tracked, or only on trust. */
    static void warn(Run run, int[] numbers, Detectors known) {
        List<Integer> fitted =
                Arrays.stream(numbers).boxed().filter(known.mus()::containsKey).toList();
        List<Integer> blind = fitted.stream()
                .filter(number -> !known.tracked().containsKey(number)
                        || !known.baselines()
                                .getOrDefault(number, Baseline.NONE)
                                .usable())
                .toList();
        List<Integer> trusted = fitted.stream()
                .filter(number -> !blind.contains(number) && !known.baselines().containsKey(number))
                .toList();
        if (!blind.isEmpty()) {
            run.warn(
                    Warning.NOT_TRACKED,
                    "The non-linearity of {} cannot be tracked, so the laboratory's serves. It has no clean view, signal outside wide_cm, or electronics that remove the artefacts outside the band.",
                    Text.named("detector", blind));
        }
        if (!trusted.isEmpty()) {
            run.warn(
                    Warning.NO_BASELINE,
                    "No campaign says how much of the artefacts the electronics of {} pass, so all is assumed. Upload the campaign again under in/lab/{}/ to measure it.",
                    Text.named("detector", trusted),
                    run.instrument());
        }
    }

    /** The trend plot of a band's series. */
    public static Chart chart(String band, SortedMap<String, TrackedDay> days) {
        double[] x = days.keySet().stream()
                .mapToDouble(date -> Times.of(LocalDate.parse(date)))
                .toArray();
        Function<ToDoubleFunction<TrackedDay>, double[]> each =
                value -> days.values().stream().mapToDouble(value).toArray();
        Chart chart = Chart.overTime("Non-linearity of band " + band + " against the laboratory's", "Change of μ (%)");
        double[] median = each.apply(TrackedDay::changePercent);
        // A line through one point does not show.
        return (days.size() == 1
                        ? chart.points("median detector", x, median)
                        : chart.band(
                                "median detector",
                                x,
                                median,
                                "standard uncertainty",
                                each.apply(TrackedDay::uncertaintyPercent)))
                .points("lowest", x, each.apply(TrackedDay::lowestPercent))
                .points("highest", x, each.apply(TrackedDay::highestPercent));
    }
}
