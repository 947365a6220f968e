package radcal.core.nonlinearity.model;

/**
 * A source's radiance by wide channel, in mW/(m² sr cm⁻¹).
 *
 * @param byKelvin its signed change for one standard uncertainty of the temperature
 * @param byEmissivity the same for the emissivity
 * @param byMirror the part of the radiance that a polarising scan mirror has added
 */
public record SourceRadiance(float[] radiance, float[] byKelvin, float[] byEmissivity, float[] byMirror) {
    public static SourceRadiance zero(int channels) {
        return new SourceRadiance(new float[channels], new float[channels], new float[channels], new float[channels]);
    }

    /** Adds a multiple of another, while a sum is being built. */
    public void add(SourceRadiance other, float weight) {
        for (int k = 0; k < radiance.length; k++) {
            radiance[k] += weight * other.radiance[k];
            byKelvin[k] += weight * other.byKelvin[k];
            byEmissivity[k] += weight * other.byEmissivity[k];
            byMirror[k] += weight * other.byMirror[k];
        }
    }

    public float variance(int channel) {
        return byKelvin[channel] * byKelvin[channel] + byEmissivity[channel] * byEmissivity[channel];
    }
}
