package radcal.core.nonlinearity.scan;

import radcal.core.spectrum.Interferogram;

/** Finds a clipped centre burst: a sample at the converter's rail, or a strong burst with a flat top. */
record Saturation(CentreBurst burst, int from, int to) {
    /** Only the burst can reach a rail, and it is over within so many samples. */
    private static final int REACH = 48;

    /** Two neighbours may share the extreme count of a smooth peak, and two peaks of a symmetric burst may be alike. */
    private static final int ALIKE = 3;

    /** A flat top ends in a drop of more converter steps than this, where rounding leaves a gentle one. */
    private static final int CLIFF_STEPS = 8;

    /** In a burst of fewer converter steps than this, equal peaks come from rounding. */
    private static final int FINE_STEPS = 200;

    /** The extremes round the burst, and how many samples have each. */
    record Swing(float low, int lows, float high, int highs) {
        double height() {
            return (high - low) / 2;
        }
    }

    /** For records of some length whose burst may wander by so many samples. */
    static Saturation of(CentreBurst burst, int wander, int samples) {
        return new Saturation(
                burst,
                Math.max(0, burst.sample() - REACH - wander),
                Math.min(samples, burst.sample() + REACH + wander + 1));
    }

    Swing swing(Interferogram record) {
        float low = Float.POSITIVE_INFINITY;
        float high = Float.NEGATIVE_INFINITY;
        int lows = 0;
        int highs = 0;
        for (int i = from; i < to; i++) {
            float count = record.at(i);
            if (count >= high) {
                highs = count == high ? highs + 1 : 1;
                high = count;
            }
            if (count <= low) {
                lows = count == low ? lows + 1 : 1;
                low = count;
            }
        }
        return new Swing(low, lows, high, highs);
    }

    /** Between two rails, in counts. */
    boolean clipped(Interferogram record, Swing swing, double lowest, double highest) {
        return swing.high >= highest
                || swing.low <= lowest
                || (swing.high - swing.low > 0.5 * burst.height()
                        && ((swing.highs >= ALIKE && flat(record, swing.high))
                                || (swing.lows >= ALIKE && flat(record, swing.low))));
    }

    private boolean flat(Interferogram record, float extreme) {
        int run = 0;
        int peaks = 0;
        for (int i = from; i < to; i++) {
            if (record.at(i) == extreme) {
                peaks += run++ == 0 ? 1 : 0;
            } else if (run >= ALIKE && Math.abs(record.at(i) - extreme) > CLIFF_STEPS * burst.step()) {
                return true;
            } else {
                run = 0;
            }
        }
        return peaks >= ALIKE && burst.height() > FINE_STEPS * burst.step();
    }
}
