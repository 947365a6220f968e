package radcal.core.format.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.ToIntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Parallel;
import radcal.core.Text;
import radcal.core.format.InputFile;

/** Splits a file into cells, by whichever delimiter or sheet a caller's test likes best. */
public final class Sheets {
    private static final int PREVIEW_LINES = 200;
    private static final int LONG_TEXT = 1 << 20;
    private static final char ALIGNED = ' ';
    private static final String DELIMITERS = "\t;,|" + ALIGNED;
    private static final Pattern WORD = Pattern.compile(
            "\"[^\"]*+\"|\\d{1,4}[-/.]\\w{1,3}[-/.]\\d{1,4} \\d\\d?:\\S++(?: (?:[AaPp][Mm]|UTC|GMT|[+-]\\d\\d:?\\d\\d)\\b)?|\\S++(?: ?\\[[^\\]]*+\\])?");
    private static final Pattern PHRASE = Pattern.compile("\\S++(?: \\S++){0,20}");

    /**
     * The lines of a table.
     *
     * @param serialEpoch the day that a sheet counts dates from; null for text
     * @param aligned whether  the cells were split at spaces, so that a short line may lack any of them
     *
     * @param ended whether the last line is known to be whole
     * @param format how they were stored, in words
     */
    public record Cells(
            List<Line> lines,
            @Nullable LocalDate serialEpoch,
            boolean aligned,
            boolean ended,
            String format,
            List<String> warnings) {}

    private Sheets() {}

    /** Reads the cells; {@code score} says how much one line looks like the header, or like data if there is none. */
    public static Cells read(InputFile file, ToIntFunction<Line> score) {
        if (file.isArray()) {
            throw InputException.of(
                    "this is a netCDF or HDF5 file, where a table is expected. Interferograms belong under in/lab/ or in/orbit/, and spectra and scenes under in/matchup/.");
        }
        if (file.kind() == InputFile.Kind.ZIP) {
            return file.parsing("xlsx", () -> workbook(file, score));
        }
        byte[] bytes = file.bytes(Limit.TABLE_BYTES);
        if (bytes.length > 1 && bytes[0] == (byte) 0xd0 && bytes[1] == (byte) 0xcf) {
            throw InputException.of("this is an old or encrypted Excel workbook. Save it as xlsx or CSV.");
        }
        Decoded decoded = Decoded.of(bytes);
        if (decoded.text().isBlank()) {
            throw InputException.of("the file is empty. Upload it again.");
        }
        if (decoded.text().chars().limit(64).filter(c -> c == 0).count() > 8) {
            throw InputException.of(
                    "this is not text, or it is UTF-16 without a byte-order mark. Save the table as CSV in UTF-8.");
        }
        Limit.LINE_CHARACTERS.check(longestLine(decoded.text()));
        char best = delimiter(decoded.text(), score);
        List<String> warnings = decoded.guess().isEmpty()
                ? List.of()
                : List.of("The text is not UTF-8 and was read as " + decoded.guess()
                        + "; check names with accents or Chinese characters.");
        String between =
                switch (best) {
                    case '\t' -> "tabs";
                    case ';' -> "semicolons";
                    case ',' -> "commas";
                    case '|' -> "bars";
                    default -> "spaces";
                };
        return new Cells(
                split(decoded.text(), best, score),
                null,
                best == ALIGNED,
                decoded.text().endsWith("\n") || decoded.text().endsWith("\r"),
                "text with " + between + " between the cells",
                warnings);
    }

    /** Exact where it is over the limit, and otherwise perhaps 0. */
    private static int longestLine(String text) {
        int stride = (int) Limit.LINE_CHARACTERS.most() / 2;
        for (int from = 0; from + stride < text.length(); from += stride) {
            int end = text.indexOf('\n', from);
            if (end < 0 || end - from >= stride) {
                return text.lines().mapToInt(String::length).max().orElse(0);
            }
        }
        return 0;
    }

    /** The one that gives the first lines the best score. */
    private static char delimiter(String text, ToIntFunction<Line> score) {
        String preview = text.lines().limit(PREVIEW_LINES).collect(Collectors.joining("\n"));
        char best = ',';
        int most = 0;
        int[] present = DELIMITERS
                .chars()
                .filter(mark -> preview.indexOf(mark) >= 0 || (mark == ALIGNED && preview.indexOf('\t') >= 0))
                .toArray();
        for (int i = 0; i < present.length && (present.length > 1 || present[0] != best); i++) {
            char delimiter = (char) present[i];
            int found = best(split(preview, delimiter, score), score);
            if (found > most) {
                most = found;
                best = delimiter;
            }
        }
        return best;
    }

    private static int best(List<Line> lines, ToIntFunction<Line> score) {
        return lines.stream().limit(PREVIEW_LINES).mapToInt(score).max().orElse(0);
    }

    private static List<Line> split(String text, char delimiter, ToIntFunction<Line> score) {
        if (delimiter == ALIGNED) {
            Lines lines = new Lines();
            align(text, score, lines);
            return lines.all();
        }
        // Where no cell is quoted, any line break ends a row, so each core can take a part.
        int parts = text.length() < LONG_TEXT || text.indexOf('"') >= 0
                ? 1
                : Runtime.getRuntime().availableProcessors();
        IntUnaryOperator start = part -> {
            int end = part == parts ? -1 : text.indexOf('\n', text.length() / parts * part);
            return part == 0 ? 0 : end < 0 ? text.length() : end + 1;
        };
        Lines[] lines = new Lines[parts];
        Parallel.forEach(
                parts,
                p -> lines[p] = Lines.of(text.substring(start.applyAsInt(p), start.applyAsInt(p + 1)), delimiter));
        Stream.of(lines).skip(1).forEach(lines[0]::append);
        return lines[0].all();
    }

