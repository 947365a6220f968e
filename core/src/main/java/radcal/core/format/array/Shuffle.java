package radcal.core.format.array;

/** HDF5's shuffle filter, which stores the first bytes of all elements, then all second bytes, and so on. */
final class Shuffle {
    private Shuffle() {}

    /** Joins so many elements of some size. The usual sizes have loops with constant steps, which need no bounds checks. */
    static void undo(byte[] planes, int count, int size, byte[] joined) {
        switch (size) {
            case 2 -> pairs(planes, count, joined);
            case 4 -> fours(planes, count, joined);
            default -> {
                for (int b = 0; b < size; b++) {
                    for (int i = 0; i < count; i++) {
                        joined[i * size + b] = planes[b * count + i];
                    }
                }
            }
        }
    }

    private static void pairs(byte[] planes, int count, byte[] joined) {
        for (int i = 0; i < count; i++) {
            joined[2 * i] = planes[i];
            joined[2 * i + 1] = planes[count + i];
        }
    }

    private static void fours(byte[] planes, int count, byte[] joined) {
        for (int i = 0; i < count; i++) {
            joined[4 * i] = planes[i];
            joined[4 * i + 1] = planes[count + i];
            joined[4 * i + 2] = planes[2 * count + i];
            joined[4 * i + 3] = planes[3 * count + i];
        }
    }
}
