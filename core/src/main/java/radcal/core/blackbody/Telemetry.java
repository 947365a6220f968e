package radcal.core.blackbody;

import java.util.Map;

/**
 * One channel's look at space and at the onboard blackbody. Counts may rise or fall with radiance.
 *
 * @param time seconds since 1970
 * @param mirrors temperatures in kelvin, by mirror name
 */
public record Telemetry(
        double time, double dnSpace, double dnBlackbody, double tBlackbody, Map<String, Double> mirrors) {
    public Telemetry {
        mirrors = Mirrors.of(mirrors);
    }

    /** Radiance per count, from a view of known radiance and from space, whose radiance is zero (Eq. 2). */
    public double gain(double counts, double radiance) {
        return radiance / (counts - dnSpace);
    }

    /** A mirror's temperature; NaN if it was not recorded. */
    public double mirror(String name) {
        return Mirrors.of(mirrors).kelvin(name);
    }
}
