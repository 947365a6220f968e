package radcal.core.format;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.Times;

/**
 * A unit's text as its factors, such as a thousandth of a watt and the square of a metre. Writers disagree on the signs of powers and
 * on what a slash divides, so only the size of each power is kept. A {@link Quantity} knows on which side each factor belongs.
 *
 * @param multiple a number that leads the unit, or 1
 */
record UnitParts(double multiple, List<UnitParts.Factor> factors) {
    private static final Map<String, Double> PREFIXES =
            Map.of("k|kilo", 1e3, "h|hecto", 1e2, "c|centi", 1e-2, "m|milli", 1e-3, "u|micro", 1e-6, "n|nano", 1e-9);

    /** Units may follow each other without a gap, so of two spellings that start alike the longer comes first. */
    private static final List<Spelling> SPELLINGS = List.of(
            new Spelling("per|inverse|reciprocal|angular|arc(?=_? ?deg)|north|east|true", Base.NONE, 1, ""),
            new Spelling("(?:deg(?:rees?)?|°|o)?[_ ]?(?:celsius|centigrade|c(?![a-z]))", Base.CELSIUS, 1, ""),
            new Spelling("(?:deg(?:rees?)?|°)[_ ]?k(?:elvins?)?", Base.KELVIN, 1, ""),
            new Spelling("(?:deg(?:rees?)?|°)(?:[_ ]?[ne](?![a-z]))?", Base.DEGREE, 1, ""),
            new Spelling("steradians?|ster|str|sr", Base.STERADIAN, 1, ""),
            new Spelling("microns?", Base.METRE, 1e-6, ""),
            new Spelling("ergs?", Base.JOULE, 1e-7, ""),
            new Spelling("days?|d(?![a-z])", Base.SECOND, Times.DAY, ""),
            new Spelling("minutes?|mins?", Base.SECOND, 60, ""),
            new Spelling("hours?|hrs?|h(?![a-z])", Base.SECOND, 3600, ""),
            new Spelling("rad(?:ians?)?", Base.DEGREE, 180 / Math.PI, "m|milli|u|micro"),
            new Spelling("watts?|w", Base.WATT, 1, "m|milli|u|micro|n|nano"),
            new Spelling("pascals?|pa", Base.PASCAL, 1, "h|hecto|k|kilo"),
            new Spelling("bars?|b(?![a-z])", Base.PASCAL, 1e5, "m|milli"),
            new Spelling("seconds?|secs?|s(?![a-z])", Base.SECOND, 1, "m|milli|u|micro|n|nano"),
            new Spelling("kelvins?|k(?![a-z])", Base.KELVIN, 1, "m|milli"),
            new Spelling("met(?:er|re)s?|m", Base.METRE, 1, "k|kilo|c|centi|m|milli|u|micro|n|nano"));

    private static final Pattern MULTIPLE =
            Pattern.compile("\\s*(?:10(?:\\^|\\*\\*)?([+-]\\d\\d?)|(\\d*\\.?\\d+(?:e[+-]?\\d\\d?)?))");
    private static final Pattern GAP = Pattern.compile("[^\\p{L}\\d°%]*+(square[_ ])?");
    private static final Pattern POWER = Pattern.compile("(?:[ ^*({]*[+-]?(\\d)|[_ ](squared))?(?:[)}]*[ ^*({]*-1)?");

    /** What a factor measures. */
    enum Base {
        NONE,
        METRE,
        SECOND,
        WATT,
        JOULE,
        STERADIAN,
        DEGREE,
        KELVIN,
        CELSIUS,
        PASCAL
    }

    /** So many of a base, to a power of some size. */
    record Factor(Base base, double size, int power) {}

    private record Spelling(Pattern pattern, Base base, double size) {
        Spelling(String names, Base base, double size, String prefixes) {
            this(Pattern.compile("(" + prefixes + ")?(?:" + names + ")"), base, size);
        }
    }

    /** Empty for a text with a part that is no known unit. */
    static Optional<UnitParts> of(String unit) {
        String text = normal(unit);
        Matcher leading = MULTIPLE.matcher(text);
        boolean multiplied = leading.lookingAt();
        double multiple = !multiplied
                ? 1
                : Double.parseDouble(leading.group(1) == null ? leading.group(2) : "1e" + leading.group(1));
        List<Factor> factors = new ArrayList<>();
        int at = multiplied ? leading.end() : 0;
        while (text.length() < 100 && multiple > 0) {
            Matcher gap = next(GAP, text, at).orElseThrow();
            if (gap.end() == text.length()) {
                return Optional.of(new UnitParts(multiple, factors));
            }
            Optional<Spelling> spelling = SPELLINGS.stream()
                    .filter(one -> next(one.pattern, text, gap.end()).isPresent())
                    .findFirst();
            if (spelling.isEmpty()) {
                break;
            }
            Matcher name = next(spelling.get().pattern, text, gap.end()).orElseThrow();
            Matcher power = next(POWER, text, name.end()).orElseThrow();
            if (spelling.get().base != Base.NONE) {
                factors.add(new Factor(
                        spelling.get().base,
                        spelling.get().size * prefix(Objects.toString(name.group(1), "")),
                        gap.group(1) != null || power.group(2) != null
                                ? 2
                                : power.group(1) == null ? 1 : Integer.parseInt(power.group(1))));
            }
            at = power.end();
        }
        return Optional.empty();
    }

    /** In lower case, with plain digits and signs. */
    static String normal(String unit) {
        return Normalizer.normalize(unit, Normalizer.Form.NFKC)
                .toLowerCase(Locale.ROOT)
                .replace('μ', 'u')
                .replace('−', '-');
    }

    private static Optional<Matcher> next(Pattern pattern, String text, int at) {
        return Optional.of(pattern.matcher(text).region(at, text.length())).filter(Matcher::lookingAt);
    }

    private static double prefix(String name) {
        return PREFIXES.entrySet().stream()
                .filter(one -> name.matches(one.getKey()))
                .mapToDouble(Map.Entry::getValue)
                .findFirst()
                .orElse(1);
    }

    /** The size of the factor with some base and power; NaN if there is none. */
    double size(Base base, int power) {
        return factors.stream()
                .filter(one -> one.base == base && one.power == power)
                .mapToDouble(Factor::size)
                .findFirst()
                .orElse(Double.NaN);
    }

    /** The whole unit in a base; NaN unless that is its only factor. */
    double in(Base base) {
        return factors.size() == 1 ? multiple * size(base, 1) : Double.NaN;
    }

    /** The unit without its spectral part, in W/(m² sr); NaN unless it is a spectral radiance. */
    double radiance() {
        double watts = factors.size() == 5
                ? size(Base.JOULE, 1) / size(Base.SECOND, 1)
                : factors.size() == 4 ? size(Base.WATT, 1) : Double.NaN;
        return multiple * watts / Math.pow(size(Base.METRE, 2), 2) / size(Base.STERADIAN, 1);
    }
}
