package radcal.core.format;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import radcal.core.InputException;
import radcal.core.Text;

/** What a number measures, with the spellings of its units. Conversion happens once, on entry. */
public enum Quantity {
    /** To kelvin. */
    TEMPERATURE(
            "K or °C", Map.of("k|kelvins?|deg(rees?)?k(elvin)?", 1.0, "(deg(rees?)?|o)?c(elsius)?|centigrade", 1.0)),
    /** To degrees. */
    ANGLE("degrees or radians", Map.of("(deg(rees?)?)?(north|east|n|e)?", 1.0, "rad(ians?)?", 180 / Math.PI)),
    /** To cm⁻¹. */
    WAVENUMBER("cm-1 or m-1", Map.of("cm-1|1cm|cm", 1.0, "m-1|1m", 0.01)),
    /** To mW/(m² sr cm⁻¹). */
    RADIANCE(
            "mW/(m2 sr cm-1), W/(m2 sr cm-1) or W/(m2 sr m-1)",
            Map.of(
                    "mw(m-?2sr(-1)?|sr(-1)?m-?2)cm(-1){0,2}|ru",
                    1.0,
                    "w(m-?2sr(-1)?|sr(-1)?m-?2)cm(-1){0,2}",
                    1e3,
                    "w(m-?2sr(-1)?|sr(-1)?m-?2)m(-1){0,2}",
                    1e5)),
    /** To W/(m² sr µm). */
    RADIANCE_PER_MICRON(
            "W/(m2 sr um)",
            Map.of(
                    "w(m-?2sr(-1)?(um|micron)(-1)?|m-?2um(-1)?sr(-1)?)",
                    1.0,
                    "mwcm-?2sr(-1)?um(-1)?",
                    10.0,
                    "watts?met(er|re)2steradianmicro(n|met(er|re))",
                    1.0)),
    /** To hPa. */
    PRESSURE("hPa or Pa", Map.of("hpa|millibars?|mb(ar)?", 1.0, "pa", 0.01)),
    /** To a fraction of 1. */
    FRACTION("1 or %", Map.of("fraction|0-1|ratio", 1.0, "%|percent", 0.01));

    /** 0 °C in kelvin. */
    public static final double ICE_POINT = 273.15;

    private final String accepted;

    @SuppressWarnings("ImmutableEnumChecker") // Map.of gives an immutable map.
    private final Map<String, Double> factors;

    Quantity(String accepted, Map<String, Double> factors) {
        this.accepted = accepted;
        this.factors = factors;
    }

    /** The unit that values are converted to. */
    String standard() {
        return switch (this) {
            case TEMPERATURE -> "K";
            case ANGLE -> "degrees";
            case WAVENUMBER -> "cm⁻¹";
            case RADIANCE -> "mW/(m² sr cm⁻¹)";
            case RADIANCE_PER_MICRON -> "W/(m² sr µm)";
            case PRESSURE -> "hPa";
            case FRACTION -> "a fraction of 1";
        };
    }

    /** Whether a unit's text names no unit. */
    static boolean unstated(String unit) {
        return Set.of("", "1", "-", "nul", "none").contains(plain(unit));
    }

    /** The conversion from a unit; empty if it is not one of this quantity's. No unit means the standard one. */
    public Optional<DoubleUnaryOperator> find(String unit) {
        if (unstated(unit)) {
            return Optional.of(value -> value);
        }
        String plain = plain(unit);
        double shift = this == TEMPERATURE && !plain.contains("k") ? ICE_POINT : 0;
        for (Map.Entry<String, Double> spelling : factors.entrySet()) {
            if (plain.matches(spelling.getKey())) {
                double factor = spelling.getValue();
                return Optional.of(value -> value * factor + shift);
            }
        }
        return Optional.empty();
    }

    /** The conversion from a unit that must be one of this quantity's. */
    public DoubleUnaryOperator from(String unit) {
        return find(unit)
                .orElseThrow(
                        () -> InputException.of("the unit {} is not understood. Use {}.", Text.quote(unit), accepted));
    }

    private static String plain(String unit) {
        StringBuilder plain = new StringBuilder();
        String normal = unit.chars().allMatch(c -> c < 128) ? unit : Normalizer.normalize(unit, Normalizer.Form.NFKC);
        for (char c : normal.toLowerCase(Locale.ROOT)
                .replace('μ', 'u')
                .replace('−', '-')
                .toCharArray()) {
            if (Character.isLetterOrDigit(c) || c == '-' || c == '%') {
                plain.append(c);
            }
        }
        return plain.toString();
    }
}
