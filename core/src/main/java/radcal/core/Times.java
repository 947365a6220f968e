package radcal.core;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as seconds since 1970 in UTC, and CF time units. */
public final class Times {
    /** The CF unit of every time that is written. */
    public static final String UNIT = "seconds since 1970-01-01 00:00:00";

    public static final int DAY = 86_400;
    /** The most bytes of a time in ISO 8601, with any year. */
    public static final int LONGEST_ISO = 32;

    private static final byte[] ISO_FORM = "0000-00-00T00:00:00Z".getBytes(ISO_8859_1);
    private static final byte[] ISO_FORM_IN_MILLIS = "0000-00-00T00:00:00.000Z".getBytes(ISO_8859_1);
    private static final double EARLIEST = -631_152_000;
    private static final double LATEST = 7_258_118_400.0;
    private static final Pattern CF = Pattern.compile(
            "(\\w+) +(?:since|after|from) +(\\d{1,4})[-/](\\d\\d?)[-/](\\d\\d?)(?:[t _]+(\\d\\d?)(?::(\\d\\d?)(?::(\\d\\d?(?:\\.\\d*)?))?)?)? *(?:z|utc|gmt)? *(?:([+-]?)(\\d\\d?):?(\\d\\d)?)?");
    private static final Map<String, Double> STEPS = Map.of(
            "weeks?",
            7.0 * DAY,
            "d|days?",
            (double) DAY,
            "h|hrs?|hours?",
            3600.0,
            "mins?|minutes?",
            60.0,
            "s|secs?|seconds?",
            1.0,
            "ms|msecs?|milliseconds?",
            1e-3,
            "us|microseconds?",
            1e-6,
            "ns|nanoseconds?",
            1e-9);

    private Times() {}

    /** The conversion from a CF unit and calendar, which may be blank. */
    public static DoubleUnaryOperator from(String unit, String calendar) {
        Matcher parts = CF.matcher(unit.strip().toLowerCase(Locale.ROOT));
        double step = !parts.matches()
                ? 0
                : STEPS.entrySet().stream()
                        .filter(entry -> parts.group(1).matches(entry.getKey()))
                        .mapToDouble(Map.Entry::getValue)
                        .sum();
        if (step == 0) {
            throw InputException.of(
                    "the time unit {} is not understood. Set the attribute units (in MATLAB, a variable time_units) to a CF unit such as \"seconds since 2024-01-01 00:00:00\".",
                    Text.quote(unit));
        }
        String kind = calendar.toLowerCase(Locale.ROOT);
        if (!Set.of("", "standard", "gregorian", "proleptic_gregorian").contains(kind)) {
            throw InputException.of(
                    "the calendar {} has no real dates. Use the standard calendar.", Text.quote(calendar));
        }
        int year = (int) part(parts, 2);
        long day =
                LocalDate.of(year, 1, 1).plusMonths((long) part(parts, 3) - 1).toEpochDay() + (long) part(parts, 4) - 1;
        // The standard calendar is Julian before October 1582. Year 0 is MATLAB's, which is proleptic.
        if (year > 0 && day < LocalDate.of(1582, 10, 5).toEpochDay() && !kind.startsWith("proleptic")) {
            int march = part(parts, 3) < 3 ? year - 1 : year;
            day += march / 100 - march / 400 - 2;
        }
        double zone = ("-".equals(parts.group(8)) ? -1 : 1) * (3600 * part(parts, 9) + 60 * part(parts, 10));
        double epoch = (double) day * DAY + 3600 * part(parts, 5) + 60 * part(parts, 6) + part(parts, 7) - zone;
        return value -> epoch + value * step;
    }

    private static double part(Matcher parts, int group) {
        return parts.group(group) == null ? 0 : Double.parseDouble(parts.group(group));
    }

    /** Whether a time lies between 1950 and 2200. */
    public static boolean plausible(double seconds) {
        return seconds >= EARLIEST && seconds < LATEST;
    }

    /** ISO 8601, to the millisecond. */
    public static String iso(double seconds) {
        byte[] text = new byte[LONGEST_ISO];
        return new String(text, 0, iso(seconds, text, 0), ISO_8859_1);
    }

