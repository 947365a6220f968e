package radcal.pipeline.maintenance;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.format.InputFile;
import radcal.core.format.Scratch;
import radcal.core.format.array.ArrayFile;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.ExistenceMarkers;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.Dependency;
import radcal.pipeline.job.Ledgers;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Waiters;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.FileDigest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/** Reads all of a store's state, and finds what is damaged or missing. Sound ledgers are what everything else is made from. */
final class Inspection {

    /** The documents that are there and whole. */
    final Set<String> sound = new TreeSet<>();

    final SortedSet<String> damaged = new TreeSet<>();
    final SortedSet<String> missing = new TreeSet<>();

    /** Every upload that has run, with the ledgers that it is or should be in. */
    final Map<Upload, SortedSet<String>> ledgers = new LinkedHashMap<>();

    /** Those whose result, products or contributions are not all there. */
    final Set<Upload> broken = new LinkedHashSet<>();

    /** Those that are withdrawn, and whose mark is damaged or missing. */
    final Set<Upload> unmarked = new LinkedHashSet<>();

    private final Store store;
    private final Documents documents;
    private final Set<String> products;

    /** The names in each sound ledger. */
    private final Map<String, Set<String>> entries = new HashMap<>();

    /** The files that ledgers' entries name, by ledger and upload name. */
    private final Map<String, String> attachments = new HashMap<>();

    Inspection(Store store) {
        this.store = store;
        documents = new Documents(store);
        Keys.state(store).toList().forEach(this::read);
        missing.addAll(new ExistenceMarkers(store)
                .lost(Stream.concat(sound.stream(), damaged.stream()).collect(Collectors.toSet())));
        products = store.list(Keys.PRODUCT.folder()).map(Store.Entry::key).collect(Collectors.toSet());
        Map<String, Set<String>> named = new HashMap<>();
        entries.forEach((ledger, names) -> names.forEach(
                name -> named.computeIfAbsent(instrumentOf(ledger) + "/" + name, unused -> new TreeSet<>())
                        .add(ledger)));
        Stream.concat(
                        store.list(Keys.UPLOAD.folder()).flatMap(entry -> Upload.of(entry.key()).stream()),
                        products.stream().sorted().flatMap(key -> RunRecord.uploadOf(key).stream()))
                .distinct()
                .forEach(upload ->
                        inspect(upload, named.getOrDefault(upload.instrument() + "/" + upload.name(), Set.of())));
        kinds().forEach((instrument, kinds) ->
                kinds.forEach(kind -> missing.addAll(lackingVersions(new Catalogue(store, instrument), kind))));
        missing.removeAll(damaged);
    }

    private static String instrumentOf(String key) {
        return Keys.familyOf(key).orElseThrow().parts(key).get(0);
    }

    private void read(String key) {
        try {

            if (key.endsWith(".json")) {
                store.read(key).ifPresent(blob -> note(key, Tree.stored(key, blob.bytes(), Tree.class)));
            } else if ((Keys.GRANULE_SUMS.fits(key) || Keys.WAITER.isAbove(key))
                    && store.read(key)
                            .filter(blob -> !key.matches(".*/" + Digest.of(blob.bytes()) + "(\\.bin)?"))
                            .isPresent()) {
                throw Damaged.garbled(key);
            } else if ((Keys.KEPT_VIEWS.isAbove(key) || key.endsWith(".nc")) && !fileIsWhole(key)) {
                throw Damaged.garbled(key);
            }
            sound.add(key);
        } catch (Damaged e) {
            damaged.add(key);
        }
    }

    /** Kept views are named by their hash, and a netCDF file says how long it is. */
    private boolean fileIsWhole(String key) {
        try (Scratch scratch = store.scratch()) {
            Optional<Path> file = store.head(key).flatMap(entry -> store.fetch(entry, scratch));
            if (key.endsWith(".nc")) {
                file.ifPresent(
                        path -> ArrayFile.open(InputFile.of(path, scratch)).close());
                return true;
            }
            return file.map(FileDigest::of)
                    .filter(digest -> key.endsWith("/" + digest))
                    .isPresent();
        } catch (InputException e) {
            return false;
        }
    }

    private record Listed(String digest, boolean kept) {}

