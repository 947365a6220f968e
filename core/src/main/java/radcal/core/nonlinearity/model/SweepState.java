package radcal.core.nonlinearity.model;

/** What became of one detector's sweep. */
public enum SweepState {
    LIVE,
    DEAD,
    /** Its hot and cold views look swapped. */
    SWAPPED,
    /** Its records have no room for the transform round their burst. */
    OFF_CENTRE,
    /** Its signal lies outside the band. */
    OUT_OF_BAND
}
