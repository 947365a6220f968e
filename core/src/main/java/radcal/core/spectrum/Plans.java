package radcal.core.spectrum;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;

/** JTransforms plans by length. How many threads they use is the host program's to set. */
final class Plans {
    private static final Map<Integer, DoubleFFT_1D> DOUBLE = new ConcurrentHashMap<>();

    private Plans() {}

    static DoubleFFT_1D doubles(int length) {
        return DOUBLE.computeIfAbsent(length, DoubleFFT_1D::new);
    }
}