    private void note(String key, Tree document) {
        if (Keys.is(key, Keys.Trait.CONTRIBUTIONS)) {
            Map<String, Tree> own =
                    document.fields().getOrDefault("entries", Tree.empty()).fields();
            entries.put(key, new HashSet<>(own.keySet()));
            own.forEach((name, entry) -> {
                if (Keys.OMB_LEDGER.fits(key)) {
                    entry.value()
                            .ifPresent(hash ->
                                    attachments.put(key + " " + name, Keys.GRANULE_SUMS.of(instrumentOf(key), hash)));
                } else if (Keys.VIEW_INDEX.fits(key) && entry.as(Listed.class).kept) {
                    attachments.put(key + " " + name, Keys.KEPT_VIEWS.of(entry.as(Listed.class).digest));
                }
            });
        }
    }

    /** Whether an upload's entry is in a ledger, with whatever file it names. */
    boolean holds(String ledger, Upload upload) {
        return entries.getOrDefault(ledger, Set.of()).contains(upload.name())
                && Optional.ofNullable(attachments.get(ledger + " " + upload.name()))
                        .filter(file -> !sound.contains(file))
                        .isEmpty();
    }

    private void inspect(Upload upload, Set<String> namedIn) {
        String marker = Withdrawal.markerOf(upload.key());
        if (!sound.contains(marker) && (damaged.contains(marker) || products.contains(Withdrawal.copyOf(upload)))) {
            missing.add(marker);
            unmarked.add(upload);
        }
        if (sound.contains(marker) || unmarked.contains(upload)) {
            return;
        }
        String result = upload.product(RunRecord.FILE);
        Optional<RunRecord> record = RunRecord.read(store, upload);
        Set<String> faults = new TreeSet<>();
        if (record.isEmpty() && products.contains(result)) {
            damaged.add(result);
            faults.add(result);
        }
        String note = Ledgers.noteKey(upload);
        SortedSet<String> own = new TreeSet<>(sound.contains(note) ? Ledgers.noted(documents, upload) : List.of());
        record.ifPresent(found -> {
            found.products().stream()
                    .map(upload::product)
                    .filter(key -> !products.contains(key))
                    .forEach(faults::add);
            found.followed().stream()
                    .filter(Dependency::announced)
                    .map(one -> Waiters.marker(upload, one.key()))
                    .filter(key -> !sound.contains(key))
                    .forEach(faults::add);
            // A result must be traceable to the version that it was made with.
            Catalogue catalogue = new Catalogue(store, upload.instrument());
            found.coefficientPeriods().stream()
                    .filter(use -> sound.contains(catalogue.timelineKey(use.kind())))
                    .map(use -> catalogue.key(use.kind(), use.version() + ".json"))
                    .filter(key -> !sound.contains(key))
                    .forEach(faults::add);
            boolean contributed =
                    found.published().isPresent() || !found.coefficients().isEmpty() || !namedIn.isEmpty();
            if (!sound.contains(note)
                    && found.status().equals(RunRecord.DONE)
                    && (contributed
                            || damaged.contains(note)
                            || sound.stream()
                                    .noneMatch(key -> Keys.CONTRIBUTIONS_NOTE.fits(key) || Keys.ARRIVALS.fits(key)))) {
                faults.add(note);
            }
            own.stream()
                    .filter(ledger -> !holds(ledger, upload))
                    .map(ledger -> attachments.getOrDefault(ledger + " " + upload.name(), ledger))
                    .forEach(faults::add);
        });
        if (record.isEmpty() && !products.contains(result) && !own.isEmpty()) {
            faults.add(result);
        }
        ledgers.put(upload, own);
        if (!faults.isEmpty()) {
            broken.add(upload);
            faults.forEach(key -> (sound.contains(key) ? damaged : missing).add(key));
        }
    }

    /** The kinds of coefficients, by instrument. */
    SortedMap<String, SortedSet<String>> kinds() {
        SortedMap<String, SortedSet<String>> kinds = new TreeMap<>();
        Stream.of(sound, damaged, missing)
                .flatMap(Set::stream)
                .flatMap(key -> Stream.of(Keys.TIMELINE.parts(key), Keys.COEFFICIENT_FILE.parts(key)))
                .filter(parts -> !parts.isEmpty())
                .forEach(parts -> kinds.computeIfAbsent(parts.get(0), unused -> new TreeSet<>())
                        .add(parts.get(1)));
        return kinds;
    }

    /** The keys of the versions that a sound timeline names, and that are not sound themselves. */
    List<String> lackingVersions(Catalogue catalogue, String kind) {
        return !sound.contains(catalogue.timelineKey(kind))
                ? List.of()
                : catalogue.timeline(kind).versions().stream()
                        .map(version -> catalogue.key(kind, version + ".json"))
                        .filter(key -> !sound.contains(key))
                        .sorted()
                        .toList();
    }
}
