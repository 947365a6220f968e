package radcal.pipeline.ebb;

import java.util.List;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.blackbody.Telemetry;
import radcal.core.blackbody.TelemetryHours;
import radcal.core.monitoring.Episode;
import radcal.core.monitoring.Incident;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;

/**
 * A step in the telemetry that may have spoilt T_EBB, for as long as nothing has explained it or measured its effect.
 *
 * @param digest of the rest, by which a product knows that it is stale
 * @param from the earliest time at which it may have begun, in seconds since 1970
 * @param sureFrom the time by which it had
 * @param quantity {@link TelemetryHours#GAIN}, or the column of a temperature
 * @param baseline that quantity before the step
 */
record TelemetryFault(
        String digest,
        double from,
        double sureFrom,
        double to,
        String quantity,
        double baseline,
        double size,
        String words)
        implements TimeIndex.Entry {
    /** The end of one that lasts. */
    static final double NEVER = 1e11;

    static Keyed<TelemetryFault> of(String instrument, String channel) {
        return Keyed.ledger(Keys.WATCH.of(instrument, "ebb-" + channel + ".faults"), TelemetryFault.class);
    }

    static TelemetryFault of(Incident.Member step, double to, String words) {
        Episode episode = step.episode();
        double size = Text.rounded(episode.size(), 2);
        double baseline = Text.rounded(episode.baseline(), 5);
        double from = episode.onset().before() * Times.DAY;
        double sureFrom = (episode.onset().after() + 1) * Times.DAY;
        return new TelemetryFault(
                Digest.of(List.of(from, sureFrom, to, baseline, size, words).toString()),
                from,
                sureFrom,
                to,
                TelemetryPlan.quantity(step.series()),
                baseline,
                size,
                words);
    }

    /** By how many kelvin it may have moved a row's T_EBB; 0 if it does not touch the row. Near its ends, the row's own value tells. */
    double doubtK(Telemetry row, Channel channel) {
        if (row.time() < from || row.time() >= to + Times.DAY) {
            return 0;
        }
        boolean moved =
                (TelemetryHours.quantity(quantity, channel.response()).applyAsDouble(row) - baseline) / size > 0.5;
        if (!moved && (row.time() < sureFrom || row.time() >= to - Times.DAY)) {
            return 0;
        }
        if (quantity.equals(TelemetryHours.GAIN)) {
            return kelvin(1 + size / baseline, row, channel.response());
        }
        return Math.abs(size
                * (quantity.equals(TelemetryHours.BLACKBODY)
                        ? 1
                        : channel.transform().slopes().getOrDefault(quantity.substring("t_".length()), 0.0)));
    }

    /** The change of the blackbody's temperature that would explain a gain of so many times the usual. */
    static double kelvin(double ratio, Telemetry row, SpectralResponse response) {
        return Math.abs(row.tBlackbody()
                - response.temperature(response.radiance(row.tBlackbody()) / Math.max(0.01, Math.abs(ratio))));
    }
}
