package radcal.pipeline.matchup.sounder;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.monitoring.DailyWindows;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.core.monitoring.Point;
import radcal.core.monitoring.Rule;
import radcal.core.omb.SpectralShift;
import radcal.core.omb.Stretch;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.coefficients.SpectralScale;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Inline;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.HourlyLedger;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.report.Chart;
import radcal.pipeline.series.ShiftSums;
import radcal.pipeline.store.Digest;

/** A sounder's spectral shift over time: the daily series, its alerts, and the scale that orbit can apply. */
public final class ShiftMonitor {
    private static final double SIGNIFICANT = 3;

    private final Run run;
    private final HourlyLedger<ShiftSums[]> ledger;
    private final Keyed<ShiftSums[]> series;

    /**
     * One band in a granule's result.
     *
     * @param ppm what remains in these spectra
     * @param appliedPpm what orbit had applied to them
     */
    record Band(
            double fromCm,
            double toCm,
            double ppm,
            double ppmUncertainty,
            double appliedPpm,
            double totalPpm,
            List<Fov> byFov) {}

    record Fov(int fov, @Inline Stretch stretch) {}

    record Measured(List<Band> spectralShift) {}

    ShiftMonitor(Run run) {
        this.run = run;
        ledger = new HourlyLedger<>(run, SpectralScale.KIND.name(), ShiftSums[].class, ShiftSums::sum);
        series = ShiftSums.series(run.instrument());
    }

    /** Enters a granule's bands, to which so many ppm had been applied. */
    void add(double time, List<SpectralShift> bands, SpectralScale.Applied applied) {
        run.outputs()
                .result(new Measured(bands.stream()
                        .map(band -> new Band(
                                band.fromCm(),
                                band.toCm(),
                                band.all().ppm(),
                                band.all().ppmUncertainty(),
                                applied.over(band),
                                applied.over(band) + band.all().ppm(),
                                band.byFov().entrySet().stream()
                                        .map(one -> new Fov(one.getKey(), one.getValue()))
                                        .toList()))
                        .toList()));
        if (bands.isEmpty()) {
            return;
        }
        ledger.add(
                time,
                bands.stream()
                        .map(band -> ShiftSums.of(band, applied.over(band), applied::of))
                        .toArray(ShiftSums[]::new));
    }

    /** Publishes them for the run's batch, and reports them. */
    void report(List<SpectralShift> bands, SpectralScale.Applied applied) {
        if (bands.isEmpty()) {
            return;
        }
        run.publish("shift", ShiftMonitor::publish);
        Chart byFov = new Chart("Spectral shift by field of view", "Field of view", "Shift (ppm)").whole();
        bands.forEach(band -> byFov.points(
                ShiftSums.of(band, applied.over(band), applied::of).name(),
                List.copyOf(band.byFov().entrySet()),
                Map.Entry::getKey,
                one -> one.getValue().ppm()));
        run.outputs()
                .report()
                .section(
                        "Spectral scale",
                        "A channel stated at ν truly lies at ν·(1 + ppm·1e-6). The shift is the stretch of the background that best removes the lines from O−B.")
                .chart(byFov)
                .chart(chart(run.publication()
                        .shared("shifts", () -> run.ledgers().documents().entries(series))))
                .table(
                        "This granule",
                        List.of("From (cm⁻¹)", "To (cm⁻¹)", "Shift (ppm)", "Uncertainty (ppm)", "Applied before (ppm)"),
                        bands.stream()
                                .map(band -> List.of(
                                        band.fromCm(),
                                        band.toCm(),
                                        band.all().ppm(),
                                        band.all().ppmUncertainty(),
                                        applied.over(band)))
                                .toList());
    }

    public static void publish(Run run, Set<String> ledgers) {
        new ShiftMonitor(run).update(ledgers);
    }

    private void update(Set<String> ledgers) {
        NavigableSet<LocalDate> dates = ledger.update(ledgers);
        if (dates.isEmpty()) {
            return;
        }
        run.ledgers()
                .documents()
                .edit(
                        series,
                        sources -> OmbMonitor.byDate(
                                dates,
                                date -> ledger.of(sources, date)
                                        .map(bands -> Arrays.stream(bands)
                                                .map(ShiftSums::withoutFovs)
                                                .toArray(ShiftSums[]::new))));
        run.coefficients().republish(SpectralScale.KIND, this::drafts);
        run.alerts().draw("spectral-shift", sources -> alerts(sources.entries(series)));
    }

