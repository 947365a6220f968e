package radcal.core.matchup;

import java.util.Comparator;
import java.util.List;
import radcal.core.statistics.Moments;

/** What is left of a band's bias, after its line, along the local time or the view angle. */
public interface BiasCurve {
    /** The bias at one place along it, for a scene of {@code sceneK}. */
    interface Point {
        /** The hour, or the zenith angle. */
        double place();

        long count();

        double biasK();

        double uncertaintyK();

        double sceneK();

        /** The bias's change with the scene's temperature; 0 unless the pairs show one. */
        double perKelvin();

        default double at(double kelvin) {
            return biasK() + perKelvin() * (kelvin - sceneK());
        }
    }

    /** In kelvin. */
    record Bias(double kelvin, double uncertainty) {}

    /** In order, and at least two. */
    List<? extends Point> points();

    /** At a place that is known, for a scene of some temperature. */
    Bias at(double place, double kelvin);

    /** The point that lies farthest from the line. */
    default Point largest() {
        return points().stream()
                .max(Comparator.comparingDouble(one -> Math.abs(one.biasK())))
                .orElseThrow();
    }

    /** What it adds to the uncertainty of a value that is not corrected for it. */
    default double unknownK() {
        return Math.max(
                Moments.of(points(), Point::biasK).rms(), Math.abs(largest().biasK()) / 2);
    }

    /** Takes this bias from a radiance that the line has corrected. At an unknown place, only the uncertainty grows. */
    default Correction.Corrected apply(Correction.Corrected corrected, double place, Band band) {
        double kelvin = band.temperature(corrected.radiance());
        if (Double.isNaN(kelvin)) {
            return corrected;
        }
        Bias bias = Double.isNaN(place) ? new Bias(0, unknownK()) : at(place, kelvin);
        return new Correction.Corrected(
                Double.isNaN(place) ? corrected.radiance() : band.radiance(kelvin - bias.kelvin),
                Math.hypot(corrected.uncertainty(), bias.uncertainty * band.slope(kelvin)));
    }
}
