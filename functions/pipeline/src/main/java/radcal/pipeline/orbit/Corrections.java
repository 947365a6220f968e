package radcal.pipeline.orbit;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import radcal.core.nonlinearity.Detectors;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Recording;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.coefficients.SpectralScale;
import radcal.pipeline.coefficients.TrackedTerms;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.Taken;
import radcal.pipeline.engine.Waiting;
import radcal.pipeline.profile.Interferograms;
import radcal.pipeline.profile.Warning;

/**
 * The published coefficients that a granule is calibrated with.
 *
 * @param recording with the spectral scale applied
 * @param provenance what {@code spectra.nc} says of them
 */
record Corrections(
        Recording recording, Detectors known, Map<Integer, double[]> responses, Map<String, String> provenance) {
    /** The spectral scale that was applied. */
    record Scale(double spectralShiftPpm) {}

    /** Waits for μ where the mode needs it. {@code whole} is the upload's granule with its neighbours' views. */
    static Corrections of(Run run, Interferograms input, Recording whole) {
        DoubleSummaryStatistics times =
                input.granule().views().stream().mapToDouble(Granule.View::time).summaryStatistics();
        Optional<Version<Nonlinearity>> lab = nonlinearity(run, input, times);
        Nonlinearity content = lab.map(Version::content).orElse(new Nonlinearity(List.of(), List.of()));
        Map<String, String> provenance = new TreeMap<>();
        provenance.put("nonlinearity_version", lab.map(Version::id).orElse("none"));
        lab.flatMap(version -> version.origin().importedFrom())
                .ifPresent(name -> provenance.put("nonlinearity_source", "imported from " + name));
        Recording scaled = run.profile().orbit().spectralShift()
                ? rescaled(run, input, whole, times.getAverage(), provenance)
                : whole;
        Detectors known = new Detectors(content.mus(), content.baselines(), Map.of());
        if (input.settings().mode() == Mode.TRACKED) {
            int own = input.granule().views().size();
            // The evidence is taken before the scale, so that a new scale does not change the pool.
            Optional<Version<TrackedTerms>> tracked = new Tracking(run, input.band())
                    .add(times.getAverage(), Orbit.evidence(whole, input.settings(), known.mus(), view -> view < own));
            provenance.put("tracked_version", tracked.map(Version::id).orElse("none"));
            known = new Detectors(
                    known.mus(),
                    known.baselines(),
                    tracked.map(found -> found.content().terms()).orElse(Map.of()));
            Tracking.warn(run, input.granule().detectors(), known);
        }
        // Responses can be compared only over the same band.
        return new Corrections(scaled, known, input.found() ? Map.of() : content.responses(), provenance);
    }

    private static Optional<Version<Nonlinearity>> nonlinearity(
            Run run, Interferograms input, DoubleSummaryStatistics times) {
        Taken<Nonlinearity> taken =
                run.coefficients().take(Nonlinearity.kind(input.band()), times.getMin(), times.getMax());
        Optional<Version<Nonlinearity>> found = taken.orNearest(times.getAverage());
        if (taken.holdings().versions(times.getMin(), times.getMax()).size() > 1) {
            run.warn(
                    Warning.MU_CHANGES,
                    "μ changes during this granule, and that of its middle is used throughout. Split the granule at the change.");
        }
        if (input.settings().mode().needsMu()
                && found.filter(version -> !version.content().detectors().isEmpty())
                        .isEmpty()) {
            throw new Waiting(
                    "Waiting for μ of band {}: upload a blackbody campaign under in/lab/{}/.",
                    input.band(),
                    run.instrument());
        }
        return found;
    }

    /** Without a published scale the granule runs as it is, since the first one is measured on its spectra. */
    private static Recording rescaled(
            Run run, Interferograms input, Recording whole, double time, Map<String, String> provenance) {
        Optional<Version<SpectralScale>> version =
                run.coefficients().take(SpectralScale.KIND, time, time).orNearest(time);
        Optional<SpectralScale.Band> band =
                version.flatMap(found -> found.content().within(input.profile().validCm()));
        if (band.isEmpty()) {
            run.warn(
                    Warning.NO_SPECTRAL_SHIFT,
                    "No spectral shift has been measured in band {}, so none is applied. Upload spectra.nc with its background under in/matchup/{}/, and reprocess.",
                    input.band(),
                    run.instrument());
            return whole;
        }
        provenance.put("spectral_shift_version", version.orElseThrow().id());
        provenance.put(SpectralScale.ATTRIBUTE, Double.toString(band.get().ppm()));
        run.outputs().result(new Scale(band.get().ppm()));
        return whole.rescaled(band.get().ppm());
    }
}
