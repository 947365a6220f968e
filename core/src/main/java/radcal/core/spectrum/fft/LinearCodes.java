package radcal.core.spectrum.fft;

import java.util.Optional;

/**
 * The 16-bit codes that stand for {@code offset + scale·c}, as nearly all do. A fill value lies outside them.
 *
 * @param flip the bits to invert so that a code is a signed c: the highest for unsigned codes, and else none
 * @param low the least such c
 * @param high the greatest
 */
public record LinearCodes(short flip, int low, int high, float scale, float offset) {
    /** From the value of each of the 65,536 codes, for the run without gaps round the middle one. */
    public static Optional<LinearCodes> of(float[] table) {
        return of(table, (short) 0).or(() -> of(table, Short.MIN_VALUE));
    }

    private static Optional<LinearCodes> of(float[] table, short flip) {
        int low = 0;
        while (low > Short.MIN_VALUE && Float.isFinite(table[((low - 1) ^ flip) & 0xffff])) {
            low--;
        }
        int high = 0;
        while (high < Short.MAX_VALUE && Float.isFinite(table[((high + 1) ^ flip) & 0xffff])) {
            high++;
        }
        float first = table[(low ^ flip) & 0xffff];
        float last = table[(high ^ flip) & 0xffff];
        float scale = (float) (((double) last - first) / (high - low));
        float offset = table[flip & 0xffff];
        float tolerance = 2 * Math.ulp(Math.max(Math.abs(first), Math.abs(last)));
        for (int c = low; c <= high; c++) {
            if (!(Math.abs(offset + (double) scale * c - table[(c ^ flip) & 0xffff]) <= tolerance)) {
                return Optional.empty();
            }
        }
        return Optional.of(new LinearCodes(flip, low, high, scale, offset));
    }
}
