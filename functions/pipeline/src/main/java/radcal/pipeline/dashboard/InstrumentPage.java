package radcal.pipeline.dashboard;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.pipeline.alerts.InstrumentAlert;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.ImagerCorrection;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.profile.Profile;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;

/** One instrument's health, its whole mission, its alerts and its coefficients. */
record InstrumentPage(Store store, Pipeline pipeline, Forms forms, String name) {
    byte[] html(LocalDate today) {
        Mission mission = new Mission(store, name, true);
        Health health = Health.of(mission, pipeline);
        Report report = forms.page(store, name);
        health.worst().ifPresent(gauge -> report.figure(gauge.name(), gauge.words()));
        health.newest().ifPresent(day -> report.figure("newest data, " + day, health.age(today)));
        Catalogue catalogue = new Catalogue(store, name);
        List<String> kinds = catalogue.kinds();
        report.section("Corrections that are withheld", "Their series and steps are still watched.")
                .table(
                        "",
                        List.of("Reason"),
                        health.profile().filter(profile -> profile.has("imager")).stream()
                                .flatMap(profile -> profile.imager().references().stream())
                                .<List<?>>flatMap(reference -> mission.withheld(reference).entrySet().stream()
                                        .map(band -> List.of(ImagerCorrection.withholding(
                                                band.getKey(), reference, band.getValue()))))
                                .toList());
        new Trends(report, mission, health, new Marks(catalogue, kinds, health.alerts())).write(store, kinds);
        AlertPage.table(
                report.section("Alerts", "The open ones come first. A date leads to the evidence."),
                health.states(),
                true);
        health.profile().ifPresent(profile -> forms.events(report, name, profile));
        forms.reprocess(report, name);
        List<List<?>> rows = Fanout.map(kinds, kind -> current(catalogue, kind)).stream()
                .<List<?>>flatMap(Optional::stream)
                .toList();
        report.section("Current coefficients", "A kind leads to its values, periods and changes.")
                .cards(List.of("Kind", "Version", "Written", "Download"), rows);
        List<Cell.Link> links = new ArrayList<>(Links.NAVIGATION);
        links.add(new Cell.Link("Runs of " + name, Links.href("/runs", "instrument", name)));
        report.warningsAs(health.trouble().isEmpty() ? "Open alerts" : "Problems");
        return report.html(
                Text.of(
                        "{} has {} and {} of coefficients.{}",
                        health.profile().map(Profile::title).orElse(name),
                        Text.count(health.open().size(), "open alert"),
                        Text.count(rows.size(), "kind"),
                        health.gauges().isEmpty() && rows.isEmpty() ? whyEmpty(health) : ""),
                Stream.concat(
                                Stream.of(health.trouble()).filter(problem -> !problem.isEmpty()),
                                health.open().stream().map(InstrumentAlert::message))
                        .toList(),
                links);
    }

    /** For an instrument that has no figures of its own. */
    private String whyEmpty(Health health) {
        List<String> users = store.folders(Keys.TIMELINE.folder()).stream()
                .filter(other -> store.head(new Catalogue(store, other)
                                .latest(ImagerCorrection.kind(name).name()))
                        .isPresent())
                .toList();
        return (users.isEmpty()
                        ? ""
                        : Text.of(" It serves as the reference of {}, on whose page the comparison is.", users))
                + health.profile()
                        .map(profile -> profile.has("sounder")
                                ? " It has no figures of its own until a granule comes with a background, or meets one of its reference's."
                                : profile.has("imager")
                                        ? " It has no figures of its own until its scenes meet a reference's."
                                        : "")
                        .orElse("");
    }

    private Optional<List<?>> current(Catalogue catalogue, String kind) {
        List<Store.Entry> files = Stream.of("latest.json", "latest.nc", "reanalysis.nc")
                .flatMap(file -> store.head(catalogue.key(kind, file)).stream())
                .toList();
        return catalogue
                .timeline(kind)
                .inForce()
                .last()
                .filter(unused -> !files.isEmpty())
                .map(latest -> List.of(
                        new Cell.Link(kind, Links.href("/coefficients", "instrument", name, "kind", kind)),
                        latest.version() + (latest.source().equals(Period.FITTED) ? "" : ", " + latest.source()),
                        Links.when(files.get(0)),
                        files.stream()
                                .map(file -> Links.file(
                                        file.key().substring(file.key().lastIndexOf('/') + 1), file.key()))
                                .toList()));
    }
}
