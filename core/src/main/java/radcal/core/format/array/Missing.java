package radcal.core.format.array;

/** Marks values as missing in a loop without a branch, which the compiler vectorises. */
public final class Missing {
    private Missing() {}

    /**
     * Scales some values, and makes those NaN that lie farther from a middle than some reach above 1. The limit is kept to a part in a
     * million: a distance beyond it overflows, and infinity times zero is NaN.
     */
    public static void beyond(float middle, float reach, float scale, float offset, float[] values, int from, int to) {
        float stretch = Float.MAX_VALUE / reach;
        for (int i = from; i < to; i++) {
            float value = values[i] * scale + offset;
            values[i] = value + (value - middle) * stretch * 0;
        }
    }
}
