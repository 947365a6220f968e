package radcal.pipeline.job;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import radcal.core.Limit;
import radcal.core.format.Arrival;
import radcal.core.format.InputFile;
import radcal.core.format.Inventory;
import radcal.core.format.Scratch;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Recognised;
import radcal.core.format.registry.Formats;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.Profiles;
import radcal.pipeline.profile.ResponseFile;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** What a run reads, with a note of all of it, which tells later whether the result is stale. */
public final class Inputs {
    final Map<String, Dependency> dependencies = new TreeMap<>();

    private final Map<String, Inventory> inventories = new LinkedHashMap<>();

    private final Map<String, Optional<byte[]>> configs = new HashMap<>();
    private final Store store;
    private final Profiles profiles;
    private final Fetched fetched;
    private final List<Fetched> partners = new ArrayList<>();
    private @Nullable Profile profile;
    private @Nullable InputFile file;

    public Inputs(Store store, Profiles profiles, Fetched fetched) {
        this.store = store;
        this.profiles = profiles;
        this.fetched = fetched;
    }

    public Upload upload() {
        return fetched.upload;
    }

    public Scratch scratch() {
        return fetched.scratch;
    }

    /** The instrument's profile as it stood when the run first asked. */
    public Profile profile() {
        if (profile == null) {
            profile = profiles.of(upload());
        }
        return profile;
    }

    /** Whether the upload has turned out to have a valid profile. */
    public boolean hasProfile() {
        return profile != null;
    }

    /** The settings in force; empty if the upload has no valid profile. */
    public Tree settings() {
        return profile == null ? Tree.empty() : profiles.settings(profile, upload().function());
    }

    /** The hash of the settings in force. */
    public String settingsVersion() {
        return profile == null ? profiles.version(upload()) : profiles.version(profile, upload().function());
    }

    /** Another instrument's profile, whose change makes this run stale; empty if it is unknown. */
    public Optional<Profile> profileOf(String instrument) {
        config(Profiles.key(instrument));
        Optional<Profile> other = peekAtProfile(instrument);
        String responses = ResponseFile.pattern(instrument);
        other.filter(found -> found.has("imager"))
                .ifPresent(found -> dependencies.put(
                        responses,
                        new Dependency(
                                responses,
                                "",
                                found.responses().map(ResponseFile::digest).orElse(""),
                                false)));
        return other;
    }

    /** The same, where this run's result does not depend on it. */
    public Optional<Profile> peekAtProfile(String instrument) {
        return profiles.find(instrument);
    }

    /** The upload, unpacked if it was gzipped. */
    public InputFile file() {
        if (file == null) {
            file = open(fetched.copy(), upload().name());
        }
        return file;
    }

    /** The upload, opened in its format. One that its function does not take is refused by name. */
    public Recognised recognised() {
        return recognised(upload(), file());
    }

    /** The same for another upload's file. */
    public Recognised recognised(Upload owner, InputFile content) {
        return content.reading(() ->
                Formats.recognise(new Candidate(content, names -> beside(owner, names)), owner.function()));
    }

    /** The uploads of some names in the folder of another. The run waits for those that are absent. */
    private List<InputFile> beside(Upload owner, List<String> names) {
        String folder = owner.name().substring(0, owner.name().lastIndexOf('/') + 1);
        Map<String, Optional<InputFile>> files = new LinkedHashMap<>();
        for (String name : names) {
            files.computeIfAbsent(
                    name, unused -> partner(Upload.of(owner.function(), owner.instrument(), folder + name)));
        }
        List<String> absent = files.keySet().stream()
                .filter(name -> requireNonNull(files.get(name)).isEmpty())
                .toList();
        if (!absent.isEmpty()) {
            throw new Waiting("Waiting for {} beside {}.", absent, owner.name());
        }
        return names.stream()
                .map(name -> requireNonNull(files.get(name)).orElseThrow())
                .toList();
    }

    /** A local file of this run under the name that messages give it, unpacked if it was gzipped. */
    InputFile open(Path path, String name) {
        return open(new Store.Copy(path, Arrival.COMPLETE), name);
    }

    private InputFile open(Store.Copy copy, String name) {
        InputFile opened = new InputFile(copy.path(), name, scratch(), new Inventory(), copy.arrival());
        inventories.putIfAbsent(name, opened.inventory());
        return opened.unpacked();
    }

