package radcal.pipeline.profile;

import java.util.Arrays;
import java.util.List;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.pipeline.store.Digest;

/**
 * What must be alike in two files for their views to calibrate each other.
 *
 * @param shape the hash of what must be just the same
 * @param step the mean path between two samples, µm
 */
public record RecordLayout(String shape, double step) {
    /** A laser's stated wavelength changes by less than this share from file to file. It moves a smooth spectrum by under a millikelvin. */
    private static final double SAME_STEP = 5e-5;

    public static RecordLayout of(Recording recording, boolean dcLevel) {
        Granule granule = recording.granule();
        return new RecordLayout(
                Digest.of(List.of(
                                Arrays.toString(granule.detectors()),
                                granule.samples(),
                                dcLevel,
                                recording.decimation().factor(),
                                recording.decimation().complex(),
                                recording.polarisation().product() != 0)
                        .toString()),
                granule.laserMicrons()
                        * Arrays.stream(granule.cosTheta())
                                .flatMapToDouble(Arrays::stream)
                                .average()
                                .orElseThrow());
    }

    public boolean isLike(RecordLayout other) {
        return shape.equals(other.shape) && Math.abs(step / other.step - 1) <= SAME_STEP;
    }
}
