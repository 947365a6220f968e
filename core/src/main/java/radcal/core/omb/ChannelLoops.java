package radcal.core.omb;

import java.util.Optional;
import java.util.function.Supplier;
import radcal.core.Once;
import radcal.core.spectrum.fft.Lanes;

/** The loops of O−B that the compiler cannot vectorise by itself. Each does as many channels as it can, and the caller does the rest. */
public interface ChannelLoops {
    /** O−B is summed in whole numbers, of which so many make a kelvin. */
    double SCALE = 1 << 24;

    /** O−B of so many kelvin or more counts as missing. */
    double LARGEST_DEPARTURE = 200;

    /** A double of this size has no fraction, so adding it rounds, and leaves the whole number in the low bits. */
    double ROUNDER = 0x1.8p52;

    long ROUNDER_BITS = Double.doubleToRawLongBits(ROUNDER);

    /** A few granules of so many values win back the time of compiling; one alone does not. */
    long WORTH = 1 << 24;

    Supplier<Optional<ChannelLoops>> ON_LANES = new Once<>(() -> Lanes.load(ChannelLoops.class, "LaneLoops"));

    /** For a granule of so many values. The choice rests on that alone, so a result never depends on what ran before. */
    static ChannelLoops forValues(long values) {
        return values < WORTH ? none() : ON_LANES.get().orElse(none());
    }

    /** They do no channel. */
    static ChannelLoops none() {
        return new ChannelLoops() {};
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
