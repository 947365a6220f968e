package radcal.core.format.content;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Satellites and instruments by their names and their numbers in WMO's common code tables C-5 and C-8. */
public final class Wmo {
    private static final Map<String, Integer> SATELLITES = numbered(
            "metopb 3 metopa 4 metopc 5 noaa15 206 noaa16 207 noaa17 208 noaa18 209 noaa19 223 npp 224 noaa20 225 noaa21 226 goes16 270 goes17 271 goes18 272 goes19 273 fy3d 523 fy3e 524 fy4a 530 fy4b 531 aqua 784");
    private static final Map<String, Integer> INSTRUMENTS =
            numbered("seviri 207 iasi 221 airs 420 hirs 607 abi 617 cris 620");

    private Wmo() {}

    private static Map<String, Integer> numbered(String words) {
        String[] all = words.split(" ", -1);
        return IntStream.range(0, all.length / 2)
                .boxed()
                .collect(Collectors.toUnmodifiableMap(i -> all[2 * i], i -> Integer.parseInt(all[2 * i + 1])));
    }

    /** For an instrument that is named as {@code metopc-iasi} is, the two numbers; empty if one is not known. */
    public static Optional<String> code(String instrument) {
        String[] parts = instrument.split("-", 2);
        return Optional.ofNullable(SATELLITES.get(parts[0]))
                .flatMap(satellite -> Optional.ofNullable(INSTRUMENTS.get(parts[parts.length - 1]))
                        .map(number -> satellite + " " + number));
    }

    /** A satellite's name, such as {@code metopc}, or else its number in words; empty for a missing number. */
    public static Optional<String> satelliteName(double number) {
        return named(SATELLITES, number)
                .or(() -> Optional.of("number " + (long) number).filter(unused -> number > 0));
    }

    /** An instrument's name. The three models of HIRS have one. */
    public static Optional<String> instrument(double number) {
        return named(INSTRUMENTS, number == 605 || number == 606 ? 607 : number);
    }

    private static Optional<String> named(Map<String, Integer> table, double number) {
        return table.keySet().stream()
                .filter(name -> requireNonNull(table.get(name)) == number)
                .findFirst();
    }
}
