package radcal.core.nonlinearity;

import java.util.Arrays;

/** One calibrated view, in buffers that are reused for the next. The valid channels start at {@link #offset()}. */
public final class Calibrated {
    public final float[] radiance;
    public final float[] random;
    public final float[] systematic;
    private final int offset;

    public Calibrated(Settings settings) {
        radiance = new float[settings.wide().count()];
        random = new float[radiance.length];
        systematic = new float[radiance.length];
        offset = settings.firstValid();
    }

    public void blank() {
        Arrays.fill(radiance, Float.NaN);
        Arrays.fill(random, Float.NaN);
        Arrays.fill(systematic, Float.NaN);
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
