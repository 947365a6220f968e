package radcal.core.simulation;

import java.util.List;
import java.util.Random;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.SiteView;
import radcal.core.blackbody.Telemetry;
import radcal.core.radiometry.SpectralResponse;

/** A season of an imager's telemetry over a lake with a buoy, whose counts fall as radiance rises. */
public final class LakeSeason {
    private static final double START = 1_120_176_000;
    private static final double SPACE_COUNT = 1000;

    /** A row with the T_EBB that it truly has. */
    public record Truth(SiteView view, double tEbb) {}

    private LakeSeason() {}

    /** Rows 54 hours apart, starting so many rows into the season, that follow a transform; the buoy has noise in kelvin. */
    public static List<Truth> of(
            EbbTransform truth,
            List<String> mirrors,
            SpectralResponse response,
            int first,
            int rows,
            double buoyNoise,
            long seed) {
        Random random = new Random(seed + first);
        return IntStream.range(first, first + rows)
                .mapToObj(row -> {
                    double warmth = Math.sin(1.7 * row);
                    SortedMap<String, Double> kelvins = new TreeMap<>();
                    for (int m = 0; m < mirrors.size(); m++) {
                        double usual = new double[] {277, 287, 276.6, 273}[m % 4]
                                + new double[] {0.3, -1.5, 0.3, 6}[m % 4] * warmth;
                        kelvins.put(
                                mirrors.get(m),
                                Math.rint(100 * (usual + (m % 2 == 0 ? 0.15 : 0.6) * random.nextGaussian())) / 100);
                    }
                    double time = START + 54 * 3600.0 * row;
                    double tEbb = 289.1 + truth.difference(new Telemetry(time, 0, 0, 0, kelvins));
                    double gain = -response.radiance(289.1) / (560 + 15 * warmth);
                    double water = 286 + 2 * random.nextGaussian();
                    double transmittance = 0.85 + 0.06 * random.nextDouble();
                    double path = (1 - transmittance) * response.radiance(270);
                    Telemetry telemetry = new Telemetry(
                            time, SPACE_COUNT, SPACE_COUNT + response.radiance(tEbb) / gain, 289.1, kelvins);
                    return new Truth(
                            new SiteView(
                                    telemetry,
                                    SPACE_COUNT + (transmittance * response.radiance(water) + path) / gain,
                                    Double.NaN,
                                    water + buoyNoise * random.nextGaussian(),
                                    transmittance,
                                    path),
                            tEbb);
                })
                .toList();
    }
}