    /** Only the windows whose days have changed are added up again. */
    private List<Draft<SpectralScale>> drafts(Documents.Sources sources, List<Period> old) {
        SounderProfile profile = run.profile().sounder();
        NavigableMap<LocalDate, Tree> known = new TreeMap<>();
        sources.entries(series.untyped()).forEach((date, day) -> known.put(LocalDate.parse(date), day));
        Map<String, String> versions = new HashMap<>();
        old.forEach(period -> period.basis().ifPresent(basis -> versions.put(basis, period.version())));
        Map<LocalDate, Optional<ShiftSums[]>> read = new HashMap<>();
        List<Draft<SpectralScale>> drafts = new ArrayList<>();
        for (DailyWindows.Stretch<DailyWindows.Window> stretch : DailyWindows.stretches(
                DailyWindows.of(known.navigableKeySet(), profile.events(), List.of(), profile.windowDays()))) {
            SortedMap<LocalDate, Tree> days =
                    known.subMap(stretch.value().first(), true, stretch.value().last(), true);
            String basis = Digest.of(days.keySet() + Digest.of(Json.bytes(List.copyOf(days.values()))));
            String version = versions.get(basis);
            Draft<SpectralScale> draft = version != null
                    ? Draft.stored(stretch.first(), stretch.last(), version)
                    : Draft.days(
                            stretch.first(),
                            stretch.last(),
                            scale(
                                    List.copyOf(days.keySet()),
                                    date -> read.computeIfAbsent(date, unused -> ledger.of(sources, date))));
            drafts.add(draft.onBasis(basis));
        }
        return drafts;
    }

    private static SpectralScale scale(List<LocalDate> days, Function<LocalDate, Optional<ShiftSums[]>> sums) {
        List<SpectralScale.Band> bands = new ArrayList<>();
        for (ShiftSums band : ShiftSums.sum(
                days.stream().flatMap(date -> sums.apply(date).stream()).toList())) {
            SortedMap<Integer, Double> fovs = new TreeMap<>();
            band.fovs().forEach((fov, mean) -> fovs.put(fov, mean.value()));
            bands.add(new SpectralScale.Band(
                    band.fromCm(),
                    band.toCm(),
                    band.total().value(),
                    band.uncertainty().value(),
                    fovs));
        }
        return new SpectralScale(days, bands);
    }

    /** For each band, the runs of days on which its spectra were off beyond the limit and beyond doubt. */
    private List<InstrumentAlert> alerts(SortedMap<String, ShiftSums[]> days) {
        double limit = run.profile().sounder().largestShiftPpm();
        List<InstrumentAlert> alerts = new ArrayList<>();
        for (ShiftSums band : ShiftSums.sum(List.copyOf(days.values()))) {
            SortedMap<String, ShiftSums> own = new TreeMap<>();
            days.forEach((date, day) ->
                    Arrays.stream(day).filter(one -> one.sameBand(band)).forEach(one -> own.put(date, one)));
            List<Episode> episodes = Incident.watch(
                    Rule.LIMITS,
                    own,
                    (day, sums) -> Optional.of(Point.of(
                                    day, sums.left().value(), sums.uncertainty().value())
                            .withLimitRatio(Math.abs(sums.left().value())
                                    / Math.max(
                                            limit,
                                            SIGNIFICANT * sums.uncertainty().value()))));
            Incident.of(Map.of(band.name(), episodes))
                    .forEach(incident -> alerts.add(run.alerts()
                            .of(
                                    incident,
                                    InstrumentAlert.SHIFT,
                                    band.name(),
                                    Text.of(
                                            "The spectral shift from {} reached {} ppm, beyond its limit of {} ppm. The change began on {}.",
                                            band.name(),
                                            Text.digits(
                                                    incident.lead().episode().value(), 3),
                                            limit,
                                            incident.since()))
                            .advising("Check the laser's wavelength, or set orbit.spectral_shift to true.")));
        }
        return alerts;
    }

    /** The trend plot of a series. */
    public static Chart chart(SortedMap<String, ShiftSums[]> days) {
        Chart chart = Chart.overTime("Spectral shift by day, before any is applied", "Shift (ppm)");
        double[] x = days.keySet().stream()
                .mapToDouble(date -> Times.of(LocalDate.parse(date)))
                .toArray();
        for (ShiftSums band : ShiftSums.sum(List.copyOf(days.values()))) {
            chart.marked(
                    band.name(),
                    x,
                    days.values().stream()
                            .mapToDouble(day -> Arrays.stream(day)
                                    .filter(one -> one.sameBand(band))
                                    .mapToDouble(one -> one.total().value())
                                    .findFirst()
                                    .orElse(Double.NaN))
                            .toArray());
        }
        return chart;
    }
}
