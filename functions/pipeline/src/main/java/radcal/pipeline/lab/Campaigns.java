package radcal.pipeline.lab;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.Warning;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.table.Dates;
import radcal.core.nonlinearity.Granule;
import radcal.core.statistics.Moments;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Draft;
import radcal.pipeline.coefficients.Holdings;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Nonlinearity;
import radcal.pipeline.coefficients.Version;
import radcal.pipeline.document.Keyed;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.Run;

/** A band's campaigns. Conditions are averaged within each, and campaigns never are: each holds until the next. */
final class Campaigns {
    /** Conditions move μ by a few percent; this much more is another detector, or other electronics. */
    private static final double LARGEST_SPREAD = 0.15;

    private static final double USUAL_WAVENUMBER = 1000;

    private final Run run;
    private final Kind<Nonlinearity> kind;
    private final Keyed<LabEntry> ledger;

    /**
     * The campaign that a file names.
     *
     * @param validFrom seconds since 1970, if the file says
     * @param measured when its first view was taken
     */
    record Named(String name, Optional<Double> validFrom, double measured) {}

    /** A campaign's uploads by name. */
    private record Campaign(String name, SortedMap<String, LabEntry> uploads) {
        Stream<Named> named() {
            return uploads.values().stream().flatMap(entry -> entry.campaign().stream());
        }

        double measured() {
            return named().mapToDouble(Named::measured).min().orElse(Double.NEGATIVE_INFINITY);
        }

        double start() {
            return named().flatMap(one -> one.validFrom.stream())
                    .min(Double::compare)
                    .orElse(Math.floor(measured() / Times.DAY) * Times.DAY);
        }

        /** The same content uploaded twice counts once. */
        List<LabEntry> entries() {
            Set<Tree> seen = new HashSet<>();
            return uploads.values().stream()
                    .filter(entry -> seen.add(Tree.of(entry)))
                    .toList();
        }
    }

    Campaigns(Run run, Kind<Nonlinearity> kind) {
        this.run = run;
        this.kind = kind;
        ledger = run.coefficients().catalogue().ledger(kind.name(), LabEntry.class);
    }

    /** From a file's attributes {@code campaign} and {@code valid_from}; empty if it has neither. */
    static Optional<Named> named(Run run, ArrayFile file, Granule granule) {
        String name = file.attributes().text("campaign").toLowerCase(Locale.ROOT);
        Optional<Double> from = Optional.of(file.attributes().text("valid_from"))
                .filter(text -> !text.isEmpty())
                .map(text -> {
                    try {
                        return Dates.of(text);
                    } catch (InputException e) {
                        throw InputException.of(
                                        "the attribute valid_from is {}. Give an ISO date, such as 2024-03-31.",
                                        Text.quote(text))
                                .because(e);
                    }
                });
        if (name.isEmpty() && from.isPresent()) {
            name = Times.date(from.get()).toString();
            run.warn(
                    Warning.CAMPAIGN_ASSUMED,
                    "The file has valid_from and no campaign, so it counts as the campaign {}.",
                    Text.quote(name));
        }
        return name.isEmpty()
                ? Optional.empty()
                : Optional.of(new Named(name, from, granule.views().get(0).time()));
    }

    /** Enters an upload, publishes, and returns its own campaign's coefficients. */
    Nonlinearity add(LabEntry entry) {
        run.ledgers().contribute(Map.of(ledger, entry));
        Holdings fits = publish();
        String name = entry.campaign().map(Named::name).orElse("");
        Campaign own = campaigns(run.ledgers().documents().entries(ledger)).stream()
                .filter(one -> one.name.equals(name))
                .findFirst()
                .orElseThrow();
        long dates =
                own.named().flatMap(one -> one.validFrom.stream()).distinct().count();
        if (!name.isEmpty() && dates != 1) {
            run.warn(
                    Warning.CAMPAIGN_DATES_DIFFER,
                    "The files of the campaign {} give {}, so it holds from {}.",
                    Text.quote(name),
                    dates == 0 ? "no valid_from" : "several valid_from",
                    Times.date(own.start()));
        }
        Optional<Version<Nonlinearity>> published =
                fits.at(own.start()).map(period -> run.coefficients().own(kind, period));
        published
                .map(version -> version.origin().campaign().orElse(""))
                .filter(holder -> !holder.equals(name))
                .ifPresent(holder -> run.warn(
                        Warning.CAMPAIGN_SUPERSEDED,
                        "The campaign {} starts at the same time and was measured later, so it holds and this one does not.",
                        Text.quote(holder)));
        return LabEntry.mean(own.entries());
    }

