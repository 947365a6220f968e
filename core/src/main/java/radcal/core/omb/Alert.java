package radcal.core.omb;

/**
 * Channels whose bias, spread or count has left its own recent baseline on two days running, in the same direction.
 *
 * @param wavenumber of the channel that is farthest out, to which the value and baseline belong
 */
public record Alert(
        String metric, int channels, double fromCm, double toCm, double wavenumber, double value, double baseline) {
    /**
     * When a day counts as outside. Thousands of channels are tested daily, so a change must be both significant and material.
     *
     * @param baselineDays how far back the baseline reaches
     * @param leastDays of baseline before anything is judged
     * @param biasK smallest change of bias
     * @param spreadShare smallest relative change of the standard deviation
     * @param countShare smallest relative change of the count
     */
    public record Rule(
            int baselineDays, int leastDays, double sigmas, double biasK, double spreadShare, double countShare) {}
}
