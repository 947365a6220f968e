package radcal.core.nonlinearity.flight;

import java.lang.ref.Reference;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import radcal.core.Parallel;
import radcal.core.ViewCache;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Settings;
import radcal.core.nonlinearity.ViewType;
import radcal.core.spectrum.Interferogram;

/**
 * The order in which a granule's records are worked through on all cores. Detector by detector takes the least memory. Where each
 * compressed chunk has several detectors, those are unpacked together. Where they are too many for that, as when a chunk is a view of
 * all, every detector is opened first, and they then share a few scenes at a time.
 */
final class Schedule {
    /** The scenes that are unpacked together. Twice as many are no faster. */
    private static final int SCENES_AT_ONCE = 16;

    /** What the collector keeps for objects that live long. */
    private static final double HEAP_SHARE = 2.0 / 3;

    private final Granule granule;
    private final Settings settings;
    private final Sweeps sweeps;
    private final DetectorStages steps;
    private final int detectors;
    private final int[] scenes;

    Schedule(Granule granule, Settings settings, Sweeps sweeps, DetectorStages steps) {
        this.granule = granule;
        this.settings = settings;
        this.sweeps = sweeps;
        this.steps = steps;
        detectors = granule.detectors().length;
        scenes = granule.indices(ViewType.SCENE);
    }

    /** The detectors that wait between their scenes are held by references that the collector may clear. */
    void run(Function<OpenDetector, Reference<OpenDetector>> holding) {
        Optional<ViewCache> found = ViewCache.of(granule.counts());
        if (found.isPresent()) {
            try (ViewCache cache = found.get()) {
                int atOnce = cache.detectorsAtOnce();
                if (atOnce > 0) {
                    for (int from = 0; from < detectors; from += atOnce) {
                        cache.holdDetectors(from, from + atOnce);
                        byDetector(from, Math.min(detectors, from + atOnce));
                    }
                    return;
                }
                if (fitsByView(cache)) {
                    byView(cache, holding);
                    return;
                }
            }
        }
        byDetector(0, detectors);
    }

    /** Takes a step that reads no more than opening does for each detector, with the thread's buffer. */
    void forEachOpening(ObjIntConsumer<Interferogram> step) {
        int[] opening = sweeps.opening();
        Optional<ViewCache> found = ViewCache.of(granule.counts());
        if (found.isPresent()) {
            try (ViewCache cache = found.get()) {
                if (cache.fits(opening)) {
                    cache.hold(opening, view -> false);
                    Parallel.forEach(detectors, this::buffer, step);
                    return;
                }
            }
        }
        Parallel.forEach(detectors, this::buffer, step);
    }

    private void byDetector(int from, int end) {
        int[] used = sweeps.used();
        Parallel.forEach(end - from, this::buffer, (buffer, place) -> {
            // The last few detectors would leave cores idle, so their two sweeps take one each.
            boolean apart =
                    from + place >= end - (end - from) % Runtime.getRuntime().availableProcessors();
            OpenDetector open = steps.open(from + place, () -> apart ? buffer() : buffer);
            Parallel.forEach(used.length, apart ? used.length : 1, () -> used, (all, s) -> {
                steps.calibrate(open, all[s], sweeps.of(all[s], ViewType.SCENE));
                steps.finish(open, all[s]);
            });
        });
    }

    private Interferogram buffer() {
        return new Interferogram(granule.samples());
    }

    private boolean fitsByView(ViewCache cache) {
        int[] opening = sweeps.opening();
        return waitingBytes() <= HEAP_SHARE * Runtime.getRuntime().maxMemory()
                && cache.fits(
                        IntStream.concat(Arrays.stream(opening), Arrays.stream(granule.indices(ViewType.EXTERNAL)))
                                .toArray())
                && IntStream.range(0, batches()).allMatch(batch -> cache.fits(batch(batch)));
    }

    /** About the heap that all detectors take while they are open: buffers by sample, and tables and spectra by channel. */
    private double waitingBytes() {
        double bySample = settings.plainTransform() ? 90 : 13;
        return (double) detectors
                * Arrays.stream(sweeps.used())
                        .mapToDouble(sweep -> bySample * granule.samples()
                                + settings.wide().count()
                                        * (450 + 24 * sweeps.of(sweep, ViewType.COLD, ViewType.INTERNAL).length))
                        .sum();
    }

    private int batches() {
        return (scenes.length + SCENES_AT_ONCE - 1) / SCENES_AT_ONCE;
    }

    private int[] batch(int batch) {
        return Arrays.copyOfRange(
                scenes, batch * SCENES_AT_ONCE, Math.min(scenes.length, (batch + 1) * SCENES_AT_ONCE));
    }

    private void byView(ViewCache cache, Function<OpenDetector, Reference<OpenDetector>> holding) {
        AtomicReferenceArray<Reference<OpenDetector>> waiting = new AtomicReferenceArray<>(detectors);
        cache.hold(sweeps.opening(), view -> false);
        Parallel.forEach(detectors, detector -> waiting.set(detector, holding.apply(open(detector))));
        for (int batch = 0; batch < batches(); batch++) {
            int[] views = batch(batch);
            int[] rest = Arrays.copyOfRange(scenes, batch * SCENES_AT_ONCE, scenes.length);
            cache.hold(views, view -> Arrays.binarySearch(rest, view) >= 0);
            forEach(waiting, rest, open -> calibrate(open, views));
        }
        cache.hold(granule.indices(ViewType.EXTERNAL), view -> false);
        forEach(waiting, new int[0], this::finish);
    }

    /** Takes each waiting detector a step further. One that the heap had no room for is opened anew, and done to its end. */
    private void forEach(
            AtomicReferenceArray<Reference<OpenDetector>> waiting, int[] rest, Consumer<OpenDetector> step) {
        Parallel.forEach(detectors, detector -> {
            Reference<OpenDetector> held = waiting.get(detector);
            OpenDetector open = held == null ? null : held.get();
            if (open != null) {
                step.accept(open);
            } else if (held != null) {
                waiting.set(detector, null);
                OpenDetector again = open(detector);
                calibrate(again, rest);
                finish(again);
            }
        });
    }

    private OpenDetector open(int detector) {
        Interferogram buffer = buffer();
        return steps.open(detector, () -> buffer);
    }

    private void calibrate(OpenDetector open, int[] views) {
        for (int sweep : sweeps.used()) {
            steps.calibrate(
                    open,
                    sweep,
                    Arrays.stream(views)
                            .filter(view -> granule.views().get(view).sweep() == sweep)
                            .toArray());
        }
    }

    private void finish(OpenDetector open) {
        Arrays.stream(sweeps.used()).forEach(sweep -> steps.finish(open, sweep));
    }
}
