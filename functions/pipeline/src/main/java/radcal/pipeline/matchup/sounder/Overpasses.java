package radcal.pipeline.matchup.sounder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.content.Content;
import radcal.core.format.content.Recognised;
import radcal.core.matchup.collocation.Outline;
import radcal.core.matchup.overpass.Meetings;
import radcal.core.matchup.overpass.Overpass;
import radcal.core.omb.CommonChannels;
import radcal.core.omb.Sounding;
import radcal.pipeline.job.Run;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.profile.SounderProfile;
import radcal.pipeline.store.Upload;

/**
 * A granule against those of its reference sounder that passed over the same places.
 *
 * @param results one for each set of channels that the reference's granules have, the one with the most pairs first
 * @param whyNone why granules that were near gave none, as a sentence; blank if there were none
 */
record Overpasses(List<Overpass.Result> results, String whyNone) {
    private static final long BYTES_A_SUM = 64;

    private record Partner(Upload upload, Sounding sounding) {}

    /** Enters what it finds in the daily differences. The run is repeated when another of the reference's granules arrives. */
    static Overpasses of(Run run, Sounding own) {
        SounderProfile profile = run.profile().sounder();
        Optional<Outline> outline =
                profile.reference().isEmpty() || profile.reference().equals(run.instrument())
                        ? Optional.empty()
                        : Outline.of(own.footprints());
        if (outline.isEmpty()) {
            return new Overpasses(List.of(), "");
        }
        double[] times = ListedGranule.times(own.footprints());
        double reach = profile.overpass().largestSeconds();
        if (!ListedGranule.BY_QUARTER_HOUR.takes(times, reach)) {
            return new Overpasses(
                    List.of(),
                    Text.of(
                            " It covers too long a time to be compared with {}; for that, split it by day.",
                            profile.reference()));
        }
        Outline reached = outline.get();
        Map<Upload, ListedGranule> near = ListedGranule.near(run, profile.reference(), times, reach, reached);
        near.values()
                .removeIf(listed -> listed.from() > reached.end() + reach || listed.to() < reached.start() - reach);
        if (near.isEmpty()) {
            return new Overpasses(List.of(), "");
        }
        Profile reference = reference(run);
        List<Recognised> open = new ArrayList<>();
        try {
            Map<String, List<Partner>> byChannels = new TreeMap<>();
            near.keySet()
                    .forEach(upload -> run.inputs().partner(upload).ifPresent(content -> {
                        Recognised file = run.inputs().recognised(upload, content);
                        open.add(file);
                        Sounding other = Granules.read(file.read(Content.SOUNDING), upload.instrument(), reference);
                        String channels = other.observed().apodization()
                                + Arrays.toString(other.observed().wavenumbers());
                        byChannels
                                .computeIfAbsent(channels, unused -> new ArrayList<>())
                                .add(new Partner(upload, other));
                    }));
            return compare(run, own, reference.sounder(), byChannels.values());
        } finally {
            open.forEach(Recognised::close);
        }
    }

    private static Profile reference(Run run) {
        String name = run.profile().sounder().reference();
        return run.inputs()
                .profileOf(name)
                .orElseThrow(() -> InputException.of(
                        "the reference {} has no profile. Add one, or change sounder.reference.", name));
    }

    private static CommonChannels.Source source(Sounding sounding, SounderProfile profile) {
        return new CommonChannels.Source(
                sounding.observed(), profile.guardChannels(), Granules.grid(sounding, profile));
    }

    private static Overpasses compare(
            Run run, Sounding own, SounderProfile reference, Collection<List<Partner>> kinds) {
        SounderProfile profile = run.profile().sounder();
        List<Overpass.Result> results = new ArrayList<>();
        Set<Double> taken = new HashSet<>();
        String whyNone = "";
        List<Map.Entry<List<Partner>, Meetings.Found>> meetings = kinds.stream()
                .map(partners -> Map.entry(
                        partners,
                        Meetings.of(
                                own,
                                partners.stream().map(Partner::sounding).toList(),
                                profile.overpass(),
                                Math.max(profile.footprintKm(), reference.footprintKm()))))
                .sorted(Comparator.comparingInt(one -> -one.getValue().pairs().size()))
                .toList();
        for (Map.Entry<List<Partner>, Meetings.Found> meeting : meetings) {
            List<Partner> partners = meeting.getKey();
            Meetings.Found found = meeting.getValue();
            if (found.pairs().isEmpty()) {
                whyNone = whyNone.isEmpty() && !found.screened().isEmpty()
                        ? tooFew(profile, 0, found.screened())
                        : whyNone;
                continue;
            }
            List<Overpass.Reference> references = partners.stream()
                    .map(partner -> new Overpass.Reference(
                            partner.sounding.footprints(),
                            CommonChannels.of(source(own, profile), source(partner.sounding, reference))
                                    .only(v -> !taken.contains(v))))
                    .toList();
            if (references.get(0).channels().wavenumbers().length == 0) {
                whyNone = Text.of(
                        " It met {}, but no channels of the two can be given one line shape. That takes whole bands of an interferometer, or the same channels in both.",
                        profile.reference());
                continue;
            }
            Overpass.Result result = Overpass.of(own.footprints(), references, found, profile.screening());
            if (result.pairs().size() < Overpass.LEAST_PAIRS) {
                whyNone = tooFew(profile, result.pairs().size(), result.screened());
                continue;
            }
            results.add(result);
            Arrays.stream(result.wavenumbers()).forEach(taken::add);
            result.pairs().stream()
                    .map(pair -> pair.met().granule())
                    .distinct()
                    .forEach(granule -> ListedGranule.served(run, partners.get(granule).upload));
        }
        if (!results.isEmpty()) {
            OverpassMonitor.add(run, results);
            run.outputs().product("differences.csv", StatisticsTable.of(results));
        }
        return new Overpasses(results, results.isEmpty() ? whyNone : "");
    }

    private static String tooFew(SounderProfile profile, int pairs, Map<String, Integer> screened) {
        return Text.of(
                " It has {} with {}, and a difference takes {}{}.",
                Text.count(pairs, "pair"),
                profile.reference(),
                Overpass.LEAST_PAIRS,
                screened.isEmpty()
                        ? ""
                        : Text.of(
                                "; these tests removed others: {}. sounder.overpass has their limits",
                                screened.entrySet()));
    }

    /** About how much memory the results take. */
    long heldBytes() {
        return results.stream()
                .mapToLong(result -> BYTES_A_SUM
                        * ((long) result.bins().size() * result.wavenumbers().length
                                + (long) result.pairs().size() * (result.stretches().length + 2)))
                .sum();
    }

    boolean any() {
        return !results.isEmpty();
    }

    /** Publishes the days, reports, and returns a sentence on the outcome, which is blank if there is nothing to tell. */
    String finish(Run run) {
        if (!any()) {
            return whyNone;
        }
        run.publish("overpass", OverpassMonitor::publish);
        return OverpassReport.write(run, results);
    }
}
