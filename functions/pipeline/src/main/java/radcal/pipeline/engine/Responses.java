package radcal.pipeline.engine;

import java.nio.file.Files;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import radcal.core.format.InputFile;
import radcal.core.format.table.ResponseReader;
import radcal.core.radiometry.SpectralResponse;

/** Measured spectral responses from {@code config/}. */
public final class Responses {
    private Responses() {}

    /** A channel's response; without a file, its nominal band in µm, with a warning. */
    public static SpectralResponse of(Run run, String instrument, String channel, double[] nominal) {
        SpectralResponse flat = SpectralResponse.flat(nominal[0], nominal[1]);
        List<String> keys = Stream.of(channel, channel.toLowerCase(Locale.ROOT), channel.toUpperCase(Locale.ROOT))
                .distinct()
                .map(name -> "config/" + instrument + "/" + name + ".srf")
                .toList();
        for (String key : keys) {
            Optional<byte[]> bytes = run.inputs().config(key);
            if (bytes.isPresent()) {
                InputFile file = new InputFile(
                        run.inputs().scratch().newFile(), key, run.inputs().scratch());
                file.reading(() -> Files.write(file.path(), bytes.get()));
                return ResponseReader.read(file, flat.centre());
            }
        }
        run.warn(
                "There is no {}, so the nominal band of {} to {} µm stands in for the spectral response. That can cost tenths of a kelvin.",
                keys.get(0),
                nominal[0],
                nominal[1]);
        return flat;
    }
}
