package radcal.core.format.response;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.radiometry.SpectralResponse;

/** The responses of all of an imager's bands, as pyspectral keeps them in {@code rsr_<sensor>_<platform>.h5}. */
public final class PyspectralReader {
    private static final Pattern RESPONSE = Pattern.compile("([^/]+)/(det-\\d+/)?response");

    /** Below this wavelength, in µm, a band sees the Sun and not the Earth's heat. */
    private static final double SHORTEST_THERMAL = 3.4;

    /** The thermal bands by their names, and the satellite; blank if the file names none. */
    public record Responses(String platform, SortedMap<String, SpectralResponse> bands) {}

    private PyspectralReader() {}

    public static boolean recognises(ArrayFile file) {
        return file.attributes().has("band_names") && file.names().stream().anyMatch(RESPONSE.asMatchPredicate());
    }

    public static Responses read(InputFile source) {
        try (ArrayFile file = ArrayFile.open(source)) {
            SortedMap<String, List<SpectralResponse>> detectors = new TreeMap<>();
            for (String name : file.names()) {
                Matcher path = RESPONSE.matcher(name);
                if (path.matches()) {
                    Variable wavelength =
                            file.require(name.replaceFirst("response$", "wavelength"), path.group(1) + "/wavelength");
                    source.reading(() -> detector(wavelength, file.require(name)))
                            .ifPresent(one -> detectors
                                    .computeIfAbsent(path.group(1), unused -> new ArrayList<>())
                                    .add(one));
                }
            }
            if (detectors.isEmpty()) {
                throw file.fault(
                        "no thermal band has a wavelength and a response among {}. Use pyspectral's file for an infrared imager.",
                        file.names());
            }
            SortedMap<String, SpectralResponse> bands = new TreeMap<>();
            detectors.forEach((band, some) -> bands.put(band, SpectralResponse.mean(some)));
            return new Responses(file.attributes().text("platform_name"), bands);
        }
    }

    /** Empty for one that is not thermal. Short records are padded with NaN. */
    private static Optional<SpectralResponse> detector(Variable wavelength, Variable response) {
        double scale = 1e6 * wavelength.attributes().number("scale", 1e-6);
        double[] microns =
                Arrays.stream(wavelength.values()).map(value -> scale * value).toArray();
        double[] values = response.as(Axis.of(microns.length, "wavelength")).values();
        int[] known = IntStream.range(0, microns.length)
                .filter(i -> microns[i] > 0 && values[i] > -1)
                .toArray();
        return Arrays.stream(known)
                .boxed()
                .max(Comparator.comparingDouble(i -> values[i]))
                .filter(peak -> microns[peak] > SHORTEST_THERMAL && values[peak] > 0)
                .map(unused -> SpectralResponse.of(
                        Arrays.stream(known).mapToDouble(i -> 1e4 / microns[i]).toArray(),
                        Arrays.stream(known).mapToDouble(i -> values[i]).toArray()));
    }
}
