package radcal.pipeline.matchup.sounder;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.format.content.SounderFile;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.omb.DailyBias;
import radcal.core.omb.Footprints;
import radcal.core.omb.KeyDepartures;
import radcal.core.omb.Omb;
import radcal.core.omb.Screening;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.omb.SpectralShift;
import radcal.core.omb.Unscreened;
import radcal.core.statistics.Moments;
import radcal.pipeline.coefficients.SpectralScale;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.Verdict;
import radcal.pipeline.job.Waiting;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.report.Report;
import radcal.pipeline.series.OmbSeries;

/** A sounder's granule: observed brightness temperatures at once, and O−B statistics when its background is there. */
public final class SounderJob {
    /** With fewer clear footprints than this share, the screening is likely set for other scenes. */
    private static final double FEW_CLEAR = 0.01;

    /** What each test of the screening is set by. */
    private static final Map<String, String> SETTINGS = Map.of(
            "fov",
            "drop_fovs",
            "land",
            "ocean_only",
            "latitude",
            "latitude_deg",
            "cold_window",
            "warmer_than_k",
            "far_from_background",
            "within_k",
            "missing_window",
            "window_channels");

    private static final double SAME_WINDOW_CM = 0.4;

    /** 16 MiB of a product. */
    private static final int VALUES_BETWEEN_FLUSHES = 1 << 22;

    private static final long BYTES_A_SUM = 24;
    private static final long BYTES_A_FOOTPRINT = 200;

    private SounderJob() {}

    public static Verdict run(Run run, Recognised file) {
        SounderFile granule = file.read(Content.SOUNDING);
        SounderProfile profile = run.profile().sounder();
        Sounding sounding = Granules.read(granule, run.instrument(), run.profile());
        Footprints footprints = sounding.footprints();
        Spectra apodised = sounding.observed().hamming(profile.guardChannels());
        Spectra observed = apodised.asKelvin();
        run.inputs()
                .found(
                        Text.of(
                                "a sounder's spectra in the layout {}: {} of {}, with the apodisation {}",
                                Text.quote(sounding.layout()),
                                Text.count(footprints.count(), "footprint"),
                                Text.count(sounding.observed().wavenumbers().length, "channel"),
                                Text.quote(
                                        sounding.observed().apodization().name().toLowerCase(Locale.ROOT))),
                        requireNonNull(footprints.fields().get(Footprints.Field.TIME)));
        describe(run, sounding, observed);
        sounding.requireValues();
        SpectralScale.Applied applied = file.candidate().isArray()
                ? SpectralScale.Applied.of(file.candidate().arrays().attributes())
                : SpectralScale.Applied.NONE;
        boolean profiles = Era5Job.profiles(run, footprints);
        if (sounding.background().isPresent()) {
            return compare(run, sounding, apodised, applied);
        }

        Optional<InputFile> partner = Backgrounds.of(run);
        if (partner.isEmpty()) {
            return withoutBackground(run, sounding, observed, profiles);
        }
        try (ArrayFile simulated = ArrayFile.open(partner.get())) {
            Sounding both = Granules.withBackground(run, sounding, simulated);
            describe(run, both, observed);
            return compare(run, both, apodised, applied);
        }
    }

    /** With whether the model's input has been written. */
    private static Verdict withoutBackground(Run run, Sounding sounding, Spectra observed, boolean profiles) {
        Footprints footprints = sounding.footprints();
        String background = run.inputs().upload().key() + Backgrounds.ENDING;
        ListedGranule.add(run, sounding);
        SounderWriter.write(run.outputs().product("observed.nc"), footprints, observed, "brightness_temperature");
        Overpasses overpasses = Overpasses.of(run, sounding);
        List<String> users = ListedGranule.users(run);
        if (overpasses.any()) {
            run.outputs().usable(true);
            return Verdict.later(
                    overpasses.heldBytes() + sounding.footprints().count() * BYTES_A_FOOTPRINT,
                    () -> Verdict.of(withAlerts(
                            run,
                            Text.of(
                                    "{} A background would add O−B: upload it as {}",
                                    overpasses.finish(run).strip(),
                                    background))));
        }
        SounderReport.observed(run.outputs().report(), footprints, observed);
        if (run.profile().sounder().referenceOnly() || !users.isEmpty()) {
            return Verdict.of(Text.of(
                    "It serves as a reference of {}. For O−B too, upload its background as {}.{}",
                    users.isEmpty() ? "other instruments" : String.join(" and ", users),
                    background,
                    overpasses.whyNone()));
        }
        String reference = run.profile().sounder().reference();
        throw new Waiting(
                "Waiting for its background: simulate the footprints of observed.nc and upload the result as {}. {}{}",
                background,
                profiles
                        ? "profiles.nc has the model's input."
                        : "ERA5 uploaded to the same folder gives the model's input, profiles.nc.",
                reference.isEmpty() || !overpasses.whyNone().isEmpty()
                        ? overpasses.whyNone()
                        : " A granule of " + reference + " over the same places would check it without a model.");
    }

