package radcal.core.nonlinearity.scan;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.nonlinearity.Granule;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Taper;
import radcal.core.statistics.Moments;

/**
 * One detector's records, read one after another into the same buffer.
 *
 * @param reader fills the buffer with a view, by index, and returns the DC count that the file adds
 */
record Records(Interferogram buffer, IntToDoubleFunction reader) {
    /** Over so many samples a short side fades into the mirror image of the long one, so that no spike is seen at its end. */
    static final int FADE = 64;

    /** A shorter run of equal counts may be chance. */
    private static final int LEAST_PADDING = 32;

    /** For a detector, by index. */
    static Records of(Granule granule, int detector, Interferogram buffer) {
        return new Records(buffer, view -> granule.counts().read(view, detector, buffer));
    }

    double read(int view) {
        return reader.applyAsDouble(view);
    }

    int length() {
        return buffer.length();
    }

    /**
     * Without the zeros, or other constant, that either end was padded with; empty if there are none.
     *
     * @param margin by so many counts the padding may differ between views; it is even, as is what is cut
     */
    Optional<Records> unpadded(int warm, int cold, int margin) {
        read(warm);
        int[] cut = {padding(0, 1), padding(length() - 1, -1)};
        if (cut[0] + cut[1] > 0) {
            read(cold);
            int[] other = {padding(0, 1), padding(length() - 1, -1)};
            Arrays.setAll(
                    cut,
                    end -> cut[end] > 0 && other[end] > 0 && Math.abs(cut[end] - other[end]) <= 2 * margin
                            ? (Math.max(cut[end], other[end]) + 1) / 2 * 2
                            : 0);
        }
        int from = cut[0];
        int length = length() - cut[0] - cut[1];
        return length == length() || length <= 0
                ? Optional.empty()
                : Optional.of(derived(length, out -> {
                    for (int i = 0; i < length; i++) {
                        out[i] = buffer.at(from + i);
                    }
                }));
    }

    /** The run of equal counts from one end, if the signal sets in abruptly after it. A quiet wing sets in slowly. */
    private int padding(int end, int step) {
        int run = 1;
        while (run < length() && Float.compare(buffer.at(end + step * run) + 0f, buffer.at(end) + 0f) == 0) {
            run++;
        }
        if (run < LEAST_PADDING || run + 3 * LEAST_PADDING > length()) {
            return 0;
        }
        int first = end + step * run;
        double[] changes = IntStream.range(1, 3 * LEAST_PADDING)
                .mapToDouble(i -> Math.abs(buffer.at(first + step * i) - buffer.at(first + step * (i - 1))))
                .toArray();
        double near = Moments.median(Arrays.copyOf(changes, LEAST_PADDING));
        return near > 0 && 3 * near > Moments.median(Arrays.copyOfRange(changes, 2 * LEAST_PADDING, changes.length))
                ? run
                : 0;
    }

    /**
     * Double-sided records of so many samples on each side of a burst, whose short side is continued by the long one's mirror
     * image. They can be checked as any others are, and the transform gives that part no weight.
     */
    Records mirrored(int burst, int half) {
        int towardsLong = 2 * burst < length() ? 1 : -1;
        int shortSide = Math.min(burst, length() - 1 - burst);
        return derived(2 * half + 1, out -> {
            for (int d = 0; d <= half; d++) {
                out[half + towardsLong * d] = buffer.at(burst + towardsLong * d);
                out[half - towardsLong * d] =
                        buffer.at(d < shortSide - FADE ? burst - towardsLong * d : burst + towardsLong * d);
            }
            for (int d = shortSide - FADE; d < Math.min(shortSide, half); d++) {
                float own = (float) Taper.hann((shortSide - d) / (2.0 * FADE));
                out[half - towardsLong * d] += own * (buffer.at(burst - towardsLong * d) - out[half - towardsLong * d]);
            }
        });
    }

    private Records derived(int length, Consumer<float[]> fill) {
        Interferogram derived = new Interferogram(length);
        return new Records(derived, view -> {
            double level = read(view);
            fill.accept(derived.fillCounts());
            return level;
        });
    }
}
