package radcal.pipeline.matchup.imager;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.matchup.Band;
import radcal.core.matchup.BiasCurve;
import radcal.core.matchup.BiasCurves;
import radcal.core.matchup.Comparison;
import radcal.core.matchup.PairBudget;
import radcal.core.matchup.PairDetails;
import radcal.core.matchup.PairSums;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.DatedLedgers;
import radcal.pipeline.job.Run;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.PairDay;

/** An imager's pairs by day: the long-term series, and the corrections and alerts that follow from it. */
public final class Gsics {
    private static final String LEDGERS = "pairs/";

    private Gsics() {}

    private static DatedLedgers<PairDay> ledgers(Run run, String reference) {
        return new DatedLedgers<>(run, LEDGERS + reference, PairDay.class);
    }

    /** The newest correction, with all that it was chosen from. */
    record Published(Version<ImagerCorrection> newest, CorrectionHistory history) {}

    /** Adds a run's kept pairs, and returns the correction as it then stands; empty if none was kept. */
    static Optional<Published> add(
            Run run,
            String reference,
            Map<String, List<Comparison.Matchup>> byBand,
            Map<String, Comparison> comparisons,
            Map<String, PairBudget> budgets) {
        Map<Keyed<PairDay>, PairDay> days = new HashMap<>();
        byBand.forEach((band, matchups) -> matchups.stream()
                .filter(Comparison.Matchup::kept)
                .collect(Collectors.groupingBy(
                        matchup -> Times.date(matchup.pair().time())))
                .forEach((date, own) -> {
                    PairDay day = days.computeIfAbsent(
                            ledgers(run, reference).of(date),
                            unused -> new PairDay(new TreeMap<>(), new TreeMap<>(), new TreeMap<>()));
                    day.budgets().put(band, requireNonNull(budgets.get(band)).of(own.size()));
                    Band conversion = requireNonNull(comparisons.get(band)).band();
                    day.bands()
                            .put(
                                    band,
                                    PairSums.of(
                                            own,
                                            conversion,
                                            run.profile().imager().noiseK()));
                    day.details()
                            .put(
                                    band,
                                    PairDetails.of(
                                            own,
                                            conversion,
                                            run.profile().imager().noiseK()));
                }));
        if (days.isEmpty()) {
            return Optional.empty();
        }
        Optional<Published> published = publish(run, reference, run.ledgers().contribute(days));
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
        days.values().forEach(day -> withheld.putAll(day.withheld()));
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
        Keyed<PairDay> series = PairDay.series(run.instrument(), reference);
        List<String> dates = ledgers(run, reference).stamps(ledgers);
        ledgers(run, reference).rollUp(series, dates, PairDay::merged);
        Kind<ImagerCorrection> kind = ImagerCorrection.kind(reference);
        Map<Tree, CorrectionHistory> known = new HashMap<>();
        Function<Documents.Sources, CorrectionHistory> history = sources -> {
            SortedMap<String, PairDay> days = sources.entries(series);
            return known.computeIfAbsent(Tree.of(days), unused -> new CorrectionHistory(run, reference, days));
        };
        List<CorrectionHistory> attempts = new ArrayList<>();
        Holdings fits = run.coefficients().publish(kind, sources -> {
            attempts.add(history.apply(sources));
            return history.apply(sources).corrections(run.profile().imager().windowDays()).stream()
                    .map(one -> Draft.days(one.first(), one.last(), one.value()))
                    .toList();
        });
        GsicsFiles.latest(run, kind);
        GsicsFiles.reanalysis(run, kind, history);
        run.alerts().draw(kind.name(), sources -> history.apply(sources).alerts());
        CorrectionHistory used = attempts.get(attempts.size() - 1);
        used.warnOfSpells(dates.stream().map(LocalDate::parse).collect(Collectors.toSet()));
        return fits.last().map(period -> new Published(run.coefficients().own(kind, period), used));
    }
}
