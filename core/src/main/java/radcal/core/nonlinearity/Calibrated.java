package radcal.core.nonlinearity;

/** One calibrated view, in buffers that are reused for the next. The valid channels start at {@link #offset()}. */
public final class Calibrated {
    private final float[] radiance;
    private final float[] random;
    private final float[] systematic;
    private final float[] imaginary;
    private final int offset;

    public Calibrated(Settings settings) {
        this(settings, false);
    }

    /** With room for the imaginary part as well, if asked. */
    public Calibrated(Settings settings, boolean withImaginary) {
        imaginary = new float[withImaginary ? settings.wide().count() : 0];
        radiance = new float[settings.wide().count()];
        random = new float[radiance.length];
        systematic = new float[radiance.length];
        offset = settings.firstValid();
    }

    public int offset() {
        return offset;
    }

    public float[] radiance() {
        return radiance;
    }

    /** Standard uncertainty from the noise of the view and of its calibration views. */
    public float[] random() {
        return random;
    }

    /** Standard uncertainty from μ and from each source's temperature and emissivity, and from the corrections for polarisation and Doppler shift; NaN for an uncorrected view. */
    public float[] systematic() {
        return systematic;
    }

    /** The imaginary part as a radiance, which is only noise when all is well; empty unless {@link Orbit.Sink#wantsImaginary}. */
    public float[] imaginary() {
        return imaginary;
    }
}
