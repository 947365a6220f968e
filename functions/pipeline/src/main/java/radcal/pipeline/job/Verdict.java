package radcal.pipeline.job;

import java.util.Optional;
import java.util.function.Supplier;

/**
 * How a job ends: with its sentence, or with what is left to do once the other uploads of its batch have contributed too.
 *
 * @param heldBytes about how much memory the rest holds on to meanwhile
 */
public record Verdict(String sentence, Optional<Supplier<Verdict>> rest, long heldBytes) {
    public static Verdict of(String sentence) {
        return new Verdict(sentence, Optional.empty(), 0);
    }

    /** The rest must read none of the run's files, which are closed by then. It may {@linkplain Run#published publish}. */
    public static Verdict later(long heldBytes, Supplier<Verdict> rest) {
        return new Verdict("", Optional.of(rest), heldBytes);
    }
}
