package radcal.pipeline.matchup.sounder;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.BiasCorrection;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.statistics.Budget;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.SounderBias;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Software;
import radcal.pipeline.job.Applied;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Taken;
import radcal.pipeline.profile.SounderProfile;

/** Applies a sounder's published bias correction to a granule, each footprint at its own time. */
public final class GranuleCorrection {
    private GranuleCorrection() {}

    public static Applied apply(Run run, Recognised file, Path output) {
        if (file.candidate().arrays(arrays -> arrays.has("version_index"))) {
            throw InputException.of("the granule has been corrected already. Give the original.")
                    .in(run.inputs().file().name());
        }
        SounderProfile profile = run.profile().sounder();
        Sounding sounding = Granules.read(file.read(Content.SOUNDING), run.instrument(), run.profile());
        sounding.notes().forEach(run::assumed);
        Footprints footprints = sounding.footprints();
        Spectra observed = sounding.observed().hammingKelvin(profile.guardChannels());
        DoubleSummaryStatistics times = footprints.range(Footprints.Field.TIME);
        Taken<SounderBias> taken = run.coefficients().take(SounderBias.KIND, times.getMin(), times.getMax());

        Map<String, String> sources = new LinkedHashMap<>();
        Map<String, String> budgets = new LinkedHashMap<>();
        Map<List<Object>, double[]> known = new HashMap<>();
        double[][] biases = new double[footprints.count()][];
        int[] places = new int[footprints.count()];
        for (int f = 0; f < footprints.count(); f++) {
            double fov = footprints.at(Footprints.Field.FOV, f);
            double position = footprints.at(Footprints.Field.SCAN_POSITION, f);
            Optional<Version<SounderBias>> version = taken.at(footprints.at(Footprints.Field.TIME, f));
            version.ifPresent(found -> sources.computeIfAbsent(found.id(), unused -> found.source()));
            version.ifPresent(found ->
                    budgets.computeIfAbsent(found.id(), unused -> Budget.words(budget(found.content(), footprints))));
            places[f] = version.map(found -> List.copyOf(sources.keySet()).indexOf(found.id()))
                    .orElse(-1);
            biases[f] = known.computeIfAbsent(
                    List.of(places[f], fov, position),
                    unused -> version.map(found ->
                                    bias(run, found.content().correction(), observed.wavenumbers(), fov, position))
                            .orElseGet(() -> DoubleStream.generate(() -> Double.NaN)
                                    .limit(observed.wavenumbers().length)
                                    .toArray()));
        }

        Applied applied = Applied.of(run, SounderBias.KIND, taken, "footprint", places.length, (int)
                Arrays.stream(places).filter(place -> place >= 0).count());
        Spectra corrected = new Spectra(observed.wavenumbers(), observed.apodization(), true, (f, out) -> {
            observed.rows().read(f, out);
            for (int k = 0; k < out.length; k++) {
                out[k] -= (float) biases[f][k];
            }
        });
        SounderWriter.corrected(
                output,
                footprints,
                corrected,
                places,
                new TreeMap<>(Map.of(
                        "source",
                        Software.VERSION,
                        "versions",
                        String.join(" ", sources.keySet()),
                        "uncertainty_budget",
                        String.join("; ", budgets.values()),
                        "version_sources",
                        String.join(" ", sources.values()))));
        return applied;
    }

    private static boolean lacks(Map<Integer, double[]> terms, double number) {
        return !terms.isEmpty() && !Double.isNaN(number) && !terms.containsKey((int) number);
    }

    /** With the typical term of a FOV or a scan position, where some footprint cannot be given its own. */
    private static Map<String, Double> budget(SounderBias bias, Footprints footprints) {
        BiasCorrection correction = bias.correction();
        Map<String, Double> terms = new TreeMap<>(bias.budgetK());
        Map.of(Footprints.Field.FOV, correction.fovK(), Footprints.Field.SCAN_POSITION, correction.scanPositionK())
                .forEach((field, byNumber) -> {
                    if (byNumber.size() > 1
                            && IntStream.range(0, footprints.count())
                                    .mapToDouble(f -> footprints.at(field, f))
                                    .anyMatch(number -> Double.isNaN(number)
                                            || (field != Footprints.Field.FOV && lacks(byNumber, number)))) {
                        terms.put(
                                field.name().toLowerCase(Locale.ROOT),
                                Moments.of(
                                                byNumber.values(),
                                                term -> Moments.median(Arrays.stream(term)
                                                        .map(Math::abs)
                                                        .toArray()))
                                        .rms());
                    }
                });
        return terms;
    }

    private static double[] bias(
            Run run, BiasCorrection correction, double[] wavenumbers, double fov, double position) {
        double[] bias = correction.at(wavenumbers, fov, position);
        long lacking = Arrays.stream(bias).filter(Double::isNaN).count();
        if (lacking == bias.length) {
            throw InputException.of("the correction has none of this granule's channels. Check the instrument.");
        }
        if (lacking > 0) {
            run.warn(
                    Warning.CHANNELS_NOT_CORRECTED,
                    "The correction lacks {}, where the output is missing.",
                    Text.count(lacking, "channel"));
        }
        if (lacks(correction.fovK(), fov)) {
            run.warn(
                    Warning.CHANNELS_NOT_CORRECTED,
                    "FOV {} had no clear footprints, so its bias is unknown and its output is missing.",
                    fov);
            Arrays.fill(bias, Double.NaN);
        } else if (Double.isNaN(fov) && correction.fovK().size() > 1) {
            run.warn(
                    Warning.FOV_TAKES_MEAN_BIAS,
                    "Footprints without a FOV get the mean bias, and the budget has the scatter of the FOVs.");
        }
        return bias;
    }
}
