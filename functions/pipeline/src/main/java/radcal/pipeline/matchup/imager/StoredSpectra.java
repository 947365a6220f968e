package radcal.pipeline.matchup.imager;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.matchup.Band;
import radcal.core.matchup.SpectralMatch;
import radcal.core.matchup.collocation.BandSpectra;
import radcal.core.omb.Sounding;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Moments;
import radcal.pipeline.job.Responses;
import radcal.pipeline.job.Run;
import radcal.pipeline.matchup.sounder.Granules;
import radcal.pipeline.matchup.sounder.ListedGranule;
import radcal.pipeline.store.Upload;

/** The spectral match of two measured responses, from the granules of any sounder in the store. */
final class StoredSpectra {

    private static final int FROM_A_FILE = 100;

    /** Responses that differ by less than this share are the same. */
    private static final double SAME = 1e-3;

    private StoredSpectra() {}

    /** Empty where none is needed, or none can be fitted. The run is then repeated when the first granule arrives. */
    static Optional<SpectralMatch> match(Run run, String reference, String band, Supplier<double[]> kelvins) {
        return Optional.of(reference)
                .filter(name -> Imagers.isImager(run, name))
                .flatMap(name -> Imagers.referenceBand(run, name, band))
                .flatMap(partner -> {
                    Responses.Found own =
                            Imagers.found(run, run.instrument(), run.profile().imager(), band);
                    Responses.Found other = Imagers.found(
                            run, reference, Imagers.profile(run, reference).imager(), partner);
                    return own.isNominal()
                                    || other.isNominal()
                                    || own.response().apartFrom(other.response()) < SAME
                            ? Optional.empty()
                            : fit(
                                    run,
                                    own.response(),
                                    other.response(),
                                    Imagers.band(run, band),
                                    run.profile().imager().band(band).standardSceneK(),
                                    kelvins);
                });
    }

    private static Optional<SpectralMatch> fit(
            Run run,
            SpectralResponse own,
            SpectralResponse other,
            Band band,
            double standardK,
            Supplier<double[]> kelvins) {
        Band theirs = Band.of(other, run.profile().imager().perMicron());
        List<double[]> scenes = new ArrayList<>();
        List<Double> doubts = new ArrayList<>();
        for (Upload upload : ListedGranule.first(run)) {
            run.inputs().partner(upload).ifPresent(granule -> {
                try (Recognised file = run.inputs().recognised(upload, granule)) {
                    Sounding sounding = Granules.read(
                            file.read(Content.SOUNDING),
                            upload.instrument(),
                            Imagers.profile(run, upload.instrument()));
                    if (Math.min(BandSpectra.coverage(own, sounding), BandSpectra.coverage(other, sounding))
                            >= run.profile().imager().leastCoverage()) {
                        BandSpectra spectra = new BandSpectra(
                                sounding,
                                IntStream.range(0, sounding.footprints().count())
                                        .toArray(),
                                FROM_A_FILE);
                        double[] x = spectra.kelvins(other);
                        double[] y = spectra.kelvins(own);
                        IntStream.range(0, x.length)
                                .filter(i -> Double.isFinite(x[i] + y[i]))
                                .forEach(i -> scenes.add(new double[] {x[i], y[i]}));
                        doubts.add(Math.hypot(
                                spectra.responseK(own, false, false, standardK),
                                spectra.responseK(other, false, false, standardK)));
                    }
                }
            });
        }
        return scenes.isEmpty()
                ? Optional.empty()
                : SpectralMatch.ofScenes(
                        scenes, theirs, band, Moments.of(doubts, doubt -> doubt).mean(), kelvins.get());
    }
}
