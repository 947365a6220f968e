package radcal.core.matchup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Moments;

/** A sounder as a geostationary imager's reference: its spectra under the imager's response, against the pixels of each footprint.
 *
 * <p>It knows FY-4's 4 km grid alone, and is kept for the programs that use it. radcal itself collocates on any grid.
 */
public final class SounderPairs {
    private static final int TARGET = 1;
    private static final int SURROUNDINGS = 2;
    private static final double WIDEST_STEP = 2.5;
    private static final int MOST_GAPS = 4;
    private static final int PARTS = 32;

    private SounderPairs() {}

    /** The share of a response that a sounder's channels cover; 0 for a selection of channels, which cannot be convolved. */
    public static double coverage(SpectralResponse response, Sounding sounding) {
        double[] rising = Arrays.stream(sounding.observed().distinctChannels())
                .mapToDouble(k -> sounding.observed().wavenumbers()[k])
                .toArray();
        double[] steps = steps(rising);
        double step = Moments.median(steps);
        return step <= WIDEST_STEP
                        && Arrays.stream(steps).filter(one -> one > 1.5 * step).count() <= MOST_GAPS
                ? response.coverage(rising)
                : 0;
    }

    private static double[] steps(double[] rising) {
        return IntStream.range(1, rising.length)
                .mapToDouble(k -> rising[k] - rising[k - 1])
                .toArray();
    }

    /**
     * The pairs of one band. The spectra must cover its response.
     *
     * @param largestSeconds between the two views
     * @param largestPathChange |cos θ_imager/cos θ_sounder − 1|
     */
    public static List<Pair> of(
            GeoScene scene,
            String name,
            Band band,
            SpectralResponse response,
            Sounding sounding,
            double largestSeconds,
            double largestPathChange) {
        Spectra spectra = sounding.observed().asRadiance();
        int[] channels = spectra.distinctChannels();
        double[] rising = Arrays.stream(channels)
                .mapToDouble(k -> spectra.wavenumbers()[k])
                .toArray();
        double step = Moments.median(steps(rising));
        // Each channel takes the response across its own width, or a steep edge would shift the band.
        double[] weights = Arrays.stream(rising)
                .map(v -> IntStream.range(0, PARTS)
                        .mapToDouble(p -> response.density(v + step * ((p + 0.5) / PARTS - 0.5)))
                        .sum())
                .toArray();
        double area = Arrays.stream(weights).sum();
        Geostationary projection = scene.extent().projection();
        DoubleUnaryOperator toRadiance = GeoScene.remembering(band);
        Footprints footprints = sounding.footprints();
        float[] spectrum = new float[spectra.wavenumbers().length];
        List<Pair> pairs = new ArrayList<>();
        for (int f = 0; f < footprints.count(); f++) {
            Place place = new Place(
                    footprints.at(Footprints.Field.LATITUDE, f), footprints.at(Footprints.Field.LONGITUDE, f));
            Geostationary.Pixel pixel = projection.pixel(place);
            double time = footprints.at(Footprints.Field.TIME, f);
            double zenith = footprints.at(Footprints.Field.SENSOR_ZENITH, f);
            int line = (int) Math.round(pixel.line());
            if (!scene.extent().contains(pixel.line(), pixel.column())
                    || !(Math.abs(scene.time(line) - time) <= largestSeconds)
                    || !(Math.abs(Math.cos(Math.toRadians(projection.zenith(place))) / Math.cos(Math.toRadians(zenith))
                                    - 1)
                            <= largestPathChange)) {
                continue;
            }
            double[][] pixels = scene.radiances(
                    name,
                    toRadiance,
                    line - SURROUNDINGS,
                    (int) Math.round(pixel.column()) - SURROUNDINGS,
                    2 * SURROUNDINGS + 1,
                    2 * SURROUNDINGS + 1);
            Moments around = GeoScene.around(pixels, SURROUNDINGS, SURROUNDINGS, SURROUNDINGS);
            spectra.rows().read(f, spectrum);
            double sum = 0;
            for (int k = 0; k < channels.length; k++) {
                sum += weights[k] == 0 ? 0 : weights[k] * spectrum[channels[k]];
            }
            if (around.count() > 0 && Double.isFinite(sum)) {
                pairs.add(new Pair(
                        time,
                        name,
                        "",
                        "",
                        place.latitude(),
                        place.longitude(),
                        footprints.at(Footprints.Field.SOLAR_ZENITH, f),
                        GeoScene.around(pixels, SURROUNDINGS, SURROUNDINGS, TARGET)
                                .mean(),
                        projection.zenith(place),
                        around.deviation() / around.mean(),
                        band.unit() * sum / area,
                        zenith,
                        Double.NaN));
            }
        }
        return pairs;
    }
}
