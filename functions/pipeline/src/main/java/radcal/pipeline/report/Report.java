package radcal.pipeline.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.mustachejava.DefaultMustacheFactory;
import com.github.mustachejava.Mustache;
import java.io.ByteArrayOutputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.statistics.Budget;
import radcal.pipeline.document.Software;
import radcal.pipeline.store.Digest;

/** A page: a verdict, a few figures, warnings, then sections of plots and tables. The template escapes all text. */
public final class Report {
    private static final int MOST_ROWS = 200;
    /** What plots may take of the 2 MB that a report stays under. */
    private static final int PLOT_BUDGET = 1_400_000;

    private final Map<String, Object> page = new HashMap<>();
    private final List<Map<String, String>> figures = new ArrayList<>();
    private final List<Section> sections = new ArrayList<>();
    private int plotBytes;

    public Report(String title, String subtitle) {
        page.put("title", title);
        page.put("subtitle", subtitle);
        page.put("warningsHeading", "Warnings");
    }

    /** Loads what pages need ahead of the first, for a new process with a core to spare while it starts. */
    public static void preload() {
        Report report = new Report("", "");
        report.section("", "")
                .chart(new Chart("", "", "").points("", new double[1], new double[1]))
                .table("", List.of(""), List.of(List.of(0.5)));
        report.html(Digest.of(Times.iso(0)), List.of(), List.of());
    }

    /** A difference in kelvin to three decimals, with its sign. */
    public static String signed(double kelvin) {
        return (kelvin < 0 ? "−" : "+") + Text.digits(Math.rint(Math.abs(kelvin) * 1000) / 1000, 6);
    }

    public void figure(String label, String value) {
        figures.add(Map.of("label", label, "value", value));
    }

    /** Adds the terms of an uncertainty in kelvin, the largest first, and names that one among the figures. */
    public void budget(Map<String, Double> terms, String note) {
        Budget.ranked(terms).stream()
                .findFirst()
                .ifPresent(term -> figure(
                        "Largest uncertainty",
                        term.getKey().replace('_', ' ') + ", " + Text.digits(term.getValue(), 2) + " K"));
        section("Uncertainty budget", note).budget("", terms);
    }

    /** Says above all else what came of an action, and in a {@code minor} line who did it. */
    public void outcome(String heading, String text, String minor) {
        page.put("outcome", Map.of("heading", heading, "text", text, "minor", minor));
    }

    /** Calls the warnings by another name. */
    public void warningsAs(String heading) {
        page.put("warningsHeading", heading);
    }

    /** Adds a search box, which loads a path with the parameter {@code q} and some fixed ones. */
    public void search(String path, String hint, String words, Map<String, String> fixed) {
        page.put(
                "search",
                Map.of(
                        "path",
                        path,
                        "hint",
                        hint,
                        "words",
                        words,
                        "fixed",
                        new TreeMap<>(fixed)
                                .entrySet().stream()
                                        .map(one -> Map.of("name", one.getKey(), "value", one.getValue()))
                                        .toList()));
    }

    /** Adds links under the last section. */
    public void paging(List<Cell.Link> links) {
        page.put("paging", links.stream().map(Cells::part).toList());
    }

    /** Starts a section, with a sentence on how to read it. */
    public Section section(String heading, String note) {
        sections.add(new Section(heading, note));
        return sections.get(sections.size() - 1);
    }

    /** Drops the figures and sections so far. */
    public void clear() {
        figures.clear();
        sections.clear();
    }

    /** The page of a run, with its status and its settings as text. */
    public byte[] ofRun(String status, String verdict, List<String> warnings, String settings) {
        page.put("settings", settings);
        page.put("status", status);
        return html(verdict, warnings, List.of());
    }

    /** A run's stored page with its status shown as withdrawn, or as it was before. */
    public static byte[] withdrawn(byte[] page, boolean withdrawn) {
        String text = new String(page, UTF_8);
        return (withdrawn
                        ? text.replaceFirst(
                                "(<p class=\"verdict\">)<span class=\"status (\\w+)\">\\w+</span>",
                                "$1<span class=\"status withdrawn\" data-was=\"$2\">withdrawn</span>")
                        : text.replaceFirst(
                                "<span class=\"status withdrawn\" data-was=\"(\\w+)\">withdrawn</span>",
                                "<span class=\"status $1\">$1</span>"))
                .getBytes(UTF_8);
    }

    /** A run's stored page with the navigation of a dashboard that shows it. */
    public static byte[] navigable(byte[] page, List<Cell.Link> navigation) {
        Matcher links = Pattern.compile("<nav>.*</nav>")
                .matcher(new String(new Report("", "").html("", List.of(), navigation), UTF_8));
        return (links.find()
                        ? new String(page, UTF_8).replaceFirst("<nav></nav>", Matcher.quoteReplacement(links.group()))
                        : new String(page, UTF_8))
                .getBytes(UTF_8);
    }

