package radcal.core.omb;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import radcal.core.PerThread;
import radcal.core.spectrum.Apodization;
import radcal.core.spectrum.Resampling;

/** Two sounders' radiances in one line shape, on the channels that both then have. The finer is brought to the coarser, band by band. */
public record CommonChannels(Spectra own, Spectra other) {
    private static final double SAME_STEP = 1e-5;

    /** The step that stands for IASI's line shape. */
    private static final double GAUSSIAN_STEP = 0.625;

    /** No interferometer's channels lie farther apart, so wider ones are a selection. */
    private static final double WIDEST_STEP = 2.6;

    /** A band is converted with so much of it, in cm⁻¹, on each side of the other's. */
    private static final double MARGIN = 100;

    private static final int LEAST_CHANNELS = 32;

    /**
     * A sounder's spectra.
     *
     * @param guard the channels that are dropped at each end of an unapodised band
     * @param grid all channels that the instrument has at this resolution; empty if they are unknown
     */
    public record Source(Spectra spectra, int guard, double[] grid) {}

    /** Channels of one resolution, which is that of a {@code step}. Only a {@code whole} band has all of them. */
    private record Band(Spectra spectra, double step, boolean whole, int guard) {
        double from() {
            return spectra.wavenumbers()[0];
        }

        double to() {
            return spectra.wavenumbers()[spectra.wavenumbers().length - 1];
        }

        boolean gaussian() {
            return spectra.apodization() == Apodization.GAUSSIAN;
        }

        /** Hamming-apodised, on the channels of a band that is at least as coarse; empty if that cannot be done. */
        Optional<Spectra> like(Band coarser, Band partner) {
            double origin = coarser.gaussian() ? 0 : coarser.from();
            if (!gaussian()
                    && Math.abs(step / coarser.step - 1) < SAME_STEP
                    && Math.abs(Math.IEEEremainder(from() - origin, coarser.step)) < SAME_STEP * coarser.step * 100) {
                return Optional.of(spectra.hamming(guard));
            }
            Spectra part = between(spectra, partner.from() - MARGIN, partner.to() + MARGIN);
            return whole && part.wavenumbers().length >= LEAST_CHANNELS
                    ? Optional.of(part.resampled(
                            Resampling.coarsened(part.wavenumbers(), part.apodization(), origin, coarser.step)))
                    : Optional.empty();
        }
    }

    /** It has no channel where the line shapes cannot be made alike. */
    public static CommonChannels of(Source own, Source other) {
        Spectra first = own.spectra.select(own.spectra.distinctChannels()).asRadiance();
        Spectra second = other.spectra.select(other.spectra.distinctChannels()).asRadiance();
        if (first.apodization() == second.apodization()
                && Set.of(Apodization.GAUSSIAN, Apodization.NATIVE).contains(first.apodization())) {
            CommonChannels same = shared(first, second);
            if (same.wavenumbers().length >= 0.9 * Math.min(first.wavenumbers().length, second.wavenumbers().length)) {
                return same;
            }
        }
        List<CommonChannels> parts = new ArrayList<>();
        for (Band one : bands(first, own)) {
            for (Band another : bands(second, other)) {
                if (one.from() <= another.to() && another.from() <= one.to()) {
                    Band coarser = Math.abs(one.step / another.step - 1) < SAME_STEP
                            ? (one.gaussian() || !another.whole ? another : one)
                            : one.step > another.step ? one : another;
                    one.like(coarser, another)
                            .flatMap(ours -> another.like(coarser, one).map(theirs -> shared(ours, theirs)))
                            .ifPresent(parts::add);
                }
            }
        }
        return new CommonChannels(joined(parts, CommonChannels::own), joined(parts, CommonChannels::other));
    }

    public double[] wavenumbers() {
        return own.wavenumbers();
    }

    /** Those of the channels that pass a test. */
    public CommonChannels only(DoublePredicate wanted) {
        double[] channels = Arrays.stream(wavenumbers()).filter(wanted).toArray();
        return new CommonChannels(own.on(channels), other.on(channels));
    }

    private static CommonChannels shared(Spectra own, Spectra other) {
        return new CommonChannels(own, other)
                .only(v -> Spectra.indexOf(other.wavenumbers(), v, Spectra.SAME_CHANNEL) >= 0);
    }

    private static Spectra between(Spectra spectra, double from, double to) {
        return spectra.on(Arrays.stream(spectra.wavenumbers())
                .filter(v -> v >= from && v <= to)
                .toArray());
    }

    private static List<Band> bands(Spectra spectra, Source source) {
        double[] channels = spectra.wavenumbers();
        if (spectra.apodization() == Apodization.NATIVE || channels.length < 2) {
            return List.of();
        }
        boolean onGrid = spectra.apodization() == Apodization.HAMMING
                && Arrays.stream(channels)
                                .filter(v -> Spectra.indexOf(source.grid, v, Spectra.SAME_CHANNEL) >= 0)
                                .count()
                        > 0.95 * channels.length;
        double[] all = onGrid ? source.grid : channels;
        List<Band> bands = new ArrayList<>();
        for (int[] band : Resampling.bands(all)) {
            int count = band[1] - band[0];
            double step = (all[band[1] - 1] - all[band[0]]) / (count - 1);
            Spectra part =
                    between(spectra, all[band[0]] - Spectra.SAME_CHANNEL, all[band[1] - 1] + Spectra.SAME_CHANNEL);
            double[] own = part.wavenumbers();
            if (count >= LEAST_CHANNELS && step < WIDEST_STEP && own.length > 0) {
                bands.add(new Band(
                        part,
                        spectra.apodization() == Apodization.GAUSSIAN ? GAUSSIAN_STEP : step,
                        Math.round((own[own.length - 1] - own[0]) / step) == own.length - 1,
                        source.guard));
            }
        }
        return bands;
    }

    private static Spectra joined(List<CommonChannels> parts, Function<CommonChannels, Spectra> side) {
        PerThread<List<float[]>> buffers = new PerThread<>(() ->
                parts.stream().map(part -> new float[part.wavenumbers().length]).toList());
        return new Spectra(
                parts.stream()
                        .flatMapToDouble(part -> Arrays.stream(part.wavenumbers()))
                        .toArray(),
                Apodization.HAMMING,
                false,
                (footprint, out) -> {
                    for (int p = 0, at = 0; p < parts.size(); p++) {
                        float[] row = buffers.get().get(p);
                        side.apply(parts.get(p)).rows().read(footprint, row);
                        System.arraycopy(row, 0, out, at, row.length);
                        at += row.length;
                    }
                });
    }
}
