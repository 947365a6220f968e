package radcal.pipeline.maintenance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Origin;
import radcal.pipeline.coefficients.Timeline;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Damaged;
import radcal.pipeline.document.Documents;
import radcal.pipeline.document.ExistenceMarkers;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.engine.Drain;
import radcal.pipeline.job.Ledgers;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.Failures;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Overlay;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * Makes a store's state whole again. Only the uploads whose own share is lost run again, so one that has expired keeps what it
 * gave. Everything that is derived is then derived anew from the ledgers, which also mends damage that no inspection would see.
 */
public final class Rebuild {

    private final Store store;
    private final Documents documents;
    private final Drain drain;
    private final Inspection found;
    private final List<String> lost = new ArrayList<>();

    /**
     * What a rebuild found and did, by key.
     *
     * @param derived the series and coefficients that differed from what the ledgers give
     * @param unrecoverable in sentences
     */
    public record Report(
            List<String> damaged,
            List<String> missing,
            List<String> rerun,
            List<String> derived,
            List<String> unrecoverable) {
        public boolean clean() {
            return Stream.of(damaged, missing, rerun, derived, unrecoverable).allMatch(List::isEmpty);
        }
    }

    private Rebuild(Store store, Drain drain) {
        this.store = store;
        this.drain = drain;
        documents = new Documents(store);
        found = new Inspection(store);
    }

    /** A dry run does the same on an overlay. */
    public static Report of(Store store, boolean dryRun, Function<Store, Drain> drains) {
        try (Overlay overlay = new Overlay(store)) {
            Store target = dryRun ? overlay : store;
            target.checkShared();
            return new Rebuild(target, drains.apply(target)).run();
        }
    }

    private Report run() {
        Map<String, String> before = published();
        found.damaged.stream().filter(key -> !found.sound.contains(key)).forEach(this::setAside);
        Stream.concat(found.missing.stream(), found.damaged.stream())
                .filter(key -> !found.sound.contains(key))
                .forEach(new ExistenceMarkers(store)::forget);
        // What says that some work need not be repeated is no longer to be trusted.
        found.sound.stream().filter(key -> Keys.is(key, Keys.Trait.SHORTCUT)).forEach(store::delete);
        found.unmarked.forEach(this::markAgain);
        found.kinds()
                .forEach((instrument, kinds) ->
                        kinds.forEach(kind -> mendTimeline(new Catalogue(store, instrument), kind)));
        List<Upload> again = found.broken.stream().filter(this::prepare).toList();
        derive(upload -> !found.broken.contains(upload));
        Drain.Summary summary = drain.only(again);
        summary.faults().forEach((upload, fault) -> lost.add(upload.key() + " could not run again: " + fault));
        derive(upload -> true);
        found.kinds()
                .forEach(
                        (instrument, kinds) -> kinds.forEach(kind -> conclude(new Catalogue(store, instrument), kind)));
        drain.only(List.of());
        found.damaged.stream()
                .filter(key -> key.endsWith(".nc") && store.head(key).isEmpty())
                .forEach(
                        key -> lost.add(
                                key
                                        + " is not written again. Its numbers are in the JSON file of the same name, and in reanalysis.nc."));
        Map<String, String> after = published();
        new ExistenceMarkers(store).complete(Keys.state(store).collect(Collectors.toSet()));
        List<String> derived = Stream.concat(before.keySet().stream(), after.keySet().stream())
                .distinct()
                .sorted()
                .filter(key -> !Objects.equals(before.get(key), after.get(key))
                        && !found.damaged.contains(key)
                        && !found.missing.contains(key))
                .toList();
        return new Report(
                List.copyOf(found.damaged),
                List.copyOf(found.missing),
                again.stream().map(Upload::key).toList(),
                derived,
                lost.stream().distinct().toList());
    }

    /** The hash of every series, timeline and newest set of coefficients. */
    private Map<String, String> published() {
        Map<String, String> hashes = new HashMap<>();
        Stream.of(Keys.SERIES.folder(), Keys.TIMELINE.folder())
                .flatMap(store::list)
                .map(Store.Entry::key)
                .filter(key -> !Keys.VERSION.fits(key) && !Keys.UPLOAD_POINTS.fits(key))
                .forEach(key -> store.read(key).ifPresent(blob -> hashes.put(key, Digest.of(blob.bytes()))));
        return hashes;
    }

    /** Nothing is thrown away: a damaged document is kept elsewhere. */
    private void setAside(String key) {
        store.head(key)
                .filter(entry -> !Keys.KEPT_VIEWS.fits(key))
                .flatMap(entry -> store.read(key))
                .ifPresent(blob -> store.write(Keys.SET_ASIDE.of(key), blob.bytes()));
        store.delete(key);
        if (key.startsWith(Keys.ACTION.folder())) {
            lost.add("A change by hand was unfinished, and its note " + key
                    + " is damaged. Repeat the last withdraw, restore, import or pin.");
        }
    }

