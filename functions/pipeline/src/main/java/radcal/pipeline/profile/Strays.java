package radcal.pipeline.profile;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** Finds the files under {@code config/} that nothing reads. */
public final class Strays {
    private static final Pattern RESPONSES = Pattern.compile("(?i)rsr_.*\\.h5");

    private Strays() {}

    private static Stream<String> files(Store store) {
        return store.list(Keys.PROFILE.folder())
                .map(Store.Entry::key)
                .filter(key -> !key.endsWith("/") && !key.contains("/."));
    }

    /** A sentence for each file that bears an instrument's very name, and is not its profile. */
    public static List<String> meantFor(Store store, String instrument) {
        Pattern named = Pattern.compile("(?i)config/" + Pattern.quote(instrument) + "\\.(ya?ml|json)(\\.txt)?");
        return files(store)
                .filter(key -> named.matcher(key).matches() && !key.equals(Profiles.key(instrument)))
                .map(key -> Text.of(
                        "{} is not read. If it is the profile of {}, rename it to {}.",
                        key,
                        instrument,
                        Profiles.key(instrument)))
                .toList();
    }

    /** A sentence for each of them. {@code profiles} refuses an instrument that has no valid one. */
    public static List<String> of(Store store, Function<String, Profile> profiles) {
        List<String> files = files(store).toList();
        if (files.isEmpty()) {
            return files;
        }
        Map<String, Optional<Profile>> used = new HashMap<>();
        Deque<String> names = new ArrayDeque<>();
        store.folders(Keys.UPLOAD.folder())
                .forEach(function -> names.addAll(store.folders(Keys.UPLOAD.folder(function))));
        names.addAll(store.folders(Keys.TIMELINE.folder()));
        while (!names.isEmpty()) {
            String name = names.remove();
            if (!used.containsKey(name)) {
                Optional<Profile> profile = find(profiles, name);
                used.put(name, profile);
                profile.filter(found -> found.has("imager"))
                        .ifPresent(found -> names.addAll(found.imager().references()));
                profile.filter(found -> found.has("sounder"))
                        .map(found -> found.sounder().reference())
                        .filter(other -> !other.isEmpty())
                        .ifPresent(names::add);
            }
        }
        return files.stream()
                .flatMap(key -> whyUnread(key, used).map(why -> key + " is not read, since " + why + ".").stream())
                .toList();
    }

    private static Optional<Profile> find(Function<String, Profile> profiles, String name) {
        try {
            return Optional.of(profiles.apply(name));
        } catch (InputException e) {
            // Its runs and its row on the dashboard say what is wrong.
            return Optional.empty();
        }
    }

    private static Optional<String> whyUnread(String key, Map<String, Optional<Profile>> used) {
        List<String> parts = Keys.PROFILE.fits(key) ? Keys.PROFILE.parts(key) : Keys.RESPONSE.parts(key);
        if (parts.isEmpty()) {
            return Optional.of(
                    "a profile is named config/<instrument>.yaml, and a response config/<instrument>/<channel>.srf");
        }
        if (!used.containsKey(parts.get(0))) {
            return Optional.of("no upload is of an instrument " + parts.get(0) + ", and none has it as a reference");
        }
        return used.getOrDefault(parts.get(0), Optional.empty())
                .filter(profile ->
                        parts.size() > 1 && !RESPONSES.matcher(parts.get(1)).matches())
                .map(Strays::channels)
                .filter(channels -> channels.stream()
                        .flatMap(name -> Stream.of(name, name.toLowerCase(Locale.ROOT), name.toUpperCase(Locale.ROOT)))
                        .noneMatch(name -> parts.get(1).equals(name + ".srf")))
                .map(channels -> channels.isEmpty()
                        ? parts.get(0) + " has no channel that takes a response"
                        : Text.of(
                                "the responses of {} are named {}",
                                parts.get(0),
                                channels.stream().map(name -> name + ".srf").toList()));
    }

    private static Set<String> channels(Profile profile) {
        Set<String> channels =
                new TreeSet<>(profile.has("imager") ? profile.imager().bands().keySet() : Set.of());
        channels.addAll(profile.has("ebb") ? profile.ebb().channels().keySet() : Set.of());
        return channels;
    }
}
