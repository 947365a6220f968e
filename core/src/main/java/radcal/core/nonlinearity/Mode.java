package radcal.core.nonlinearity;

import java.util.List;
import java.util.Locale;
import radcal.core.InputException;
import radcal.core.Text;

/** How the quadratic term is found. */
public enum Mode {
    /** From μ, with a1 iterated to its fixed point. */
    ITERATIVE,
    /** From μ and the two-point gain. */
    NO_ITERATION,
    /** From the blackbody view's out-of-band artefact. */
    CLASSICAL,
    /** Not at all. */
    NONE,
    /** From the square and cubic terms as estimated in orbit, with the laboratory's μ as their prior. */
    TRACKED;

    public boolean needsMu() {
        return this == ITERATIVE || this == NO_ITERATION || this == TRACKED;
    }

    /** The mode for a name such as {@code no-iteration}. */
    public static Mode of(String name) {
        for (Mode mode : values()) {
            if (mode.toString().equalsIgnoreCase(name.replace('_', '-'))) {
                return mode;
            }
        }
        throw InputException.of("the mode {} is unknown. Use one of {}.", Text.quote(name), List.of(values()));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
