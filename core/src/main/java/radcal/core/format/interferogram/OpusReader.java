package radcal.core.format.interferogram;

import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.InputFile;
import radcal.core.format.Inventory;
import radcal.core.format.content.Answer;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.nonlinearity.spectrometer.HighPassed;
import radcal.core.nonlinearity.spectrometer.Scan;

/** Reads the interferograms of a file in Bruker's OPUS format. They are stored as measured, even where its spectra are corrected. */
public final class OpusReader {
    public static final Format<List<Scan>> FORMAT = Format.of(
            "Bruker's OPUS",
            Content.SCANS,
            file -> Answer.of(file.hasAt(0, OpusBlocks.MAGIC))
                    .orNearly(
                            file.named(".*\\.\\d{1,4}"),
                            "it does not start with the bytes 0A 0A FE FE, so it is of another program, or was copied as text"),
            file -> read(file.file()));

    // A block's type is a sum of these.
    private static final int OF_SAMPLE = 0x4;
    private static final int OF_REFERENCE = 0x8;
    private static final int INTERFEROGRAM = 0x803;
    private static final int SECOND_DETECTOR = 0x8000;
    private static final int STATUS = 0x10;
    private static final int INSTRUMENT = 0x20;
    private static final int ACQUISITION = 0x30;
    private static final int TRANSFORM = 0x40;
    private static final int OPTICS = 0x60;

    private static final int LEAST_SAMPLES = 128;

    /** A block whose burst lies within this share of its length from the middle holds one sweep. */
    private static final double MIDDLE = 0.05;

    /** Far above any count; a value beyond it is a damaged exponent. */
    private static final double LARGEST_COUNT = 1e12;

    private static final Pattern DATE = Pattern.compile("(\\d{1,4})[/.-](\\d\\d?)[/.-](\\d{1,4})");
    private static final Pattern TIME = Pattern.compile(
            "(\\d\\d?):(\\d\\d):(\\d\\d(?:\\.\\d*)?)\\s*(?:\\((?:GMT|UTC)\\s*(?:([+-])(\\d\\d?(?:\\.\\d+)?)(?::(\\d\\d))?)?\\))?");

    private final OpusBlocks blocks;
    private final Inventory inventory;

    private OpusReader(OpusBlocks blocks, Inventory inventory) {
        this.blocks = blocks;
        this.inventory = inventory;
    }

    /** The sample's scans and then the reference's, by detector and sweep. */
    public static List<Scan> read(InputFile file) {
        return file.reading(
                () -> new OpusReader(new OpusBlocks(file.bytes(Limit.SCAN_FILE_BYTES)), file.inventory()).scans());
    }

    private List<Scan> scans() {
        inventory.format("Bruker's OPUS", List.of());
        List<Scan> scans = new ArrayList<>();
        for (String name : List.of(Scan.SAMPLE, Scan.REFERENCE)) {
            for (int detector = 1; detector <= 2; detector++) {
                try {
                    scans.addAll(sweeps(name, detector));
                } catch (InputException e) {
                    throw e.at(name + ", detector " + detector);
                }
            }
        }
        if (scans.isEmpty()) {
            throw InputException.of(
                    "this OPUS file holds no interferogram, and a spectrum alone does not show the non-linearity. In OPUS, have the measurement save the sample's and the background's interferogram too.");
        }
        inventory.content(
                Text.of("{} of a spectrometer", Text.count(scans.size(), "scan")),
                scans.stream().mapToDouble(scan -> scan.header().time()).toArray());
        return scans;
    }

    private List<Scan> sweeps(String name, int detector) {
        boolean reference = name.equals(Scan.REFERENCE);
        int type = INTERFEROGRAM + (reference ? OF_REFERENCE : OF_SAMPLE) + (detector == 2 ? SECOND_DETECTOR : 0);
        if (blocks.has(type) != blocks.has(type + STATUS)) {
            throw InputException.of(
                    "the directory lists only one of the interferogram and its description. The file is damaged. Upload it again.");
        }
        if (!blocks.has(type)) {
            return List.of();
        }
        OpusBlocks.Parameters status = blocks.parameters(type + STATUS);
        if (status.number("TPX") > status.number("NPT") && !blocks.has(INSTRUMENT)) {
            throw InputException.of(
                    "this is one slice of a scan, with {} of its {} samples. Join the slices to a whole interferogram, as OPUS does when the measurement ends, and upload that.",
                    status.number("NPT"),
                    status.number("TPX"));
        }
        OpusBlocks.Parameters instrument = parameters(INSTRUMENT, reference);
        OpusBlocks.Parameters acquisition = parameters(ACQUISITION, reference);
        double[] counts = counts(blocks.block(type).orElseThrow(), status);
        double spacing = spacing(instrument);
        Scan.Header header = new Scan.Header(
                Text.printable(instrument.text("INS")),
                Text.printable(parameters(OPTICS, reference).text("DTC")),
                time(status),
                acquisition.number("RES"),
                parameters(TRANSFORM, reference).number("NLI") == 0 || detector == 2
                        ? Double.NaN
                        : instrument.number("NLB"),
                setup(parameters(OPTICS, reference), reference));
        boolean both = acquisition.text("AQM").endsWith("D") && instrument.number("GBW") != 0 && !burstInMiddle(counts);
        int half = counts.length / 2;
        inventory.read(
                name + ", detector " + detector,
                both ? "2 sweeps of " + half + " samples" : "1 sweep of " + counts.length + " samples",
                "");
        if (!both) {
            return List.of(new Scan(name, detector, 0, counts, spacing, header));
        }
        // The backward sweep is stored in order of time.
        double[] backward = new double[half];
        Arrays.setAll(backward, i -> counts[counts.length - 1 - i]);
        return List.of(
                new Scan(name, detector, 0, Arrays.copyOf(counts, half), spacing, header),
                new Scan(name, detector, 1, backward, spacing, header));
    }

