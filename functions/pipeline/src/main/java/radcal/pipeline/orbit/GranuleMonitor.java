package radcal.pipeline.orbit;

import java.util.Map;
import java.util.Set;
import radcal.core.Times;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.DatedLedgers;
import radcal.pipeline.job.Run;
import radcal.pipeline.series.GranuleDay;
import radcal.pipeline.series.UploadSeries;
import radcal.pipeline.store.Keys;

/** A band's granules over time: each one's point, the daily series, and the alerts on noise, the response and ageing. */
final class GranuleMonitor {
    private static final String LEDGERS = "granules/";

    private GranuleMonitor() {}

    private static DatedLedgers<GranuleDay> ledgers(Run run, String band) {
        return new DatedLedgers<>(run, LEDGERS + band, GranuleDay.class);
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
        run.ledgers().contribute(Map.of(ledgers(run, band).of(Times.date(point.time())), GranuleDay.of(point, state)));
    }

    /** For a run's batch. */
    static void publish(Run run, String band) {
        run.publish(LEDGERS + band, (all, changed) -> publish(all, band, changed));
    }

    static void publish(Run run, Set<String> changed) {
        DatedLedgers.subjects(changed, LEDGERS).forEach(band -> publish(run, band, changed));
    }

    private static void publish(Run run, String band, Set<String> changed) {
        Keyed<GranuleDay> series = GranuleDay.series(run.instrument(), band);
        ledgers(run, band).rollUp(series, ledgers(run, band).stamps(changed), GranuleDay::merged);
        run.alerts().draw(band, sources -> new GranuleAlerts(run, band, sources.entries(series)).all());
    }
}