    /** Splits at spaces. A line whose words do not match the header's in number is split by their positions. */
    private static void align(String text, ToIntFunction<Line> score, Lines lines) {
        List<MatchResult> header = List.of();
        int most = 0;
        int number = 0;
        for (Iterator<String> all = text.lines().iterator(); all.hasNext(); ) {
            String line = all.next().replaceFirst("^([#%!]) +", "$1");
            number++;
            List<MatchResult> words = spans(line.indexOf('(') >= 0 ? bracketed(line) : line, WORD);
            List<MatchResult> phrases = spans(line, PHRASE);
            List<String> cells = texts(words, line);
            for (List<MatchResult> candidate :
                    number <= PREVIEW_LINES ? List.of(words, phrases) : List.<List<MatchResult>>of()) {
                int found = score.applyAsInt(Lines.of(number, texts(candidate, line)));
                if (found > most) {
                    most = found;
                    header = candidate;
                    cells = texts(candidate, line);
                }
            }
            if (cells.size() != header.size()) {
                cells = phrases.size() == header.size()
                        ? texts(phrases, line)
                        : byPosition(phrases, header).orElse(cells);
            }
            lines.add(number, cells);
        }
    }

    /** Turns outer parentheses into square brackets, which keep a unit with its name. */
    private static String bracketed(String line) {
        char[] chars = line.toCharArray();
        for (int i = 0, depth = 0; i < chars.length; i++) {
            boolean opens = chars[i] == '(' && depth++ == 0;
            boolean closes = chars[i] == ')' && --depth == 0;
            chars[i] = opens ? '[' : closes ? ']' : depth > 0 && chars[i] == ' ' ? '_' : chars[i];
        }
        return new String(chars);
    }

    private static List<MatchResult> spans(String line, Pattern pattern) {
        List<MatchResult> spans = pattern.matcher(line).results().limit(10_001).toList();
        Limit.TABLE_COLUMNS.check(spans.size());
        return spans;
    }

    private static List<String> texts(List<MatchResult> spans, String line) {
        return spans.stream()
                .map(span -> line.substring(span.start(), span.end()))
                .map(cell -> cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"")
                        ? cell.substring(1, cell.length() - 1)
                        : cell)
                .toList();
    }

    private static Optional<List<String>> byPosition(List<MatchResult> phrases, List<MatchResult> header) {
        if (phrases.size() < 2 || phrases.size() > header.size() || header.size() > PREVIEW_LINES) {
            return Optional.empty();
        }
        List<String> cells = new ArrayList<>(Collections.nCopies(header.size(), ""));
        for (MatchResult phrase : phrases) {
            int[] under = IntStream.range(0, header.size())
                    .filter(c -> header.get(c).start() < phrase.end()
                            && phrase.start() < header.get(c).end())
                    .toArray();
            if (under.length != 1 || !cells.set(under[0], phrase.group()).isEmpty()) {
                return Optional.empty();
            }
        }
        return Optional.of(cells);
    }

    private static Cells workbook(InputFile file, ToIntFunction<Line> score) throws IOException {
        checkExpansion(file);
        try (ReadableWorkbook book = new ReadableWorkbook(file.path().toFile())) {
            List<Line> chosen = List.of();
            String name = "";
            List<String> warnings = new ArrayList<>();
            for (Sheet sheet : book.getSheets().toList()) {
                Lines lines = new Lines();
                try (Stream<org.dhatim.fastexcel.reader.Row> rows = sheet.openStream()) {
                    rows.forEach(row -> lines.add(
                            row.getRowNum(),
                            row.stream()
                                    .map(cell -> cell == null || cell.getRawValue() == null ? "" : cell.getRawValue())
                                    .toList()));
                }
                if (best(lines.all(), score) > best(chosen, score)) {
                    chosen = lines.all();
                    name = sheet.getName();
                } else if (best(lines.all(), score) > 0 && best(lines.all(), score) == best(chosen, score)) {
                    warnings.add(Text.of(
                            "Only the sheet {} was read; upload the sheet {} as a file of its own.",
                            Text.quote(name),
                            Text.quote(sheet.getName())));
                }
            }
            return new Cells(
                    chosen,
                    book.isDate1904() ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30),
                    false,
                    true,
                    "the sheet " + Text.quote(name) + " of an xlsx workbook",
                    warnings);
        } catch (EOFException | ZipException e) {
            throw e;
        } catch (IOException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A sheet's XML may be four times the size of the same table as text. */
    private static void checkExpansion(InputFile file) throws IOException {
        try (ZipFile zip = new ZipFile(file.path().toFile(), ISO_8859_1)) {
            Limit.VARIABLES.check(zip.size());
            if (!file.isWorkbook()) {
                throw InputException.of("this ZIP archive is not an xlsx workbook. Upload its files one by one.");
            }
            double total = 0;
            byte[] buffer = new byte[1 << 16];
            for (ZipEntry entry : Collections.list(zip.entries())) {
                InputStream in = zip.getInputStream(entry);
                for (int n = in.read(buffer); n >= 0; n = in.read(buffer)) {
                    total += entry.getName().contains("worksheets/") ? n / 4.0 : n;
                    Limit.TABLE_BYTES.check(Math.ceil(total));
                }
            }
        }
    }
}
