package radcal.core.format.array;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Which values of a CF flag variable mark good data, by the words of its {@code flag_meanings}. */
final class FlagMeanings {
    private static final Pattern GOOD = words(
            "good|best|excellent|acceptable|ok(ay)?|nominal|normal|valid|pass(ed)?|usable|high_quality|success(ful)?|unflagged|(no|not|without)_(errors?|problems?|flags?|flagged|issues?|saturat\\w+|anomal\\w+)");

    private static final Pattern BAD = words(
            "bad|worst|poor|low_quality|invalid|missing|errors?|erroneous|fail\\w*|(de)?fault\\w*|defect\\w*|saturat\\w+|suspect|suspicious|questionable|degraded|dead|nois[ey]|corrupt\\w*|exceed\\w*|out_of|un(usable|reliable|calibrated|processed)|conditionally|marginal\\w*|fill(ed)?|interpolated|reject\\w*|anomal\\w+|contaminat\\w+|stray\\w*|(no|not)_(data|value|calib\\w+|geo\\w+|good|valid|usable|use|ok)");

    /** These say what was seen, and nothing of how well. */
    private static final Pattern SCENERY = words(
            "land|sea|ocean|water|coast\\w*|lake|river|ice|snow|desert|day(time)?|night(time)?|twilight|clear|cloud\\w*|(sun)?glint|aerosol|dust|microwave|reserved|spare|unused|not_used|ascending|descending");

    /** A meaning, which holds where the masked bits have a value. */
    private record Condition(long mask, long value, String meaning) {
        boolean holds(long flags) {
            return (flags & mask) == value;
        }

        boolean good() {
            return GOOD.matcher(meaning).find()
                    && !BAD.matcher(GOOD.matcher(meaning).replaceAll("_")).find()
                    && !meaning.matches("(.*_)?not_(good|valid|usable|ok).*");
        }

        boolean bad() {
            return !good() && BAD.matcher(meaning).find();
        }

        boolean known() {
            return good() || bad() || SCENERY.matcher(meaning).find();
        }
    }

    private final List<Condition> conditions = new ArrayList<>();
    private final boolean bits;

    /** For a variable of so many bits. */
    FlagMeanings(Attributes attributes, int width) {
        List<String> meanings = attributes.words("flag_meanings");
        long all = width >= Long.SIZE ? -1 : (1L << width) - 1;
        long[] masks = numbers(attributes, "flag_masks");
        long[] values = numbers(attributes, "flag_values");
        bits = masks.length > 0;
        for (int i = 0; i < meanings.size() && meanings.size() == (bits ? masks.length : values.length); i++) {
            long mask = bits ? masks[i] & all : all;
            conditions.add(new Condition(
                    mask,
                    values.length == meanings.size() ? values[i] & all : mask,
                    meanings.get(i).toLowerCase(Locale.ROOT).replace('-', '_')));
        }
    }

    private static Pattern words(String any) {
        return Pattern.compile("(?<![a-z])(?:" + any + ")(?![a-z])");
    }

    private static long[] numbers(Attributes attributes, String name) {
        return attributes.words(name).stream()
                .map(word -> word.replaceFirst("[a-zA-Z]+$", ""))
                .filter(word -> word.matches("-?\\d+(\\.\\d*(E\\d+)?)?"))
                .mapToLong(word -> (long) Double.parseDouble(word))
                .toArray();
    }

    /** Whether any meaning speaks of quality. */
    boolean judges() {
        return conditions.stream().anyMatch(one -> one.good() || one.bad());
    }

    /** Whether a value marks good data; empty if its meaning does not tell. */
    Optional<Boolean> passes(long flags) {
        List<Condition> holding =
                conditions.stream().filter(one -> one.holds(flags)).toList();
        // Where some states of the same bits are called good, all their other states are not.
        boolean lacksGood = conditions.stream()
                .filter(Condition::good)
                .anyMatch(good -> holding.stream().noneMatch(one -> one.good() && (one.mask & good.mask) != 0)
                        && good.mask != 0
                        && (!bits || good.value != 0));
        if (lacksGood || holding.stream().anyMatch(Condition::bad)) {
            return Optional.of(false);
        }
        return Optional.of(true)
                .filter(unused -> holding.isEmpty()
                        ? flags == 0
                        : holding.stream().allMatch(Condition::known) || (bits && flags == 0));
    }

    /** The meanings that hold for a value. */
    List<String> of(long flags) {
        return conditions.stream()
                .filter(one -> one.holds(flags))
                .map(Condition::meaning)
                .toList();
    }
}
