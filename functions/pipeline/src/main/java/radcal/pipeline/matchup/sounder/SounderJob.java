package radcal.pipeline.matchup.sounder;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.sounder.BackgroundReader;
import radcal.core.format.sounder.SounderWriter;
import radcal.core.format.sounder.SoundingReader;
import radcal.core.format.table.Csv;
import radcal.core.matchup.Place;
import radcal.core.omb.DailyBias;
import radcal.core.omb.Departures;
import radcal.core.omb.Footprints;
import radcal.core.omb.Omb;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.statistics.Moments;
import radcal.pipeline.engine.Run;
import radcal.pipeline.engine.Waiting;
import radcal.pipeline.matchup.Index;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Upload;

/** A sounder's granule: observed brightness temperatures at once, and O−B statistics when its background is there. */
public final class SounderJob {
    private static final String BACKGROUND = ".background.nc";
    private static final int LISTED_PLACES = 24;

    private SounderJob() {}

    public static String background(Run run) {
        run.profile().sounder();
        String name = run.upload().name().replaceFirst("\\.gz$", "");
        if (!name.endsWith(BACKGROUND)) {
            throw InputException.of(
                    "this is a background without observations. Name it <granule's name>{}, beside its granule.",
                    BACKGROUND);
        }
        return Text.of(
                "This is the background of {}, whose own result has the outcome.",
                name.substring(0, name.length() - BACKGROUND.length()));
    }

    public static String run(Run run, ArrayFile file) {
        SounderProfile profile = run.profile().sounder();
        Sounding sounding = SoundingReader.read(file, profile.modelWavenumbers());
        Footprints footprints = sounding.footprints();
        Spectra observed = sounding.observed().hammingKelvin(profile.guardChannels());
        sounding.notes().forEach(note -> run.warn("{}", note));
        run.figure("layout", sounding.layout());
        run.figure("footprints", footprints.count());
        run.figure("channels", observed.wavenumbers().length);
        list(run, footprints);
        boolean profiles = Era5Job.profiles(run, footprints);
        if (sounding.background().isPresent()) {
            return compare(run, footprints, observed, sounding.background().get());
        }

        Upload upload = run.upload();
        Optional<InputFile> partner = Stream.of(
                        upload.name() + BACKGROUND,
                        upload.name() + BACKGROUND + ".gz",
                        upload.name().replaceFirst("\\.gz$", "") + BACKGROUND)
                .distinct()
                .flatMap(name -> run.partner(Upload.of(upload.function(), upload.instrument(), name)).stream())
                .findFirst();
        if (partner.isEmpty()) {
            SounderWriter.write(run.product("observed.nc"), footprints, observed, "brightness_temperature");
            SounderReport.observed(run.report(), footprints, observed);
            throw new Waiting(
                    "Waiting for its background: simulate the footprints of observed.nc and upload the result as {}{}. {}",
                    upload.key(),
                    BACKGROUND,
                    profiles
                            ? "profiles.nc has the model's input."
                            : "ERA5 uploaded to the same folder gives the model's input, profiles.nc.");
        }
        try (ArrayFile simulated = ArrayFile.open(partner.get())) {
            List<String> notes = new ArrayList<>();
            Spectra background = BackgroundReader.read(simulated, sounding, profile.modelWavenumbers(), notes);
            notes.forEach(note -> run.warn("{}", note));
            return compare(run, BackgroundReader.withOcean(simulated, footprints), observed, background);
        }
    }

    /** Lists the granule for the imagers that it may be a reference of. */
    private static void list(Run run, Footprints footprints) {
        List<Place> places = IntStream.range(0, LISTED_PLACES)
                .map(i -> (int) ((long) i * (footprints.count() - 1) / (LISTED_PLACES - 1)))
                .distinct()
                .mapToObj(f -> new Place(
                        Math.rint(footprints.at(Footprints.Field.LATITUDE, f)),
                        Math.rint(footprints.at(Footprints.Field.LONGITUDE, f))))
                .distinct()
                .toList();
        Index.SOUNDINGS.add(
                run,
                requireNonNull(footprints.fields().get(Footprints.Field.TIME)),
                new Index.Listed(run.digest(), null, places));
    }

