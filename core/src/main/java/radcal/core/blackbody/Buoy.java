package radcal.core.blackbody;

import java.util.Map;
import java.util.NavigableMap;

/** A buoy's water temperatures in kelvin, by seconds since 1970. */
public record Buoy(NavigableMap<Double, Double> kelvins) {
    /** Water changes by about 0.1 K in an hour, so a reading serves no longer than this. */
    private static final double REACH_SECONDS = 3600;

    /** Interpolated between the readings within reach; NaN if there is none. */
    public double at(double time) {
        Map.Entry<Double, Double> before =
                kelvins.subMap(time - REACH_SECONDS, true, time, true).lastEntry();
        Map.Entry<Double, Double> after =
                kelvins.subMap(time, false, time + REACH_SECONDS, true).firstEntry();
        if (before == null || after == null) {
            return before != null ? before.getValue() : after != null ? after.getValue() : Double.NaN;
        }
        return before.getValue()
                + (after.getValue() - before.getValue())
                        * (time - before.getKey())
                        / (after.getKey() - before.getKey());
    }
}
