package radcal.pipeline.profile;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.table.Decoded;
import radcal.core.nonlinearity.Mode;
import radcal.pipeline.document.Json;
import radcal.pipeline.document.Software;
import radcal.pipeline.document.Tree;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Finds an instrument's profile: the defaults, then the built-in one of its name or the one that it extends, then the store's file. */
public final class Profiles {
    private static final List<String> BUILT_IN = List.of(
            "fy4a-giirs",
            "fy4b-giirs",
            "fy2c-vissr",
            "sdgsat1-tis",
            "fy4a-agri",
            "fy4b-agri",
            "fy3e-hiras",
            "metopc-iasi",
            "goes16-abi",
            "goes17-abi",
            "goes18-abi",
            "goes19-abi",
            "landsat8-tirs",
            "landsat9-tirs",
            "npp-cris",
            "noaa20-cris",
            "aqua-airs",
            "ftir");
    private static final String ANY_NAME = "*";
    private static final String ADDED = "added-defaults";
    private static final List<String> DEFAULTS = List.of("defaults", ADDED);
    private static final Map<String, ObjectNode> RESOURCES = new ConcurrentHashMap<>();
    private final Store store;
    private final Map<String, List<String>> functions;
    private final @Nullable Mode mode;
    private final Map<String, Map.Entry<String, Profile>> recent = new ConcurrentHashMap<>();

    /**
     * For a store.
     *
     * @param functions the sections that each function uses
     * @param mode overrides every profile's
     */
    public Profiles(Store store, Map<String, List<String>> functions, @Nullable Mode mode) {
        this.store = store;
        this.functions = functions;
        this.mode = mode;
    }

    /** The same through another view of the store. */
    public Profiles in(Store other) {
        return new Profiles(other, functions, mode);
    }

    /** Reads the defaults ahead of the first profile, for a new process with a core to spare while it starts. */
    public static void preload() {
        DEFAULTS.forEach(Profiles::resource);
    }

    /** The key of an instrument's own file. */
    public static String key(String instrument) {
        return Keys.PROFILE.of(instrument);
    }

    /** The profile for an upload, which must be in a place that has one. */
    public Profile of(Upload upload) {
        if (!functions.containsKey(upload.function()) || upload.instrument().isEmpty()) {
            throw InputException.of(
                    "{} is not a place for uploads. Use in/<function>/<instrument>/{}, with a function from {} and an instrument such as {}.",
                    Text.quote(upload.key()),
                    upload.name(),
                    functions.keySet(),
                    suited(upload.function()));
        }
        Profile profile = find(upload.instrument())
                .orElseThrow(() -> InputException.of(
                        "the instrument {} is unknown. Upload under in/{}/<instrument>/ with one of {}, or describe it in {}.",
                        Text.quote(upload.instrument()),
                        upload.function(),
                        suited(upload.function()),
                        key(upload.instrument())));
        if (sections(profile, upload.function()).isEmpty()) {
            throw InputException.of(
                    "{} has no settings for {}. Upload under {}, or use one of {}.",
                    upload.instrument(),
                    upload.function(),
                    functions.keySet().stream()
                            .filter(function -> !sections(profile, function).isEmpty())
                            .map(function -> Keys.UPLOAD.folder(function, upload.instrument()))
                            .toList(),
                    suited(upload.function()));
        }
        return profile;
    }

    private ObjectNode sections(Profile profile, String function) {
        return profile.sections(functions.getOrDefault(function, List.of()));
    }

    /** The settings that a function takes from a profile. */
    public Tree settings(Profile profile, String function) {
        return Tree.of(sections(profile, function));
    }

    private List<String> suited(String function) {
        return builtIn(profile ->
                !functions.containsKey(function) || !sections(profile, function).isEmpty());
    }

    static boolean isBuiltIn(String instrument) {
        return BUILT_IN.contains(instrument);
    }

