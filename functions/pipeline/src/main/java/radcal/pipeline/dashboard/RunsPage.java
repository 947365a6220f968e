package radcal.pipeline.dashboard;

import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.pipeline.document.Documents;
import radcal.pipeline.engine.Pipeline;
import radcal.pipeline.job.Ledgers;
import radcal.pipeline.job.RunRecord;
import radcal.pipeline.job.Withdrawal;
import radcal.pipeline.maintenance.Withdrawals;
import radcal.pipeline.report.Cell;
import radcal.pipeline.report.Report;
import radcal.pipeline.store.Fanout;
import radcal.pipeline.store.Keys;
import radcal.pipeline.store.Store;
import radcal.pipeline.store.Upload;

/**
 * A page of the uploads and what became of them, newest first. Each parameter is blank where it does not apply.
 *
 * @param words all of which an upload's key or time must contain
 */
record RunsPage(Store store, Pipeline pipeline, Forms forms, String status, String instrument, String words) {
    static final Comparator<Pipeline.Listing> NEWEST_FIRST = Comparator.comparing(Pipeline.Listing::entry, order());

    private static final int PAGE = 50;

    /** Only its record tells whether a run is new, done or stale, and a page reads so many at most. */
    private static final int MOST_READ = 500;

    private static Comparator<Store.Entry> order() {
        return Comparator.comparing(Store.Entry::modified)
                .thenComparing(Store.Entry::key)
                .reversed();
    }

    /** The page that follows the upload with some key and time, or the first. */
    byte[] html(String after, String time) {
        List<Pipeline.Listing> all = matching();
        Optional<Store.Entry> cursor = cursor(after, time);
        List<Pipeline.Listing> left = all.stream()
                .filter(run -> cursor.map(last -> order().compare(run.entry(), last) > 0)
                        .orElse(true))
                .toList();
        List<Pipeline.Listing> shown = new ArrayList<>();
        int passed = 0;
        while (shown.size() < PAGE && passed < Math.min(MOST_READ, left.size())) {
            for (Pipeline.Listing run : pipeline.judged(left.subList(passed, Math.min(left.size(), passed + PAGE)))) {
                if (shown.size() < PAGE) {
                    passed++;
                    Optional.of(run)
                            .filter(found -> status.isEmpty() || found.state().equals(status))
                            .ifPresent(shown::add);
                }
            }
        }
        Report report = forms.page(
                store,
                (Links.STATES.contains(status) ? "Runs: " + status : "All runs")
                        + (instrument.isEmpty() ? "" : " of " + instrument));
        report.search(
                "/runs",
                "Part of a name, an instrument or a date",
                words,
                Map.of("status", status, "instrument", instrument));
        table(report.section("Uploads, newest first", "Times are in UTC."), shown, pipeline, forms);
        List<Cell.Link> paging = new ArrayList<>();
        cursor.ifPresent(unused -> paging.add(link("← Newest", "", "")));
        if (passed < left.size()) {
            Store.Entry last = left.get(passed - 1).entry();
            paging.add(link("Next page →", last.key(), last.modified().toString()));
        }
        report.paging(paging);
        int before = all.size() - left.size();
        return report.html(
                status.isEmpty() && !shown.isEmpty()
                        ? Text.of(
                                "This page shows {} to {} of {}.",
                                before + 1,
                                before + shown.size(),
                                Text.count(all.size(), "upload"))
                        : Text.of(
                                "This page shows {}{}.",
                                Text.count(shown.size(), "upload"),
                                passed < left.size() ? ", and there are more to look through" : ""),
                List.of(),
                Links.NAVIGATION);
    }

    private Cell.Link link(String text, String after, String time) {
        return new Cell.Link(
                text,
                Links.href(
                        "/runs", "status", status, "instrument", instrument, "q", words, "after", after, "time", time));
    }

    /** With its time in the address, the place stays though that upload is replaced or gone. */
    private Optional<Store.Entry> cursor(String after, String time) {
        try {
            return after.isEmpty()
                    ? Optional.empty()
                    : time.isEmpty()
                            ? store.head(after)
                            : Optional.of(new Store.Entry(after, 0, "", Instant.parse(time)));
        } catch (DateTimeParseException e) {
            throw InputException.of("{} is not a time. Start again from the first page.", Text.quote(time))
                    .because(e);
        }
    }

