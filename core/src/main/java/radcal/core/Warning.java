package radcal.core;

import java.util.Locale;

/**
 * The kinds of warning that a job gives. A constant's name, in lower case, is its code in {@code result.json}.
 * Scripts match these codes, so none is ever renamed. {@code warnings.md} says what each means.
 */
public enum Warning {
    // Any function.
    INPUT_ASSUMED,
    ROW_LEFT_OUT,
    ALERT,
    ALERT_NOT_SENT,
    EARLIER_VERSION_REMAINS,
    MORE_WARNINGS,
    PROFILE_NOT_READ,
    // Coefficients.
    VERSION_IMPORTED,
    VERSION_PINNED,
    VERSION_FALLBACK,
    FIT_OVERRIDDEN,
    IMPORT_BEHIND_PIN,
    UNCERTAINTY_ASSUMED,
    MU_TOO_SMALL,
    NO_STANDARD_ERRORS,
    ROWS_NOT_CORRECTED,
    // Interferograms.
    BAND_FOUND,
    EMISSIVITY_ASSUMED,
    MAYBE_CELSIUS,
    COSINE_DIFFERS,
    POLARISATION_UNCORRECTED,
    // lab
    CAMPAIGN_ASSUMED,
    CAMPAIGN_DATES_DIFFER,
    CAMPAIGN_SUPERSEDED,
    SOURCE_LEFT_OUT,
    FEW_TEMPERATURES,
    NO_FIT,
    VIEWS_LEFT_OUT,
    MU_UNCERTAIN,
    POOR_CLOSURE,
    IDEAL_MODULATION,
    RESOLUTION_DIFFERS,
    TIME_UNREADABLE,
    FAULTY_SCAN,
    LEFT_UNCORRECTED,
    NEAR_SATURATION,
    ARTEFACT_UNEXPLAINED,
    // orbit
    MU_CHANGES,
    NO_SPECTRAL_SHIFT,
    NEIGHBOUR_AWAITED,
    NEIGHBOUR_DELETED,
    LOOKS_LIKE_CAMPAIGN,
    NO_SCENES,
    SCENES_FLAGGED,
    CALIBRATION_VIEWS_FAULTY,
    MANY_SLIPS,
    COMPARISON_MODE,
    DC_ESTIMATED,
    NEDN_ABOVE_SPECIFICATION,
    RESPONSE_DRIFTED,
    NOT_TRACKED,
    NO_BASELINE,
    MU_OF_OTHER_RECORDS,
    // ebb
    NOMINAL_RESPONSE,
    TRANSFORM_EXTRAPOLATED,
    TELEMETRY_FAULT,
    STEP_SIDE_UNKNOWN,
    PUBLISHED_TRANSFORM_USED,
    TRANSFORM_LIMITED,
    OUTLIERS_LEFT_OUT,
    // matchup of an imager
    PAIRS_SPAN_STEP,
    PAIRS_SCREENED,
    EXCURSION_LEFT_OUT,
    NO_PAIRS,
    BAND_EMPTY,
    RESPONSE_NOT_COVERED,
    CORRECTION_LIMITED,
    NO_ANGLE_CORRECTION,
    ANGLE_FIT_POOR,
    MEAN_BIAS_ONLY,
    PATH_NOT_CHECKED,
    NO_SPECTRAL_MATCH,
    LOCAL_TIME_BIAS,
    LOCAL_TIME_UNKNOWN,
    IMPORT_DIFFERS,
    // matchup of a sounder
    NO_DOUBLE_DIFFERENCE,
    ERA5_MISSES_FOOTPRINTS,
    ERA5_NEAREST_TIME,
    CHANNELS_NOT_CORRECTED,
    FOV_TAKES_MEAN_BIAS,
    WINDOW_CHANNELS_SUBSTITUTED,
    LAND_NOT_SCREENED,
    FEW_CLEAR,
    FOOTPRINTS_REPEATED,
    GRANULE_ABSENT;

    public String code() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** A warning of this kind, formatted as by {@link Text#of}. */
    public Notice of(String pattern, Object... arguments) {
        return saying(Text.of(pattern, arguments));
    }

    /** A warning of this kind with a finished text. */
    public Notice saying(String text) {
        return new Notice(code(), text);
    }
}
