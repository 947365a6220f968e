package radcal.pipeline.matchup.imager;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import radcal.core.Warning;
import radcal.core.matchup.BiasCurve;
import radcal.core.matchup.BiasCurves;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Documents;
import radcal.pipeline.job.DatedLedgers;
import radcal.pipeline.job.Run;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.ByMonth;
import radcal.pipeline.series.PairDay;

/** An imager's pairs by day: the long-term series, and the corrections and alerts that follow from it. */
public final class Gsics {
    private static final String LEDGERS = "pairs/";

    private Gsics() {}

    static DatedLedgers<PairDay> ledgers(Run run, String reference) {
        return new DatedLedgers<>(run, LEDGERS + reference, PairDay.class);
    }

    /** The newest correction, with each band's first days after a step, and its days of passing spells. */
    record Published(
            Version<ImagerCorrection> newest,
            Map<String, List<LocalDate>> steps,
            Map<String, SortedSet<LocalDate>> spells) {}

    /** The correction once a run's days are in it, with the warnings that concern those; empty if no pair was kept. */
    static Optional<Published> published(Run run, String reference, DailyPairs days) {
        if (days.dates().isEmpty()) {
            return Optional.empty();
        }
        Optional<Published> published =
                run.published(LEDGERS + reference, (all, ledgers) -> publish(all, reference, ledgers));
        published.ifPresent(found -> found.spells.forEach((band, spells) -> {
            List<LocalDate> own = spells.stream().filter(days.dates()::contains).toList();
            if (!own.isEmpty()) {
                run.warn(
                        Warning.EXCURSION_LEFT_OUT,
                        "The bias of {} left its level on {} and came back, as under cloud. The correction leaves those days out.",
                        band,
                        own);
            }
        }));
        published.ifPresent(found -> found.newest.content().bands().forEach((band, correction) -> {
            if (!correction.reason().isEmpty()) {
                run.warn(
                        Warning.CORRECTION_LIMITED,
                        "The correction of {} against {} is {}.",
                        band,
                        reference,
                        correction.reason());
            }
            BiasCurves curves = found.newest.content().curves(band);
            String subject = band + " against " + reference;
            curves.localTimes()
                    .ifPresent(curve ->
                            warn(run, Warning.LOCAL_TIME_BIAS, subject, "local time", curve, ImagerReport::clock));
            curves.zenithBias()
                    .ifPresent(curve ->
                            warn(run, Warning.VIEW_ANGLE_BIAS, subject, "view angle", curve, ImagerReport::degrees));
        }));
        SortedMap<String, String> withheld = new TreeMap<>(
                published.flatMap(found -> found.newest.content().withheld()).orElse(new TreeMap<>()));
        withheld.putAll(days.withheld());
        withheld.forEach((band, supply) ->
                run.warn(Warning.CORRECTION_WITHHELD, "{}", ImagerCorrection.withholding(band, reference, supply)));
        return published;
    }

    private static void warn(
            Run run, Warning code, String subject, String axis, BiasCurve curve, DoubleFunction<String> label) {
        run.warn(
                code,
                "The bias of {} follows the {}, and lies {} K off the line at {}. radcal apply corrects that; a GSICS file has it in its budget.",
                subject,
                axis,
                Report.signed(Math.rint(100 * curve.largest().biasK()) / 100),
                label.apply(curve.largest().place()));
    }

    public static void publish(Run run, Set<String> ledgers) {
        DatedLedgers.subjects(ledgers, LEDGERS).forEach(reference -> publish(run, reference, ledgers));
    }

    private static Optional<Published> publish(Run run, String reference, Set<String> ledgers) {
        ByMonth<PairDay> series = PairDay.series(run.instrument(), reference);
        DatedLedgers<PairDay> own = ledgers(run, reference);
        series.set(
                run.ledgers().documents(),
                own.stamps(ledgers).stream().map(LocalDate::parse).toList(),
                (sources, date, old) -> PairDay.merged(sources.ledger(own.of(date))));
        Kind<ImagerCorrection> kind = ImagerCorrection.kind(reference);
        Map<SortedMap<String, String>, CorrectionHistory> known = new HashMap<>();
        Function<Documents.Sources, CorrectionHistory> history = sources -> known.computeIfAbsent(
                sources.entries(series.index()), months -> new CorrectionHistory(run, reference, months));
        List<CorrectionHistory> attempts = new ArrayList<>();
        Holdings fits = run.coefficients().republish(kind, (sources, old) -> {
            attempts.add(0, history.apply(sources));
            return drafts(run, attempts.get(0), old);
        });
        GsicsFiles.latest(run, kind);
        GsicsFiles.reanalysis(run, kind, history);
        run.alerts()
                .draw(
                        kind.name(),
                        sources -> BiasAlerts.of(
                                run,
                                reference,
                                history.apply(sources).bands().entrySet().stream()
                                        .collect(Collectors.toMap(
                                                Map.Entry::getKey, band -> band.getValue().episodes))));
        Map<String, List<LocalDate>> steps = new TreeMap<>();
        Map<String, SortedSet<LocalDate>> spells = new TreeMap<>();
        attempts.get(0).bands().forEach((band, days) -> {
            steps.put(band, days.steps);
            spells.put(band, days.spells);
        });
        return fits.last().map(period -> new Published(run.coefficients().own(kind, period), steps, spells));
    }

    /** Only the windows whose days have changed are fitted again. */
    private static List<Draft<ImagerCorrection>> drafts(Run run, CorrectionHistory history, List<Period> old) {
        Map<String, String> versions = new HashMap<>();
        old.forEach(period -> period.basis().ifPresent(basis -> versions.put(basis, period.version())));
        List<CorrectionHistory.Stretch> stretches =
                history.stretches(run.profile().imager().windowDays());
        List<Draft<ImagerCorrection>> drafts = history.each(
                stretches,
                (one, basis) -> Optional.ofNullable(versions.get(basis))
                        .map(version -> Draft.stored(one.first(), one.last(), version)),
                (one, correction) -> Draft.days(one.first(), one.last(), correction));
        return IntStream.range(0, drafts.size())
                .mapToObj(s -> drafts.get(s).onBasis(stretches.get(s).basis()))
                .toList();
    }
}
