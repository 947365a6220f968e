package radcal.pipeline.matchup.imager;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.matchup.BiasSummary;
import radcal.pipeline.document.Tree;

/** The figures of an imager's result, by reference. */
record ImagerResult(
        SortedMap<String, ImagerResult.Against> references,
        Optional<List<ImagerResult.DoubleDifference>> doubleDifferences) {
    /** The imager's bias against {@code reference} less that against {@code other}, which is the latter less the former. */
    record DoubleDifference(
            String band, String reference, String other, LocalDate day, double differenceK, double uncertaintyK) {}

    /** This upload's bias by band, and the correction as published after it. */
    record Against(SortedMap<String, BiasSummary> bands, Tree correction) {}
}
