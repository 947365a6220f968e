package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import radcal.core.matchup.Band;
import radcal.core.matchup.BandHistory;
import radcal.core.matchup.BiasCurves;
import radcal.core.matchup.Correction;
import radcal.core.matchup.CorrectionErrors;
import radcal.core.matchup.LocalTimes;
import radcal.core.matchup.PairBudget;
import radcal.core.matchup.PairSums;
import radcal.core.matchup.Trend;
import radcal.core.matchup.ZenithBias;
import radcal.core.monitoring.DailyWindows;
import radcal.core.monitoring.Watch;
import radcal.core.statistics.Budget;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.job.Responses;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.series.ByMonth;
import radcal.pipeline.series.PairDay;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;

/**
 * An imager's correction against a reference for every day. The bands are saved as they stood at the start of a recent month, and
 * older months are read only for a window that must be fitted again.
 */
final class CorrectionHistory {
    /** Data may still come for so many days before the newest. */
    private static final int UNSETTLED_DAYS = 7;

    private final Run run;
    private final String reference;
    private final ImagerProfile profile;
    private final ByMonth<PairDay> series;

    /** The hash of each month: the index's, or once it has been read, its own. */
    private final NavigableMap<String, String> months;

    private final Map<String, SortedMap<String, PairDay>> read = new HashMap<>();
    private final String settings;
    private final SortedMap<String, BandHistory> bands = new TreeMap<>();
    private final Map<String, Band> conversions = new HashMap<>();

    /** For the bands that have days without a budget. */
    private final SortedMap<String, PairBudget> assumed = new TreeMap<>();

    /** The bands before the first day of {@code month}. They serve while {@code basis} is the hash of all that they follow from. */
    record Saved(String month, String basis, List<String> assumed, SortedMap<String, BandHistory.Settled> bands) {}

    /** Consecutive days, both included, that have one correction. */
    final class Stretch {
        private final DailyWindows.Stretch<Map<String, DailyWindows.Window>> days;
        private final boolean newest;

        private Stretch(DailyWindows.Stretch<Map<String, DailyWindows.Window>> days, boolean newest) {
            this.days = days;
            this.newest = newest;
        }

        LocalDate first() {
            return days.first();
        }

        LocalDate last() {
            return days.last();
        }

        /** The newest day with data in its windows. */
        LocalDate lastDay() {
            return days.value().values().stream()
                    .map(DailyWindows.Window::last)
                    .max(Comparator.naturalOrder())
                    .orElseThrow();
        }

        /** The hash of what its correction follows from. */
        String basis() {
            StringBuilder all = new StringBuilder(settings).append(assumed).append(newest ? months : "");
            days.value()
                    .forEach((band, window) -> all.append(band)
                            .append(window.first().toEpochDay())
                            .append(' ')
                            .append(window.last().toEpochDay())
                            .append(requireNonNull(bands.get(band)).spells.subSet(window.first(), window.last()))
                            .append(months.subMap(monthOf(window.first()), true, monthOf(window.last()), true)
                                    .values()));
            return Digest.of(all.toString());
        }
    }

    /** From the index of the series. */
    CorrectionHistory(Run run, String reference, SortedMap<String, String> index) {
        this.run = run;
        this.reference = reference;
        months = new TreeMap<>(index);
        series = PairDay.series(run.instrument(), reference);
        profile = run.profile().imager();
        settings = Digest.of(run.inputs().settingsVersion()
                + profile.bands().keySet().stream()
                        .map(band -> Responses.digest(run, band))
                        .toList());
        if (months.isEmpty()) {
            return;
        }
        String key = Keys.WATCH.of(run.instrument(), "bias-" + reference);
        Optional<Saved> saved = run.ledgers().documents().read(key, Saved.class);
        saved.ifPresent(found ->
                found.assumed.stream().filter(profile.bands()::containsKey).forEach(this::assume));
        String cut = monthOf(month(months.lastKey()).keySet().stream()
                .map(LocalDate::parse)
                .max(Comparator.naturalOrder())
                .orElse(LocalDate.EPOCH)
                .minusDays(UNSETTLED_DAYS));
        saved = saved.filter(found -> found.month.compareTo(cut) <= 0 && found.basis.equals(basis(found.month)));
        watch(saved, cut);
        if (bands.values().stream().anyMatch(band -> band.outdated)) {
            saved = Optional.empty();
            watch(saved, cut);
        }
        if (!months.headMap(cut).isEmpty()
                && saved.filter(found -> found.month.equals(cut)).isEmpty()) {
            SortedMap<String, BandHistory.Settled> settled = new TreeMap<>();
            bands.forEach((band, history) -> settled.put(band, history.settled));
            settled.values().removeIf(band -> band.days().length == 0);
            run.ledgers().documents().write(key, new Saved(cut, basis(cut), List.copyOf(assumed.keySet()), settled));
        }
    }

