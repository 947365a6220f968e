package radcal.core.matchup;

/**
 * A geostationary imager's grid of scan angles, as CF and the CGMS specification define it.
 *
 * @param longitude of the satellite, degrees east
 * @param orbitKm its distance from the Earth's centre
 * @param sweepsAboutX as GOES does; FY-4 and Meteosat sweep about y
 * @param east the scan angles of the columns
 * @param north those of the lines
 */
public record Geostationary(
        double longitude,
        double orbitKm,
        double equatorKm,
        double poleKm,
        boolean sweepsAboutX,
        Geostationary.Angles east,
        Geostationary.Angles north)
        implements Grid {
    /** Lines and columns of FY-4's 4 km grid. */
    public static final int SIDE = 2748;

    public static final double EQUATOR_KM = 6378.137;
    public static final double POLE_KM = 6356.7523;
    public static final double ORBIT_KM = 42_164;

    private static final double MIDDLE = (SIDE - 1) / 2.0;
    private static final double STEP = Math.toRadians(65_536 / 10_233_137.0);

    /** Evenly spaced angles in radians. */
    public record Angles(double first, double step, int count) {}

    /** The whole of FY-4's 4 km grid, from some longitude. */
    public Geostationary(double longitude) {
        this(longitude, 0, 0, SIDE, SIDE);
    }

    /** A part of that grid. */
    public Geostationary(double longitude, int firstLine, int firstColumn, int lines, int columns) {
        this(
                longitude,
                ORBIT_KM,
                EQUATOR_KM,
                POLE_KM,
                false,
                new Angles((firstColumn - MIDDLE) * STEP, STEP, columns),
                new Angles((MIDDLE - firstLine) * STEP, -STEP, lines));
    }

    /** Where its first pixel lies on FY-4's whole grid. */
    public Pixel origin() {
        return new Pixel(Math.rint(MIDDLE - north.first / STEP), Math.rint(MIDDLE + east.first / STEP));
    }

    @Override
    public int lines() {
        return north.count;
    }

    @Override
    public int columns() {
        return east.count;
    }

    private double flattening() {
        return equatorKm * equatorKm / (poleKm * poleKm);
    }

    @Override
    public Place place(int line, int column) {
        return place(new Pixel(line, column));
    }

    /** The place under any position; NaN beyond the limb. */
    public Place place(Pixel pixel) {
        double x = east.first + pixel.column() * east.step;
        double y = north.first + pixel.line() * north.step;
        double down = Math.cos(x) * Math.cos(y);
        double right = Math.sin(x) * (sweepsAboutX ? 1 : Math.cos(y));
        double up = Math.sin(y) * (sweepsAboutX ? Math.cos(x) : 1);
        double stretch = down * down + right * right + flattening() * up * up;
        double range = (orbitKm * down
                        - Math.sqrt(orbitKm * down * orbitKm * down
                                - stretch * (orbitKm * orbitKm - equatorKm * equatorKm)))
                / stretch;
        double toward = orbitKm - range * down;
        return new Place(
                Math.toDegrees(Math.atan(
                        flattening() * range * up / Math.sqrt(toward * toward + range * right * range * right))),
                Math.IEEEremainder(longitude + Math.toDegrees(Math.atan2(range * right, toward)), 360));
    }

    /** The vertical of a place, with x towards the satellite's meridian. */
    private Vector vertical(Place place) {
        return Vector.of(new Place(place.latitude(), place.longitude() - longitude))
                .times(1 / EARTH_KM);
    }

    /** From the place with some vertical to the satellite. */
    private Vector sight(Vector vertical, Vector satellite) {
        double radius = equatorKm / Math.sqrt(1 - (1 - 1 / flattening()) * vertical.z() * vertical.z());
        return satellite.minus(
                new Vector(radius * vertical.x(), radius * vertical.y(), radius * vertical.z() / flattening()));
    }

    @Override
    public Pixel pixel(Place place) {
        Vector vertical = vertical(place);
        Vector sight = sight(vertical, new Vector(orbitKm, 0, 0));
        if (!(sight.dot(vertical) > 0)) {
            return NOWHERE;
        }
        double x = sweepsAboutX ? Math.asin(-sight.y() / sight.length()) : Math.atan(-sight.y() / sight.x());
        double y = sweepsAboutX ? Math.atan(-sight.z() / sight.x()) : Math.asin(-sight.z() / sight.length());
        return new Pixel((y - north.first) / north.step, (x - east.first) / east.step);
    }

    /** The satellite's zenith angle at a place, degrees. */
    public double zenith(Place place) {
        return zenith(place, new Vector(orbitKm, 0, 0));
    }

    /** The same for a satellite that is not where the grid is centred, but over some place and so far from the Earth's centre. */
    public double zenith(Place place, Place below, double distanceKm) {
        return zenith(place, vertical(below).times(distanceKm));
    }

    private double zenith(Place place, Vector satellite) {
        Vector vertical = vertical(place);
        Vector sight = sight(vertical, satellite);
        return Math.toDegrees(Math.acos(Math.min(1, sight.dot(vertical) / sight.length())));
    }
}
