package radcal.core.internal.scene;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * How warm a band of a scene is, which shows whether it has been read rightly.
 *
 * @param pixels how many are in the mean
 * @param everyLine of a large scene, only one line in so many is
 */
public record SceneLevel(long pixels, double meanK, int everyLine) {
    private static final int MOST_PIXELS = 1_000_000;

    /** By band. */
    public static SortedMap<String, SceneLevel> of(Scene scene) {
        int every = (int) Math.ceil((double) scene.grid().lines() * scene.grid().columns() / MOST_PIXELS);
        List<Scene.Channel> channels = scene.channels();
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
        SortedMap<String, SceneLevel> levels = new TreeMap<>();
        IntStream.range(0, channels.size())
                .forEach(
                        c -> levels.put(channels.get(c).name(), new SceneLevel(sums.count(c), sums.mean(c, 0), every)));
        return levels;
    }
}