    private String basis(String month) {
        return Digest.of(Watch.METHOD + settings + assumed + months.headMap(month));
    }

    private static String monthOf(LocalDate date) {
        return ByMonth.monthOf(date.toString());
    }

    private synchronized SortedMap<String, PairDay> month(String month) {
        return read.computeIfAbsent(month, unused -> {
            Optional<byte[]> bytes =
                    run.ledgers().documents().bytes(series.month(month).key());
            months.put(month, bytes.map(Digest::of).orElse(""));
            return series.month(month).parse(bytes);
        });
    }

    private void watch(Optional<Saved> saved, String cut) {
        LocalDate resume =
                saved.map(found -> YearMonth.parse(found.month).atDay(1)).orElse(LocalDate.MIN);
        Map<String, NavigableMap<LocalDate, PairSums>> byBand = new TreeMap<>();
        if (saved.isEmpty()) {
            assumed.clear();
        }
        saved.ifPresent(found -> found.bands.keySet().forEach(band -> byBand.put(band, new TreeMap<>())));
        List.copyOf(months.tailMap(saved.isEmpty() ? "" : monthOf(resume.minusDays(profile.windowDays())))
                        .keySet())
                .forEach(month -> month(month)
                        .forEach((date, day) -> day.bands()
                                .forEach((band, sums) -> byBand.computeIfAbsent(band, unused -> new TreeMap<>())
                                        .put(LocalDate.parse(date), sums))));
        byBand.keySet().retainAll(profile.bands().keySet());
        byBand.forEach((band, days) -> bands.put(
                band,
                new BandHistory(
                        saved.map(found -> found.bands.get(band)),
                        new BandHistory.Recent(
                                days, resume, YearMonth.parse(cut).atDay(1)),
                        profile,
                        conversion(band),
                        profile.band(band).standardSceneK(),
                        date -> budget(band, date).supply().isEmpty())));
    }

    SortedMap<String, BandHistory> bands() {
        return bands;
    }

    /** Empty for one that has been withdrawn just now, after which all is published again. */
    private Optional<PairDay> day(String band, LocalDate date) {
        return Optional.ofNullable(month(monthOf(date)).get(date.toString()))
                .filter(day -> day.bands().containsKey(band));
    }

    private synchronized PairBudget assume(String band) {
        return assumed.computeIfAbsent(band, unused -> PairBudgets.assumed(run, reference, band));
    }

    /** The corrections in order of time, each with the days that it holds on, from windows of so many days. */
    List<Stretch> stretches(int length) {
        SortedMap<LocalDate, Map<String, DailyWindows.Window>> days = new TreeMap<>();
        bands.forEach((band, history) -> history.windows(length)
                .forEach((day, window) ->
                        days.computeIfAbsent(day, unused -> new TreeMap<>()).put(band, window)));
        // Otherwise the newest correction would lack each band that was last seen a day before another.
        days.values().stream()
                .flatMap(windows -> windows.values().stream())
                .map(DailyWindows.Window::last)
                .max(Comparator.naturalOrder())
                .ifPresent(newest -> days.tailMap(newest).replaceAll((day, own) -> requireNonNull(days.get(newest))));
        List<DailyWindows.Stretch<Map<String, DailyWindows.Window>>> stretches = DailyWindows.stretches(days);
        return stretches.stream()
                .map(one -> new Stretch(
                        one,
                        one.first().equals(stretches.get(stretches.size() - 1).first())))
                .toList();
    }

