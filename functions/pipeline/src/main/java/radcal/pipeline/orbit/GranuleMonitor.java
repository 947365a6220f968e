package radcal.pipeline.orbit;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.format.Times;
import radcal.pipeline.engine.Run;
import radcal.pipeline.monitor.GranuleDay;
import radcal.pipeline.monitor.InstrumentAlert;
import radcal.pipeline.monitor.UploadSeries;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Keyed;

/** A band's granules over time: each one's point, the daily series, and the alerts on noise, the response and ageing. */
final class GranuleMonitor {
    private static final String LEDGERS = "granules/";

    private GranuleMonitor() {}

    private static Keyed<GranuleDay> ledger(Run run, String band, String date) {
        return run.coefficients().catalogue().ledger(LEDGERS + band + "/" + date, GranuleDay.class);
    }

    static boolean owns(String ledger) {
        return ledger.matches("state/ledgers/[^/]+/" + LEDGERS + ".*");
    }

    static void add(Run run, String band, UploadSeries.Granule point, GranuleDay.State state) {
        run.series()
                .contribute(Map.of(
                        UploadSeries.orbit(run.instrument(), band)
                                .of(run.inputs().upload(), point.time()),
                        new UploadSeries.Granule[] {point}));
        publish(
                run,
                run.series()
                        .contribute(Map.of(
                                ledger(run, band, Times.date(point.time()).toString()), GranuleDay.of(point, state))));
    }

    static void publish(Run run, Set<String> ledgers) {
        ledgers.stream()
                .filter(GranuleMonitor::owns)
                .collect(Collectors.groupingBy(
                        key -> key.replaceFirst(".*/([^/]+)/[^/]+", "$1"),
                        Collectors.mapping(Keyed::nameOf, Collectors.toList())))
                .forEach((band, dates) -> {
                    Keyed<GranuleDay> series = GranuleDay.series(run.instrument(), band);
                    run.series()
                            .documents()
                            .edit(
                                    series,
                                    sources -> dates.stream()
                                            .collect(Collectors.toMap(
                                                    date -> date,
                                                    date -> GranuleDay.merged(
                                                            sources.ledger(ledger(run, band, date))))));
                    run.series().alerts(band, sources -> alerts(run, band, sources.entries(series)));
                });
    }

    private static List<InstrumentAlert> alerts(Run run, String band, SortedMap<String, GranuleDay> days) {
        List<InstrumentAlert> alerts = new ArrayList<>();
        SortedMap<String, GranuleDay.State> states = new TreeMap<>();
        days.forEach((date, day) -> states.put(date, day.newest()));
        InstrumentAlert.spells(
                states,
                state -> !state.noisy().isEmpty(),
                (since, open, state) -> alerts.add(run.series()
                        .alert(
                                InstrumentAlert.NOISE,
                                band,
                                since,
                                open,
                                Text.of(
                                        "The noise of {} in band {} is over its limit of {} since {}.",
                                        Text.named("detector", state.noisy()),
                                        band,
                                        state.nednLimit(),
                                        since))));
        InstrumentAlert.spells(
                states,
                state -> !state.drifted().isEmpty(),
                (since, open, state) -> alerts.add(run.series()
                        .alert(
                                InstrumentAlert.DRIFT,
                                band + " response",
                                since,
                                open,
                                Text.of(
                                        "The spectral response of {} in band {} has drifted from the laboratory's since {}.",
                                        Text.named("detector", state.drifted()),
                                        band,
                                        since))));
        InstrumentAlert.spells(
                states,
                state -> !state.aged().isEmpty(),
                (since, open, state) -> alerts.add(
                        run.series().alert(InstrumentAlert.AGEING, band, since, open, ageing(band, since, state))));
        return alerts;
    }

    private static String ageing(String band, LocalDate since, GranuleDay.State state) {
        double most = Collections.max(state.aged().values(), Comparator.comparingDouble(Math::abs));
        return Text.of(
                "The non-linearity of {} in band {} has left the one in use since {}, lately by {}{} %. Follow it with orbit.mode: tracked, or upload a new campaign.",
                Text.named("detector", state.aged().keySet()),
                band,
                since,
                state.aged().size() > 1 ? "up to " : "",
                Report.signed(most));
    }
}
