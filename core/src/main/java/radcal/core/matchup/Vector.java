package radcal.core.matchup;

/** A vector in kilometres from the Earth's centre. Distances between these need no care at the date line or the poles. */
public record Vector(double x, double y, double z) {
    public static Vector of(Place place) {
        double north = Math.toRadians(place.latitude());
        double east = Math.toRadians(place.longitude());
        double axis = Grid.EARTH_KM * Math.cos(north);
        return new Vector(axis * Math.cos(east), axis * Math.sin(east), Grid.EARTH_KM * Math.sin(north));
    }

    public Vector minus(Vector other) {
        return new Vector(x - other.x, y - other.y, z - other.z);
    }

    public Vector times(double factor) {
        return new Vector(factor * x, factor * y, factor * z);
    }

    public double dot(Vector other) {
        return x * other.x + y * other.y + z * other.z;
    }

    public double length() {
        return Math.sqrt(dot(this));
    }

    public double along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    public boolean known() {
        return !Double.isNaN(x + y + z);
    }

    public double distance(Vector other) {
        double dx = x - other.x;
        double dy = y - other.y;
        double dz = z - other.z;
        return Math.sqrt(dx * dx + dy * dy + dz * dz);
    }
}
