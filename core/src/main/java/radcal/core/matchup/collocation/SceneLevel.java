package radcal.core.matchup.collocation;

import java.util.List;
import java.util.Queue;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import radcal.core.matchup.Band;

/**
 * How warm a band of a scene is, which shows whether it has been read rightly.
 *
 * @param pixels how many are in the mean
 * @param everyLine of a large scene, only one line in so many is
 */
public record SceneLevel(long pixels, double meanK, int everyLine) {
    private static final int MOST_PIXELS = 1_000_000;
    private static final int SAMPLE_SIDE = 32;

    /** By band, over the scenes of one file. */
    public static SortedMap<String, SceneLevel> of(List<Scene> scenes) {
        SortedMap<String, SceneLevel> levels = new TreeMap<>();
        for (Scene scene : scenes) {
            int every =
                    (int) Math.ceil((double) scene.grid().lines() * scene.grid().columns() / MOST_PIXELS);
            List<SceneLevel> some = of(scene, scene.channels(), every);
            for (int c = 0; c < some.size(); c++) {
                Scene.Channel channel = scene.channels().get(c);
                // The only values may lie on the lines between.
                levels.merge(
                        channel.name(),
                        some.get(c).pixels > 0 || every == 1
                                ? some.get(c)
                                : of(scene, List.of(channel), 1).get(0),
                        SceneLevel::plus);
            }
        }
        return levels;
    }

    private static List<SceneLevel> of(Scene scene, List<Scene.Channel> channels, int every) {
        PixelSums sums = new PixelSums(channels.size(), 300);
        List<DoubleUnaryOperator> kelvins = channels.stream()
                .<DoubleUnaryOperator>map(channel ->
                        channel.kelvin() ? value -> value : channel.band().effective()::temperature)
                .toList();
        scene.pixels().scan(channels, line -> line % every == 0, () -> (channel, line, column, values) -> {
            if (line % every == 0) {
                sums.add(channel, values, 0, values.length, kelvins.get(channel));
            }
        });
        return IntStream.range(0, channels.size())
                .mapToObj(c -> new SceneLevel(sums.count(c), sums.mean(c, 0), every))
                .toList();
    }

    /** The temperatures of up to about a thousand pixels, spread over a scene. */
    public static double[] sample(Scene scene, Scene.Channel channel) {
        int down = 1 + scene.grid().lines() / SAMPLE_SIDE;
        int across = 1 + scene.grid().columns() / SAMPLE_SIDE;
        Band band = channel.band().effective();
        Queue<Double> kelvins = new ConcurrentLinkedQueue<>();
        scene.pixels().scan(List.of(channel), line -> line % down == 0, () -> (unused, line, column, values) -> {
            for (int i = Math.floorMod(-column, across); line % down == 0 && i < values.length; i += across) {
                kelvins.add(channel.kelvin() ? values[i] : band.temperature(values[i]));
            }
        });
        return kelvins.stream().mapToDouble(kelvin -> kelvin).toArray();
    }

    private SceneLevel plus(SceneLevel other) {
        long both = pixels + other.pixels;
        return pixels == 0
                ? other
                : other.pixels == 0
                        ? this
                        : new SceneLevel(
                                both,
                                ((double) pixels * meanK + (double) other.pixels * other.meanK) / (double) both,
                                Math.max(everyLine, other.everyLine));
    }
}