    /** A file may lack the reference's own parameters, or the sample's if it holds only a reference. */
    private OpusBlocks.Parameters parameters(int kind, boolean reference) {
        boolean ofReference = reference ? blocks.has(kind + OF_REFERENCE) : !blocks.has(kind);
        return blocks.parameters(kind + (ofReference ? OF_REFERENCE : 0));
    }

    private static Map<String, String> setup(OpusBlocks.Parameters optics, boolean reference) {
        Map<String, String> setup = new TreeMap<>();
        Map.of(
                        "aperture",
                        "APT",
                        "beam splitter",
                        "BMS",
                        "detector",
                        "DTC",
                        "optical filter",
                        "OPF",
                        "scanner velocity",
                        "VEL",
                        "preamplifier gain",
                        reference ? "PGR" : "PGN")
                .forEach((words, name) -> setup.put(words, optics.text(name)));
        setup.values().removeIf(String::isEmpty);
        return setup;
    }

    private static boolean burstInMiddle(double[] counts) {
        HighPassed highPassed = HighPassed.of(counts);
        return highPassed.hasBurst() && Math.abs(highPassed.burst() - counts.length / 2.0) < MIDDLE * counts.length;
    }

    private static double[] counts(ByteBuffer data, OpusBlocks.Parameters status) {
        double points = status.number("NPT");
        int held = data.remaining() / Float.BYTES;
        if (!(points >= LEAST_SAMPLES && points <= held && points >= held - 1)) {
            throw InputException.of(
                    "NPT gives {} samples and the block holds {}, where both must agree and be at least {}. The file is damaged. Upload it again.",
                    points,
                    held,
                    LEAST_SAMPLES);
        }
        if (status.number("DPF") > 1) {
            throw InputException.of(
                    "the samples are integers (DPF is {}), which radcal does not read. Save the file again in OPUS, with floating-point data.",
                    status.number("DPF"));
        }
        double scale = status.number("CSF");
        if (!(Math.abs(scale) > 1 / LARGEST_COUNT && Math.abs(scale) < LARGEST_COUNT)) {
            throw InputException.of("the scale factor CSF is {}. The file is damaged. Upload it again.", scale);
        }
        double[] counts = new double[(int) points];
        for (int i = 0; i < counts.length; i++) {
            counts[i] = scale * data.getFloat();
            if (!(Math.abs(counts[i]) < LARGEST_COUNT)) {
                throw InputException.of("sample {} is {}. The file is damaged. Upload it again.", i, counts[i]);
            }
        }
        return counts;
    }

    /** From the upper folding limit. SSP, the sample spacing's own parameter, means different things on different instruments. */
    private static double spacing(OpusBlocks.Parameters instrument) {
        double limit = instrument.number("HFL");
        if (Double.isNaN(limit)) {
            throw InputException.of(
                    "the file does not state the upper folding limit HFL, so the step between samples is unknown. Save it in OPUS with its instrument parameters.");
        }
        if (!(limit >= 250 && limit <= 200_000)) {
            throw InputException.of(
                    "the upper folding limit HFL is {}, outside 250 to 200000 cm⁻¹, so the step between samples is unknown. The file is damaged. Upload it again.",
                    limit);
        }
        if (instrument.number("LFL") > 0) {
            throw InputException.of(
                    "the record is undersampled: its lower folding limit LFL is {} cm⁻¹, so the artefacts fold into the band. Measure with a lower folding limit of 0.",
                    instrument.number("LFL"));
        }
        return 0.5 / limit;
    }

    /** NaN if it cannot be read. */
    private double time(OpusBlocks.Parameters status) {
        Matcher date = DATE.matcher(status.text("DAT").strip());
        Matcher time = TIME.matcher(status.text("TIM").strip());
        if (!date.matches() || !time.matches()) {
            return Double.NaN;
        }
        if (!time.group().contains("(")) {
            inventory.assume("The time of the measurement has no zone, so it is taken as UTC.");
        }
        boolean yearFirst = date.group(1).length() == 4;
        try {
            double seconds = Times.of(LocalDate.of((int) number(date, yearFirst ? 1 : 3), (int) number(date, 2), (int)
                            number(date, yearFirst ? 3 : 1)))
                    + 3600 * number(time, 1)
                    + 60 * number(time, 2)
                    + number(time, 3)
                    - ("-".equals(time.group(4)) ? -1 : 1) * (3600 * number(time, 5) + 60 * number(time, 6));
            return Times.plausible(seconds) ? seconds : Double.NaN;
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    private static double number(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
    }
}