    /** The uploads that may belong on these pages, as far as listings tell. */
    private List<Pipeline.Listing> matching() {
        List<String> wanted = Pattern.compile("\\s+")
                .splitAsStream(words.toLowerCase(Locale.ROOT))
                .toList();
        List<Pipeline.Listing> census = pipeline.census();
        List<Pipeline.Listing> found = Stream.concat(
                        census.stream(),
                        gone(
                                store,
                                census,
                                status.equals(RunRecord.GONE) || !words.isEmpty() ? Integer.MAX_VALUE : MOST_READ)
                                .stream())
                .filter(run -> instrument.isEmpty() || run.upload().instrument().equals(instrument))
                .filter(run ->
                        words.isEmpty()
                                || wanted.stream()
                                        .allMatch((run.upload().key() + " " + Links.when(run.entry()))
                                                .toLowerCase(Locale.ROOT)::contains))
                .sorted(NEWEST_FIRST)
                .toList();
        // The first release left no markers, so they are relied on only where reading every record would take too long.
        boolean marked = found.size() > MOST_READ
                && Set.of(RunRecord.WAITING, RunRecord.REJECTED, RunRecord.WITHDRAWN, RunRecord.GONE)
                        .contains(status);
        return found.stream()
                .filter(run -> !marked || run.status().equals(status))
                .toList();
    }

    /** Up to so many of the uploads that have a result and no file, each at the time of its result. */
    static List<Pipeline.Listing> gone(Store store, List<Pipeline.Listing> census, int most) {
        Set<String> present = census.stream().map(run -> run.upload().key()).collect(Collectors.toSet());
        return Fanout.map(
                        Withdrawals.gone(store, Keys.PRODUCT.folder(), present)
                                .limit(most)
                                .toList(),
                        upload -> store.head(upload.product(RunRecord.FILE))
                                .flatMap(result -> Optional.of(
                                                Withdrawal.holds(store, upload.key())
                                                        ? RunRecord.WITHDRAWN
                                                        : RunRecord.GONE)
                                        .filter(status -> status.equals(RunRecord.WITHDRAWN)
                                                || !Ledgers.noted(new Documents(store), upload)
                                                        .isEmpty())
                                        .map(status -> new Pipeline.Listing(
                                                upload,
                                                new Store.Entry(upload.key(), 0, "", result.modified()),
                                                status,
                                                false,
                                                Optional.empty()))))
                .stream()
                .flatMap(Optional::stream)
                .toList();
    }

    static void table(Report.Section section, List<Pipeline.Listing> runs, Pipeline pipeline, Forms forms) {
        section.cards(
                List.of("Uploaded", "Upload", "Status", "Outcome", "Products"),
                runs.stream().map(run -> row(run, pipeline, forms)).toList());
    }

    private static List<?> row(Pipeline.Listing run, Pipeline pipeline, Forms forms) {
        int warnings = run.record().map(record -> record.warnings().size()).orElse(0);
        boolean mended = run.status().equals(RunRecord.REJECTED)
                && run.record()
                        .filter(record -> !pipeline.settled(run.entry(), record, false))
                        .isPresent();
        Upload upload = run.upload();
        String name = upload.key().substring(Keys.UPLOAD.folder().length());
        return List.of(
                Links.when(run.entry()),
                run.record()
                                .filter(record -> record.products().contains(RunRecord.REPORT))
                                .isPresent()
                        ? Links.file(name, upload.product(RunRecord.REPORT))
                        : name,
                Stream.of(
                                Stream.of(new Cell.Badge(run.state(), run.state())),
                                Stream.of(new Cell.Line(Text.count(warnings, "warning"), true))
                                        .filter(unused -> warnings > 0))
                        .<Cell>flatMap(some -> some)
                        .toList(),
                Stream.<Cell>concat(
                                run
                                        .record()
                                        .map(record -> List.of(
                                                new Cell.Line(record.message(), false),
                                                new Cell.Line(
                                                        "Ran at " + Links.when(record.finished())
                                                                + (run.status().equals(RunRecord.GONE)
                                                                        ? ". Its file is gone, and what it contributed still counts."
                                                                        : mended
                                                                                ? ". Its settings have changed since, so a worker runs it again within a minute; radcal drain does so now."
                                                                                : run.stale()
                                                                                        ? ". radcal reprocess redoes it with today's coefficients and settings."
                                                                                        : ""),
                                                        true)))
                                        .orElse(List.of(new Cell.Line("It has not run yet.", true)))
                                        .stream(),
                                forms.of(run).stream())
                        .toList(),
                run.record().stream()
                        .flatMap(record -> Stream.concat(
                                Stream.of(RunRecord.FILE),
                                record.products().stream().skip(1)))
                        .map(product -> Links.file(product, upload.product(product)))
                        .toList());
    }
}
