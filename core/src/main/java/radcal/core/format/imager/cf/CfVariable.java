package radcal.core.format.imager.cf;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Declared;
import radcal.core.statistics.Moments;

/** A variable of a CF file, with the means to find those that describe it. */
record CfVariable(ArrayFile file, List<Declared> all, Declared declared) {
    private static final List<Quantity> THERMAL =
            List.of(Quantity.TEMPERATURE, Quantity.RADIANCE, Quantity.RADIANCE_PER_MICRON);
    private static final Pattern NUMBER = Pattern.compile("\\d+\\.?\\d*(?:[eE][+-]?\\d+)?");

    /** Every image of temperature or radiance in a file. */
    static List<CfVariable> thermal(ArrayFile file, List<Declared> all) {
        return all.stream()
                .map(one -> new CfVariable(file, all, one))
                .filter(CfVariable::isThermal)
                .toList();
    }

    private boolean isThermal() {
        return declared.longAxes().length >= 2
                && (declared.standardName().matches("toa_(brightness_temperature|outgoing_radiance\\w*)")
                        || !quantities().isEmpty());
    }

    /** What its unit may be of. */
    List<Quantity> quantities() {
        return THERMAL.stream()
                .filter(quantity -> !Quantity.unstated(declared.unit())
                        && quantity.find(declared.unit()).isPresent())
                .toList();
    }

    String name() {
        return declared.name();
    }

    Attributes attributes() {
        return declared.attributes();
    }

    InputException fault(String pattern, Object... arguments) {
        return InputException.of(pattern, arguments)
                .at("variable " + name())
                .in(file.source().name());
    }

    /** What it is, if that is something else than what the imager measured. */
    Optional<String> derived() {
        String standard = declared.standardName();
        return Stream.of(
                        Optional.of(standard)
                                .filter(
                                        text -> text.matches(
                                                ".* .*|.*_(assuming|anomaly|bias).*|surface_.*|(?!.*brightness).*temperature.*")),
                        Optional.of(declared.simpleName())
                                .filter(text -> standard.isEmpty()
                                        && text.matches(
                                                "(?i)(analysed_)?sst|lst|.*surface_temperature|dt_analysis|sses_.*")),
                        attributes().words("modifiers").stream()
                                .filter(word -> word.matches("\\w*(correct|nir_)\\w*"))
                                .findFirst()
                                .map(word -> "changed by Satpy's modifier " + word),
                        Optional.of(attributes().text("cell_methods"))
                                .filter(text -> text.matches("(.* )?(t|time): *(?! |point|mean).*"))
                                .map(text -> "a composite (" + text + ")"))
                .flatMap(Optional::stream)
                .findFirst();
    }

    /** The central wavelength in µm that it states; NaN if none. Satpy writes it between the band's edges, or before them. */
    double microns() {
        String text = String.join(
                " ",
                Stream.of("wavelength", "central_wavelength")
                        .flatMap(name -> attributes().words(name).stream())
                        .toList());
        double[] numbers = NUMBER.matcher(text)
                .results()
                .limit(3)
                .mapToDouble(found -> Double.parseDouble(found.group()))
                .sorted()
                .toArray();
        double stated = numbers.length > 0
                ? Moments.median(numbers)
                : declared.named("coordinates", all).stream()
                        .filter(one -> one.longAxes().length == 0
                                && (one.standardName().endsWith("radiation_wavelength")
                                        || one.simpleName().contains("wavelength")))
                        .flatMapToDouble(
                                one -> Arrays.stream(file.require(one.name()).values()))
                        .findFirst()
                        .orElse(Double.NaN);
        // Thermal wavelengths in m, µm and nm are far apart.
        return stated < 1e-3 ? 1e6 * stated : stated > 100 ? stated / 1000 : stated;
    }

    /**
     * The variables that pass a test and fit this one's axes, the likeliest first: those that it names as coordinates, then those of the
     * nearest group above it, then those of groups that have no image of their own.
     */
    List<Declared> beside(Predicate<Declared> test) {
        return all.stream()
                .filter(one -> one.along(declared).isPresent() && test.test(one) && distance(one) < Integer.MAX_VALUE)
                .sorted(Comparator.comparingInt(this::distance))
                .toList();
    }

    /** The likeliest, which must be likelier than the next. */
    Optional<Declared> only(Predicate<Declared> test) {
        List<Declared> found = beside(test);
        if (found.size() > 1 && distance(found.get(0)) == distance(found.get(1))) {
            throw fault(
                    "both {} and {} fit it. Name its own in the attribute coordinates.",
                    found.get(0).name(),
                    found.get(1).name());
        }
        return found.stream().findFirst();
    }

    private int distance(Declared other) {
        if (declared.named("coordinates", all).contains(other)) {
            return 0;
        }
        if (other.encloses(declared)) {
            return other.simpleName().startsWith(declared.simpleName() + "_")
                    ? 1
                    : 2 + declared.group().length() - other.group().length();
        }
        return thermal(file, all).stream()
                        .anyMatch(image -> image.declared.group().equals(other.group()))
                ? Integer.MAX_VALUE
                : Integer.MAX_VALUE - 1;
    }

    /** Its axes along which another variable varies. */
    int[] axesOf(Declared other) {
        int[] axes = other.along(declared).orElseThrow();
        return IntStream.range(0, axes.length).filter(axis -> axes[axis] >= 0).toArray();
    }
}
