package radcal.core.matchup;

/** A geodetic position on WGS 84, in degrees. */
public record Place(double latitude, double longitude) {
    private static final double N = 1 / (2 * 298.257223563 - 1);
    private static final double SCALE = 0.9996 * 6_378_137 / (1 + N) * (1 + N * N / 4 + N * N * N * N / 64);
    private static final double[] BETA = {
        N / 2 - 2 * N * N / 3 + 37 * N * N * N / 96, N * N / 48 + N * N * N / 15, 17 * N * N * N / 480
    };
    private static final double[] DELTA = {
        2 * N - 2 * N * N / 3 - 2 * N * N * N, 7 * N * N / 3 - 8 * N * N * N / 5, 56 * N * N * N / 15
    };

    /** From UTM metres by Krüger's series, good to a millimetre. A negative zone is southern. */
    public static Place ofUtm(int zone, double easting, double northing) {
        double xi = (northing - (zone < 0 ? 1e7 : 0)) / SCALE;
        double eta = (easting - 500_000) / SCALE;
        double north = xi;
        double east = eta;
        for (int j = 1; j <= BETA.length; j++) {
            north -= BETA[j - 1] * Math.sin(2 * j * xi) * Math.cosh(2 * j * eta);
            east -= BETA[j - 1] * Math.cos(2 * j * xi) * Math.sinh(2 * j * eta);
        }
        return new Place(
                geodetic(Math.asin(Math.sin(north) / Math.cosh(east))),
                6 * Math.abs(zone) - 183 + Math.toDegrees(Math.atan2(Math.sinh(east), Math.cos(north))));
    }

    /** From metres in EPSG 3031, the polar stereographic projection that is true at 71° S (Snyder, 1987, Eq. 21-33 to 21-40). */
    public static Place ofAntarctic(double easting, double northing) {
        double eccentricity = 2 * Math.sqrt(N) / (1 + N);
        double standard = Math.toRadians(71);
        double sine = eccentricity * Math.sin(standard);
        double t = Math.tan(Math.PI / 4 - standard / 2) * Math.pow((1 + sine) / (1 - sine), eccentricity / 2);
        double radius = 6_378_137 * Math.cos(standard) / Math.sqrt(1 - sine * sine);
        return new Place(
                -geodetic(Math.PI / 2 - 2 * Math.atan(Math.hypot(easting, northing) * t / radius)),
                Math.toDegrees(Math.atan2(easting, northing)));
    }

    /** In degrees, from the conformal latitude in radians. */
    private static double geodetic(double conformal) {
        double latitude = conformal;
        for (int j = 1; j <= DELTA.length; j++) {
            latitude += DELTA[j - 1] * Math.sin(2 * j * conformal);
        }
        return Math.toDegrees(latitude);
    }
}
