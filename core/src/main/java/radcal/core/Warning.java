package radcal.core;

import java.util.Collection;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The kinds of warning that a job gives. A constant's name, in lower case, is its code in {@code result.json}.
 * Scripts match these codes, so none is ever renamed. {@code warnings.md} says what each means.
 */
public enum Warning {
    // Any function.
    INPUT_ASSUMED,
    ROW_LEFT_OUT,
    ALERT,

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
    VIEW_ANGLE_BIAS,
    VIEW_ANGLE_UNKNOWN,
    CORRECTION_WITHHELD,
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
    PAIRS_REPEATED,
    GRANULE_ABSENT,

    // Of some detectors, whose names fill the first gap. They are reported in this order.
    FALLING_COUNTS("The counts of {} fall as the flux rises, so a1 is negative."),
    COLD_BURST_STRONGER(
            "The cold views of {} have a stronger burst than the blackbody's. That is so where the instrument's own emission opposes the source's, and also where the two are swapped in view_type and the counts fall. Set interferometer.polarity to confirm it."),
    UNCLEAR_POLARITY(
            "The burst of {} swings about as far both ways, so the sign of the estimated DC level is a guess. Set interferometer.polarity to rising or falling."),
    OPPOSED_POLARITY(
            "The artefact below the band shows that the counts of {} go the other way than dc_level or interferometer.polarity says, so the correction may be wrong by tenths of a kelvin. dc_level must be what the interferogram's own counts would add, whichever way the burst points."),
    MU_CONTRADICTED(
            "The granule's own estimate of μ disagrees with the μ in use for {}, by {} % for the median one, cubic term included. The systematic uncertainty is widened by that. To have it corrected, upload a campaign, or the old one again, and leave μ unpinned."),
    AGEING_CORRECTED(
            "The non-linearity of {} has changed beyond doubt, by {} % for the median one, so the granule's own estimate is used."),
    NEGATIVE_MU(
            "The μ of {} is negative: the response grows with the flux, where a detector can only lose it. An amplifier may do that by a little. Otherwise check the sources' temperatures and the sign of an imported μ."),
    NO_ARTEFACT(
            "The records of {} have no measurable spectrum below the band, so the mode classical has nothing to go on, and they are left uncorrected. The detector may be linear, or a filter may have removed the artefact. Use a mode that takes μ from a campaign."),
    CLASSICAL_SIGN(
            "The classical term of {} has an impossible sign, as if the response grew with the flux, so it is not applied. Check interferometer.polarity and the sign of dc_level."),
    WEAK_DC_LEVEL(
            "The DC level of {} changes by less than the burst does, which no interferometer allows. Give dc_level in the interferogram's counts, or the correction is too small."),
    IDEAL_MODULATION(
            "The DC level of {} is estimated for a modulation efficiency of 1, which no interferometer reaches, so it is a lower bound. Set modulation_efficiency if you know it."),
    SIGNAL_OUTSIDE_BAND(
            "Part of the signal of {} lies outside wide_cm. The non-linearity answers to all of it, so widen wide_cm to all that the detector sees."),
    PADDED_RECORDS(
            "The records of {} are padded with a constant at an end. That part is left out, and they are taken as single-sided if the window needs it."),
    CONJUGATE_RECORDS(
            "The complex records of {} hold the band at negative wavenumbers, so the sign of their imaginary part is turned. Check that the lines lie where they should."),
    MOON_IN_COLD_VIEWS(
            "Some space views of {} are brighter than others, as with the Moon in the field, and are left out. Scenes have the flag moon where no clean view is certain."),
    BRIGHT_COLD_VIEWS(
            "Scenes of {} come out far below zero, so their cold views are too bright, as with the Moon in all of them. Those scenes have the flag moon."),
    ARTEFACTS_FILTERED(
            "The electronics of {} filter the artefacts outside the band. Tracking and the check for ageing rest on those, and see only a change of μ beyond about {} %. Prefer the mode iterative, and repeat the campaign when you can."),
    ARTEFACTS_REMOVED(
            "The records of {} have no usable artefacts outside the band, or no campaign says what they should be, so nothing checks that μ still holds, and the uncertainty allows for an assumed ageing. Compare the spectra with a background or another sounder to see ageing."),
    FIT_NOT_CLOSED("The quadratic does not describe the sources for {}, so no μ is published there."),
    MU_UNDETERMINED("The points of {} leave μ too uncertain to use, so none is published there."),
    CALIBRATION_FAR_IN_TIME(
            "Some scenes of {} have no good calibration view within orbit.window_s, so the nearest ones serve. The stated uncertainty includes a usual drift since."),
    SCENES_EXTRAPOLATED(
            "Some scenes of {} lie far outside the two sources, which magnifies their errors and any drift between the views. The stated uncertainty allows for both.");

    private final String pattern;

    Warning() {
        this("{}");
    }

    Warning(String pattern) {
        this.pattern = pattern;
    }

    /** For the detectors with some numbers, and what fills any further gaps. */
    public Notice on(Collection<Integer> detectors, Object... more) {
        return new Notice(
                code(),
                Text.of(
                        pattern,
                        Stream.concat(Stream.of(Text.named("detector", detectors)), Stream.of(more))
                                .toArray()));
    }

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
