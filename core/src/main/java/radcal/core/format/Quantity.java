package radcal.core.format;

import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import radcal.core.InputException;
import radcal.core.Text;

/** What a number measures. A unit is read by its parts, and converted once, on entry. */
public enum Quantity {
    TEMPERATURE("K", "K or °C"),
    ANGLE("degrees", "degrees or radians"),
    WAVENUMBER("cm⁻¹", "cm-1 or m-1"),
    RADIANCE("mW/(m² sr cm⁻¹)", "mW/(m2 sr cm-1), W/(m2 sr cm-1) or W/(m2 sr m-1)"),
    RADIANCE_PER_MICRON("W/(m² sr µm)", "W/(m2 sr um)"),
    PRESSURE("hPa", "hPa or Pa"),
    LENGTH("m", "m, km or um"),
    DURATION("s", "seconds, minutes or hours"),
    FRACTION("a fraction of 1", "1 or %");

    /** 0 °C in kelvin. */
    public static final double ICE_POINT = 273.15;

    private static final double CENTIMETRE = 0.01;

    private final String standard;
    private final String accepted;

    Quantity(String standard, String accepted) {
        this.standard = standard;
        this.accepted = accepted;
    }

    /** The unit that values are converted to. */
    String standard() {
        return standard;
    }

    /** Whether a unit's text names no unit. */
    public static boolean unstated(String unit) {
        return Set.of("", "1", "-", "nul", "none").contains(plain(unit));
    }

    /**
     * The conversion from a unit; empty if it is not one of this quantity's. No unit means the standard one. A radiance per metre is
     * both kinds of radiance, since CF writes {@code W m-2 sr-1 m-1} for a wavelength and sounders' files write it for a wavenumber.
     */
    public Optional<DoubleUnaryOperator> find(String unit) {
        if (unstated(unit)) {
            return Optional.of(value -> value);
        }
        Optional<UnitParts> parts = UnitParts.of(unit);
        if (this == TEMPERATURE
                && parts.filter(found -> found.in(UnitParts.Base.CELSIUS) > 0).isPresent()) {
            double multiple = parts.get().multiple();
            return Optional.of(value -> value * multiple + ICE_POINT);
        }
        // Prefixes are powers of ten, and their product should be one too.
        double factor = Double.parseDouble(
                Text.digits(parts.map(this::factor).orElseGet(() -> named(plain(unit))), this == ANGLE ? 17 : 14));
        return Double.isNaN(factor) ? Optional.empty() : Optional.of(value -> value * factor);
    }

    private double factor(UnitParts unit) {
        double length = unit.size(UnitParts.Base.METRE, 1);
        double wavenumber = length == CENTIMETRE || length == 1 ? CENTIMETRE / length : Double.NaN;
        return switch (this) {
            case TEMPERATURE -> unit.in(UnitParts.Base.KELVIN);
            case ANGLE -> unit.factors().isEmpty() ? unit.multiple() : unit.in(UnitParts.Base.DEGREE);
            case WAVENUMBER -> unit.in(UnitParts.Base.METRE) / length * wavenumber;
            case RADIANCE -> 1e3 * unit.radiance() / wavenumber;
            case RADIANCE_PER_MICRON -> length == CENTIMETRE ? Double.NaN : 1e-6 * unit.radiance() / length;
            case PRESSURE -> unit.in(UnitParts.Base.PASCAL) / 100;
            case LENGTH -> unit.in(UnitParts.Base.METRE);
            case DURATION -> unit.in(UnitParts.Base.SECOND);
            case FRACTION -> Double.NaN;
        };
    }

    /** The units that have a name and no parts. */
    private double named(String name) {
        return switch (name) {
            case "ru" -> this == RADIANCE ? 1 : Double.NaN;
            case "n", "e" -> this == ANGLE ? 1 : Double.NaN;
            case "fraction", "0-1", "ratio" -> this == FRACTION ? 1 : Double.NaN;
            case "%", "percent" -> this == FRACTION ? 0.01 : Double.NaN;
            default -> Double.NaN;
        };
    }

    /** The conversion from a unit that must be one of this quantity's. */
    public DoubleUnaryOperator from(String unit) {
        return find(unit)
                .orElseThrow(() -> InputException.of(
                        "the unit {} is not understood. Use {}.{}",
                        Text.quote(unit),
                        accepted,
                        unit.chars().allMatch(c -> c < 128) ? "" : " If it is garbled here, save the file as UTF-8."));
    }

    private static String plain(String unit) {
        return UnitParts.normal(unit).replaceAll("[^\\p{L}\\d%-]", "");
    }
}
