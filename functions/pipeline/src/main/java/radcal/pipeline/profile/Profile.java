package radcal.pipeline.profile;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.Json;
import radcal.pipeline.Upload;

/** An instrument's settings. Each section is checked when it is first used. */
public final class Profile {
    private static final Map<String, List<String>> SECTIONS = Map.of(
            "lab",
            List.of("interferometer", "lab"),
            "orbit",
            List.of("interferometer", "orbit"),
            "ebb",
            List.of("ebb"),
            "matchup",
            List.of("imager", "sounder"));
    private static final Map<String, Class<?>> TYPES = Map.of(
            "interferometer",
            InterferometerProfile.class,
            "lab",
            InterferometerProfile.LabSettings.class,
            "orbit",
            InterferometerProfile.OrbitSettings.class,
            "ebb",
            EbbProfile.class,
            "imager",
            ImagerProfile.class,
            "sounder",
            SounderProfile.class);
    private final String name;
    private final ObjectNode tree;
    private final Map<String, Object> bound = new ConcurrentHashMap<>();

    Profile(String name, ObjectNode tree) {
        this.name = name;
        this.tree = tree;
    }

    /** Checks every section now. */
    Profile checked() {
        for (Map.Entry<String, JsonNode> entry : tree.properties()) {
            if (TYPES.containsKey(entry.getKey())) {
                section(entry.getKey(), TYPES.get(entry.getKey()));
            } else if (!entry.getKey().equals("title")) {
                throw unknown(
                        entry.getKey(),
                        "",
                        List.of("title", "extends", "interferometer", "lab", "orbit", "ebb", "imager", "sounder"));
            }
        }
        return this;
    }

    public String title() {
        return tree.path("title").asText(name);
    }

    /** The functions that this instrument has settings for. */
    public List<String> functions() {
        return Upload.FUNCTIONS.stream()
                .filter(function -> !settings(function).isEmpty())
                .toList();
    }

    /** The sections that a function uses. */
    public JsonNode settings(String function) {
        ObjectNode settings = Json.object();
        for (String section : SECTIONS.getOrDefault(function, List.of())) {
            if (tree.has(section)) {
                settings.set(section, tree.get(section));
            }
        }
        return settings;
    }

    public InterferometerProfile interferometer() {
        return section("interferometer", InterferometerProfile.class);
    }

    public InterferometerProfile.LabSettings lab() {
        return section("lab", InterferometerProfile.LabSettings.class);
    }

    public InterferometerProfile.OrbitSettings orbit() {
        return section("orbit", InterferometerProfile.OrbitSettings.class);
    }

    public EbbProfile ebb() {
        return section("ebb", EbbProfile.class);
    }

    public ImagerProfile imager() {
        return section("imager", ImagerProfile.class);
    }

    public SounderProfile sounder() {
        return section("sounder", SounderProfile.class);
    }

    public boolean has(String section) {
        return tree.has(section);
    }

    private <T> T section(String section, Class<T> type) {
        if (!has(section)) {
            throw InputException.of(
                    "this file needs an instrument with a profile section \"{}\", and {} has none. Upload it under one of {}, or add the section to config/{}.yaml.",
                    section,
                    name,
                    Profiles.builtIn(profile -> profile.has(section)),
                    name);
        }
        return type.cast(bound.computeIfAbsent(section, unused -> {
            try {
                return Json.reader(type)
                        .withFeatures(
                                DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                                DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
                        .readValue(tree.get(section));
            } catch (IOException e) {
                throw explain(section, e).in("config/" + name + ".yaml");
            }
        }));
    }

    private InputException explain(String section, IOException failure) {
        List<String> path = new ArrayList<>(List.of(section));
        if (failure instanceof JsonMappingException located) {
            located.getPath().stream()
                    .map(JsonMappingException.Reference::getFieldName)
                    .filter(Objects::nonNull)
                    .forEach(path::add);
        }
        String key = String.join(".", path);
        if (failure.getCause() instanceof InputException invalid) {
            return invalid.at(key);
        }
        if (failure instanceof UnrecognizedPropertyException odd) {
            return unknown(
                    odd.getPropertyName(),
                    String.join(".", path.subList(0, path.size() - 1)),
                    odd.getKnownPropertyIds().stream()
                            .map(String::valueOf)
                            .sorted()
                            .toList());
        }
        JsonNode found = tree.at("/" + String.join("/", path));
        if (found.isMissingNode()) {
            List<String> present = new ArrayList<>();
            tree.at("/" + String.join("/", path.subList(0, path.size() - 1)))
                    .fieldNames()
                    .forEachRemaining(present::add);
            return InputException.of(
                            "the key {} is missing; beside it are {}. Add it, or correct its spelling.", key, present)
                    .because(failure);
        }
        return InputException.of(
                        "{} is {}, which is not the kind of value that it takes. See the built-in profiles for examples.",
                        key,
                        Text.quote(found.toString()))
                .because(failure);
    }

    private static InputException unknown(String key, String within, List<String> known) {
        String elsewhere = Profiles.defaultPath(key)
                .map(path -> ", or did you mean " + path + "?")
                .orElse(".");
        return InputException.of(
                "the key {} is unknown{}. Use one of {}{}",
                Text.quote(key),
                within.isEmpty() ? "" : " in " + within,
                known,
                elsewhere);
    }
}
