package radcal.pipeline.job;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import radcal.core.Warning;
import radcal.core.format.response.ResponseReader;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.ResponseFile;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;

/** Measured spectral responses from {@code config/}. */
public final class Responses {
    /** Where the atmosphere is clear, in µm. */
    private static final double[][] WINDOWS = {{3.5, 4.1}, {8.0, 9.2}, {10.1, 12.6}};

    /** A response, with what a user must supply for it to be known; that is blank once it is. One of several columns is no better known than a nominal band. */
    public record Found(SpectralResponse response, String missing) {
        public boolean isNominal() {
            return !missing.isEmpty();
        }
    }

    private record Read(SpectralResponse response, List<String> doubts) {}

    private Responses() {}

    /** Whether the atmosphere is clear in a band, which is given in µm. */
    public static boolean isInAWindow(double[] band) {
        return Arrays.stream(WINDOWS).anyMatch(window -> band[0] >= window[0] && band[1] <= window[1]);
    }

    private static List<String> keys(String instrument, String channel) {
        return Stream.of(channel, channel.toLowerCase(Locale.ROOT), channel.toUpperCase(Locale.ROOT))
                .distinct()
                .map(name -> Keys.RESPONSE.of(instrument, name + ".srf"))
                .toList();
    }

    /** The hash of the file with a channel's response of the run's own instrument, which is not parsed; blank if there is none. */
    public static String digest(Run run, String channel) {
        return keys(run.instrument(), channel).stream()
                .flatMap(key -> run.inputs().config(key).stream())
                .findFirst()
                .map(Digest::of)
                .orElse("");
    }

    /** pyspectral's file for an instrument, if it has one. */
    public static Optional<ResponseFile> file(Run run, String instrument) {
        return (instrument.equals(run.instrument())
                        ? Optional.of(run.profile())
                        : run.inputs().profileOf(instrument))
                .flatMap(Profile::responses);
    }

    /** A channel's response; without a file, its nominal band in µm, with a warning. Of several responses in the file,
     * {@code column} chooses one, counted from 1; 0 is no choice. */
    public static Found of(Run run, String instrument, String channel, double[] nominal, int column) {
        SpectralResponse flat = run.publication()
                .shared("flat " + Arrays.toString(nominal), () -> SpectralResponse.flat(nominal[0], nominal[1]));
        List<String> keys = keys(instrument, channel);
        for (String key : keys) {
            Optional<byte[]> bytes = run.inputs().config(key);
            if (bytes.isPresent()) {
                Read read = run.publication()
                        .shared(key + Digest.of(bytes.get()) + flat.centre() + " " + column, () -> {
                            List<String> doubts = new ArrayList<>();
                            return new Read(
                                    ResponseReader.read(
                                            run.inputs().open(run.inputs().local(bytes.get()), key),
                                            flat.centre(),
                                            column,
                                            doubts::add),
                                    doubts);
                        });
                read.doubts.forEach(run::assumed);
                return new Found(
                        read.response, read.doubts.isEmpty() ? "" : "a response_column in the profile for " + key);
            }
        }
        Optional<SpectralResponse> listed = file(run, instrument).flatMap(file -> file.response(channel, nominal));
        if (listed.isPresent()) {
            return new Found(listed.get(), "");
        }
        run.warn(
                Warning.NOMINAL_RESPONSE,
                "There is no {}, so the nominal band of {} to {} µm stands in for the spectral response. {} Upload the measured response.",
                keys.get(0),
                nominal[0],
                nominal[1],
                isInAWindow(nominal)
                        ? "In this window of the atmosphere that can cost half a kelvin or more."
                        : "In this absorption band of the atmosphere that can cost 10 K.");
        return new Found(flat, "the measured response as " + keys.get(0));
    }
}
