package radcal.core.internal.scene;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.core.matchup.Band;
import radcal.core.matchup.Geostationary;
import radcal.core.matchup.Pair;
import radcal.core.matchup.Place;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Moments;

/** A sounder as an imager's reference: its spectra under the imager's response, against the mean of the pixels in each footprint. */
public final class FootprintPairs {
    /** The surroundings that must be uniform are so many times as wide as the footprint. */
    private static final int SURROUNDINGS = 2;

    /** A polar orbit's height, by which a footprint grows away from nadir. */
    private static final double HEIGHT_KM = 820;

    private static final int PARTS = 32;

    /**
     * A band of the scene.
     *
     * @param band the conversion whose radiance the pairs are in
     */
    public record Wanted(Scene.Channel channel, Band band, SpectralResponse response) {}

    private record Target(int footprint, Disc inner, Disc outer) {}

    private FootprintPairs() {}

    /** The pairs of some bands, whose responses the spectra must cover. A footprint has some diameter at nadir. */
    public static List<Pair> of(
            Scene scene, List<Wanted> bands, Sounding sounding, double diameterKm, Criteria criteria) {
        Footprints footprints = sounding.footprints();
        List<Target> targets = IntStream.range(0, footprints.count())
                .mapToObj(f -> target(scene, footprints, f, diameterKm, criteria))
                .flatMap(Optional::stream)
                .toList();
        if (targets.isEmpty() || bands.isEmpty()) {
            return List.of();
        }
        List<PixelSums> sums =
                average(scene, bands.stream().map(Wanted::channel).toList(), targets);
        Spectra spectra = sounding.observed().asRadiance();
        List<ToDoubleFunction<float[]>> convolutions =
                bands.stream().map(band -> convolution(spectra, band.response)).toList();
        Pair[] pairs = new Pair[bands.size() * targets.size()];
        Parallel.forEach(targets.size(), () -> new float[spectra.wavenumbers().length], (spectrum, t) -> {
            Target target = targets.get(t);
            int f = target.footprint;
            spectra.rows().read(f, spectrum);
            for (int b = 0; b < bands.size(); b++) {
                Wanted wanted = bands.get(b);
                double seen = wanted.channel.as(wanted.band, sums.get(b).mean(2 * t, Criteria.LEAST_SHARE));
                // A band's constants need not fit its response exactly, so the spectrum enters by its temperature.
                double reference = wanted.band.radiance(
                        wanted.response.temperature(convolutions.get(b).applyAsDouble(spectrum)));
                if (Double.isFinite(seen + reference + sums.get(b).mean(2 * t + 1, Criteria.LEAST_SHARE))) {
                    pairs[b * targets.size() + t] = new Pair(
                            footprints.at(Footprints.Field.TIME, f),
                            wanted.channel.name(),
                            "",
                            "",
                            footprints.at(Footprints.Field.LATITUDE, f),
                            footprints.at(Footprints.Field.LONGITUDE, f),
                            footprints.at(Footprints.Field.SOLAR_ZENITH, f),
                            seen,
                            scene.zenithAt(target.inner.centre()),
                            sums.get(b).rstd(2 * t + 1),
                            reference,
                            Math.abs(footprints.at(Footprints.Field.SENSOR_ZENITH, f)),
                            Double.NaN);
                }
            }
        });
        return Arrays.stream(pairs).filter(Objects::nonNull).toList();
    }

    private static Optional<Target> target(
            Scene scene, Footprints footprints, int f, double diameterKm, Criteria criteria) {
        Geostationary.Pixel pixel = scene.grid()
                .pixel(new Place(
                        footprints.at(Footprints.Field.LATITUDE, f), footprints.at(Footprints.Field.LONGITUDE, f)));
        double zenith = footprints.at(Footprints.Field.SENSOR_ZENITH, f);
        if (!criteria.simultaneous(scene.time(pixel), footprints.at(Footprints.Field.TIME, f))
                || !criteria.samePath(scene.zenithAt(pixel), zenith)) {
            return Optional.empty();
        }
        Tangent tangent = Tangent.at(scene.grid(), (int) Math.round(pixel.line()), (int) Math.round(pixel.column()));
        // Even a disc that is smaller than a pixel takes the nearest one.
        double radius = Math.max(
                diameterKm / 2 * growth(Double.isNaN(zenith) ? 0 : zenith),
                0.75 * Math.max(tangent.down().length(), tangent.across().length()));
        return Optional.of(
                        new Target(f, Disc.of(pixel, tangent, radius), Disc.of(pixel, tangent, SURROUNDINGS * radius)))
                .filter(target -> target.outer.liesIn(scene.grid()));
    }

    /** The diameter of a disc with a slanted footprint's area, over that at nadir. */
    private static double growth(double zenith) {
        double cos = Math.cos(Math.toRadians(zenith));
        double slant =
                Math.sqrt(Math.pow(Grid.EARTH_KM + HEIGHT_KM, 2) - Grid.EARTH_KM * Grid.EARTH_KM * (1 - cos * cos))
                        - Grid.EARTH_KM * cos;
        return slant / HEIGHT_KM / Math.sqrt(cos);
    }

    /** For each channel, the sums of each target and then of its surroundings, from one pass over the lines that have any. */
    private static List<PixelSums> average(Scene scene, List<Scene.Channel> channels, List<Target> targets) {
        List<IntStream.Builder> touching =
                Stream.generate(IntStream::builder).limit(scene.grid().lines()).toList();
        IntStream.range(0, targets.size())
                .forEach(t -> IntStream.rangeClosed(
                                targets.get(t).outer.firstLine(),
                                targets.get(t).outer.lastLine())
                        .forEach(line -> touching.get(line).add(t)));
        int[][] byLine = touching.stream().map(some -> some.build().toArray()).toArray(int[][]::new);
        List<PixelSums> sums = channels.stream()
                .map(channel -> new PixelSums(2 * targets.size(), channel.band().radiance(300)))
                .toList();
        List<DoubleUnaryOperator> radiances =
                channels.stream().map(Scene.Channel::radiances).toList();
        scene.pixels().scan(channels, line -> byLine[line].length > 0, () -> (channel, line, column, values) -> {
            for (int t : byLine[line]) {
                targets.get(t).inner.add(line, column, values, radiances.get(channel), sums.get(channel), 2 * t);
                targets.get(t).outer.add(line, column, values, radiances.get(channel), sums.get(channel), 2 * t + 1);
            }
        });
        return sums;
    }

    private static ToDoubleFunction<float[]> convolution(Spectra spectra, SpectralResponse response) {
        int[] distinct = spectra.distinctChannels();
        double[] all = spectra.wavenumbers();
        double step = Moments.median(IntStream.range(1, distinct.length)
                .mapToDouble(k -> all[distinct[k]] - all[distinct[k - 1]])
                .toArray());
        // Each channel takes the response across its own width, or a steep edge would shift the band.
        double[] weights = Arrays.stream(all)
                .map(v -> IntStream.range(0, PARTS)
                        .mapToDouble(p -> response.density(v + step * ((p + 0.5) / PARTS - 0.5)))
                        .sum())
                .toArray();
        int[] used = Arrays.stream(distinct).filter(k -> weights[k] != 0).toArray();
        double area = Arrays.stream(used).mapToDouble(k -> weights[k]).sum();
        return spectrum -> {
            double sum = 0;
            for (int k : used) {
                sum += weights[k] * spectrum[k];
            }
            return sum / area;
        };
    }
}
