package radcal.core.spectrum;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/** JTransforms plans by length. They run on the caller's thread, because callers work in parallel already. */
final class Plans {
    private static final Map<Integer, DoubleFFT_1D> DOUBLE = new ConcurrentHashMap<>();

    static {
        ConcurrencyUtils.setNumberOfThreads(1);
    }

    private Plans() {}

    static DoubleFFT_1D doubles(int length) {
        return DOUBLE.computeIfAbsent(length, DoubleFFT_1D::new);
    }
}
