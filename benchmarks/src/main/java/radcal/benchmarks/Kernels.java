package radcal.benchmarks;

import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import radcal.core.nonlinearity.Subsets;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;
import radcal.core.spectrum.SpikeSearch;
import radcal.core.spectrum.Transform;

/** Each step on one long-wave interferogram of 18,900 16-bit samples, and the subsets of 20 temperatures, on one core. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class Kernels {
    private final Sampling sampling = new Sampling(ChannelGrid.between(640, 1170, 0.625), 0.85236e-4 * 0.9997);
    private final Transform fast = Transform.fast(sampling);
    private final Transform onLanes = Transform.fast(sampling, Long.MAX_VALUE);
    private final Transform plain = Transform.plain(sampling);
    private final SpikeSearch spikes = new SpikeSearch(sampling, fast.window());
    private final DoubleFFT_1D natural = new DoubleFFT_1D(sampling.length());
    private final Interferogram record = new Interferogram(18_900);
    private final Spectrum spectrum = Spectrum.zero(sampling.grid().count());
    private final double[] counts =
            IntStream.rangeClosed(1, 20).mapToDouble(t -> 300.0 * t).toArray();
    private final double[] received = Arrays.stream(counts)
            .map(dn -> 0.04 * dn + 6e-7 * dn * dn + 0.01 * Math.sin(dn))
            .toArray();

    public Kernels() {
        float[] table = new float[1 << 16];
        for (int code = 0; code < table.length; code++) {
            table[code] = (short) code;
        }
        short[] codes = record.fillCodes(table);
        Random random = new Random(1);
        for (int i = 0; i < codes.length; i++) {
            codes[i] = (short) (random.nextInt(9) - 4);
        }
        fast.window().load(record, 60);
        onLanes.window().load(record, 60);
        plain.window().load(record, 60);
    }

    @Benchmark
    public double load() {
        fast.window().load(record, 60);
        return fast.window().level();
    }

    @Benchmark
    public SpikeSearch.Finding spikeSearch() {
        return spikes.scan(1, 0);
    }

    @Benchmark
    public Spectrum fastTransform() {
        fast.apply(spectrum);
        return spectrum;
    }

    @Benchmark
    public double loadOnLanes() {
        onLanes.window().load(record, 60);
        return onLanes.window().level();
    }

    @Benchmark
    public Spectrum fastTransformOnLanes() {
        onLanes.apply(spectrum);
        return spectrum;
    }

    @Benchmark
    public Spectrum plainTransform() {
        plain.apply(spectrum);
        return spectrum;
    }

    /** The paper's way: JTransforms at the rounded length of Eq. 8. */
    @Benchmark
    public double[] naturalLength() {
        double[] samples = new double[sampling.length()];
        natural.realForward(samples);
        return samples;
    }

    @Benchmark
    public Subsets subsets() {
        return Subsets.of(counts, received);
    }
}
