package radcal.core.matchup;

import java.util.List;
import radcal.core.monitoring.Point;

/**
 * A bias by local solar time. Geostationary imagers read differently around midnight, when the Sun shines into them. Between the hours that have pairs it is interpolated.
 *
 * @param hours in order
 */
public record LocalTimes(List<LocalTimes.Hour> hours) implements BiasCurve {
    /** An hour's pairs speak for this long on each side of their mean time. */
    private static final double REACH_HOURS = 0.5;

    /** The bias at one local time. */
    public record Hour(double hour, long count, double biasK, double uncertaintyK, double sceneK, double perKelvin)
            implements Point {
        @Override
        public double place() {
            return hour;
        }
    }

    /** Local solar time in hours, from seconds since 1970 and degrees east. */
    public static double hour(double time, double longitude) {
        double days = time / 86_400 + longitude / 360;
        return Math.min(24 * (days - Math.floor(days)), Math.nextDown(24.0));
    }

    @Override
    public List<Hour> points() {
        return hours;
    }

    @Override
    public Bias at(double hour, double kelvin) {
        int next = 0;
        while (next < hours.size() && hours.get(next).hour <= hour) {
            next++;
        }
        Hour before = hours.get(Math.floorMod(next - 1, hours.size()));
        Hour after = hours.get(next % hours.size());
        double since = (hour - before.hour + 24) % 24;
        double until = (after.hour - hour + 24) % 24;
        // Where no pair was seen, the bias may be anything between its neighbours'.
        double reach = Math.min(REACH_HOURS, (since + until) / 4);
        double share = Math.max(0, Math.min(1, (since - reach) / (since + until - 2 * reach)));
        double unseen =
                2 * share * (1 - share) * Math.abs(after.biasK - before.biasK) * Math.min(1, (since + until - 1) / 2);
        return new Bias(
                before.at(kelvin) + share * (after.at(kelvin) - before.at(kelvin)),
                Math.hypot(before.uncertaintyK + share * (after.uncertaintyK - before.uncertaintyK), unseen));
    }
}