    public byte[] html(String verdict, List<String> warnings, List<Cell.Link> navigation) {
        page.putAll(Map.of(
                "verdict",
                verdict,
                "warnings",
                warnings,
                "hasWarnings",
                !warnings.isEmpty(),
                "figures",
                figures,
                "navigation",
                navigation.stream().map(Cells::part).toList(),
                "sections",
                sections.stream()
                        .filter(section -> !section.items.isEmpty())
                        .map(section ->
                                Map.of("heading", section.heading, "note", section.note, "items", section.items))
                        .toList()));
        ByteArrayOutputStream out =
                new ByteArrayOutputStream(Assets.STYLE.length + Assets.SCRIPT.length + plotBytes + 16_000);
        List<byte[]> assets = List.of(Assets.STYLE, plotBytes > 0 ? Assets.SCRIPT : new byte[0], new byte[0]);
        for (int p = 0; p < assets.size(); p++) {
            out.writeBytes(Assets.PARTS
                    .get(p)
                    .execute(new StringWriter(), page)
                    .toString()
                    .getBytes(UTF_8));
            out.writeBytes(assets.get(p));
        }
        return out.toByteArray();
    }

    /** Plots and tables under a heading. Empty ones are left out, and so is an empty section. */
    public final class Section {
        private final String heading;
        private final String note;
        private final List<Map<String, Object>> items = new ArrayList<>();

        private Section(String heading, String note) {
            this.heading = heading;
            this.note = note;
        }

        public Section chart(Chart chart) {
            String json = chart.isEmpty() ? "" : chart.json();
            if (!json.isEmpty()) {
                plotBytes += json.length();
                items.add(plotBytes <= PLOT_BUDGET ? Map.of("chart", json) : Map.of("omitted", true));
            }
            return this;
        }

        /** A budget's terms, the largest first, and then their total if it has one. */
        public Section budget(String title, Map<String, Double> terms) {
            return table(
                    title,
                    List.of("Term", "Standard uncertainty (K)"),
                    Stream.concat(
                                    Budget.ranked(terms).stream(),
                                    terms.entrySet().stream()
                                            .filter(term -> term.getKey().equals(Budget.TOTAL)
                                                    && Double.isFinite(term.getValue())))
                            .<List<?>>map(term -> List.of(term.getKey().replace('_', ' '), term.getValue()))
                            .toList());
        }

        /** A table of text, numbers and {@link Cell}s. */
        public Section table(String caption, List<String> header, List<? extends List<?>> rows) {
            return add(caption, header, rows, false);
        }

        /** A table that fills the page's width, and whose rows become cards on a narrow screen. */
        public Section cards(List<String> header, List<? extends List<?>> rows) {
            return add("", header, rows, true);
        }

        private Section add(String caption, List<String> header, List<? extends List<?>> rows, boolean cards) {
            if (!rows.isEmpty()) {
                List<Map<String, String>> heads = IntStream.range(0, header.size())
                        .mapToObj(c -> Map.of(
                                "text", header.get(c), "kind", rows.get(0).get(c) instanceof Number ? "number" : ""))
                        .toList();
                items.add(Map.of(
                        "table",
                        Map.of(
                                "caption",
                                rows.size() > MOST_ROWS
                                        ? caption + " (first " + MOST_ROWS + " of " + rows.size() + ")"
                                        : caption,
                                "cards",
                                cards,
                                "header",
                                heads,
                                "rows",
                                rows.stream()
                                        .limit(MOST_ROWS)
                                        .map(row -> Map.of(
                                                "cells",
                                                IntStream.range(0, row.size())
                                                        .mapToObj(c -> Cells.of(row.get(c), cards ? header.get(c) : ""))
                                                        .toList()))
                                        .toList())));
            }
            return this;
        }
    }

    private static final class Assets {
        private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
        /** The template before the style, between it and the script, and after that. Those two are most of a page, and are encoded once. */
        static final List<Mustache> PARTS = Stream.of(
                        Software.resource("report/page.mustache").split("\\{{3}(style|script)}{3}"))
                .map(part -> new DefaultMustacheFactory().compile(new StringReader(part), "page"))
                .toList();

        static final byte[] STYLE =
                (Software.resource(UPLOT + "uPlot.min.css") + Software.resource("report/page.css")).getBytes(UTF_8);
        static final byte[] SCRIPT = (Software.resource(UPLOT + "uPlot.iife.min.js")
                        + Software.resource("report/charts.js"))
                .getBytes(UTF_8);
    }
}