    /** What the upload had contributed is gone with the mark, so it must run anew if it is ever restored. */
    private void markAgain(Upload upload) {
        documents.write(Withdrawal.markerOf(upload.key()), new Withdrawal(upload.key(), new TreeMap<>()));
        if (store.head(upload.key()).isPresent()) {
            store.delete(upload.product(RunRecord.FILE));
        } else {
            lost.add(upload.key() + " stays withdrawn, and cannot be restored, since its file is gone too.");
        }
    }

    /** Fits are made again, and the user's choices kept. A version that is lost may survive as the newest one's copy. */
    private void mendTimeline(Catalogue catalogue, String kind) {
        String key = catalogue.timelineKey(kind);
        if (found.damaged.contains(key) || found.missing.contains(key)) {
            Optional<Timeline> copy = catalogue.copiedChoices(kind);
            documents.write(key, copy.orElse(Timeline.NONE));
            if (copy.isEmpty()
                    && catalogue.history(kind).stream()
                            .anyMatch(entry -> documents
                                    .read(entry.key(), Origin.class)
                                    .flatMap(Origin::importedFrom)
                                    .isPresent())) {
                lost.add(
                        key
                                + " may have held an import or a pin, of which there is no copy. Check radcal coefficients list, and import or pin again.");
            }
        }
        for (String version : found.lackingVersions(catalogue, kind)) {
            store.read(catalogue.latest(kind))
                    .filter(blob -> Version.parse(version, blob.bytes(), Origin.class)
                            .id()
                            .equals(Keyed.nameOf(version)))
                    .ifPresent(blob -> store.write(version, blob.bytes()));
        }
        if (found.lackingVersions(catalogue, kind).stream()
                .anyMatch(version -> store.head(version).isEmpty())) {
            documents.write(key, catalogue.timeline(kind).withoutFits());
        }
    }

    /** Takes an upload's result away, so that it runs again; false if its file is gone, when it keeps what is left. */
    private boolean prepare(Upload upload) {
        Set<String> ledgers = found.ledgers.getOrDefault(upload, new TreeSet<>());
        List<String> gone =
                ledgers.stream().filter(ledger -> !found.holds(ledger, upload)).toList();
        gone.forEach(ledger ->
                documents.edit(Keyed.ledger(ledger, Tree.class), unused -> Map.of(upload.name(), Optional.empty())));
        if (store.head(upload.key()).isPresent()) {
            store.delete(upload.product(RunRecord.FILE));
            return true;
        }
        Ledgers.note(
                documents,
                upload,
                ledgers.stream().filter(ledger -> !gone.contains(ledger)).toList());
        lost.add(upload.key() + " is gone, so "
                + (gone.isEmpty()
                        ? "what is lost of its result or its note cannot be made again."
                        : "its share of " + String.join(", ", gone) + " is lost.")
                + " Upload it again to recover that.");
        return false;
    }

    /** For each function and instrument, from the ledgers of some uploads. One that fails holds up no other. */
    private void derive(Predicate<Upload> wanted) {
        found.ledgers.keySet().stream()
                .filter(wanted)
                .collect(Collectors.groupingBy(
                        upload -> upload.function() + "/" + upload.instrument(), TreeMap::new, Collectors.toList()))
                .forEach((name, uploads) -> {
                    Set<String> ledgers = uploads.stream()
                            .flatMap(upload -> Stream.concat(
                                    found.ledgers.getOrDefault(upload, new TreeSet<>()).stream(),
                                    Ledgers.noted(documents, upload).stream()))
                            .collect(Collectors.toCollection(TreeSet::new));
                    try {
                        drain.pipeline()
                                .publish(
                                        uploads.get(0).function(),
                                        uploads.get(0).instrument(),
                                        ledgers);
                    } catch (InputException | Damaged e) {
                        lost.add("The series and coefficients of " + name + " cannot be made again: "
                                + (e instanceof Damaged ? Failures.describe(e) : e.getMessage()));
                    }
                });
    }

    private void conclude(Catalogue catalogue, String kind) {
        Timeline timeline = catalogue.change(kind, (sources, old) -> old);
        catalogue.copyChoices(kind);
        timeline.versions().stream()
                .map(version -> catalogue.key(kind, version + ".json"))
                .filter(key -> store.head(key).isEmpty())
                .sorted()
                .forEach(
                        key -> lost.add(
                                key
                                        + " is imported or pinned, and no upload gives it again. Import its file again, or take it back with radcal coefficients."));
    }
}
