package radcal.core.matchup;

import java.util.List;
import radcal.core.monitoring.Point;

/**
 * A bias by the imager's zenith angle, as from a scan mirror whose reflectance changes with its angle. It is interpolated in the square of the angle, which is level at nadir.
 *
 * @param angles in order
 */
public record ZenithBias(List<ZenithBias.Angle> angles) implements BiasCurve {
    /** The bias at one zenith angle, in degrees. */
    public record Angle(double zenith, long count, double biasK, double uncertaintyK, double sceneK, double perKelvin)
            implements Point {
        @Override
        public double place() {
            return zenith;
        }
    }

    @Override
    public List<Angle> points() {
        return angles;
    }

    @Override
    public Bias at(double zenith, double kelvin) {
        int next = 1;
        while (next + 1 < angles.size() && angles.get(next).zenith < Math.abs(zenith)) {
            next++;
        }
        Angle before = angles.get(next - 1);
        Angle after = angles.get(next);
        double share = (zenith * zenith - before.zenith * before.zenith)
                / (after.zenith * after.zenith - before.zenith * before.zenith);
        double change = after.at(kelvin) - before.at(kelvin);
        // Beyond the angles that have pairs, half of what the curve goes on to do is in doubt.
        double beyond = Math.max(0, Math.max(-share, share - 1));
        return new Bias(
                before.at(kelvin) + share * change,
                Math.hypot(
                        Math.hypot((1 - share) * before.uncertaintyK, share * after.uncertaintyK),
                        beyond * change / 2));
    }
}
