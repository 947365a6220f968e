package radcal.pipeline.orbit;

import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import radcal.core.Times;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.Run;
import radcal.pipeline.series.GranuleDay;
import radcal.pipeline.series.UploadSeries;
import radcal.pipeline.store.Keys;

/** A band's granules over time: each one's point, the daily series, and the alerts on noise, the response and ageing. */
final class GranuleMonitor {
    private static final String LEDGERS = "granules/";

    private GranuleMonitor() {}

    private static Keyed<GranuleDay> ledger(Run run, String band, String date) {
        return run.coefficients().catalogue().ledger(LEDGERS + band + "/" + date, GranuleDay.class);
    }

    static boolean owns(String ledger) {
        return Keys.isLedger(ledger, LEDGERS);
    }

    static void add(Run run, String band, UploadSeries.Granule point, GranuleDay.State state) {
        run.ledgers()
                .contribute(Map.of(
                        UploadSeries.orbit(run.instrument(), band)
                                .of(run.inputs().upload(), point.time()),
                        new UploadSeries.Granule[] {point}));
        publish(
                run,
                run.ledgers()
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
                    run.ledgers()
                            .documents()
                            .edit(
                                    series,
                                    sources -> dates.stream()
                                            .collect(Collectors.toMap(
                                                    date -> date,
                                                    date -> GranuleDay.merged(
                                                            sources.ledger(ledger(run, band, date))))));
                    run.alerts().draw(band, sources -> new GranuleAlerts(run, band, sources.entries(series)).all());
                });
    }
}
