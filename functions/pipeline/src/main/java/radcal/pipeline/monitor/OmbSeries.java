package radcal.pipeline.monitor;

import java.time.LocalDate;
import radcal.core.omb.Alert;
import radcal.core.omb.DailyBias;
import radcal.core.statistics.Moments;
import radcal.pipeline.store.Inline;
import radcal.pipeline.store.Keyed;

/** A sounder's series of observation less background. */
public record OmbSeries(String instrument) {
    /** One key channel's figures on a day, or in a granule. */
    public record KeyChannel(double wavenumber, long count, double meanK, double stdK) {}

    /** The standard deviation of the daily means over the last few days. */
    public record Stability(
            LocalDate lastDay, int days, @Inline DailyBias.ByChannel channels) {}

    /** A day's mean O−B less a reference sounder's, by channel. */
    public record Difference(String reference, @Inline DailyBias.ByChannel channels) {
        public MeanDifference mean() {
            return new MeanDifference(reference, Moments.of(channels.valueK()).mean());
        }
    }

    /** The same as the mean over channels. */
    public record MeanDifference(String reference, double meanK) {}

    private String key(String name) {
        return "monitor/" + instrument + "/omb/" + name + ".json";
    }

    /** The key of a day's {@link DailyBias}. */
    public String daily(LocalDate date) {
        return key("daily/" + date);
    }

    public Keyed<KeyChannel[]> keyChannels() {
        return Keyed.days(key("series"), KeyChannel[].class);
    }

    public Keyed<Alert[]> alerts() {
        return Keyed.days(key("alerts"), Alert[].class);
    }

    /** The key of the {@link Stability}. */
    public String stability() {
        return key("stability");
    }

    /** The key of a day's {@link Difference}. */
    public String difference(LocalDate date) {
        return key("double-difference/" + date);
    }

    public Keyed<MeanDifference> differences() {
        return Keyed.days(key("double-difference"), MeanDifference.class);
    }
}
