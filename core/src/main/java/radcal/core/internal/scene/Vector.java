package radcal.core.internal.scene;

import radcal.core.matchup.Place;

/** A vector in kilometres from the Earth's centre. Distances between these need no care at the date line or the poles. */
record Vector(double x, double y, double z) {
    static Vector of(Place place) {
        double north = Math.toRadians(place.latitude());
        double east = Math.toRadians(place.longitude());
        double axis = Grid.EARTH_KM * Math.cos(north);
        return new Vector(axis * Math.cos(east), axis * Math.sin(east), Grid.EARTH_KM * Math.sin(north));
    }

    Vector minus(Vector other) {
        return new Vector(x - other.x, y - other.y, z - other.z);
    }

    Vector times(double factor) {
        return new Vector(factor * x, factor * y, factor * z);
    }

    double dot(Vector other) {
        return x * other.x + y * other.y + z * other.z;
    }

    double length() {
        return Math.sqrt(dot(this));
    }

    double along(int axis) {
        return axis == 0 ? x : axis == 1 ? y : z;
    }

    boolean known() {
        return !Double.isNaN(x + y + z);
    }
}
