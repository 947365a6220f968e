package radcal.pipeline.lab;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Lab;
import radcal.core.nonlinearity.Recording;
import radcal.core.nonlinearity.ViewType;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.job.Run;
import radcal.pipeline.job.TimeIndex;
import radcal.pipeline.job.Waiting;
import radcal.pipeline.profile.Interferograms;
import radcal.pipeline.profile.RecordLayout;
import radcal.pipeline.store.Digest;
import radcal.pipeline.store.FileDigest;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Upload;

/**
 * A campaign that comes as a file for each plateau, in any order. The files find each other in a list, and the one that was measured last
 * fits them all. It holds their files open.
 */
final class CampaignParts implements AutoCloseable {
    private static final int LEAST_TEMPERATURES = 3;

    private final Run run;
    private final Interferograms input;
    private final Optional<Campaigns.Named> campaign;
    /** By name, in the order in which they were measured. */
    private final List<Map.Entry<String, Part>> parts;

    private final boolean unlike;
    private final List<Recognised> files = new ArrayList<>();

    /** What the others need to know of a file without opening it. */
    record Part(
            String digest,
            double measured,
            double[] kelvins,
            RecordLayout layout,
            Optional<Campaigns.Named> campaign) {}

    /** The uploads that were fitted together. */
    record Joined(List<String> files) {}

    /** Lists the run's upload among the files of its band, campaign and condition. */
    CampaignParts(Run run, ArrayFile file, Interferograms input, String condition, Optional<Campaigns.Named> campaign) {
        this.run = run;
        this.input = input;
        this.campaign = campaign;
        Granule granule = input.granule();
        RecordLayout layout = RecordLayout.of(input.recording(), file.has("dc_level"));
        Keyed<Part> list = Keyed.ledger(
                Keys.INDEX.of(
                        run.instrument(),
                        "plateaus-" + input.band(),
                        Digest.of(campaign.map(Campaigns.Named::name).orElse("") + "\n" + condition)),
                Part.class);
        String digest = file.source().equals(run.inputs().file())
                ? run.inputs().digest()
                : FileDigest.of(file.source().path());
        TimeIndex.publish(
                run,
                run.ledgers()
                        .contribute(Map.of(
                                list,
                                new Part(
                                        digest,
                                        granule.views().stream()
                                                .mapToDouble(Granule.View::time)
                                                .min()
                                                .orElseThrow(),
                                        Lab.plateaus(granule),
                                        layout,
                                        campaign))));
        SortedMap<String, Part> all = run.inputs().partners(list);
        // The same content under two names counts once.
        Set<String> digests = new HashSet<>();
        parts = all.entrySet().stream()
                .filter(one -> one.getValue().layout.isLike(layout) && digests.add(one.getValue().digest))
                .sorted(Comparator.comparingDouble(one -> one.getValue().measured))
                .toList();
        unlike = all.values().stream().anyMatch(one -> !one.layout.isLike(layout));
    }

    /** Whether a file has too few temperatures to be a campaign by itself, and is no granule either. */
    static boolean isPart(Granule granule) {
        return granule.indices(ViewType.SCENE).length == 0 && Lab.plateaus(granule).length < LEAST_TEMPERATURES;
    }

    private String last() {
        return parts.get(parts.size() - 1).getKey();
    }

    /** The fit of all files, if it is this one's to make. The run waits while they are too few. */
    Optional<Lab.Result> fit() {
        long temperatures = parts.stream()
                .flatMapToDouble(one -> Arrays.stream(one.getValue().kelvins))
                .map(Math::rint)
                .distinct()
                .count();
        if (temperatures < LEAST_TEMPERATURES) {
            throw waiting(Text.of(
                    "its files have {} so far, and the fit needs at least three.",
                    Text.count(temperatures, "temperature")));
        }
        if (!last().equals(run.inputs().upload().name())) {
            return Optional.empty();
        }
        Limit.TEMPERATURES.check(parts.size());
        Recording whole = input.recording();
        for (Map.Entry<String, Part> part : parts.subList(0, parts.size() - 1)) {
            whole = with(whole, part.getKey());
        }
        run.outputs().result(new Joined(parts.stream().map(Map.Entry::getKey).toList()));
        try {
            return Optional.of(Lab.fit(whole, input.settings()));
        } catch (InputException e) {
            // A further plateau, or the mending of one, may be all that it takes.
            throw waiting(String.valueOf(e.getMessage()));
        }
    }

    private Recording with(Recording whole, String name) {
        Upload other = Upload.of(run.inputs().upload().function(), run.instrument(), name);
        Recognised opened = run.inputs()
                .recognised(
                        other,
                        run.inputs()
                                .partner(other)
                                .orElseThrow(
                                        () -> waiting(name + " has been deleted. Upload it again, or withdraw it.")));
        files.add(opened);
        try {
            ArrayFile file = opened.read(Content.INTERFEROGRAMS);
            Recording more =
                    Interferograms.read(file, run.profile(), unused -> {}).recording();
            // It may have been replaced since it was listed, and its new entry will then run this one again.
            if (!RecordLayout.of(more, file.has("dc_level")).isLike(parts.get(0).getValue().layout)) {
                throw waiting(name + " has been replaced.");
            }
            return whole.with(
                    more, IntStream.range(0, more.granule().views().size()).toArray());
        } catch (InputException e) {
            throw waiting(String.valueOf(e.getMessage()));
        }
    }

    private Waiting waiting(String cause) {
        return new Waiting(
                "Waiting for more of this campaign: {} Upload each plateau under in/lab/{}/, with the same band, campaign and condition.{}",
                cause,
                run.instrument(),
                unlike
                        ? " Some files that are there differ in their detectors, samples, laser_wavelength_um, cos_theta or dc_level."
                        : "");
    }

    /** The campaign, as of its first file. */
    Optional<Campaigns.Named> campaign() {
        return parts.get(0).getValue().campaign.or(() -> campaign);
    }

    /** The verdict of a file that another one fits. */
    String kept() {
        return Text.of(
                "This is one of {} of a campaign, whose fit is in the result of {}.",
                Text.count(parts.size(), "file"),
                last());
    }

    @Override
    public void close() {
        files.forEach(Recognised::close);
    }
}
