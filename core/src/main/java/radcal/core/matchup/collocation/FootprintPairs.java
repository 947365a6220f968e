package radcal.core.matchup.collocation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Parallel;
import radcal.core.matchup.Band;
import radcal.core.matchup.Grid;
import radcal.core.matchup.Pair;
import radcal.core.matchup.Place;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.radiometry.SpectralResponse;

/** A sounder as an imager's reference: its spectra under the imager's response, against the mean of the pixels in each footprint. */
public final class FootprintPairs {
    /** The surroundings that must be uniform are so many times as wide as the footprint. */
    private static final int SURROUNDINGS = 2;

    /** A polar orbit's height, by which a footprint grows away from nadir. */
    private static final double HEIGHT_KM = 820;

    /**
     * A band of the scene.
     *
     * @param band the conversion whose radiance the pairs are in
     */
    public record Wanted(Scene.Channel channel, Band band, SpectralResponse response) {}

    private record Target(int footprint, Disc inner, Disc outer) {}

    /** The pairs, with how many footprints lie in the scene, how many of those in time, and how many of those on a like path; and the footprints that were compared. */
    public record Found(List<Pair> pairs, int inside, int simultaneous, int samePath, int[] footprints) {}

    private FootprintPairs() {}

    /** The pairs of some bands, whose responses the spectra must cover. A footprint has some diameter at nadir. */
    public static Found of(Scene scene, List<Wanted> bands, Sounding sounding, double diameterKm, Criteria criteria) {
        Footprints footprints = sounding.footprints();
        Grid.Pixel[] pixels = IntStream.range(0, footprints.count())
                .mapToObj(f -> scene.grid()
                        .pixel(new Place(
                                footprints.at(Footprints.Field.LATITUDE, f),
                                footprints.at(Footprints.Field.LONGITUDE, f))))
                .toArray(Grid.Pixel[]::new);
        int[] inside = IntStream.range(0, pixels.length)
                .filter(f -> scene.grid().contains(pixels[f]))
                .toArray();
        int[] simultaneous = Arrays.stream(inside)
                .filter(f -> criteria.simultaneous(scene.time(pixels[f]), footprints.at(Footprints.Field.TIME, f)))
                .toArray();
        int[] samePath = Arrays.stream(simultaneous)
                .filter(f ->
                        criteria.samePath(scene.zenithAt(pixels[f]), footprints.at(Footprints.Field.SENSOR_ZENITH, f)))
                .toArray();
        List<Target> targets = Arrays.stream(samePath)
                .mapToObj(
                        f -> target(scene, f, pixels[f], diameterKm, footprints.at(Footprints.Field.SENSOR_ZENITH, f)))
                .filter(target -> target.outer.liesIn(scene.grid()))
                .toList();
        return new Found(
                targets.isEmpty() || bands.isEmpty() ? List.of() : pairs(scene, bands, sounding, targets),
                inside.length,
                simultaneous.length,
                samePath.length,
                targets.stream().mapToInt(Target::footprint).toArray());
    }

    private static List<Pair> pairs(Scene scene, List<Wanted> bands, Sounding sounding, List<Target> targets) {
        Footprints footprints = sounding.footprints();
        List<PixelSums> sums =
                average(scene, bands.stream().map(Wanted::channel).toList(), targets);
        Spectra spectra = sounding.observed().asRadiance();
        List<ToDoubleFunction<float[]>> convolutions = bands.stream()
                .map(band -> BandSpectra.convolution(spectra, band.response))
                .toList();
        Pair[] pairs = new Pair[bands.size() * targets.size()];
        Parallel.forEach(targets.size(), () -> new float[spectra.wavenumbers().length], (spectrum, t) -> {
            Target target = targets.get(t);
            int f = target.footprint;
            spectra.rows().read(f, spectrum);
            for (int b = 0; b < bands.size(); b++) {
                Wanted wanted = bands.get(b);
                double seen = wanted.channel.as(wanted.band, sums.get(b).mean(2 * t, Criteria.LEAST_SHARE));
                // A band's constants need not fit its response exactly, so the spectrum enters by its temperature.
                double reference = wanted.band.radiance(convolutions.get(b).applyAsDouble(spectrum));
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

    private static Target target(Scene scene, int f, Grid.Pixel pixel, double diameterKm, double zenith) {
        Tangent tangent = Tangent.at(scene.grid(), (int) Math.round(pixel.line()), (int) Math.round(pixel.column()));
        // Even a disc that is smaller than a pixel takes the nearest one.
        double radius = Math.max(
                diameterKm / 2 * growth(Double.isNaN(zenith) ? 0 : zenith),
                0.75 * Math.max(tangent.down().length(), tangent.across().length()));
        return new Target(f, Disc.of(pixel, tangent, radius), Disc.of(pixel, tangent, SURROUNDINGS * radius));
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
}
