package radcal.core.matchup.collocation;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * When a scene was seen, in seconds since 1970.
 *
 * @param lines the mean time of each line; NaN where unknown
 * @param pixels each pixel's own time, where that differs along a line
 * @param moments some of its times, with one in every minute in which a part of it was seen
 * @param doubt by how many seconds any of them may be off, where the file gives only a start and an end
 */
public record Timing(double[] lines, Optional<Scene.ByPixel> pixels, double[] moments, double doubt) {
    /** With a known time for each line. */
    public static Timing of(double[] lines) {
        return new Timing(lines, Optional.empty(), lines, 0);
    }

    /** For so many lines, of which each was seen at some time between two. */
    public static Timing between(double start, double end, int count) {
        double[] lines = new double[count];
        Arrays.fill(lines, start + (end - start) / 2);
        return new Timing(lines, Optional.empty(), lines, Math.abs(end - start) / 2);
    }

    /** For so many lines that follow each other evenly. */
    public static Timing inOrder(double start, double end, int count) {
        return of(IntStream.range(0, count)
                .mapToDouble(line -> start + (end - start) * ((line + 0.5) / count))
                .toArray());
    }

    public double at(int line, int column) {
        return pixels.isPresent() ? pixels.get().at(line, column) : lines[line];
    }

    /** Whether two are the same within some seconds, where both are known by line. */
    public boolean isLike(Timing other, double seconds) {
        return pixels.isEmpty()
                && other.pixels.isEmpty()
                && Math.abs(doubt - other.doubt) <= seconds
                && IntStream.range(0, lines.length)
                        .allMatch(l -> Math.abs(lines[l] - other.lines[l]) <= seconds
                                || (Double.isNaN(lines[l]) && Double.isNaN(other.lines[l])));
    }
}
