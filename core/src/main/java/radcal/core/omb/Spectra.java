package radcal.core.omb;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import radcal.core.PerThread;
import radcal.core.radiometry.Planck;
import radcal.core.spectrum.Apodization;
import radcal.core.spectrum.Resampling;

/**
 * A spectrum for each footprint, read one at a time.
 *
 * @param kelvin whether the values are brightness temperatures, and not radiances
 */
public record Spectra(double[] wavenumbers, Apodization apodization, boolean kelvin, Spectra.Rows rows) {
    /** Wavenumbers closer than this, in cm⁻¹, are one channel. */
    static final double SAME_CHANNEL = 0.01;

    /** The source of the values; it is called from several threads. */
    @FunctionalInterface
    public interface Rows {
        /** Fills one value for each wavenumber; NaN is missing. */
        void read(int footprint, float[] out);
    }

    /** These spectra as radiance. */
    public Spectra asRadiance() {
        return !kelvin
                ? this
                : new Spectra(wavenumbers, apodization, false, (footprint, out) -> {
                    rows.read(footprint, out);
                    for (int k = 0; k < out.length; k++) {
                        out[k] = (float) Planck.radiance(wavenumbers[k], out[k]);
                    }
                });
    }

    /** The indices of the channels by rising wavenumber, with those of overlapping bands once. */
    public int[] distinctChannels() {
        int[] sorted = IntStream.range(0, wavenumbers.length)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> wavenumbers[k]))
                .mapToInt(k -> k)
                .toArray();
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || wavenumbers[sorted[i]] - wavenumbers[sorted[i - 1]] > SAME_CHANNEL)
                .map(i -> sorted[i])
                .toArray();
    }

    /**
     * Hamming-apodised brightness temperatures by rising wavenumber. Radiance is apodised before it is converted, and native
     * channels stay as they are.
     *
     * @param guard channels to drop at each end of an unapodised band
     */
    public Spectra hammingKelvin(int guard) {
        return hamming(guard).asKelvin();
    }

    /** The same without the conversion, so that a radiance that noise has made negative is kept. */
    public Spectra hamming(int guard) {
        Spectra apodised = apodization == Apodization.HAMMING || apodization == Apodization.NATIVE
                ? this
                : asRadiance()
                        .resampled(
                                apodization == Apodization.NONE
                                        ? Resampling.hamming(wavenumbers, guard)
                                        : Resampling.fromGaussian(wavenumbers));
        return apodised.select(apodised.distinctChannels());
    }

    Spectra resampled(Resampling resampling) {
        PerThread<BiConsumer<float[], float[]>> workers = new PerThread<>(resampling.workers());
        PerThread<float[]> buffers = new PerThread<>(() -> new float[wavenumbers.length]);
        return new Spectra(resampling.wavenumbers(), Apodization.HAMMING, false, (footprint, out) -> {
            rows.read(footprint, buffers.get());
            workers.get().accept(buffers.get(), out);
        });
    }

    /** These spectra, by rising wavenumber, on other channels; NaN where they have none. */
    Spectra on(double[] channels) {
        return select(Arrays.stream(channels)
                .mapToInt(v -> indexOf(wavenumbers, v, SAME_CHANNEL))
                .toArray());
    }

    /** Some channels, by index; -1 gives NaN. */
    Spectra select(int[] channels) {
        if (Arrays.equals(channels, IntStream.range(0, wavenumbers.length).toArray())) {
            return this;
        }
        PerThread<float[]> buffers = new PerThread<>(() -> new float[wavenumbers.length]);
        return new Spectra(
                Arrays.stream(channels)
                        .mapToDouble(k -> k < 0 ? Double.NaN : wavenumbers[k])
                        .toArray(),
                apodization,
                kelvin,
                (footprint, out) -> {
                    float[] all = buffers.get();
                    rows.read(footprint, all);
                    for (int k = 0; k < channels.length; k++) {
                        out[k] = channels[k] < 0 ? Float.NaN : all[channels[k]];
                    }
                });
    }

    /** The index of a wavenumber among rising channels; -1 if none is within {@code tolerance}. */
    public static int indexOf(double[] rising, double wavenumber, double tolerance) {
        int found = Arrays.binarySearch(rising, wavenumber);
        int above = Math.min(rising.length - 1, found >= 0 ? found : -found - 1);
        int nearest = above > 0 && wavenumber - rising[above - 1] < rising[above] - wavenumber ? above - 1 : above;
        return nearest >= 0 && Math.abs(rising[nearest] - wavenumber) <= tolerance ? nearest : -1;
    }

    /** These spectra as brightness temperatures; NaN for a radiance at or below zero. */
    public Spectra asKelvin() {
        if (kelvin) {
            return this;
        }
        BrightnessTemperature conversion = new BrightnessTemperature(wavenumbers, ChannelLoops.none());
        return new Spectra(wavenumbers, apodization, true, (footprint, out) -> {
            rows.read(footprint, out);
            conversion.apply(out);
        });
    }
}
