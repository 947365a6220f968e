package radcal.core.format.table;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.Times;

/** Times as a column spells them, in UTC unless the cell or the header states a zone. */
public final class Dates {
    private static final DateTimeFormatter YEAR_MONTH_DAY = new DateTimeFormatterBuilder()
            .parseCaseInsensitive()
            .appendPattern("u [M ][MMMM ][MMM ]d")
            .toFormatter(Locale.US)
            .withResolverStyle(ResolverStyle.STRICT);
    private static final Pattern CLOCK = Pattern.compile(
            "(?:^|[ t_,]+)(\\d\\d?):(\\d\\d)(?::(\\d\\d(?:[.,]\\d+)?))? ?([ap]m)? ?((?:z|utc|gmt|bjt)? ?(?:[+-]\\d\\d?(?::?\\d\\d)?)?)$");
    private static final Pattern ZONE = Pattern.compile("(?:(?:z|ut|utc|gmt) ?){0,2}(?:([+-]) ?(\\d\\d?):?(\\d\\d)?)?");
    private static final Pattern PARTS = Pattern.compile(
            "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\\w+?)(?:st|nd|rd|th)?([-/. ])[ ]?(\\w+?)(?:st|nd|rd|th)?[-/., ]+(\\d{1,4})\\.?");
    private static final Pattern COMPACT = Pattern.compile("(\\d{8})(?:[t_ -]?(\\d{2,6}))?(z?)");

