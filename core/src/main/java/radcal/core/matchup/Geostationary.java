package radcal.core.matchup;

/**
 * The CGMS normalised geostationary projection on FY-4's 4 km grid. Lines and columns count from 0 at the centre of the
 * north-west pixel of the full disk.
 *
 * @param longitude of the satellite, degrees east
 */
public record Geostationary(double longitude) {
    /** Lines and columns of the full disk. */
    public static final int SIDE = 2748;

    public static final double EQUATOR_KM = 6378.137;
    public static final double POLE_KM = 6356.7523;
    public static final double ORBIT_KM = 42_164;
    private static final double OFFSET = 1373.5;
    private static final double PIXELS_PER_DEGREE = 10_233_137.0 / 65_536;
    private static final double FLAT = EQUATOR_KM * EQUATOR_KM / (POLE_KM * POLE_KM);

    /** A position on the grid; NaN beyond the limb. */
    public record Pixel(double line, double column) {}

    public Pixel pixel(Place place) {
        double[] sight = sight(place);
        return cosZenith(place, sight) > 0
                ? new Pixel(
                        OFFSET + PIXELS_PER_DEGREE * Math.toDegrees(Math.asin(-sight[2] / sight[3])),
                        OFFSET + PIXELS_PER_DEGREE * Math.toDegrees(Math.atan(sight[1] / sight[0])))
                : new Pixel(Double.NaN, Double.NaN);
    }

    /** The place under a position of the grid; NaN beyond the limb. */
    public Place place(double line, double column) {
        double x = Math.toRadians((column - OFFSET) / PIXELS_PER_DEGREE);
        double y = Math.toRadians((line - OFFSET) / PIXELS_PER_DEGREE);
        double along = ORBIT_KM * Math.cos(x) * Math.cos(y);
        double stretch = Math.pow(Math.cos(y), 2) + FLAT * Math.pow(Math.sin(y), 2);
        double range = (along - Math.sqrt(along * along - stretch * (ORBIT_KM * ORBIT_KM - EQUATOR_KM * EQUATOR_KM)))
                / stretch;
        double toward = ORBIT_KM - range * Math.cos(x) * Math.cos(y);
        double east = range * Math.sin(x) * Math.cos(y);
        return new Place(
                Math.toDegrees(Math.atan(-FLAT * range * Math.sin(y) / Math.hypot(toward, east))),
                Math.IEEEremainder(Math.toDegrees(Math.atan2(east, toward)) + longitude, 360));
    }

    /** The satellite's zenith angle at a place, degrees. */
    public double zenith(Place place) {
        return Math.toDegrees(Math.acos(Math.min(1, cosZenith(place, sight(place)))));
    }

    /** From the satellite to a place: towards the Earth's centre, east, north, and the distance. */
    private double[] sight(Place place) {
        double central = Math.atan(Math.tan(Math.toRadians(place.latitude())) / FLAT);
        double radius = POLE_KM / Math.sqrt(1 - (1 - 1 / FLAT) * Math.pow(Math.cos(central), 2));
        double turn = Math.toRadians(place.longitude() - longitude);
        double down = ORBIT_KM - radius * Math.cos(central) * Math.cos(turn);
        double east = radius * Math.cos(central) * Math.sin(turn);
        double north = radius * Math.sin(central);
        return new double[] {down, east, north, Math.sqrt(down * down + east * east + north * north)};
    }

    private double cosZenith(Place place, double[] sight) {
        double north = Math.toRadians(place.latitude());
        double turn = Math.toRadians(place.longitude() - longitude);
        return (Math.cos(north) * (sight[0] * Math.cos(turn) - sight[1] * Math.sin(turn)) - sight[2] * Math.sin(north))
                / sight[3];
    }
}