    /** Some bytes as a file that lasts as long as this run. */
    public Path local(byte[] bytes) {
        try {
            return Files.write(scratch().newFile(), bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Notes what the upload turned out to hold, and its times in seconds since 1970. */
    public void found(String content, double... times) {
        file().inventory().content(content, times);
    }

    /** The size of the upload and of the partners that have been opened. */
    long openedBytes() {
        return fetched.entry.size()
                + partners.stream().mapToLong(partner -> partner.entry.size()).sum();
    }

    /** The hash of the upload's content. */
    public String digest() {
        return fetched.digest();
    }

    private Optional<byte[]> depend(String key, boolean partner) {
        Optional<byte[]> bytes = new Documents(store).bytes(key);
        dependencies.put(key, new Dependency(key, "", bytes.map(Digest::of).orElse(""), partner));
        return bytes;
    }

    /** A file under {@code config/}, whose change makes this run stale. */
    public Optional<byte[]> config(String key) {
        return configs.computeIfAbsent(key, unused -> {
            store.head(key).ifPresent(entry -> Limit.DOCUMENT_BYTES.check((double) entry.size(), key));
            return depend(key, false);
        });
    }

    /** Another upload that this one needs; this run is repeated when that arrives or changes. */
    public Optional<InputFile> partner(Upload other) {
        Optional<Store.Entry> entry = store.head(other.key()).filter(found -> !Withdrawal.holds(store, other.key()));
        dependencies.put(
                other.key(),
                new Dependency(other.key(), entry.map(Store.Entry::version).orElse(""), "", true));
        return entry.map(found -> {
            Fetched partner = new Fetched(store, other, found, scratch());
            Store.Copy copy = partner.copy();
            partners.add(partner);
            return open(copy, other.name());
        });
    }

    /** The same for one whose content has some hash and is not read now; false if it is absent. */
    public boolean follow(Upload other, String digest) {
        Optional<Store.Entry> entry = store.head(other.key()).filter(found -> !Withdrawal.holds(store, other.key()));
        dependencies.put(
                other.key(),
                new Dependency(
                        other.key(), entry.map(Store.Entry::version).orElse(""), entry.isEmpty() ? "" : digest, true));
        return entry.isPresent();
    }

    /** Waits until every file that the run opened has arrived whole, and notes the partners' content. */
    public void finish() {
        fetched.digest();
        for (Fetched partner : partners) {
            String key = partner.upload.key();
            dependencies.put(key, new Dependency(key, partner.entry.version(), partner.digest(), true));
        }
    }

    /** A file that another run has kept, under the name of its upload. It never changes, so nothing depends on it. */
    public Optional<InputFile> kept(String key, String name) {
        return store.head(key).flatMap(entry -> store.fetch(entry, scratch())).map(path -> open(path, name));
    }

    /** Keeps a file of this run under a key, for other runs. */
    public void keep(String key, InputFile content) {
        if (store.head(key).isEmpty()) {
            try {
                // A store may move the file that it is given.
                store.write(key, Files.copy(content.path(), scratch().newFile(), StandardCopyOption.REPLACE_EXISTING));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    /** The entries, by upload name, of a ledger that lists partners; this run is repeated when it changes. */
    public <T> SortedMap<String, T> partners(Keyed<T> ledger) {
        return ledger.parse(depend(ledger.key(), true));
    }

    /** The entries of a document, which have {@code from}, {@code to} and a digest. A change of one that touches some times makes this run stale. */
    public <T extends TimeIndex.Entry> SortedMap<String, T> within(Keyed<T> document, double from, double to) {
        return within(document, new Dependency.Span(from, to), false);
    }

    /** The same, where a change of a {@code partner} has this run repeated. */
    <T> SortedMap<String, T> within(Keyed<T> document, Dependency.Span span, boolean partner) {
        Optional<byte[]> bytes = new Documents(store).bytes(document.key());
        dependencies.put(
                document.key(),
                new Dependency(
                        document.key(),
                        "",
                        TimeIndex.fingerprint(TimeIndex.covering(document.key(), bytes), span),
                        partner,
                        Optional.of(span)));
        return document.parse(bytes);
    }

    /** All that the run has read or looked for, in the order of the keys. */
    public List<Dependency> dependencies() {
        return List.copyOf(dependencies.values());
    }

    /** What has been found in each file that the run opened, by its name, the upload first. */
    public Map<String, Inventory> inventories() {
        return inventories;
    }
}