    /** What each stretch gives, in order: what is known by its basis, or else what follows from its correction. Those are fitted on all cores. */
    <T> List<T> each(
            List<Stretch> stretches,
            BiFunction<Stretch, String, Optional<T>> known,
            BiFunction<Stretch, ImagerCorrection, T> fitted) {
        List<Optional<T>> found =
                stretches.stream().map(one -> known.apply(one, one.basis())).toList();
        return Fanout.map(
                IntStream.range(0, found.size()).boxed().toList(),
                s -> found.get(s)
                        .orElseGet(() -> fitted.apply(
                                stretches.get(s),
                                correction(stretches.get(s).days.value(), stretches.get(s).newest))));
    }

    private ImagerCorrection correction(Map<String, DailyWindows.Window> windows, boolean newest) {
        SortedMap<String, Correction> corrections = new TreeMap<>();
        SortedMap<String, Trend> trends = new TreeMap<>();
        SortedMap<String, LocalTimes> localTimes = new TreeMap<>();
        SortedMap<String, ZenithBias> viewAngles = new TreeMap<>();
        SortedMap<String, String> withheld = new TreeMap<>();
        windows.forEach((band, window) -> {
            BandHistory history = requireNonNull(bands.get(band));
            List<LocalDate> dates = history.days(window).stream()
                    .filter(date -> day(band, date).isPresent())
                    .toList();
            if (dates.isEmpty()) {
                return;
            }
            PairBudget budget = dates.stream()
                    .map(date -> budget(band, date))
                    .reduce(PairBudget::plus)
                    .orElseThrow();
            if (!budget.supply().isEmpty()) {
                withheld.put(band, budget.supply());
                return;
            }
            List<CorrectionErrors.Day> days = dates.stream()
                    .map(date -> day(band, date).orElseThrow())
                    .map(day -> new CorrectionErrors.Day(
                            requireNonNull(day.bands().get(band)),
                            Optional.ofNullable(day.details().get(band))))
                    .toList();
            PairSums sums = days.stream()
                    .map(CorrectionErrors.Day::sums)
                    .reduce(PairSums::plus)
                    .orElseThrow();
            Correction line = Correction.fit(
                    Double.isNaN(profile.referenceNoiseShare())
                            ? sums
                            : sums.withReferenceNoise(profile.referenceNoiseShare()),
                    conversion(band),
                    profile.band(band).standardSceneK(),
                    profile.leastPairs(),
                    profile.leastRangeK());
            Map<String, Double> terms = new TreeMap<>(budget.termsK());
            if (Double.isNaN(line.slope())) {
                terms.put(
                        "scene_temperature",
                        line.unknownSlopeK(line.standardSceneK(), (sums.coldest() + sums.warmest()) / 2));
            }
            corrections.put(
                    band,
                    CorrectionErrors.widen(line, days, conversion(band), profile.dayErrorK())
                            .with(Budget.rounded(terms)));
            BiasCurves curves = BiasCurves.fit(
                    days.stream().flatMap(day -> day.details().stream()).toList(),
                    line,
                    conversion(band).effective(),
                    profile.leastPairs());
            curves.localTimes().ifPresent(found -> localTimes.put(band, found));
            curves.zenithBias().ifPresent(found -> viewAngles.put(band, found));
            if (newest) {
                Trend.of(history.sinceLastStep()).ifPresent(trend -> trends.put(band, trend));
            }
        });
        return new ImagerCorrection(
                reference,
                windows.values().stream()
                        .map(DailyWindows.Window::first)
                        .min(Comparator.naturalOrder())
                        .orElseThrow(),
                windows.values().stream()
                        .map(DailyWindows.Window::last)
                        .max(Comparator.naturalOrder())
                        .orElseThrow(),
                ImagerReport.unit(profile.perMicron()),
                corrections,
                trends,
                Optional.of(localTimes).filter(some -> !some.isEmpty()),
                Optional.of(viewAngles).filter(some -> !some.isEmpty()),
                Optional.of(withheld).filter(some -> !some.isEmpty()));
    }

    /** Of a day on which the band has pairs. */
    private PairBudget budget(String band, LocalDate date) {
        PairDay day = day(band, date).orElseThrow();
        return Optional.ofNullable(day.budgets().get(band))
                .orElseGet(() -> assume(band)
                        .of(requireNonNull(day.bands().get(band)).overall().count()));
    }

    synchronized Band conversion(String band) {
        return conversions.computeIfAbsent(band, unused -> Imagers.band(run, band));
    }
}
