package radcal.pipeline.lab;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.format.interferogram.SingleBeamWriter;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.core.monitoring.Point;
import radcal.core.monitoring.Rule;
import radcal.core.nonlinearity.spectrometer.Scan;
import radcal.core.nonlinearity.spectrometer.ScanLinearity;
import radcal.core.nonlinearity.spectrometer.SingleBeam;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Software;
import radcal.pipeline.job.DatedLedgers;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.series.ScanDay;
import radcal.pipeline.store.Keys;

/** A spectrometer's own file in; each scan's quadratic term and its spectra out, with no blackbody and no band in the profile. */
final class ScanJob {
    private static final String LEDGERS = "records";

    /** The least change of the quadratic term that matters, as a share of it. The amount of light alone moves it by a few percent. */
    private static final double LEAST_CHANGE = 0.2;

    private static final long REPORT_BYTES = 1 << 20;

    private ScanJob() {}

    static Verdict run(Run run, List<Scan> recorded) {
        double efficiency = run.profile().interferometer().modulationEfficiency();
        List<ScanLinearity> scans = ScanLinearity.of(recorded, Double.isNaN(efficiency) ? 1 : efficiency);
        SingleBeam spectra = SingleBeam.of(scans);
        SingleBeamWriter.write(
                run.outputs().product("spectra.nc"),
                scans,
                spectra,
                Map.of(
                        "source",
                        Software.VERSION,
                        "input",
                        run.inputs().upload().key()));
        ScanResult result = ScanResult.of(scans);
        run.outputs().result(result);
        ScanResult.warnings(scans).forEach(run.outputs()::warn);
        if (!(efficiency < 1) && scans.stream().anyMatch(one -> one.applied() != 0 && !one.dcCoupled())) {
            run.warn(
                    Warning.IDEAL_MODULATION,
                    "The records have no DC level, so the loss of gain is estimated for a modulation efficiency of 1, and is a lower bound. Set interferometer.modulation_efficiency if you know it. The quadratic term does not depend on it.");
        }
        if (spectra.resolution() > 1.1 * recorded.get(0).header().resolution()) {
            run.warn(
                    Warning.RESOLUTION_DIFFERS,
                    "The spectra have a resolution of {} cm⁻¹, where the file states {} cm⁻¹.",
                    Text.digits(spectra.resolution(), 3),
                    recorded.get(0).header().resolution());
        }
        addToSeries(run, scans);
        ScanReport.write(run.outputs().report(), scans, result, spectra);
        String verdict = ScanResult.verdict(scans);
        return Verdict.later(REPORT_BYTES, () -> {
            run.publish(LEDGERS, ScanJob::publish);
            return Verdict.of(verdict);
        });
    }

    private static DatedLedgers<ScanDay> ledgers(Run run) {
        return new DatedLedgers<>(run, LEDGERS, ScanDay.class);
    }

    static boolean owns(String ledger) {
        return Keys.isLedger(ledger, LEDGERS);
    }

    /** A reference may be months older than its sample, so each goes to its own day. */
    private static void addToSeries(Run run, List<ScanLinearity> scans) {
        Map<Keyed<ScanDay>, ScanDay> days = new HashMap<>();
        ScanResult.measurements(scans).forEach((name, sweeps) -> {
            Scan scan = sweeps.get(0).scan();
            double time = scan.header().time();
            if (Double.isNaN(time)) {
                run.warn(
                        Warning.TIME_UNREADABLE,
                        "The date and time of {} cannot be read, so it is left out of the trend.",
                        name);
            } else if (sweeps.stream().allMatch(one -> one.verdict() != ScanLinearity.Verdict.UNKNOWN)) {
                days.computeIfAbsent(ledgers(run).of(Times.date(time)), unused -> new ScanDay(new TreeMap<>()))
                        .records()
                        .put(
                                scan.name() + ", detector " + scan.detector(),
                                ScanDay.Term.mean(sweeps.stream()
                                        .map(one -> new ScanDay.Term(
                                                time, one.fit().quadratic(), one.uncertainty(), 100 * one.distortion()))
                                        .toList()));
            }
        });
        run.ledgers().contribute(days);
    }

    static void publish(Run run, Set<String> ledgers) {
        List<String> dates = ledgers(run).stamps(ledgers);
        if (!dates.isEmpty()) {
            ledgers(run).rollUp(ScanDay.series(run.instrument()), dates, ScanDay::merged);
            run.alerts().draw("records", sources -> alerts(run, sources.entries(ScanDay.series(run.instrument()))));
        }
    }

    private static List<InstrumentAlert> alerts(Run run, SortedMap<String, ScanDay> days) {
        Rule rule = Rule.steps(LEAST_CHANGE)
                .withDrift(LEAST_CHANGE, 0)
                .withEvents(run.profile().interferometer().events());
        Map<String, List<Episode>> records = days.values().stream()
                .flatMap(day -> day.records().keySet().stream())
                .distinct()
                .collect(Collectors.toMap(
                        name -> name,
                        name -> Incident.watch(
                                rule,
                                days,
                                // A term that is lost in its uncertainty must change by much more than itself.
                                (day, one) -> Optional.ofNullable(one.records().get(name))
                                        .map(term -> Point.of(day, term.quadratic(), term.quadraticUncertainty())
                                                .relativeTo(Math.max(
                                                        Math.abs(term.quadratic()),
                                                        3 * term.quadraticUncertainty() / LEAST_CHANGE))))));
        return Incident.of(records).stream()
                .map(incident -> run.alerts()
                        .of(
                                incident,
                                incident.kind(),
                                "quadratic term",
                                Text.of(
                                        "The quadratic term of the {} went from {} to {} from {} on.",
                                        incident.lead().series(),
                                        Text.digits(incident.lead().episode().baseline(), 3),
                                        Text.digits(incident.lead().episode().value(), 3),
                                        incident.since()))
                        .advising(
                                "If the detector or its gain was changed, list the date under interferometer.events."))
                .toList();
    }
}
