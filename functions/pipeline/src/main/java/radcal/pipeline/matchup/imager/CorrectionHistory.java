package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Warning;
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
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.core.statistics.Budget;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.ImagerProfile;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.PairDay;

/** An imager's correction against a reference for every day, and the alerts that its daily biases raise. */
final class CorrectionHistory {
    private final Run run;
    private final String reference;
    private final ImagerProfile profile;
    private final SortedMap<String, PairDay> series;
    private final SortedMap<String, BandHistory> bands = new TreeMap<>();
    private final Map<String, Band> conversions = new HashMap<>();
    private final Map<String, PairBudget> assumed = new HashMap<>();

    /** From the series, by ISO date. */
    CorrectionHistory(Run run, String reference, SortedMap<String, PairDay> series) {
        this.run = run;
        this.reference = reference;
        this.series = series;
        profile = run.profile().imager();
        Map<String, NavigableMap<LocalDate, PairSums>> byBand = new TreeMap<>();
        series.forEach((date, day) -> day.bands()
                .forEach((band, sums) ->
                        byBand.computeIfAbsent(band, unused -> new TreeMap<>()).put(LocalDate.parse(date), sums)));
        byBand.keySet().retainAll(profile.bands().keySet());
        byBand.forEach((band, days) -> bands.put(
                band,
                new BandHistory(
                        days,
                        profile,
                        conversion(band),
                        profile.band(band).standardSceneK(),
                        date -> budget(band, date).supply().isEmpty())));
    }

    /** The corrections in order of time, each with the days that it holds on, from windows of so many days. */
    List<DailyWindows.Stretch<ImagerCorrection>> corrections(int length) {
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
                .map(one -> new DailyWindows.Stretch<>(
                        one.first(),
                        one.last(),
                        correction(one.value(), one.equals(stretches.get(stretches.size() - 1)))))
                .toList();
    }

    private ImagerCorrection correction(Map<String, DailyWindows.Window> windows, boolean newest) {
        SortedMap<String, Correction> corrections = new TreeMap<>();
        SortedMap<String, Trend> trends = new TreeMap<>();
        SortedMap<String, LocalTimes> localTimes = new TreeMap<>();
        SortedMap<String, ZenithBias> viewAngles = new TreeMap<>();
        SortedMap<String, String> withheld = new TreeMap<>();
        windows.forEach((band, window) -> {
            BandHistory history = requireNonNull(bands.get(band));
            PairBudget budget = history.days(window).keySet().stream()
                    .map(date -> budget(band, date))
                    .reduce(PairBudget::plus)
                    .orElseThrow();
            if (!budget.supply().isEmpty()) {
                withheld.put(band, budget.supply());
                return;
            }
            List<CorrectionErrors.Day> days = history.days(window).entrySet().stream()
                    .map(day -> new CorrectionErrors.Day(
                            day.getValue(),
                            Optional.ofNullable(
                                    requireNonNull(series.get(day.getKey().toString()))
                                            .details()
                                            .get(band))))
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
        PairDay day = requireNonNull(series.get(date.toString()));
        return Optional.ofNullable(day.budgets().get(band))
                .orElseGet(() -> assumed.computeIfAbsent(band, unused -> PairBudgets.assumed(run, reference, band))
                        .of(requireNonNull(day.bands().get(band)).overall().count()));
    }

    Band conversion(String band) {
        return conversions.computeIfAbsent(band, unused -> Imagers.band(run, band));
    }

    /** The days of a band's steps, as the first days with data after them. */
    List<LocalDate> steps(String band) {
        return Stream.ofNullable(bands.get(band))
                .flatMap(history -> history.steps.stream())
                .toList();
    }

    /** Warns of the passing spells among some days. */
    void warnOfSpells(Set<LocalDate> days) {
        bands.forEach((band, history) -> {
            List<LocalDate> own = history.spells.stream().filter(days::contains).toList();
            if (!own.isEmpty()) {
                run.warn(
                        Warning.EXCURSION_LEFT_OUT,
                        "The bias of {} left its level on {} and came back, as under cloud. The correction leaves those days out.",
                        band,
                        own);
            }
        });
    }

    List<InstrumentAlert> alerts() {
        List<InstrumentAlert> alerts = new ArrayList<>();
        bands.forEach((band, history) -> {
            String subject = band + " against " + reference;
            for (Incident incident : Incident.of(Map.of(band, history.episodes))) {
                Episode lead = incident.lead().episode();
                String size = Report.signed(Math.rint(100 * lead.size()) / 100);
                alerts.add(run.alerts()
                        .of(
                                incident,
                                incident.kind(),
                                subject,
                                "The bias of " + subject + " at the standard scene "
                                        + switch (lead.kind()) {
                                            case STEP ->
                                                Text.of(
                                                        "took a step of {} K between {} and {}{}",
                                                        size,
                                                        Incident.date(
                                                                lead.onset().before()),
                                                        Incident.date(
                                                                lead.onset().after()),
                                                        incident.open()
                                                                ? ", and each side is corrected apart. List its date under imager.events to close this alert."
                                                                : ".");
                                            case DRIFT ->
                                                Text.of(
                                                        "has drifted by {} K since {}. The daily corrections follow it.",
                                                        size,
                                                        incident.since());
                                            case LIMIT ->
                                                Text.of(
                                                        "has reached {} K, beyond imager.bias_limit_k of {} K, since {}.",
                                                        Report.signed(Math.rint(100 * lead.value()) / 100),
                                                        profile.biasLimitK(),
                                                        incident.since());
                                        }));
            }
        });
        return alerts;
    }
}
