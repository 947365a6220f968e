package radcal.core.spectrum;

/** The apodisation that a spectrum has. Gaussian is IASI's, 0.5 cm⁻¹ wide at half height. */
public enum Apodization {
    NONE,
    HAMMING,
    GAUSSIAN,
    /** The channels are compared as they are: those of a grating or filter sounder, or as they were assimilated. */
    NATIVE
}