    /** Counts the run's alerts on its report, and ends a sentence with them. */
    private static String withAlerts(Run run, String sentence) {
        int alerts = run.outputs().alerts();
        run.outputs().report().figure("Alerts", Integer.toString(alerts));
        return sentence
                + (alerts == 0 ? "." : alerts == 1 ? "; there is an alert." : "; there are " + alerts + " alerts.");
    }

    private static void describe(Run run, Sounding sounding, Spectra observed) {
        sounding.notes().forEach(run::assumed);
        run.outputs()
                .result(new SounderResult.Read(
                        sounding.layout(),
                        sounding.footprints().count(),
                        observed.wavenumbers().length,
                        sounding.flagged(),
                        sounding.variables()));
    }

    /** Returns whether the profile's own window channels are there. */
    private static boolean window(Run run, Spectra observed, Spectra background) {
        Screening screening = run.profile().sounder().screening();
        double[] used = screening.window(observed, background);
        run.outputs().result(new SounderResult.Window(used));
        boolean wanted = Arrays.stream(screening.windowChannels())
                .allMatch(v -> Arrays.stream(used).anyMatch(one -> Math.abs(one - v) < SAME_WINDOW_CM));
        if (!wanted && used.length > 0) {
            run.warn(
                    Warning.WINDOW_CHANNELS_SUBSTITUTED,
                    "Not all of the window channels are there, so cloud is screened with the nearest ones, {} cm⁻¹, and the budget has a term for it.",
                    Arrays.stream(used).boxed().toList());
        }
        return wanted || used.length == 0;
    }

    /** With the spectral shift, in ppm, that orbit has applied to the observation. */
    private static Verdict compare(Run run, Sounding sounding, Spectra apodised, SpectralScale.Applied applied) {
        Spectra observed = apodised.asKelvin();
        BitSet repeated = Overlaps.repeated(run, sounding, ListedGranule.add(run, sounding));
        SounderProfile profile = run.profile().sounder();
        Footprints footprints = sounding.footprints();
        Spectra background = sounding.background().orElseThrow().hammingKelvin(profile.guardChannels());
        Set<String> gaps = OmbBudget.gaps(run, footprints, window(run, observed, background));
        run.outputs().computing(run.inputs().file());
        OmbMonitor monitor = new OmbMonitor(run);
        SortedMap<LocalDate, String> days = new TreeMap<>();
        Omb.Result result;
        Path product = run.outputs().product("observed.nc");
        int stretch = VALUES_BETWEEN_FLUSHES / observed.wavenumbers().length;
        try (SounderWriter writer = new SounderWriter(product, footprints, observed, "brightness_temperature")) {
            result = Omb.compare(
                    footprints,
                    apodised,
                    background,
                    profile.screening(),
                    profile.keyChannelsCm(),
                    repeated::get,
                    (footprint, row) -> {
                        writer.accept(footprint, row);
                        if (footprint % stretch == stretch - 1) {
                            run.outputs().grown(product);
                        }
                    },
                    (date, sums) -> days.put(date, monitor.keep(sums)));
        } catch (InputException e) {
            Overlaps.unfollow(run);
            throw e;
        }
        Overpasses overpasses = Overpasses.of(run, sounding);
        run.outputs().usable(result.clear() > 0 || overpasses.any());
        warnOfScreening(run, footprints.count(), result);
        repeated.stream().forEach(f -> result.unscreened()[f] = Float.NaN);

        run.outputs().finished("observed.nc");
        CompletableFuture<List<SpectralShift>> shifts = CompletableFuture.supplyAsync(() -> SpectralShift.of(
                footprints,
                observed,
                background,
                sounding.observed().wavenumbers(),
                f -> !Float.isNaN(result.windowDeparture()[f]) && !repeated.get(f)));
        KeyDepartures keys = result.keyChannels();
        CompletableFuture<Map<String, List<KeyDepartures.Crossed>>> crossed =
                CompletableFuture.supplyAsync(() -> keys.crossed(profile.screening()));
        CompletableFuture<byte[]> table =
                crossed.thenApplyAsync(groups -> StatisticsTable.of(result.departures(), keys.wavenumbers(), groups));
        OmbBudget.note(run, gaps, days.keySet());
        monitor.add(
                days,
                Unscreened.of(footprints, result),
                footprints.range(Footprints.Field.TIME).getMin());
        List<KeyDepartures.Crossed> cells = keys.map();
        run.outputs().product("map.csv", StatisticsTable.map(keys.wavenumbers(), cells));
        run.outputs().product("mean-spectra.csv", StatisticsTable.spectra(result));
        run.outputs().product("statistics.csv", table.join());
        List<SpectralShift> bands = shifts.join();
        new ShiftMonitor(run).add(footprints.range(Footprints.Field.TIME).getAverage(), bands, applied);
        LocalDate last = days.isEmpty()
                ? Times.date(footprints.range(Footprints.Field.TIME).getMax())
                : days.lastKey();
        return Verdict.later(
                BYTES_A_SUM * result.departures().bins().size() * observed.wavenumbers().length
                        + BYTES_A_FOOTPRINT * footprints.count()
                        + overpasses.heldBytes(),
                () -> {
                    run.publish(
                            "omb",
                            (all, ledgers) -> new OmbMonitor(all)
                                    .merge(ledgers, run.publication().uploads()));
                    String verdict = report(
                            run,
                            footprints,
                            result,
                            gaps,
                            Optional.of(last)
                                    .filter(unused -> result.clear() > 0)
                                    .map(new OmbMonitor(run)::state));
                    KeyChannelPlots.write(run.outputs().report(), keys.wavenumbers(), crossed.join(), cells);
                    new ShiftMonitor(run).report(bands, applied);
                    String met = overpasses.finish(run);
                    return Verdict.of(withAlerts(run, verdict) + met);
                });
    }

