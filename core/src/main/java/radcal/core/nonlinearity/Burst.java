package radcal.core.nonlinearity;

import java.util.Collections;
import java.util.List;
import radcal.core.InputException;
import radcal.core.spectrum.Interferogram;
import radcal.core.statistics.Moments;

/**
 * Where a detector's centre burst lies in one sweep. It is sought in a warm view less a cold one, since a cold view has no
 * usable peak of its own.
 *
 * @param sample the highest sample
 * @param height its AC count
 */
record Burst(Burst.State state, int sample, double height) {
    private static final int WING = 256;
    private static final double SIGNIFICANT = 12;
    private static final int PAIRS = 4;
    private static final int FRINGES = 16;
    private static final int TOLERATED_OVERHANG = 24;

    enum State {
        LIVE,
        DEAD,
        SWAPPED,
        OFF_CENTRE
    }

    static Burst find(Granule granule, int detector, int[] warm, int[] cold, int length, Interferogram buffer) {
        float[] net = new float[granule.samples()];
        int pairs = Math.min(PAIRS, Math.max(warm.length, cold.length) * 2);
        for (int pair = 0; pair < pairs; pair++) {
            granule.counts().read(warm[(pair + 1) / 2 * (warm.length - 1) / 2], detector, buffer);
            for (int i = 0; i < net.length; i++) {
                net[i] = buffer.at(i);
            }
            granule.counts().read(cold[pair % 2 * (cold.length - 1)], detector, buffer);
            for (int i = 0; i < net.length; i++) {
                net[i] -= buffer.at(i);
            }
            Burst burst = within(net, length);
            if (burst.state != State.DEAD) {
                return burst;
            }
        }
        return new Burst(State.DEAD, 0, 0);
    }

    private static Burst within(float[] net, int length) {
        double[] wing = new double[Math.min(WING, net.length / 4)];
        for (int i = 0; i < wing.length; i++) {
            wing[i] = net[i];
        }
        double level = Moments.median(wing);
        for (int i = 0; i < wing.length; i++) {
            wing[i] = Math.abs(wing[i] - level);
        }
        int near = 0;
        float highest = Float.NEGATIVE_INFINITY;
        for (int i = 1; i < net.length; i++) {
            // Two neighbours must both be high, which a spike's are not.
            if (net[i] > highest && net[i - 1] > highest) {
                highest = Math.min(net[i], net[i - 1]);
                near = i;
            }
        }
        double noise = Math.max(1.4826 * Moments.median(wing), Math.ulp((float) level));
        int lowSamples = 0;
        int top = near;
        for (int i = Math.max(0, near - FRINGES); i <= Math.min(net.length - 1, near + FRINGES); i++) {
            top = net[i] > net[top] ? i : top;
            lowSamples += level - net[i] > 0.25 * (highest - level) ? 1 : 0;
        }
        if (!(highest - level > SIGNIFICANT * noise) || lowSamples < 2) {
            return new Burst(State.DEAD, 0, 0);
        }
        int start = top - length / 2;
        boolean fits = start >= -TOLERATED_OVERHANG && start + length <= net.length + TOLERATED_OVERHANG;
        return new Burst(fits ? State.LIVE : State.OFF_CENTRE, top, net[top] - level);
    }

    /** Refuses a granule in which no sweep is live, or most are impossible. */
    static void check(List<State> states) {
        int live = Collections.frequency(states, State.LIVE);
        if (Collections.frequency(states, State.SWAPPED) > live) {
            throw InputException.of(
                    "the cold views are brighter than the warm ones, so the two look swapped. In view_type, 1 is cold and 2 or 3 a blackbody. If counts fall as radiance rises, negate them.");
        }
        if (Collections.frequency(states, State.OFF_CENTRE) > live) {
            throw InputException.of(
                    "zero path difference is too far from the middle of the interferograms. Upload double-sided records that reach the full path difference on both sides.");
        }
        if (live == 0) {
            throw InputException.of(
                    "no detector shows a centre burst between its warm and cold views. Check view_type, and that interferogram holds the counts.");
        }
    }
}
