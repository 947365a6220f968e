package radcal.core.matchup.collocation;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import radcal.core.Parallel;
import radcal.core.matchup.Band;
import radcal.core.matchup.Grid;

/**
 * An imager's scene, whose pixels are too many to hold and are passed on piece by piece.
 *
 * @param zenith the satellite's; empty if the file does not tell it
 * @param channels the thermal bands of the profile that the file has
 */
public record Scene(
        Grid grid, Timing timing, Optional<Scene.ByPixel> zenith, List<Scene.Channel> channels, Scene.Pixels pixels) {
    private static final double COLDEST = 100;
    private static final int STEPS = 4000;
    private static final int STEPS_PER_KELVIN = 10;

    /** A value at each pixel, such as an angle in degrees. */
    @FunctionalInterface
    public interface ByPixel {
        double at(int line, int column);
    }

    /** The source of the values. */
    @FunctionalInterface
    public interface Pixels {
        /** Passes on at least the wanted lines of some channels, from several threads, each with a consumer of its own. */
        void scan(List<Channel> channels, IntPredicate lines, Supplier<Rows> consumers);

        /** Why a channel has no value, as the end of a sentence about its pixels. */
        default String whyNone(Channel channel) {
            return "each is a fill value";
        }
    }

    /** Takes stretches of lines. */
    @FunctionalInterface
    public interface Rows {
        /** The values start at some column, and are NaN where missing. The channel is its place among those that are scanned. */
        void accept(int channel, int line, int column, float[] values);
    }

    /** Reads whole lines. It is called from several threads. */
    @FunctionalInterface
    public interface Lines {
        void read(Channel channel, int line, float[] out);

        /** As the pixels of a grid. */
        default Pixels of(Grid grid) {
            return (channels, wanted, consumers) -> {
                int[] lines = IntStream.range(0, grid.lines()).filter(wanted).toArray();
                Parallel.forEach(
                        lines.length, () -> Map.entry(consumers.get(), new float[grid.columns()]), (own, i) -> {
                            for (int c = 0; c < channels.size(); c++) {
                                read(channels.get(c), lines[i], own.getValue());
                                own.getKey().accept(c, lines[i], 0, own.getValue());
                            }
                        });
            };
        }
    }

    /**
     * One band.
     *
     * @param name as the profile has it
     * @param variable as the file has it
     * @param kelvin whether its values are temperatures, and not radiances in the unit of {@code band}
     * @param band the file's own conversion where it has one, and else the profile's
     */
    public record Channel(String name, String variable, boolean kelvin, Band band) {
        /** From a value to radiance, for many pixels. Pixels are averaged as radiance, as a larger one would see them. */
        DoubleUnaryOperator radiances() {
            if (!kelvin) {
                return value -> value;
            }
            double[] table = IntStream.rangeClosed(0, STEPS)
                    .mapToDouble(i -> band.radiance(COLDEST + (double) i / STEPS_PER_KELVIN))
                    .toArray();
            return value -> {
                double at = (value - COLDEST) * STEPS_PER_KELVIN;
                int i = (int) at;
                return at >= 0 && at < STEPS ? table[i] + (at - i) * (table[i + 1] - table[i]) : Double.NaN;
            };
        }

        /** A mean radiance of this channel as that of the same temperature in some band. */
        double as(Band other, double radiance) {
            return other.equals(band) ? radiance : other.radiance(band.temperature(radiance));
        }
    }

    public Optional<Channel> channel(String name) {
        return channels.stream().filter(channel -> channel.name.equals(name)).findFirst();
    }

    /** The {@link Timing#moments} of the scenes of one file. */
    public static double[] moments(List<Scene> scenes) {
        return scenes.stream()
                .flatMapToDouble(scene -> Arrays.stream(scene.timing.moments()))
                .toArray();
    }

    /** The extremes of the known times. */
    public DoubleSummaryStatistics times() {
        return Arrays.stream(timing.moments()).filter(Double::isFinite).summaryStatistics();
    }

    /** When a position was seen; NaN outside the image. */
    public double time(Grid.Pixel pixel) {
        return grid.contains(pixel)
                ? timing.at((int) Math.round(pixel.line()), (int) Math.round(pixel.column()))
                : Double.NaN;
    }

    /** At a position in the image; NaN if it is unknown. */
    double zenithAt(Grid.Pixel pixel) {
        return zenith.map(
                        angles -> Math.abs(angles.at((int) Math.round(pixel.line()), (int) Math.round(pixel.column()))))
                .orElse(Double.NaN);
    }
}
