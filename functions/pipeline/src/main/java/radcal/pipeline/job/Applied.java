package radcal.pipeline.job;

import java.util.List;
import java.util.NavigableMap;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;

/**
 * What applying a correction to a file has done.
 *
 * @param unit what was counted, such as "row"
 * @param versions those that were used
 */
public record Applied(String unit, int count, int corrected, List<RunRecord.Use> versions, List<String> warnings) {
    /** Refuses a file of which nothing was corrected, and warns of one that was corrected in part. */
    public static Applied of(Run run, Kind<?> kind, Taken<?> taken, String unit, int count, int corrected) {
        NavigableMap<Double, Period> periods = taken.holdings().periods();
        String reach = periods.isEmpty()
                ? "none has been published"
                : "its periods lie "
                        + Period.of(
                                        periods.firstKey(),
                                        periods.lastEntry().getValue().to(),
                                        "",
                                        "")
                                .words();
        if (corrected == 0) {
            throw InputException.of(
                    "no version of {} holds at the times of this file; {}. Upload matchups of these days, or pin or import a version.",
                    kind.name(),
                    reach);
        }
        if (corrected < count) {
            run.warn(
                    Warning.ROWS_NOT_CORRECTED,
                    "{} of {} are marked in the output, and not corrected. Of {}, {}.",
                    count - corrected,
                    Text.count(count, unit),
                    kind.name(),
                    reach);
        }
        return new Applied(
                unit, count, corrected, run.coefficients().uses(), run.outputs().warnings());
    }
}
