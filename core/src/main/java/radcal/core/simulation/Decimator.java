package radcal.core.simulation;

import radcal.core.PerThread;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Interferogram;
import radcal.core.spectrum.Spectrum;

/** Band-passes simulated records, and keeps one complex sample in several. */
final class Decimator {
    /** The filter reaches so many kept samples to each side. */
    private static final int REACH = 8;

    private Decimator() {}

    /** Through a complex filter of Blackman's window, which passes the wide band. */
    static Recording of(Granule full, ChannelGrid wide, int factor) {
        int reach = REACH * factor;
        double spacing = 1e-4 * full.laserMicrons();
        double width = (wide.last() - wide.wavenumber(0)) * spacing;
        double centre = (wide.last() + wide.wavenumber(0)) / 2 * spacing;
        Spectrum taps = Spectrum.zero(2 * reach + 1);
        for (int i = -reach; i <= reach; i++) {
            double size = (i == 0 ? width : Math.sin(Math.PI * width * i) / (Math.PI * i))
                    * (0.42 + 0.5 * Math.cos(Math.PI * i / reach) + 0.08 * Math.cos(2 * Math.PI * i / reach));
            taps.re()[reach + i] = (float) (size * Math.cos(2 * Math.PI * centre * i));
            taps.im()[reach + i] = (float) (-size * Math.sin(2 * Math.PI * centre * i));
        }
        PerThread<Interferogram> buffers = new PerThread<>(() -> new Interferogram(full.samples()));
        return Recording.of(new Granule(
                        full.views(),
                        full.detectors(),
                        full.samples() / factor * 2,
                        full.cosTheta(),
                        full.laserMicrons(),
                        full.emissivity(),
                        full.modulationEfficiency(),
                        full.lowestCount(),
                        full.highestCount(),
                        (view, detector, into) -> {
                            double level = full.counts().read(view, detector, buffers.get());
                            filter(buffers.get().fillCounts(), taps, factor, into.fillCounts());
                            return level;
                        }))
                .withDecimation(new Recording.Decimation(factor, true));
    }

    private static void filter(float[] counts, Spectrum taps, int factor, float[] out) {
        for (int n = 0; n < out.length / 2; n++) {
            int first = factor * (n - REACH);
            float re = 0;
            float im = 0;
            for (int i = Math.max(0, -first); i < Math.min(taps.re().length, counts.length - first); i++) {
                re += taps.re()[i] * counts[first + i];
                im += taps.im()[i] * counts[first + i];
            }
            out[2 * n] = re;
            out[2 * n + 1] = im;
        }
    }
}
