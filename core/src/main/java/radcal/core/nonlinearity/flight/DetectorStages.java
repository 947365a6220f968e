package radcal.core.nonlinearity.flight;

import java.util.function.Supplier;
import radcal.core.spectrum.Interferogram;

/** The steps of one detector's calibration. The result is the same in whatever order the detectors and their scenes take them. */
interface DetectorStages {
    /** Reads the calibration views of a detector, by index. Each sweep goes on to read into the buffer that it is given. */
    OpenDetector open(int detector, Supplier<Interferogram> buffers);

    /** Calibrates some scenes of one sweep into the sink. */
    void calibrate(OpenDetector open, int sweep, int[] views);

    /** Adds what is known only when all scenes of a sweep are done. */
    void finish(OpenDetector open, int sweep);
}
