package radcal.core.format.sounder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import radcal.core.InputException;
import radcal.core.format.bufr.Values;
import radcal.core.format.content.Wmo;

/** Which of a BUFR message's values are what, for a sounder. The codes recur for other instruments in the same report, so order decides. */
final class BufrReport {
    static final int SATELLITE = 1007;
    private static final int INSTRUMENT = 2019;
    private static final int ATOVS_SENSOR = 2048;
    /** After this, NOAA gives CrIS's guard channels, whose numbers repeat those of the spectrum. */
    private static final int MEASUREMENT_TYPE = 2141;

    private static final int HIRS_CHANNELS = 19;
    private static final int FIRST_CHANNEL = 25_140;
    private static final int BAND_WAVENUMBER = 6029;

    final Values values;

    /** The sounder's name, such as {@code iasi}. */
    final String instrument;

    /** For each slot of the spectrum, the indices of its channel number, its value, and its wavenumber or -1. */
    final List<int[]> slots = new ArrayList<>();

    final List<Flag> flags = new ArrayList<>();

    /** The index of the first channel of each band that gives a scale or wavenumbers. */
    private final List<Integer> bands = new ArrayList<>();

    private final Map<Integer, Integer> first = new HashMap<>();

    /** A quality flag, with the bits that condemn and the indices of its first and last channel, or -1 for all or for the one of some number. */
    record Flag(int index, long bad, int from, int to, int number) {
        Flag(int index, long bad, int from, int to) {
            this(index, bad, from, to, 0);
        }
    }

    BufrReport(Values values) {
        this.values = values;
        int channel = -1;
        int wavenumber = -1;
        int band = -1;
        String name = "";
        for (int i = 0;
                i < values.count()
                        && (values.descriptor(i) != INSTRUMENT || name.isEmpty())
                        && (values.descriptor(i) != MEASUREMENT_TYPE || slots.isEmpty());
                i++) {
            int descriptor = values.descriptor(i);
            if (slots.isEmpty()) {
                first.putIfAbsent(descriptor, i);
            }
            switch (descriptor) {
                case INSTRUMENT, ATOVS_SENSOR -> name = name.isEmpty() ? named(descriptor, values.get(i, 0)) : name;
                case 5042, 2150 -> {
                    channel = i;
                    wavenumber = -1;
                }
                case 25_076 -> wavenumber = i;
                case FIRST_CHANNEL -> {
                    band = i + 2 < values.count() ? i : -1;
                    if (band >= 2
                            && slots.isEmpty()
                            && (values.descriptor(i + 2) == 25_142 || values.descriptor(i - 2) == BAND_WAVENUMBER)) {
                        bands.add(i);
                    }
                }
                case 33_060 -> flags.add(new Flag(i, 1, band, band < 0 ? -1 : band + 1));
                // Invalid data, place or calibration, a fringe count that is wrong, or a failed trimming of bits.
                case 33_077 -> flags.add(new Flag(i, bits(19, 2, 3, 5, 7, 10, 11, 12), band, band < 0 ? -1 : band + 1));
                // Highly suspect or unfit, and a scan whose time is out of sequence.
                case 33_003 -> flags.add(new Flag(i, 2, -1, -1));
                case 33_075 -> flags.add(new Flag(i, bits(13, 2), -1, -1));
                // A scan that is not to be used, or has a wrong time, no calibration or no location.
                case 33_030 -> flags.add(new Flag(i, bits(24, 1, 2, 4, 5), -1, -1));
                case 33_031 -> flags.add(new Flag(i, bits(24, 2, 5, 7, 10, 13, 16), -1, -1));
                // Each channel has a bit for an unreasonable value, and one more says that all are missing.
                case 33_033 -> {
                    for (int number = 1; number <= HIRS_CHANNELS; number++) {
                        flags.add(new Flag(i, bits(24, number + 1, 22), -1, -1, number));
                    }
                }
                // HIRS has no good view of its blackbody or of space, or no good thermometer. AIRS uses other bits.
                case 33_032 -> flags.add(new Flag(i, name.equals("hirs") ? bits(24, 1, 2, 3) : -1, channel, channel));
                case 14_046, 14_044, 12_163, 12_063 -> {
                    if (channel >= 0) {
                        slots.add(new int[] {channel, i, wavenumber});
                    }
                }
                default -> {
                    /* It is no part of the spectrum. */
                }
            }
        }
        instrument = name;
        if (name.isEmpty() || slots.isEmpty()) {
            throw InputException.of(
                    "this BUFR holds no infrared spectra. Upload level 1 radiances of IASI, CrIS, AIRS or HIRS; principal components must be expanded first.");
        }
    }