    private static String compare(Run run, Footprints footprints, Spectra observed, Spectra background) {
        SounderProfile profile = run.profile().sounder();
        Map<String, String> days = new TreeMap<>();
        Omb.Result result;
        try (SounderWriter writer =
                new SounderWriter(run.product("observed.nc"), footprints, observed, "brightness_temperature")) {
            result = Omb.compare(
                    footprints,
                    observed,
                    background.hammingKelvin(profile.guardChannels()),
                    profile.screening(),
                    writer::accept,
                    (date, sums) -> OmbMonitor.keep(run, date, sums, days));
        }
        run.contribute(days);
        // The table is written while the series are brought up to date.
        CompletableFuture<byte[]> table = CompletableFuture.supplyAsync(() -> statistics(result.departures()));
        OmbMonitor.publish(run, days.keySet());
        run.product("statistics.csv", table.join());
        run.figure("clear", result.clear());
        run.figure("screened", result.removed());
        if (profile.screening().oceanOnly() && !footprints.fields().containsKey(Footprints.Field.OCEAN)) {
            run.warn(
                    "There is no land and sea mask, so land is not screened. Add a variable ocean[footprint] to the background.");
        }
        if (result.windowChannels() < profile.screening().windowChannels().length) {
            run.warn("Only {} of the window channels are there to screen cloud.", result.windowChannels());
        }
        if (result.clear() == 0) {
            return Text.of(
                    "None of the {} footprints is clear: {}.",
                    footprints.count(),
                    result.removed().entrySet());
        }

        DailyBias bias = DailyBias.of(result.departures());
        run.figure("key_channels", OmbMonitor.keyChannels(profile, bias));
        run.figure("fov_bias_k", SounderReport.fovAgainstCentre(result.departures(), profile));
        OmbMonitor.State state = OmbMonitor.state(run, LocalDate.parse(Run.nameOf(Collections.max(days.keySet()))));
        run.figure("alerts", state.alerts());
        state.alerts().forEach(alert -> run.warn("Alert: {}", alert.sentence()));
        state.doubleDifference()
                .ifPresent(difference -> run.figure(
                        "double_difference",
                        Map.of(
                                "reference",
                                profile.reference(),
                                "mean_k",
                                Moments.of(difference.valueK()).mean())));
        SounderReport.write(run.report(), profile, footprints, result, state);
        return Text.of(
                "{} of {} footprints are clear, with a median O−B over channels of {} K{}.",
                result.clear(),
                footprints.count(),
                Report.signed(Moments.median(bias.meanK())),
                state.alerts().isEmpty() ? "" : "; there is an alert");
    }

    private static byte[] statistics(Departures departures) {
        Csv csv = new Csv("group", "bin", "wavenumber", "count", "mean_k", "std_k", "rmse_k");
        for (String group : Omb.GROUPS) {
            departures.group(group).forEach((bin, sums) -> addRows(csv, bin, sums, departures.wavenumbers()));
        }
        return csv.bytes();
    }

    private static void addRows(Csv csv, Departures.Bin bin, Departures.Sums sums, double[] wavenumbers) {
        Csv names = new Csv(bin.group(), bin.label());
        for (int k = 0; k < wavenumbers.length; k++) {
            if (sums.count()[k] > 0) {
                csv.cells(names)
                        .cell(wavenumbers[k], 3)
                        .cell((double) sums.count()[k], 0)
                        .cell(sums.mean(k), 5)
                        .cell(sums.std(k), 5)
                        .cell(sums.rmse(k), 5)
                        .end();
            }
        }
    }
}
