package radcal.pipeline.profile;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.IntNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.content.BandNames;
import radcal.core.format.content.Satellites;
import radcal.core.format.response.PyspectralReader;
import radcal.core.radiometry.SpectralResponse;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** pyspectral's file in an instrument's folder under {@code config/}, which has the responses of all its bands. */
public record ResponseFile(String key, String digest, String platform, Map<String, SpectralResponse> bands) {
    /** The name under which a run depends on whichever such file an instrument has. */
    private static final String ANY = "rsr_*.h5";

    /** A scene's nominal wavelength lies within this share of its band's measured one. */
    private static final double NEAR = 0.03;

    /** GSICS's standard scenes for SEVIRI in K, by wavelength in µm. */
    private static final Map<Double, Integer> STANDARD_SCENES =
            Map.of(3.9, 284, 6.2, 236, 7.3, 255, 8.7, 284, 9.7, 261, 10.8, 286, 12.0, 285, 13.4, 267);

    /** What stands for an instrument's file as a dependency, whether it has one or not. */
    public static String pattern(String instrument) {
        return Keys.RESPONSE.of(instrument, ANY);
    }

    /** The hash of the file that a key stands for, blank if there is none; empty unless the key is a {@link #pattern}. */
    public static Optional<String> digest(Store store, String key) {
        return Optional.of(key)
                .filter(unused -> key.endsWith("/" + ANY))
                .map(unused -> find(store, key.split("/", -1)[1])
                        .flatMap(entry -> store.read(entry.key()))
                        .map(blob -> Digest.of(blob.bytes()))
                        .orElse(""));
    }

    static Optional<Store.Entry> find(Store store, String instrument) {
        List<Store.Entry> found = store.list(Keys.RESPONSE.folder(instrument))
                .filter(entry -> Keys.RESPONSE.fits(entry.key()) && entry.key().matches(".*/rsr_[^/]*\\.h5"))
                .toList();
        if (found.size() > 1) {
            throw InputException.of(
                            "{} is beside it, and an instrument has one set of responses. Remove one.",
                            found.get(1).key())
                    .in(found.get(0).key());
        }
        found.forEach(entry -> Limit.TABLE_BYTES.check((double) entry.size(), entry.key()));
        return found.stream().findFirst();
    }

    static ResponseFile read(Store store, Store.Entry entry) {
        byte[] bytes = store.read(entry.key()).orElseThrow(Store.Replaced::new).bytes();
        try (Scratch scratch = store.scratch()) {
            PyspectralReader.Responses responses =
                    PyspectralReader.read(new InputFile(Files.write(scratch.newFile(), bytes), entry.key(), scratch));
            return new ResponseFile(entry.key(), Digest.of(bytes), responses.platform(), responses.bands());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private double microns(String band) {
        return 1e4 / requireNonNull(bands.get(band)).middle();
    }

    /** The band that is nearest to a wavelength, if that is near. */
    public Optional<String> nearest(double microns) {
        return bands.keySet().stream()
                .filter(band -> Math.abs(microns(band) / microns - 1) < NEAR)
                .min(Comparator.comparingDouble(band -> Math.abs(microns(band) - microns)));
    }

    private Optional<String> named(String band) {
        return bands.keySet().stream().filter(own -> BandNames.alike(own, band)).findFirst();
    }

    /** This file's name for a profile's band: by its name, by its number, or as the only one within its nominal edges. */
    public Optional<String> nameOf(String band, double[] nominal) {
        List<String> within = bands.keySet().stream()
                .filter(own -> BandNames.fits(nominal, microns(own)))
                .toList();
        Optional<String> found = named(band)
                .or(() -> within.stream()
                        .filter(own -> within.size() == 1 || BandNames.sameNumber(own, band))
                        .findFirst());
        if (found.isEmpty() ? within.size() > 1 : !within.contains(found.get())) {
            throw InputException.of(
                            "the profile's band {} of {} to {} µm holds {} of this file. Give it the name and the edges of one band.",
                            band,
                            nominal[0],
                            nominal[1],
                            within)
                    .in(key);
        }
        return found;
    }

    /** The response of a profile's band. */
    public Optional<SpectralResponse> response(String band, double[] nominal) {
        return nameOf(band, nominal).map(bands::get);
    }

    /** Gives an imager's settings its satellite, all its bands if it lists none, and the edges of those that lack them. */
    void complete(ObjectNode imager) {
        String stated = imager.path("platform").asText("");
        if (stated.isEmpty()) {
            imager.put("platform", platform);
        } else if (!platform.isEmpty() && !Satellites.plain(stated).equals(Satellites.plain(platform))) {
            throw InputException.of(
                            "these are the responses of {}, and the instrument is on {}. Use its own file.",
                            Text.quote(platform),
                            stated)
                    .in(key);
        }
        if (imager.path("bands").isEmpty()) {
            ObjectNode all = imager.putObject("bands");
            bands.keySet().forEach(all::putObject);
        }
        for (Map.Entry<String, JsonNode> band : imager.path("bands").properties()) {
            Optional<String> own = named(band.getKey())
                    .or(() -> bands.keySet().stream()
                            .filter(name -> BandNames.sameNumber(name, band.getKey()))
                            .findFirst());
            if (own.isPresent() && band.getValue() instanceof ObjectNode settings && !settings.has("band_um")) {
                ArrayNode edges = settings.putArray("band_um");
                Arrays.stream(requireNonNull(bands.get(own.get())).halfPower())
                        .forEach(edge -> edges.add(Math.rint(1000 * edge) / 1000));
                settings.putIfAbsent(
                        "standard_scene_k",
                        IntNode.valueOf(STANDARD_SCENES.entrySet().stream()
                                .min(Comparator.comparingDouble(scene -> Math.abs(scene.getKey() - microns(own.get()))))
                                .orElseThrow()
                                .getValue()));
            }
        }
    }
}