    /** The names of the built-in instruments that pass a test. */
    static List<String> builtIn(Predicate<Profile> test) {
        return BUILT_IN.stream()
                .filter(name -> test.test(build(name, Json.object(), null, Optional.empty())))
                .toList();
    }

    /** An instrument's profile; empty if it is unknown. */
    public Optional<Profile> find(String instrument) {
        Optional<Store.Entry> entry = store.head(key(instrument));
        entry.ifPresent(found -> Limit.DOCUMENT_BYTES.check((double) found.size(), found.key()));
        Optional<byte[]> own = entry.flatMap(found -> store.read(found.key())).map(Store.Blob::bytes);
        String version = own.map(Digest::of).orElse("") + "/";
        Map.Entry<String, Profile> last = recent.get(instrument);
        boolean needless = (last != null && last.getKey().equals(version))
                ? last.getValue().hasNoBands()
                : own.isEmpty()
                        && BUILT_IN.contains(instrument)
                        && new Profile(instrument, resource(instrument), Optional.empty()).hasNoBands();
        Optional<Store.Entry> responses = needless ? Optional.empty() : ResponseFile.find(store, instrument);
        if (own.isEmpty() && responses.isEmpty() && !BUILT_IN.contains(instrument)) {
            return Optional.empty();
        }
        String both =
                version + responses.map(found -> found.key() + found.version()).orElse("");
        return Optional.of(recent.compute(
                        instrument,
                        (name, known) -> known != null && known.getKey().equals(both)
                                ? known
                                : Map.entry(
                                        both, load(name, own, responses.map(found -> ResponseFile.read(store, found)))))
                .getValue());
    }

    private Profile load(String name, Optional<byte[]> own, Optional<ResponseFile> responses) {
        try {
            return own.isEmpty()
                    ? build(name, Json.object(), mode, responses)
                    : build(name, parse(Decoded.of(own.get()).text()), mode, responses)
                            .checked();
        } catch (InputException e) {
            throw e.in(key(name));
        }
    }

    /** The hash of the settings that a function takes from a profile. */
    public String version(Profile profile, String function) {
        return profile.versions.computeIfAbsent(function, unused -> hash(profile, function));
    }

    private String hash(Profile profile, String function) {
        JsonNode settings = sections(profile, function).deepCopy();
        strip(settings, resource(ADDED));
        return profile.responses()
                .map(file -> Digest.of(Digest.of(Json.bytes(settings)) + file.digest()))
                .orElseGet(() -> Digest.of(Json.bytes(settings)));
    }

    /** Removes the keys that hold their default. */
    private static void strip(JsonNode node, JsonNode defaults) {
        if (node instanceof ObjectNode target) {
            for (Map.Entry<String, JsonNode> entry : defaults.properties()) {
                if (entry.getKey().equals(ANY_NAME)) {
                    target.forEach(member -> strip(member, entry.getValue()));
                } else if (entry.getValue().equals(target.get(entry.getKey()))) {
                    target.remove(entry.getKey());
                } else {
                    strip(target.path(entry.getKey()), entry.getValue());
                }
            }
        }
    }

    /** The same for an upload now; where it has no valid profile, the hash of why. */
    public String version(Upload upload) {
        try {
            return version(of(upload), upload.function());
        } catch (InputException e) {
            return Digest.of(String.valueOf(e.getMessage()));
        }
    }