    /** With its budget at the middle of the band, or of a spectrometer's usual one where the profile names none. */
    private Nonlinearity mean(Campaign campaign) {
        return LabEntry.mean(campaign.entries())
                .withBudget(run.profile().interferometer().bands().entrySet().stream()
                        .filter(band -> Nonlinearity.kind(band.getKey()).name().equalsIgnoreCase(kind.name()))
                        .mapToDouble(band -> band.getValue().middle())
                        .findFirst()
                        .orElse(USUAL_WAVENUMBER));
    }

    Holdings publish() {
        Holdings fits = run.coefficients().publish(kind, sources -> {
            SortedMap<Double, Draft<Nonlinearity>> drafts = new TreeMap<>();
            campaigns(sources.entries(ledger))
                    .forEach(campaign -> drafts.put(
                            campaign.start(),
                            Draft.from(campaign.start(), mean(campaign))
                                    .ofCampaign(campaign.name)
                                    .madeFrom(campaign.uploads.keySet())));
            return List.copyOf(drafts.values());
        });
        run.alerts()
                .draw(
                        kind.name(),
                        sources -> campaigns(sources.entries(ledger)).stream()
                                .flatMap(campaign -> disagreement(campaign).stream())
                                .toList());
        return fits;
    }

    /** In the order in which they were measured. */
    private static List<Campaign> campaigns(SortedMap<String, LabEntry> entries) {
        SortedMap<String, Campaign> byName = new TreeMap<>();
        entries.forEach((upload, entry) -> byName.computeIfAbsent(
                        entry.campaign().map(Named::name).orElse(""), name -> new Campaign(name, new TreeMap<>()))
                .uploads
                .put(upload, entry));
        return byName.values().stream()
                .sorted(Comparator.comparingDouble(Campaign::measured))
                .toList();
    }

    /** Uploads that are averaged though they cannot be of one detector. */
    private Optional<InstrumentAlert> disagreement(Campaign campaign) {
        List<Integer> detectors = campaign.entries().stream()
                .flatMap(entry -> entry.detectors().stream())
                .collect(Collectors.groupingBy(LabEntry.Detector::detector, TreeMap::new, Collectors.toList()))
                .entrySet()
                .stream()
                .filter(repeats -> {
                    DoubleSummaryStatistics mus = repeats.getValue().stream()
                            .mapToDouble(LabEntry.Detector::mu)
                            .summaryStatistics();
                    double doubt = Moments.of(repeats.getValue(), LabEntry.Detector::muUncertainty)
                            .rms();
                    return mus.getMax() - mus.getMin()
                            > Math.max(LARGEST_SPREAD * Math.abs(mus.getAverage()), 6 * doubt);
                })
                .map(Map.Entry::getKey)
                .toList();
        return detectors.isEmpty()
                ? Optional.empty()
                : Optional.of(run.alerts()
                        .of(
                                InstrumentAlert.STEP,
                                (kind.name() + " " + campaign.name).strip(),
                                Times.date(Math.max(0, campaign.start())),
                                Text.of(
                                        "The uploads {} are averaged as one campaign, and their μ differs by over {} % for {}. If the instrument changed between them, give each a campaign and valid_from; if one is wrong, withdraw it.",
                                        campaign.uploads.keySet(),
                                        100 * LARGEST_SPREAD,
                                        Text.named("detector", detectors))));
    }
}