    private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d*)?(e[+-]?\\d+)?");
    private static final Pattern SPACES = Pattern.compile("  +");
    private static final Pattern DAY_FIRST = Pattern.compile("(.*[ ,;])?(dd|%d)[-/.](mm|%m)[-/.].*");
    private static final Pattern MONTH_FIRST = Pattern.compile("(.*[ ,;])?(mm|%m)[-/.](dd|%d)[-/.].*");
    private static final Pattern ISO_OFFSET = Pattern.compile("[+-]\\d\\d:\\d\\d");

    /** The characters of an ISO time up to its whole seconds. */
    private static final int ISO_SECONDS = 19;

    private static final int MJD_OF_1970 = 40_587;
    /** The fields of a pattern such as yyyy-mm-ddThh:mm or %Y-%m-%d, with the marks between them. */
    private static final Pattern FIELDS = Pattern.compile(
            "(?<![a-z])(?:t?(?:%[a-z]|y{2,4}|m{1,4}|mon|mi|d{1,3}|h{1,2}|s{1,3}|f{1,6}|iso(?:[ _-]?8601)?|[ap]m)(?:[/.:]|-(?!\\d))?)+(?![a-y])|[()\\[\\],;_]");

    private final String unit;

    /** What the header says beside a pattern. */
    private final String zone;

    private final @Nullable LocalDate serialEpoch;
    private final Consumer<String> assume;
    /** By their text, since many rows share a zone and a date. */
    private final Map<String, Double> zones = new ConcurrentHashMap<>();

    private final Map<String, Double> days = new ConcurrentHashMap<>();
    private boolean dayFirst;
    private boolean monthFirst;

    /** Looks through a column for dates that settle the order of day and month. Each choice goes to {@code assume}. */
    Dates(Iterable<String> column, String unit, @Nullable LocalDate serialEpoch, Consumer<String> assume) {
        this.assume = assume;
        this.unit = unit.toLowerCase(Locale.ROOT).strip();
        this.serialEpoch = serialEpoch;
        zone = FIELDS.matcher(this.unit)
                .replaceAll(" ")
                .replaceAll(" +", " ")
                .replace('−', '-')
                .strip();
        dayFirst = DAY_FIRST.matcher(this.unit).matches();
        monthFirst = MONTH_FIRST.matcher(this.unit).matches();
        for (String cell : column) {
            MatchResult parts = dayAndMonth(cell);
            if (parts != null) {
                int first = Integer.parseInt(parts.group(1));
                int second = Integer.parseInt(parts.group(3));
                dayFirst |= first > 12
                        && first <= 31
                        && second <= 12
                        && parts.group(4).length() == 4;
                monthFirst |= second > 12 && second <= 31 && first <= 12;
            }
        }
    }

    private Dates(Dates other, String zone) {
        unit = other.unit;
        serialEpoch = other.serialEpoch;
        assume = other.assume;
        dayFirst = other.dayFirst;
        monthFirst = other.monthFirst;
        this.zone = zone.toLowerCase(Locale.ROOT).replace('−', '-');
    }

    /** The same dates in a zone. */
    Dates in(String other) {
        return new Dates(this, other);
    }

    /** The same, unless the header states one. */
    Dates orIn(String other) {
        return zone.isEmpty() ? in(other) : this;
    }

    /** One time on its own, as seconds since 1970. */
    public static double of(String text) {
        return new Dates(List.of(text), "", null, assumed -> {}).parse(text);
    }

    private static String normal(String cell) {
        if (cell.length() > 64) {
            return "?";
        }
        String text = cell.toLowerCase(Locale.ROOT)
                .replace('年', '-')
                .replace('月', '-')
                .replace('日', ' ');
        return SPACES.matcher(text).replaceAll(" ").strip();
    }

    private static boolean yearFirst(String text) {
        return (text.length() == 4 || (text.length() > 4 && text.charAt(4) == '-'))
                && text.chars().limit(4).allMatch(c -> c >= '0' && c <= '9');
    }

    /** The time of a cell such as 2005-07-01T06:00:00Z or 2005-07-01 06:00:00.25+08:00, as nearly all are; NaN for any other. */
    private double iso(String cell) {
        int end = ISO_SECONDS;
        long fraction = 0;
        long scale = 1;
        if (cell.length() > end + 1 && cell.charAt(end) == '.' && isDigit(cell, end + 1)) {
            for (end++; isDigit(cell, end) && scale < 1_000_000_000; end++) {
                fraction = 10 * fraction + cell.charAt(end) - '0';
                scale *= 10;
            }
        }
        boolean utc = cell.length() == end + 1 && cell.charAt(end) == 'Z';
        boolean usual = utc
                || cell.length() == end
                || (cell.length() == end + 6
                        && ISO_OFFSET.matcher(cell).region(end, end + 6).matches());
        double time = usual ? Times.ofIso(cell) : Double.NaN;
        if (fraction > 0) {
            // In the order of the general case, so that both give the same bits.
            double day = Math.floor(time / Times.DAY) * Times.DAY;
            double second = (time - day) % 60;
            time = day + (time - day - second + (second * (double) scale + (double) fraction) / (double) scale);
        }
        return utc || Double.isNaN(time) ? time : time - zone(cell.substring(end));
    }

    private static boolean isDigit(String text, int place) {
        return place < text.length() && text.charAt(place) >= '0' && text.charAt(place) <= '9';
    }

    /** The parts of a date that starts with a day and a month as numbers, in either order; null for any other cell. */
    private static @Nullable MatchResult dayAndMonth(String cell) {
        if (yearFirst(cell)) {
            return null;
        }
        Matcher parts = PARTS.matcher(CLOCK.matcher(normal(cell)).replaceFirst(""));
        return parts.matches()
                        && parts.group(1).matches("\\d\\d?")
                        && parts.group(3).matches("\\d\\d?")
                ? parts
                : null;
    }

    /** Whether a cell is a date that could be read in two ways. */
    boolean ambiguous(String cell) {
        MatchResult parts = dayAndMonth(cell);
        if (parts == null) {
            return false;
        }
        boolean european = parts.group(2).equals(".") && !monthFirst;
        return !european && dayFirst == monthFirst;
    }

    double parse(String cell) {
        try {
            double quick = iso(cell);
            double time = Double.isNaN(quick) ? seconds(normal(cell)) : quick;
            if (Times.plausible(time)) {
                return time;
            }
        } catch (DateTimeException | NumberFormatException e) {
            throw unknown(cell).because(e);
        }
        throw unknown(cell);
    }

    private static InputException unknown(String cell) {
        return InputException.of(
                "{} is not a time between 1950 and 2200. Write it as 2005-07-01T06:00:00Z.", Text.quote(cell));
    }

    private double seconds(String text) {
        boolean number = NUMBER.matcher(text).matches();
        if (number && unit.contains("since")) {
            return Times.from(unit, "").applyAsDouble(Double.parseDouble(text));
        }
        if (number && unit.equals("mjd")) {
            return (Double.parseDouble(text) - MJD_OF_1970) * Times.DAY;
        }
        Matcher compact = COMPACT.matcher(text);
        double digits = compact.matches()
                ? Times.ofDigits(compact.group(1) + Objects.toString(compact.group(2), ""))
                : Double.NaN;
        if (!Double.isNaN(digits)) {
            return digits - zone(compact.group(3));
        }
        if (number) {
            double value = Double.parseDouble(text);
            if (serialEpoch != null && value < 1e5) {
                return Times.of(serialEpoch) + Math.rint(value * Times.DAY * 1000) / 1000 - zone("");
            }
            if (value >= 1e8) {
                assume.accept("A time that is a plain number is taken as "
                        + (value >= 1e11 ? "milliseconds" : "seconds") + " since 1970.");
            }
            return value >= 1e11 ? value / 1000 : value >= 1e8 ? value : Double.NaN;
        }
        Matcher clock = CLOCK.matcher(text);
        if (!clock.find()) {
            return day(text) - zone("");
        }
        int hour = Integer.parseInt(clock.group(1));
        hour = clock.group(4) == null || hour > 12
                ? hour
                : hour % 12 + (clock.group(4).equals("pm") ? 12 : 0);
        int minute = Integer.parseInt(clock.group(2));
        double second =
                clock.group(3) == null ? 0 : Double.parseDouble(clock.group(3).replace(',', '.'));
        double ofDay = 3600 * hour + 60 * minute + second;
        return minute > 59 || second >= 61 || ofDay > Times.DAY
                ? Double.NaN
                : days.computeIfAbsent(text.substring(0, clock.start()).strip(), this::day)
                        + ofDay
                        - zone(clock.group(5));
    }

    private double zone(String own) {
        Double known = zones.get(own);
        return known != null ? known : zones.computeIfAbsent(own, this::offset);
    }

    private double offset(String own) {
        String stated = own.isBlank() ? zone : own.strip();
        if (stated.contains("bjt") || stated.contains("beijing")) {
            return 8 * 3600;
        }
        if (stated.isEmpty()) {
            assume.accept("A time without a zone is taken as UTC.");
        }
        Matcher zone = ZONE.matcher(stated);
        if (!zone.matches()) {
            throw InputException.of(
                    "the time zone {} is not understood. State it as an offset, as in \"time (UTC+8)\".",
                    Text.quote(stated));
        }
        return zone.group(1) == null
                ? 0
                : (zone.group(1).equals("-") ? -1 : 1)
                        * (3600 * Integer.parseInt(zone.group(2))
                                + (zone.group(3) == null ? 0 : 60 * Integer.parseInt(zone.group(3))));
    }

    private double day(String text) {
        Matcher parts = PARTS.matcher(text);
        if (!parts.matches()) {
            return text.length() == 8 ? Times.ofDigits(text) : Double.NaN;
        }
        String first = parts.group(1);
        String second = parts.group(3);
        int last = Integer.parseInt(parts.group(4));
        if (yearFirst(first)) {
            return of(first, second, parts.group(4));
        }
        boolean leadingMonth =
                Character.isLetter(first.charAt(0)) || (monthFirst && !Character.isLetter(second.charAt(0)));
        if (Character.isDigit(first.charAt(0)) && Character.isDigit(second.charAt(0))) {
            assume.accept(
                    leadingMonth ? "Dates are taken with the month first." : "Dates are taken with the day first.");
        }
        if (parts.group(4).length() == 2) {
            assume.accept("A year of two digits is taken to lie between 1970 and 2069.");
        }
        int year = parts.group(4).length() != 2 ? last : last + (last < 70 ? 2000 : 1900);
        return of(year, leadingMonth ? first : second, leadingMonth ? second : first);
    }

    private static double of(Object year, String month, String day) {
        return Times.of(LocalDate.parse(year + " " + month.replaceFirst("^sept$", "sep") + " " + day, YEAR_MONTH_DAY));
    }
}
