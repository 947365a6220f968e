package radcal.pipeline.orbit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.ViewType;
import radcal.core.nonlinearity.flight.ColdViewContrast;
import radcal.pipeline.job.Dependency;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.job.Waiting;
import radcal.pipeline.profile.Interferograms;
import radcal.pipeline.profile.RecordLayout;
import radcal.pipeline.store.FileDigest;
import radcal.pipeline.store.Upload;

/** Lends a granule's calibration views to the granules round it, and borrows theirs. It holds their files open. */
final class Neighbours implements AutoCloseable {
    private static final int SLOT_SECONDS = 900;

    /** However wide the window is, no neighbour is sought further away. */
    private static final double FARTHEST_SECONDS = 6 * 3600;

    private final Run run;
    private final Interferograms input;
    /** The granule as one file, which for a table of views is not the upload. */
    private final InputFile whole;

    private final Supplier<String> digest;
    private final ListedViews.Layout layout;
    private final Optional<ColdViewContrast> contrast;
    private final TimeIndex<ListedViews> index;
    private final List<Recognised> files = new ArrayList<>();
    private final List<String> lenders = new ArrayList<>();

    /** The uploads whose calibration views were used beside the granule's own. */
    record Borrowed(List<String> calibrationFrom) {}

    Neighbours(Run run, ArrayFile file, Interferograms input) {
        this.run = run;
        this.input = input;
        whole = file.source();
        digest = () -> whole.equals(run.inputs().file()) ? run.inputs().digest() : FileDigest.of(whole.path());
        layout = ListedViews.Layout.of(input.recording(), file.has("dc_level"));
        // Where the burst wanders, views cannot be compared before they are aligned.
        contrast = input.settings().freeRunning() ? Optional.empty() : ColdViewContrast.of(input.granule());
        index = new TimeIndex<>("views-" + input.band(), SLOT_SECONDS, ListedViews.class);
    }

    private double reach() {
        return Math.min(FARTHEST_SECONDS, input.settings().windowSeconds());
    }

    private double[] times(Predicate<ViewType> wanted) {
        return input.granule().views().stream()
                .filter(view -> wanted.test(view.type()))
                .mapToDouble(Granule.View::time)
                .toArray();
    }

    /** Lists the granule's calibration views; with {@code keep} they outlast the upload. */
    void lend(boolean keep) {
        ListedViews.of(input.granule(), digest.get(), layout, keep, contrast).ifPresent(views -> {
            if (keep) {
                run.inputs().keep(views.key(), whole);
            }
            index.add(run, times(ListedViews.TYPES::contains), views);
            if (contrast.isPresent()) {
                // Those whose scenes run on for longer than the hold look out for neighbours anyway.
                index
                        .peek(
                                run,
                                times(ListedViews.TYPES::contains),
                                reach()
                                        + Math.min(
                                                reach(), run.profile().orbit().holdS()))
                        .entrySet()
                        .stream()
                        .filter(other -> views.darkerThan(other.getValue()))
                        .forEach(other -> run.ledgers().wake(other.getKey()));
            }
        });
    }

    /** The granule with the views that it needs of its neighbours' after its own. */
    Recording borrow() {
        Recording recording = input.recording();
        // Where the burst wanders by design, an instrument is restarted between files, and only what is lacking is
        // taken.
        List<Lenders.Need> needs = Lenders.needs(
                recording.granule(),
                input.settings().freeRunning()
                        ? Double.POSITIVE_INFINITY
                        : run.profile().orbit().holdS());
        if (needs.isEmpty() && contrast.isEmpty()) {
            return recording;
        }
        double reach = reach();
        double[] scenes = times(type -> !ListedViews.TYPES.contains(type));
        Lenders choice = new Lenders(needs, reach);
        String own = digest.get();
        index.choose(run, scenes, reach, listed -> {
            listed.values().removeIf(views -> views.digest().equals(own));
            DoubleSummaryStatistics span = Arrays.stream(scenes).summaryStatistics();
            return choice.choose(
                    listed,
                    layout,
                    contrast.map(
                            found -> new Dependency.Above(span.getMin() - reach, span.getMax() + reach, found.most())));
        });
        choice.missing.ifPresent(group -> {
            throw waiting(group, reach, choice.unlike);
        });
        for (Map.Entry<Upload, ListedViews> lender : choice.chosen.entrySet()) {
            recording = with(recording, lender.getKey(), lender.getValue(), scenes, reach);
        }
        Lenders.needs(recording.granule(), Double.POSITIVE_INFINITY).stream()
                .findFirst()
                .ifPresent(need -> {
                    throw waiting(need.scenes(), reach, choice.unlike);
                });
        if (!choice.open.isEmpty()) {
            run.warn(
                    Warning.NEIGHBOUR_AWAITED,
                    "No calibration views have arrived from {} the scenes, so drift on that side is not followed. The granule runs again when they do.",
                    String.join(" or ", choice.open));
        }
        if (!needs.isEmpty() || !lenders.isEmpty()) {
            run.outputs().result(new Borrowed(lenders));
        }
        return recording;
    }

    private Waiting waiting(ListedViews.Group wanted, double reach, boolean unlike) {
        return new Waiting(
                "Waiting for calibration views: sweep {} has scenes but no {} view (view_type {}). Upload a granule that has one within {} s of {} under in/orbit/{}/.{}",
                wanted.sweep(),
                wanted.hot() ? "hot blackbody" : "cold",
                wanted.hot() ? 2 : 1,
                reach,
                Times.iso(wanted.from()),
                run.instrument(),
                unlike
                        ? " Those that are there differ in their detectors, samples, laser_wavelength_um, cos_theta or dc_level."
                        : "");
    }

    /** Adds a neighbour's calibration views near the scenes, but none that overlapping cuts have put in both. */
    private Recording with(Recording recording, Upload lender, ListedViews listed, double[] scenes, double reach) {
        Optional<InputFile> found = listed.kept()
                ? run.inputs().kept(listed.key(), lender.name())
                : run.inputs().partner(lender);
        if (found.isEmpty()) {
            run.warn(
                    Warning.NEIGHBOUR_DELETED,
                    "The calibration views of {} are not used, since it has been deleted.",
                    lender.name());
            return recording;
        }
        Recognised opened = run.inputs().recognised(lender, found.get());
        files.add(opened);
        ArrayFile file = opened.read(Content.INTERFEROGRAMS);
        Recording lent = Interferograms.read(file, run.profile(), unused -> {}).recording();
        Granule other = lent.granule();
        // It may have been replaced since it was listed, and its new entry will then run this one again.
        if (!RecordLayout.of(lent, file.has("dc_level")).isLike(layout.records())) {
            return recording;
        }
        DoubleSummaryStatistics times = Arrays.stream(scenes).summaryStatistics();
        Set<Granule.View> own = new HashSet<>(recording.granule().views());
        int[] borrowed = IntStream.range(0, other.views().size())
                .filter(v -> {
                    Granule.View view = other.views().get(v);
                    return ListedViews.TYPES.contains(view.type())
                            && view.time() >= times.getMin() - reach
                            && view.time() <= times.getMax() + reach
                            && !own.contains(view);
                })
                .toArray();
        if (borrowed.length == 0) {
            return recording;
        }
        lenders.add(lender.name());
        return recording.with(lent, borrowed);
    }

    List<String> lenders() {
        return lenders;
    }

    @Override
    public void close() {
        files.forEach(Recognised::close);
    }
}
