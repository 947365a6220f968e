package radcal.core.nonlinearity;

/** One calibrated view, in buffers that are reused for the next. The valid channels start at {@link #offset()}. */
public final class Calibrated {
    private final float[] radiance;
    private final float[] random;
    private final float[] systematic;
    private final int offset;

    public Calibrated(Settings settings) {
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

    /** Standard uncertainty from μ and from each source's temperature and emissivity; NaN for an uncorrected view. */
    public float[] systematic() {
        return systematic;
    }
}
