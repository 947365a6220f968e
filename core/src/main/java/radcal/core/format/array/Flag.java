package radcal.core.format.array;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongPredicate;
import java.util.regex.Pattern;
import radcal.core.InputException;
import radcal.core.format.Quantity;

/**
 * A variable that marks some values of another as bad.
 *
 * @param axes for each stored axis of the other, its own, or -1 where it has none
 */
record Flag(Variable.Stored stored, int[] axes, LongPredicate good) {
    private static final Pattern QUALITY = Pattern.compile("(?i)(.*_)?(qa|qf|qc|dqf)(_.*|\\d*)|.*(qual|flag|status).*");

    /** GHRSST's flags are of the whole pixel, whichever variable names them. */
    private static final Set<String> OF_PIXEL = Set.of("quality_level", "l2p_flags");

    /** The flags that a variable names as ancillary, and those beside it that judge quality and belong to no other variable. */
    static List<Flag> of(ArrayFile file, Declared data) {
        List<Declared> all = Declared.all(file);
        List<Declared> named = data.named("ancillary_variables", all);
        List<Flag> flags = new ArrayList<>();
        for (Declared one : all) {
            boolean linked = named.contains(one);
            if (!isFlag(one) || one.equals(data) || !(linked || isShared(one, data, all))) {
                continue;
            }
            Variable.Stored stored = file.stored(one.name());
            FlagMeanings meanings = new FlagMeanings(one.attributes(), 8 * stored.type().size);
            Optional<int[]> axes = one.along(data);
            if (linked && axes.isEmpty()) {
                throw file.require(one.name())
                        .fault(
                                "it is a flag of {}, and its shape {} does not fit that. Give it the same dimensions.",
                                data.name(),
                                one.shape());
            }
            if (linked || (axes.isPresent() && meanings.judges())) {
                file.require(one.name())
                        .assume("The values of {} that {} marks as bad are left out.", data.name(), one.name());
                Map<Long, Boolean> known = new ConcurrentHashMap<>();
                // A flag that was not made for this variable condemns only by a meaning that says so.
                flags.add(new Flag(
                        stored,
                        axes.orElseThrow(),
                        value -> known.computeIfAbsent(
                                value,
                                unused -> meanings.passes(value)
                                        .or(() -> Optional.of(true).filter(pass -> !linked))
                                        .orElseThrow(() -> InputException.of(
                                                        "it is a flag of {}, and nothing tells whether its value {}, with the meanings {}, is good. Give it flag_values and flag_meanings such as \"good bad\", or take it out of ancillary_variables.",
                                                        data.name(),
                                                        value,
                                                        meanings.of(value))
                                                .at("variable " + one.name())))));
            }
        }
        return flags;
    }

    private static boolean isFlag(Declared one) {
        return one.attributes().has("flag_meanings")
                || one.standardName().matches(".*(status|quality)_flag")
                || one.attributes().has("flag_values")
                || one.attributes().has("flag_masks")
                || (QUALITY.matcher(one.simpleName()).matches() && Quantity.unstated(one.unit()));
    }

    private static boolean isShared(Declared flag, Declared data, List<Declared> all) {
        return flag.encloses(data)
                && (QUALITY.matcher(flag.simpleName()).matches()
                        || flag.standardName().matches("(status|quality)_flag"))
                && (OF_PIXEL.contains(flag.simpleName())
                        || all.stream()
                                .noneMatch(other -> !other.equals(data)
                                        && !other.equals(flag)
                                        && !isFlag(other)
                                        && (other.named("ancillary_variables", all)
                                                        .contains(flag)
                                                || (other.longAxes().length > 1
                                                        && ("_" + flag.simpleName() + "_")
                                                                .contains("_" + other.simpleName() + "_")))));
    }

    /** This flag for the other variable with its axes in some order. */
    Aligned along(int[] order) {
        return new Aligned(
                new Variable(
                        stored,
                        Arrays.stream(order)
                                .map(axis -> axis < 0 || axis >= axes.length ? -1 : axes[axis])
                                .toArray()),
                good);
    }

    /** A flag that is read like the variable that it marks. */
    record Aligned(Variable values, LongPredicate good) {
        /** Gives the start and the length of each stretch of a row that is bad, or whose flag is missing. */
        void condemn(int[] leading, int from, int length, Stretches bad) {
            double[] row = new double[length];
            values.read(row, from, leading);
            int start = 0;
            for (int i = 1; i <= length; i++) {
                if (i == length || row[i] != row[start]) {
                    if (Double.isNaN(row[start]) || !good.test((long) row[start])) {
                        bad.accept(start, i - start);
                    }
                    start = i;
                }
            }
        }
    }

    /** Takes stretches of a row. */
    @FunctionalInterface
    interface Stretches {
        void accept(int start, int length);
    }
}