    private static String named(int descriptor, double code) {
        return (descriptor == ATOVS_SENSOR ? Optional.of("hirs").filter(unused -> code == 0) : Wmo.instrument(code))
                .filter(name -> name.matches("iasi|cris|airs|hirs"))
                .orElseThrow(() -> InputException.of(
                        "this BUFR is of another instrument: 00{} is {}. Upload IASI, CrIS, AIRS or HIRS.",
                        descriptor,
                        code));
    }

    /** WMO counts a flag's bits from 1 at the highest. */
    private static long bits(int width, int... numbers) {
        return Arrays.stream(numbers)
                .mapToLong(number -> 1L << (width - number))
                .sum();
    }

    /** The first value of some descriptor ahead of the spectrum; NaN if there is none. */
    double head(int descriptor, int subset) {
        Integer index = first.get(descriptor);
        return index == null ? Double.NaN : values.get(index, subset);
    }

    /** The bands as first and last channel, then IASI's power of ten, or CrIS's first and last wavenumber in cm⁻¹. */
    double[][] bands(int subset) {
        return bands.stream()
                .map(i -> values.descriptor(i - 2) == BAND_WAVENUMBER
                        ? new double[] {
                            values.get(i, subset),
                            values.get(i + 1, subset),
                            values.get(i - 2, subset) / 100,
                            values.get(i - 1, subset) / 100
                        }
                        : new double[] {
                            values.get(i, subset), values.get(i + 1, subset), values.get(i + 2, subset), Double.NaN
                        })
                .toArray(double[][]::new);
    }

    /** The wavenumbers of the rising list of channels that all subsets share, by number. After it come slots that vary. */
    SortedMap<Integer, Double> channels() {
        SortedMap<Integer, Double> channels = new TreeMap<>();
        double[][] ranges = bands(0);
        double last = 0;
        for (int[] slot : slots) {
            double number = values.get(slot[0], 0);
            if (number <= last || !values.constant(slot[0])) {
                break;
            }
            if (!Double.isNaN(number)) {
                last = number;
                double wavenumber = wavenumber(slot, number, ranges);
                if (wavenumber >= 100 && wavenumber <= 10_000) {
                    channels.put((int) number, wavenumber);
                }
            }
        }
        return channels;
    }

    private double wavenumber(int[] slot, double number, double[][] ranges) {
        if (slot[2] >= 0) {
            return Math.rint(10 * Math.pow(10, values.get(slot[2], 0))) / 1000;
        }
        for (double[] band : ranges) {
            if (number >= band[0] && number <= band[1]) {
                return instrument.equals("iasi")
                        ? (number <= 8461 ? 645 + 0.25 * (number - 1) : Double.NaN)
                        : band[2] + (band[3] - band[2]) * (number - band[0]) / (band[1] - band[0]);
            }
        }
        return Double.NaN;
    }

    /** The first and last channel that a flag condemns in a subset; empty if it is not raised. */
    Optional<int[]> condemned(Flag flag, int subset) {
        return ((long) values.get(flag.index, subset) & flag.bad) == 0
                ? Optional.empty()
                : Optional.of(
                        flag.from < 0
                                ? new int[] {flag.number, flag.number > 0 ? flag.number : Integer.MAX_VALUE}
                                : new int[] {(int) values.get(flag.from, subset), (int) values.get(flag.to, subset)});
    }
}
