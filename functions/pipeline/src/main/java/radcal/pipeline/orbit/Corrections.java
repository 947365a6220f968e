package radcal.pipeline.orbit;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.format.table.Dates;
import radcal.core.nonlinearity.Detectors;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Mu;
import radcal.core.nonlinearity.Orbit;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.Terms;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.coefficients.SpectralScale;
import radcal.pipeline.coefficients.TrackedTerms;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Taken;
import radcal.pipeline.job.Waiting;
import radcal.pipeline.profile.Interferograms;

/**
 * The published coefficients that a granule is calibrated with.
 *
 * @param recording with the spectral scale applied
 * @param provenance what {@code spectra.nc} says of them
 */
record Corrections(
        Recording recording, Detectors known, Map<Integer, double[]> responses, Map<String, String> provenance) {
    /** The share of μ that is in doubt where only one of a campaign and a granule assumes its modulation. */
    private static final double OF_OTHER_RECORDS = 0.1;

    /** The ageing that is assumed where no artefact shows any, as shares of μ: at the least, and for each year from a dated campaign. */
    private static final double LEAST_AGEING = 0.02;

    private static final double AGEING_A_YEAR = 0.02;

    /** A campaign that starts after a granule may follow a change of the instrument. */
    private static final double BEFORE_A_CAMPAIGN = 0.1;

    /** The spectral scale that was applied. */
    record Scale(double spectralShiftPpm, SortedMap<Integer, Double> spectralShiftPpmByDetector) {}

    /** What the spectra have been corrected for, in the order of the chain. */
    record Listed(List<String> corrections) {}

    Listed listed(Interferograms input) {
        Granule granule = input.granule();
        Map<String, Boolean> all = new LinkedHashMap<>();
        all.put("nonlinearity", input.settings().mode() != Mode.NONE);
        all.put(
                "off_axis_scale",
                Stream.of(granule.cosTheta()).flatMapToDouble(Arrays::stream).anyMatch(cos -> cos != 1));
        all.put("spectral_shift", provenance.containsKey(SpectralScale.ATTRIBUTE));
        all.put("self_apodisation", recording.fields().stream().anyMatch(field -> field.radius() > 0));
        all.put(
                "doppler",
                IntStream.range(0, granule.views().size())
                        .anyMatch(view -> recording.pointing(view).velocity() != 0));
        all.put(
                "polarisation",
                recording.polarisation().product() != 0 && recording.pointing(0).isKnown());
        all.values().removeIf(applied -> !applied);
        return new Listed(List.copyOf(all.keySet()));
    }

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
        boolean otherRecords = input.settings().mode().needsMu()
                && content.detectors().stream()
                        .anyMatch(one -> one.modulationAssumed().isPresent() != input.modulationAssumed());
        Map<Integer, Mu> mus = content.mus();
        Map<Integer, Terms> cubics = content.cubics();
        if (otherRecords) {
            UnaryOperator<Mu> wider =
                    mu -> new Mu(mu.value(), Math.hypot(mu.uncertainty(), OF_OTHER_RECORDS * mu.value()));
            mus.replaceAll((number, mu) -> wider.apply(mu));
            cubics.replaceAll((number, terms) -> new Terms(wider.apply(terms.mu()), terms.cubic()));
        }
        Detectors known = new Detectors(
                mus,
                content.baselines(),
                Map.of(),
                cubics,
                run.coefficients().uses().stream()
                        .anyMatch(use -> use.pinned()
                                && use.kind()
                                        .equals(Nonlinearity.kind(input.band()).name())),
                unseenAgeing(lab, times.getAverage()));
        if (otherRecords) {
            run.warn(
                    Warning.MU_OF_OTHER_RECORDS,
                    "Of this granule and the source of μ, only one is decimated and has no modulation efficiency, which is then taken as 1. The correction is off by half of what the true one lacks of 1, which the uncertainty allows for. Set interferometer.modulation_efficiency, and reprocess.");
        }
        if (input.settings().mode() == Mode.TRACKED) {
            int own = input.granule().views().size();
            // The evidence is taken before the scale, so that a new scale does not change the pool.
            Optional<Version<TrackedTerms>> tracked = new Tracking(run, input.band())
                    .add(times.getAverage(), Orbit.evidence(whole, input.settings(), known, view -> view < own));
            provenance.put("tracked_version", tracked.map(Version::id).orElse("none"));
            known = new Detectors(
                    known.mus(),
                    known.baselines(),
                    tracked.map(found -> found.content().terms()).orElse(Map.of()),
                    known.cubics(),
                    known.held(),
                    known.unseen());
            Tracking.warn(run, input.granule().detectors(), known);
        }
        // Responses can be compared only over the same band.
        return new Corrections(scaled, known, input.found() ? Map.of() : content.responses(), provenance);
    }

    private static double unseenAgeing(Optional<Version<Nonlinearity>> lab, double time) {
        double years = lab.flatMap(version -> version.origin().validFrom())
                .map(from -> (time - Dates.of(from)) / (365.25 * Times.DAY))
                .orElse(0.0);
        return Math.hypot(years < 0 ? BEFORE_A_CAMPAIGN : LEAST_AGEING, AGEING_A_YEAR * years);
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
        SortedMap<Integer, Double> byDetector = new TreeMap<>();
        Arrays.stream(whole.granule().detectors())
                .forEach(number -> byDetector.put(number, band.get().of(number)));
        provenance.put(
                SpectralScale.Applied.BY_DETECTOR,
                new SpectralScale.Applied(band.get().ppm(), byDetector).text());
        run.outputs().result(new Scale(band.get().ppm(), byDetector));
        return whole.rescaled(Arrays.stream(whole.granule().detectors())
                .mapToDouble(band.get()::of)
                .toArray());
    }
}
