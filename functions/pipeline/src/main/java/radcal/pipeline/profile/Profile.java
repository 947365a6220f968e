package radcal.pipeline.profile;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Tree;
import radcal.pipeline.document.UserValues;

/** An instrument's settings. Each section is checked when it is first used. */
public final class Profile {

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
    static final String EXPECT_EVERY = "expect_every";

    private final String name;
    private final ObjectNode tree;
    /** The hash of the settings that each function takes, once it has been asked for. */
    final Map<String, String> versions = new ConcurrentHashMap<>();

    private final Map<String, Object> bound = new ConcurrentHashMap<>();

    private final Optional<ResponseFile> responses;

    Profile(String name, ObjectNode tree, Optional<ResponseFile> responses) {
        this.responses = responses;
        this.name = name;
        this.tree = tree;
    }

    /** Checks every section now. */
    Profile checked() {
        for (Map.Entry<String, JsonNode> entry : tree.properties()) {
            if (TYPES.containsKey(entry.getKey())) {
                section(entry.getKey(), TYPES.get(entry.getKey()));
            } else if (entry.getKey().equals(EXPECT_EVERY)) {
                expectEvery();
            } else if (!entry.getKey().equals("title")) {
                throw InputException.of(
                        "the key {} is unknown. Use title, extends, expect_every or one of {}{}",
                        Text.quote(entry.getKey()),
                        new TreeSet<>(TYPES.keySet()),
                        Profiles.defaultPath(entry.getKey())
                                .map(path -> ", or did you mean " + path + "?")
                                .orElse("."));
            }
        }
        return this;
    }

    /** pyspectral's file, if the instrument has one. */
    public Optional<ResponseFile> responses() {
        return responses;
    }

    /** Whether it is of a kind that has no use for spectral responses. */
    boolean hasNoBands() {
        return !has("imager") && !has("ebb") && (has("interferometer") || has("sounder"));
    }

    public String title() {
        return tree.path("title").asText(name);
    }

    /** The longest time without data that is usual; empty if the profile does not say. */
    public Optional<Duration> expectEvery() {
        return Optional.ofNullable(tree.get(EXPECT_EVERY)).map(node -> Intervals.of(EXPECT_EVERY, node.asText()));
    }

    /** Every setting in force. */
    public Tree settings() {
        return Tree.of(tree);
    }

    /** The same as YAML, which serves as a file under {@code config/}. */
    public String yaml() {
        return Yaml.of(tree);
    }

    /** Those of some sections that this instrument has. */
    ObjectNode sections(List<String> wanted) {
        ObjectNode settings = Json.object();
        for (String section : wanted) {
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
                return UserValues.strict(tree.get(section), type, section);
            } catch (InputException e) {
                throw e.in(Profiles.key(name));
            }
        }));
    }
}
