package radcal.pipeline.maintenance;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/**
 * Removes what nothing needs any more: versions of coefficients that no period, pin, import or result names, and the O−B sums
 * and calibration views of uploads that have been replaced.
 */
public final class Pruner {
    private static final Pattern NAME = Pattern.compile("(?<![0-9a-f])[0-9a-f]{16}");

    private static final int BATCH = 500;
    private static final long BATCH_BYTES = 32 << 20;

    private final Store store;

    public Pruner(Store store) {
        this.store = store;
    }

    private static String name(Store.Entry entry) {
        return NAME.matcher(entry.key().substring(entry.key().lastIndexOf('/')))
                .results()
                .findFirst()
                .orElseThrow()
                .group();
    }

    /** The objects written before some time that nothing needs. Younger ones may belong to a run in hand. */
    public List<Store.Entry> unneeded(Instant before) {
        List<Store.Entry> old = Keys.list(store, family -> family.role() == Keys.Role.PRUNABLE)
                .filter(entry -> entry.modified().isBefore(before))
                .toList();
        if (old.isEmpty()) {
            return old;
        }
        Set<String> needed = named();
        store.list(Keys.PRODUCT.folder())
                .filter(entry -> entry.key().endsWith("/" + RunRecord.FILE))
                .flatMap(entry -> store.read(entry.key()).stream())
                .flatMap(blob -> Tree.parseIfWhole(blob.bytes()).stream())
                .map(document -> document.as(RunRecord.class))
                .forEach(record -> {
                    needed.addAll(record.coefficients().values());
                    record.coefficientPeriods().forEach(use -> needed.add(use.version()));
                });
        // A day's total needs the sums of a granule that has left it, until it has subtracted them.
        if (old.stream().anyMatch(entry -> Keys.GRANULE_SUMS.fits(entry.key()) && !needed.contains(name(entry)))) {
            Keys.list(store, Keys.DAY_SUMS::equals).forEach(entry -> scan(entry, needed));
        }
        return old.stream().filter(entry -> !needed.contains(name(entry))).toList();
    }

    /** Every name in the documents that say what is in force. */
    private Set<String> named() {
        Set<String> names = new HashSet<>();
        Keys.list(store, Keys.Trait.NAMING).forEach(entry -> scan(entry, names));
        return names;
    }

    private void scan(Store.Entry entry, Set<String> names) {
        store.read(entry.key())
                .ifPresent(blob -> NAME.matcher(new String(blob.bytes(), ISO_8859_1))
                        .results()
                        .forEach(found -> names.add(found.group())));
    }

    /** Removes some unneeded objects, and returns those that stay removed. One that a run has named meanwhile is put back. */
    public List<Store.Entry> remove(List<Store.Entry> unneeded) {
        List<Store.Entry> removed = new ArrayList<>();
        for (Iterator<Store.Entry> rest = unneeded.iterator(); rest.hasNext(); ) {
            // The copies are held in memory, since the disk may be full.
            Map<Store.Entry, byte[]> held = new LinkedHashMap<>();
            try {
                for (long bytes = 0; rest.hasNext() && held.size() < BATCH && bytes < BATCH_BYTES; ) {
                    Store.Entry entry = rest.next();
                    bytes += entry.size();
                    if (entry.size() > BATCH_BYTES) {
                        // Only a replaced granule's kept views are this large. One that is named again comes with its
                        // upload.
                        if (!named().contains(name(entry))) {
                            store.delete(entry.key());
                            removed.add(entry);
                        }
                        continue;
                    }
                    store.read(entry.key()).ifPresent(blob -> {
                        held.put(entry, blob.bytes());
                        store.delete(entry.key());
                    });
                }
            } finally {
                Set<String> needed = named();
                held.forEach((entry, copy) -> {
                    if (needed.contains(name(entry))) {
                        store.write(entry.key(), copy);
                    } else {
                        removed.add(entry);
                    }
                });
            }
        }
        return removed;
    }
}
