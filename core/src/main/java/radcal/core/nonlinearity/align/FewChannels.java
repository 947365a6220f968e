package radcal.core.nonlinearity.align;

import radcal.core.nonlinearity.Settings;
import radcal.core.spectrum.ChannelGrid;
import radcal.core.spectrum.Sampling;
import radcal.core.spectrum.Spectrum;

/**
 * A few dozen of the valid channels, evenly spaced, on which delays are sought before all channels settle them. They are
 * picked and not averaged: a delay is then as exact a phase ramp on them as on all, however far off the search starts.
 *
 * @param from the place of the first among the wide channels
 * @param every one channel in so many is taken
 * @param settings with these as its only channels
 */
record FewChannels(int from, int every, Settings settings) {
    private static final int WANTED = 32;

    static FewChannels of(Settings all) {
        ChannelGrid valid = all.valid();
        int every = Math.max(1, valid.count() / WANTED);
        int first = (valid.first() + every - 1) / every;
        ChannelGrid grid =
                new ChannelGrid(first, (valid.first() + valid.count() - 1) / every - first + 1, valid.step() * every);
        return new FewChannels(first * every - all.wide().first(), every, Settings.of(grid, grid));
    }

    /** A spectrum's values on them. */
    Spectrum of(Spectrum all) {
        Spectrum few = Spectrum.zero(settings.valid().count());
        for (int k = 0; k < few.re().length; k++) {
            few.re()[k] = all.re()[from + k * every];
            few.im()[k] = all.im()[from + k * every];
        }
        return few;
    }

    /** The same jitter on them. */
    SubsampleAlignment of(SubsampleAlignment all) {
        return new SubsampleAlignment(
                all.samples(), new Sampling(settings.wide(), all.sampling().spacing()));
    }
}