    /** Writes the same from some place on, where there is room for {@link #LONGEST_ISO} bytes, and returns its end. */
    public static int iso(double seconds, byte[] text, int at) {
        long millis = Math.round(seconds * 1000);
        int fraction = Math.floorMod(millis, 1000);
        boolean usual = plausible(seconds);
        byte[] form = !usual
                ? Instant.ofEpochMilli(millis).toString().getBytes(ISO_8859_1)
                : fraction == 0 ? ISO_FORM : ISO_FORM_IN_MILLIS;
        System.arraycopy(form, 0, text, at, form.length);
        if (usual) {
            // This is several times as fast as Instant's formatter, and a table has a time in every row.
            double whole = (double) (millis - fraction) / 1000;
            LocalDate date = date(whole);
            int second = (int) (whole - of(date));
            twoDigits(date.getYear() / 100, text, at);
            twoDigits(date.getYear() % 100, text, at + 2);
            twoDigits(date.getMonthValue(), text, at + 5);
            twoDigits(date.getDayOfMonth(), text, at + 8);
            twoDigits(second / 3600, text, at + 11);
            twoDigits(second / 60 % 60, text, at + 14);
            twoDigits(second % 60, text, at + 17);
            if (fraction > 0) {
                text[at + 20] = (byte) ('0' + fraction / 100);
                twoDigits(fraction % 100, text, at + 21);
            }
        }
        return at + form.length;
    }

    private static void twoDigits(int number, byte[] text, int at) {
        text[at] = (byte) ('0' + number / 10);
        text[at + 1] = (byte) ('0' + number % 10);
    }

    /** The time in the first 19 characters of a text such as 2005-07-01T06:00:00Z or 2005-07-01 06:00:00; NaN for any other form. */
    public static double ofIso(String text) {
        int hour = number(text, 11, 13);
        int minute = number(text, 14, 16);
        int second = number(text, 17, 19);
        int year = number(text, 0, 4);
        boolean marked = text.charAt(4) == '-'
                && text.charAt(7) == '-'
                && (text.charAt(10) == 'T' || text.charAt(10) == ' ')
                && text.charAt(13) == ':'
                && text.charAt(16) == ':';
        return !marked || (year | hour | minute | second) < 0 || hour > 23 || minute > 59 || second > 59
                ? Double.NaN
                : of(LocalDate.of(year, number(text, 5, 7), number(text, 8, 10))) + 3600 * hour + 60 * minute + second;
    }

    /** Negative unless there are only digits between two places. */
    private static int number(String text, int from, int to) {
        int number = 0;
        for (int i = from; i < to; i++) {
            char c = text.charAt(i);
            if (c < '0' || c > '9') {
                return -1;
            }
            number = 10 * number + c - '0';
        }
        return number;
    }

    public static LocalDate date(double seconds) {
        return LocalDate.ofEpochDay((long) Math.floor(seconds / DAY));
    }

    /** Some items by the date of their time, each day's in the order given. */
    public static <T> SortedMap<LocalDate, List<T>> byDate(List<T> items, ToDoubleFunction<T> time) {
        SortedMap<LocalDate, List<T>> days = new TreeMap<>();
        Groups.of(items, item -> (int) Math.floor(time.applyAsDouble(item) / DAY))
                .forEach((day, own) -> days.put(LocalDate.ofEpochDay(day), own));
        return days;
    }

    /** The start of a day. */
    public static double of(LocalDate date) {
        return (double) date.toEpochDay() * DAY;
    }

    /** A time written as the digits yyyyMMdd[HH[mm[ss[SSS]]]]; NaN if it is none. */
    public static double ofDigits(String digits) {
        if (!digits.matches("\\d{8}(\\d\\d){0,3}|\\d{17}")) {
            return Double.NaN;
        }
        String full = digits + "0".repeat(17 - digits.length());
        IntBinaryOperator field = (from, to) -> Integer.parseInt(full, from, to, 10);
        try {
            double time = (double) LocalDateTime.of(
                                    field.applyAsInt(0, 4),
                                    field.applyAsInt(4, 6),
                                    field.applyAsInt(6, 8),
                                    field.applyAsInt(8, 10),
                                    field.applyAsInt(10, 12),
                                    field.applyAsInt(12, 14))
                            .toEpochSecond(ZoneOffset.UTC)
                    + field.applyAsInt(14, 17) / 1000.0;
            return plausible(time) ? time : Double.NaN;
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    /** Refuses decoded times that are over an hour from the first time in an agency's file name, if it has one. */
    public static void checkAgainstName(String name, double earliest, double latest, double longestSeconds) {
        Matcher stamp = Pattern.compile("(?<!\\d)(\\d{8})_?(\\d{4}(?:\\d\\d)?)(?!\\d)")
                .matcher(name.substring(name.lastIndexOf('/') + 1));
        double named = stamp.find() ? ofDigits(stamp.group(1) + stamp.group(2)) : Double.NaN;
        if (earliest < named - 3600 || latest > named + longestSeconds + 3600) {
            throw InputException.of(
                    "the times inside decode to {} to {}, but the file name says {}. Restore the agency's name; if it is right, this layout's time epoch is not one that is known.",
                    iso(earliest),
                    iso(latest),
                    iso(named));
        }
    }
}