    private static Profile build(String name, ObjectNode own, @Nullable Mode mode, Optional<ResponseFile> responses) {
        String parent = own.has("extends") ? own.remove("extends").asText() : BUILT_IN.contains(name) ? name : "";
        if (!parent.isEmpty() && !BUILT_IN.contains(parent)) {
            throw InputException.of("extends is {}. Name one of {}.", Text.quote(parent), BUILT_IN);
        }
        ObjectNode tree =
                merge(parent.isEmpty() ? Json.object() : resource(parent).deepCopy(), own);
        // It is about the instrument as a whole, and may be written in a section too.
        tree.valueStream()
                .toList()
                .forEach(section -> Optional.ofNullable(
                                section instanceof ObjectNode keys ? keys.remove(Profile.EXPECT_EVERY) : null)
                        .ifPresent(every -> tree.set(Profile.EXPECT_EVERY, every)));
        if (responses.isPresent() && tree.valueStream().noneMatch(JsonNode::isObject)) {
            tree.putObject("imager");
        }
        if (responses.isPresent() && tree.get("imager") instanceof ObjectNode imager) {
            responses.get().complete(imager);
        }
        for (String section : tree.has("interferometer") ? List.of("lab", "orbit") : List.<String>of()) {
            tree.putIfAbsent(section, Json.object());
        }
        for (Map.Entry<String, JsonNode> section : tree.properties()) {
            DEFAULTS.forEach(
                    defaults -> fill(section.getValue(), resource(defaults).path(section.getKey())));
        }
        if (mode != null && tree.get("orbit") instanceof ObjectNode orbit) {
            orbit.put("mode", mode.toString());
        }
        return new Profile(name, tree, responses);
    }

    /** Maps merge key by key, in any letter case; an empty value changes nothing. */
    private static ObjectNode merge(ObjectNode base, ObjectNode over) {
        for (Map.Entry<String, JsonNode> entry : over.properties()) {
            String key = base.properties().stream()
                    .map(Map.Entry::getKey)
                    .filter(entry.getKey()::equalsIgnoreCase)
                    .findFirst()
                    .orElse(entry.getKey());
            if (entry.getValue() instanceof ObjectNode inner) {
                base.set(key, merge(base.get(key) instanceof ObjectNode known ? known : Json.object(), inner));
            } else if (entry.getValue().isArray()
                    && entry.getValue().valueStream().anyMatch(JsonNode::isNull)) {
                throw InputException.of("the list {} has an empty item. Remove it.", key);
            } else if (!entry.getValue().isNull()) {
                base.set(key, entry.getValue());
            }
        }
        return base;
    }

    private static void fill(JsonNode node, JsonNode defaults) {
        if (node instanceof ObjectNode target) {
            for (Map.Entry<String, JsonNode> entry : defaults.properties()) {
                if (entry.getKey().equals(ANY_NAME)) {
                    target.forEach(member -> fill(member, entry.getValue()));
                } else {
                    target.putIfAbsent(entry.getKey(), entry.getValue().isObject() ? Json.object() : entry.getValue());
                    fill(target.get(entry.getKey()), entry.getValue());
                }
            }
        }
    }

    /** Where a key stands among the defaults. */
    static Optional<String> defaultPath(String key) {
        return DEFAULTS.stream()
                .flatMap(defaults -> resource(defaults).properties().stream())
                .filter(section -> section.getValue().has(key))
                .map(section -> section.getKey() + "." + key)
                .findFirst();
    }

    private static ObjectNode resource(String name) {
        return RESOURCES.computeIfAbsent(name, unused -> parse(Software.resource("profile/" + name + ".yaml")));
    }

    private static ObjectNode parse(String yaml) {
        YAMLFactory factory = YAMLFactory.builder()
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .streamReadConstraints(
                        StreamReadConstraints.builder().maxNestingDepth(16).build())
                .build();
        try (JsonParser parser = factory.createParser(yaml)) {
            JsonNode tree = Json.read(parser);
            if (!tree.isObject() && !tree.isNull()) {
                throw InputException.of("the profile is not a map of keys to values. Start from a built-in one.");
            }
            return tree instanceof ObjectNode map ? map : Json.object();
        } catch (JsonProcessingException e) {
            throw InputException.of(
                            "this is not valid YAML ({}). Check the indentation, and use spaces for it.",
                            Text.quote(e.getOriginalMessage()
                                    .lines()
                                    .filter(line -> !line.startsWith(" "))
                                    .collect(Collectors.joining(", "))))
                    .because(e)
                    .at(e.getLocation() == null ? "" : "line " + e.getLocation().getLineNr());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
