package radcal.core.spectrum.fft;

/** Complex numbers with their parts in separate arrays, so that loops over them vectorise. */
public record ComplexRow(float[] re, float[] im) {
    public static ComplexRow zero(int length) {
        return new ComplexRow(new float[length], new float[length]);
    }
}
