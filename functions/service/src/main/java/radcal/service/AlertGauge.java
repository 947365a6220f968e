package radcal.service;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jboss.logging.Logger;
import radcal.pipeline.alerts.AlertBook;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.store.Store;

/** The open alerts as the gauge {@code radcal_alerts_open}. They are read from the store at each scrape, so any worker's count. */
@Singleton
class AlertGauge {
    private static final Logger LOG = Logger.getLogger(AlertGauge.class);
    /** After the guard, and before the metrics' own route. */
    private static final int ORDER = -100;

    private final Store store;
    private final MultiGauge gauge;
    /** Every row so far, so that a cleared alert reads 0 and does not just vanish. */
    private final Map<Tags, Integer> counts = new HashMap<>();

    AlertGauge(Deployment deployment, MeterRegistry meters) {
        store = deployment.store();
        gauge = MultiGauge.builder("radcal.alerts.open")
                .description("Open alerts")
                .register(meters);
    }

    void register(@Observes Router router) {
        router.get("/q/metrics")
                .order(ORDER)
                .blockingHandler(
                        context -> {
                            refresh();
                            context.next();
                        },
                        false);
    }

    private synchronized void refresh() {
        try {
            List<InstrumentAlert> open = AlertBook.open(store);
            counts.replaceAll((tags, count) -> 0);
            open.forEach(alert -> counts.merge(
                    Tags.of("instrument", alert.instrument(), "function", alert.function(), "type", alert.type()),
                    1,
                    Integer::sum));
            gauge.register(
                    counts.entrySet().stream()
                            .<MultiGauge.Row<?>>map(row -> MultiGauge.Row.of(
                                    row.getKey(), row.getValue().intValue()))
                            .toList(),
                    true);
        } catch (UncheckedIOException e) {
            LOG.debug("the alerts are as last read", e);
        }
    }
}
