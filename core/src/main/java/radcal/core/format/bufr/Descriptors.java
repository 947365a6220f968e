package radcal.core.format.bufr;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import radcal.core.InputException;

/** The table of known descriptors. A descriptor is the number FXXYYY, as WMO writes it. */
final class Descriptors {
    private static final Element[] ELEMENTS = new Element[64_000];
    private static final Map<Integer, int[]> SEQUENCES = new HashMap<>();

    /**
     * A value is (its bits + reference)·10^−scale.
     *
     * @param code whether it is a code, flags or a count of repetitions, which no operator changes
     */
    record Element(int descriptor, int scale, long reference, int width, boolean code) {}

    static {
        try (InputStream in = requireNonNull(Descriptors.class.getResourceAsStream("descriptors.txt"))) {
            new String(in.readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> !line.startsWith("#"))
                    .forEach(line -> {
                        int[] numbers = Stream.of(line.replace(" code", "").split(" ", -1))
                                .mapToInt(Integer::parseInt)
                                .toArray();
                        if (numbers[0] < ELEMENTS.length) {
                            ELEMENTS[numbers[0]] =
                                    new Element(numbers[0], numbers[1], numbers[2], numbers[3], line.endsWith("code"));
                        } else {
                            SEQUENCES.put(numbers[0], Arrays.copyOfRange(numbers, 1, numbers.length));
                        }
                    });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Descriptors() {}

    static Element element(int descriptor) {
        Element element = descriptor < ELEMENTS.length ? ELEMENTS[descriptor] : null;
        if (element == null) {
            throw unknown(descriptor);
        }
        return element;
    }

    static int[] sequence(int descriptor) {
        return Optional.ofNullable(SEQUENCES.get(descriptor)).orElseThrow(() -> unknown(descriptor));
    }

    static InputException unknown(int descriptor) {
        return InputException.of(
                "the BUFR descriptor {} is not known. radcal reads the level 1 products of IASI, CrIS, AIRS and HIRS; write other spectra as a sounder's granule in netCDF.",
                String.format(Locale.ROOT, "%06d", descriptor));
    }
}
