package radcal.core;

/** The largest input that is accepted. Each is far above real use, and is checked before memory is spent. */
public enum Limit {
    FILE_BYTES(64L << 30, "bytes in a file or variable"),
    TABLE_BYTES(32 << 20, "bytes in a table"),
    TABLE_ROWS(200_000, "rows in a table"),
    LINE_CHARACTERS(1 << 20, "characters in a line"),
    TABLE_COLUMNS(10_000, "columns in a table"),
    TABLE_CELLS(3_000_000, "cells in a table"),
    DOCUMENT_BYTES(1 << 20, "bytes in a profile or XML file"),
    NESTING(16, "levels of nesting"),
    VARIABLES(10_000, "variables, dimensions, attributes or archive members"),
    VALUES(4_000_000, "values in a variable that is read whole"),
    CHUNKS(500_000, "chunks in a variable"),
    CHUNK_BYTES(32 << 20, "bytes in a chunk with a filter other than shuffle and deflate"),
    VIEWS(20_000, "views"),
    DETECTORS(4_096, "detectors"),
    SAMPLES(500_000, "samples in an interferogram"),
    TEMPERATURES(200, "source temperatures"),
    FOOTPRINTS(500_000, "footprints"),
    CHANNELS(20_000, "channels"),
    GROUP_CELLS(1_500_000, "groups times channels"),
    IMAGE_SIDE(50_000, "pixels along an image's side"),
    SCENES(1_000, "time steps and grids in an imager's file"),
    MINUTES(10_000, "minutes in which a scene was seen"),
    PRODUCT_VARIABLE_BYTES((4L << 30) - 4, "bytes in one variable of a product"),
    SCAN_FILE_BYTES(128 << 20, "bytes in a spectrometer's file");

    private static final long FREE_EXPANSION_BYTES = 1L << 30;
    private static final int LARGEST_EXPANSION = 200;
    private final long most;
    private final String what;

    Limit(long most, String what) {
        this.most = most;
        this.what = what;
    }

    public long most() {
        return most;
    }

    /** Refuses an amount that is negative or past the limit. */
    public void check(double amount) {
        if (!(amount >= 0 && amount <= (double) most)) {
            throw InputException.of(
                    "{} {}, where the limit is {}. Split the file, or check that it is not damaged.",
                    Text.digits(amount, 12),
                    what,
                    most);
        }
    }

    /** The same, naming the file. */
    public void check(double amount, String file) {
        try {
            check(amount);
        } catch (InputException e) {
            throw e.in(file);
        }
    }

    /** Refuses data that unpacks to more than both 1 GiB and 200 times its stored size. */
    public static void checkExpansion(long stored, double unpacked) {
        FILE_BYTES.check(unpacked);
        if (unpacked > (double) Math.max(FREE_EXPANSION_BYTES, LARGEST_EXPANSION * stored)) {
            throw InputException.of(
                    "{} bytes unpack to more than the limit of 1 GiB and {} times their size. Upload the data uncompressed if it is real.",
                    stored,
                    LARGEST_EXPANSION);
        }
    }
}
