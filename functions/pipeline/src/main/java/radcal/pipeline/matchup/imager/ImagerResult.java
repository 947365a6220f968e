package radcal.pipeline.matchup.imager;

import java.util.SortedMap;
import radcal.core.matchup.BiasSummary;
import radcal.pipeline.store.Tree;

/** The figures of an imager's result, by reference. */
record ImagerResult(SortedMap<String, ImagerResult.Against> references) {
    /** This upload's bias by band, and the correction as published after it. */
    record Against(SortedMap<String, BiasSummary> bands, Tree correction) {}
}
