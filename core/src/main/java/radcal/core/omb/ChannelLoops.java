package radcal.core.omb;

import java.util.Optional;
import java.util.function.Supplier;
import radcal.core.internal.Once;
import radcal.core.internal.fft.Lanes;

/** The loops of O−B that the compiler cannot vectorise by itself. Each does as many channels as it can, and the caller does the rest. */
interface ChannelLoops {
    /** So many values of a granule win back the time of compiling. */
    long WORTH = 1 << 24;

    /** They do no channel. */
    ChannelLoops NONE = new ChannelLoops() {};

    Supplier<Optional<ChannelLoops>> ON_LANES = new Once<>(() -> Lanes.load(ChannelLoops.class, "LaneLoops"));

    /** For a granule of so many values. The choice rests on that alone, so a result never depends on what ran before. */
    static ChannelLoops forValues(long values) {
        return values < WORTH ? NONE : ON_LANES.get().orElse(NONE);
    }

    /** Replaces the first values v by second / ln(1 + first / v), and returns how many. NaN stands for one at or below zero. */
    default int temperatures(float[] first, float[] second, float[] values) {
        return 0;
    }

    /** Writes O−B and its square as whole numbers from some channel on, and returns where it stopped: at or before one that is missing. */
    default int quantise(float[] seen, float[] modelled, int from, long[] sum, long[] squares) {
        return from;
    }
}
