package radcal.core.matchup;

/** The Sun's place by the almanac's short formulas, good to about 0.1°: enough to tell day from night. */
public final class Sun {
    private static final double J2000 = 946_728_000;

    private Sun() {}

    /** The solar zenith angle, degrees, at a time in seconds since 1970. */
    public static double zenith(double time, double latitude, double longitude) {
        double days = (time - J2000) / 86_400;
        double anomaly = Math.toRadians(357.529 + 0.98560028 * days);
        double ecliptic =
                Math.toRadians(280.459 + 0.98564736 * days + 1.915 * Math.sin(anomaly) + 0.020 * Math.sin(2 * anomaly));
        double tilt = Math.toRadians(23.439);
        double declination = Math.asin(Math.sin(tilt) * Math.sin(ecliptic));
        double hour = Math.toRadians(280.46062 + 360.98564737 * days + longitude)
                - Math.atan2(Math.cos(tilt) * Math.sin(ecliptic), Math.cos(ecliptic));
        double north = Math.toRadians(latitude);
        return Math.toDegrees(Math.acos(
                Math.sin(north) * Math.sin(declination) + Math.cos(north) * Math.cos(declination) * Math.cos(hour)));
    }
}
