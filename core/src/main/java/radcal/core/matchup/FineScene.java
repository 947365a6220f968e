package radcal.core.matchup;

import java.util.function.Supplier;

/** A map-projected image of counts that is too large to hold, and is passed on piece by piece. */
public interface FineScene {
    int width();

    int height();

    int bands();

    /** The place of a position in pixels, where 0 is the centre of the first. */
    Place place(double x, double y);

    /** Passes every pixel of every band to a consumer, from several threads, each with a consumer of its own. */
    void scan(Supplier<Pieces> consumers);

    /** Takes stretches of rows. */
    @FunctionalInterface
    interface Pieces {
        /** The first {@code length} counts of the array start at column x of row y; 0 is background. */
        void accept(int band, int x, int y, int[] counts, int length);
    }
}