    private static void warnOfScreening(Run run, int footprints, Omb.Result result) {
        result.removed().entrySet().stream()
                .filter(test -> !test.getKey().equals("glint") && result.clear() <= FEW_CLEAR * footprints)
                .max(Map.Entry.comparingByValue())
                .ifPresent(test -> run.warn(
                        Warning.FEW_CLEAR,
                        "Screening leaves {} of {}, and the test {} removes {}. {}",
                        result.clear(),
                        Text.count(footprints, "footprint"),
                        test.getKey(),
                        test.getValue(),
                        SETTINGS.containsKey(test.getKey())
                                ? "If these scenes should count, change sounder.screening."
                                        + SETTINGS.get(test.getKey()) + "."
                                : "Check the file's times and latitudes."));
    }

    /** With the monitoring of the granule's last day, if it has a clear footprint. */
    private static String report(
            Run run, Footprints footprints, Omb.Result result, Set<String> gaps, Optional<OmbMonitor.State> monitored) {
        SounderProfile profile = run.profile().sounder();
        if (gaps.contains(OmbBudget.LAND)) {
            run.warn(
                    Warning.LAND_NOT_SCREENED,
                    "There is no land and sea mask, so land is not screened, and the budget has a term for it. Add a variable ocean[footprint] to the background.");
        }
        if (monitored.isEmpty()) {
            run.outputs().result(new SounderResult(result.clear(), result.removed(), Optional.empty()));
            return Text.of(
                    "{}: {}",
                    footprints.count() == 1
                            ? "The one footprint is not clear"
                            : "None of the " + footprints.count() + " footprints is clear",
                    result.removed().entrySet());
        }

        Map<String, Double> budget = OmbBudget.of(run, result.departures(), gaps);
        run.outputs().result(new SounderResult.Uncertainty(budget));
        run.outputs()
                .report()
                .budget(budget, "What the median channel's O−B leaves open of the instrument's own bias.");
        DailyBias bias = DailyBias.of(result.departures());
        OmbMonitor.State state = monitored.get();
        run.outputs()
                .result(new SounderResult(
                        result.clear(),
                        result.removed(),
                        Optional.of(new SounderResult.Statistics(
                                OmbMonitor.keyChannels(profile, bias),
                                SounderReport.fovAgainstCentre(result.departures(), profile),
                                state.alerts(),
                                state.doubleDifference().map(OmbSeries.Difference::mean)))));

        SounderReport.write(run.outputs().report(), profile, footprints, result, state);
        return Text.of(
                "{} of {} {} clear, with a median O−B over channels of {} K",
                result.clear(),
                Text.count(footprints.count(), "footprint"),
                result.clear() == 1 ? "is" : "are",
                Report.signed(Moments.median(bias.meanK())));
    }
}
