package radcal.core.format.sounder;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.PerThread;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.InputFile;
import radcal.core.format.Region;
import radcal.core.format.bufr.Message;
import radcal.core.format.bufr.Values;
import radcal.core.format.content.Answer;
import radcal.core.format.content.Candidate;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.content.SounderFile;
import radcal.core.format.content.SounderIdentity;
import radcal.core.format.content.Wmo;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** IASI, CrIS, AIRS or HIRS as BUFR. A spectrum is decoded from the file when it is asked for, so memory does not grow with them. */
public final class BufrSounding {
    public static final Format<SounderFile> FORMAT = Format.of(
            "BUFR",
            Content.SOUNDING,
            file -> Answer.of(file.startsWithin(Message.LONGEST_HEADING, "BUFR(?s:...)[\\x00-\\x04]")),
            BufrSounding::open);

    private static final Map<Footprints.Field, Integer> FIELDS = Map.of(
            Footprints.Field.LATITUDE,
            5001,
            Footprints.Field.LONGITUDE,
            6001,
            Footprints.Field.SENSOR_ZENITH,
            7024,
            Footprints.Field.SENSOR_AZIMUTH,
            5021,
            Footprints.Field.SOLAR_ZENITH,
            7025,
            Footprints.Field.SOLAR_AZIMUTH,
            5022);

    /** CrIS's flags of the kind of radiance, with the bit for an unapodised one. */
    private static final int RADIANCE_TYPE = 2165;

    private static final long UNAPODISED = 1024;

    private final InputFile file;
    private final Region region;
    private final List<Message> messages;

    /** Each footprint's message, the bit at which its values start, and its subset among them. */
    private final List<int[]> places = new ArrayList<>();

    private final Map<Footprints.Field, DoubleStream.Builder> fields = new EnumMap<>(Footprints.Field.class);
    private final Set<String> satellites = new TreeSet<>();
    private final Set<String> kinds = new TreeSet<>();

    /** The wavenumber of each channel number, with how many reports list it. */
    private final Map<Integer, double[]> listed = new TreeMap<>();

    private final Map<Integer, List<List<int[]>>> condemned = new TreeMap<>();
    private String instrument = "";
    private boolean unapodised;
    private int reports;

    private BufrSounding(InputFile file, Region region) throws IOException {
        this.file = file;
        this.region = region;
        messages = Message.all(region);
        Limit.FOOTPRINTS.check(messages.stream().mapToDouble(Message::subsets).sum());
        for (int m = 0; m < messages.size(); m++) {
            Message message = messages.get(m);
            ByteBuffer data = message.data(region);
            int start = 0;
            for (int part = 0; part < (message.compressed() ? 1 : message.subsets()); part++) {
                BufrReport report = new BufrReport(new Values(message, data, start));
                for (int subset = 0; subset < (message.compressed() ? message.subsets() : 1); subset++) {
                    places.add(new int[] {m, start, subset});
                    note(report, subset);
                }
                report.channels()
                        .forEach((number, wavenumber) ->
                                listed.computeIfAbsent(number, unused -> new double[] {wavenumber, 0})[1]++);
                Limit.CHANNELS.check(listed.size());
                Limit.checkExpansion(region.size(), 4.0 * places.size() * report.slots.size());
                reports++;
                start = report.values.end();
            }
        }
        listed.values().removeIf(channel -> 2 * channel[1] < reports);
        if (listed.isEmpty()) {
            throw InputException.of("this BUFR holds no footprint with infrared channels. Upload one with data.");
        }
        if (kinds.size() > 1) {
            throw InputException.of("this BUFR mixes {}. Split it by product.", kinds);
        }
    }

    private static SounderFile open(Candidate candidate) {
        InputFile file = candidate.file();
        BufrSounding bufr = file.reading(() -> {
            Region region = file.region();
            candidate.onClose(region::close);
            return new BufrSounding(file, region);
        });
        file.inventory().format(Text.of("BUFR, with {}", Text.count(bufr.messages.size(), "message")), List.of());
        file.inventory()
                .read("spectra", Text.of("[footprint {}, channel {}]", bufr.places.size(), bufr.listed.size()), "");
        return new SounderFile(
                file,
                new SounderIdentity(bufr.satellites, Set.of(bufr.instrument)),
                request -> Views.completed(
                        bufr.sounding(),
                        new SounderFile.Request(
                                bufr.instrument, request.channels(), request.coarseChannels(), request.viewsFrom())));
    }

    private void note(BufrReport report, int subset) {
        IntToDoubleFunction head = descriptor -> report.head(descriptor, subset);
        ObjDoubleConsumer<Footprints.Field> put = (field, value) ->
                fields.computeIfAbsent(field, unused -> DoubleStream.builder()).add(value);
        instrument = report.instrument;
        unapodised = ((long) head.applyAsDouble(RADIANCE_TYPE) & UNAPODISED) != 0;
        kinds.add(instrument
                + (unapodised ? ", unapodised" : "")
                + (instrument.equals("cris")
                        ? " to channel "
                                + Arrays.stream(report.bands(0))
                                        .mapToInt(band -> (int) band[1])
                                        .max()
                                        .orElse(0)
                        : ""));
        Wmo.satelliteName(head.applyAsDouble(BufrReport.SATELLITE)).ifPresent(satellites::add);
        FIELDS.forEach((field, descriptor) -> put.accept(
                field,
                Math.abs(head.applyAsDouble(descriptor)) <= (field == Footprints.Field.LATITUDE ? 90 : 360)
                        ? head.applyAsDouble(descriptor)
                        : Double.NaN));
        put.accept(Footprints.Field.TIME, time(head));
        put.accept(Footprints.Field.FOV, head.applyAsDouble(5043));
        put.accept(Footprints.Field.SCAN_POSITION, head.applyAsDouble(5045));
        put.accept(
                Footprints.Field.ASCENDING, head.applyAsDouble(8075) <= 1 ? 1 - head.applyAsDouble(8075) : Double.NaN);
        double land = head.applyAsDouble(21_166);
        put.accept(Footprints.Field.OCEAN, Double.isNaN(land) ? land : land <= 0.01 ? 1 : 0);
        report.flags.stream()
                .filter(flag -> report.condemned(flag, subset).isPresent())
                .collect(Collectors.groupingBy(
                        flag -> report.values.descriptor(flag.index()),
                        Collectors.mapping(
                                flag -> report.condemned(flag, subset).orElseThrow(), Collectors.toList())))
                .forEach((descriptor, ranges) -> condemned
                        .computeIfAbsent(descriptor, unused -> new ArrayList<>())
                        .add(ranges));
    }

    private static double time(IntToDoubleFunction head) {
        double[] parts = IntStream.rangeClosed(4001, 4006).mapToDouble(head).toArray();
        try {
            double time = Times.of(LocalDate.of((int) parts[0], (int) parts[1], (int) parts[2]))
                    + 3600 * parts[3]
                    + 60 * parts[4]
                    + parts[5];
            return Times.plausible(time) ? time : Double.NaN;
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    private Sounding sounding() {
        Map<Footprints.Field, double[]> known = new EnumMap<>(Footprints.Field.class);
        fields.forEach((field, values) -> known.put(field, values.build().toArray()));
        known.values().removeIf(values -> Arrays.stream(values).allMatch(Double::isNaN));
        if (!known.keySet()
                .containsAll(List.of(Footprints.Field.TIME, Footprints.Field.LATITUDE, Footprints.Field.LONGITUDE))) {
            throw InputException.of("no footprint has a time and a place. Fetch the file again.")
                    .in(file.name());
        }
        int[] numbers = listed.keySet().stream().mapToInt(number -> number).toArray();
        int[] columns = new int[Math.min(1 << 16, numbers[numbers.length - 1] + 1)];
        Arrays.setAll(columns, number -> Arrays.binarySearch(numbers, number));
        List<String> notes = new ArrayList<>();
        SortedMap<String, Sounding.Removed> flagged = new TreeMap<>();
        condemned.forEach((descriptor, footprints) -> {
            long values = footprints.stream()
                    .flatMap(List::stream)
                    .mapToLong(range -> Math.max(0, after(numbers, range[1]) - after(numbers, range[0] - 1)))
                    .sum();
            if (values > 0) {
                flagged.put("0" + descriptor, new Sounding.Removed(footprints.size(), values));
                notes.add(Text.of(
                        "The flag 0{} removes {} in {}.",
                        descriptor,
                        Text.count(values, "value"),
                        Text.count(footprints.size(), "footprint")));
            }
        });
        boolean whole = numbers.length == numbers[numbers.length - 1];
        Apodization apodization = instrument.equals("cris")
                ? (unapodised ? Apodization.NONE : Apodization.HAMMING)
                : instrument.equals("iasi") && whole && numbers.length == 8461
                        ? Apodization.GAUSSIAN
                        : Apodization.NATIVE;
        PerThread<Reader> readers = new PerThread<>(Reader::new);
        return new Sounding(
                "BUFR of " + instrument.toUpperCase(Locale.ROOT).replace("CRIS", "CrIS"),
                new Footprints(places.size(), known),
                new Spectra(
                        listed.values().stream()
                                .mapToDouble(channel -> channel[0])
                                .toArray(),
                        apodization,
                        instrument.matches("airs|hirs"),
                        (footprint, out) -> readers.get().read(places.get(footprint), columns, out)),
                Optional.empty(),
                notes,
                flagged,
                new TreeMap<>());
    }

    /** How many of some rising numbers are at most one. */
    private static int after(int[] rising, int number) {
        int found = Arrays.binarySearch(rising, number);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** One thread's, which keeps the report that it read last. */
    private final class Reader {
        private int[] last = {-1, -1};
        private ByteBuffer data = ByteBuffer.allocate(0);
        private @Nullable BufrReport report;

        void read(int[] place, int[] columns, float[] out) {
            if (place[0] != last[0]) {
                data = file.reading(() -> messages.get(place[0]).data(region));
            }
            if (report == null || place[0] != last[0] || place[1] != last[1]) {
                report = new BufrReport(new Values(messages.get(place[0]), data, place[1]));
            }
            last = place;
            BufrReport own = report;
            int subset = place[2];
            double[][] bands = instrument.equals("iasi") ? own.bands(subset) : new double[0][];
            Arrays.stream(bands).forEach(band -> band[2] = Math.pow(10, 5 - band[2]));
            double plain = instrument.equals("iasi") ? Double.NaN : instrument.equals("cris") ? 1000 : 1;
            Arrays.fill(out, Float.NaN);
            for (int[] slot : own.slots) {
                int number = (int) own.values.get(slot[0], subset);
                if (number > 0
                        && number < columns.length
                        && columns[number] >= 0
                        && Float.isNaN(out[columns[number]])) {
                    double factor = plain;
                    for (int b = 0; b < bands.length && Double.isNaN(factor); b++) {
                        factor = number >= bands[b][0] && number <= bands[b][1] ? bands[b][2] : factor;
                    }
                    out[columns[number]] = (float) (factor * own.values.get(slot[1], subset));
                }
            }
            own.flags.forEach(flag -> own.condemned(flag, subset)
                    .ifPresent(range -> IntStream.rangeClosed(
                                    Math.max(0, range[0]), Math.min(columns.length - 1, range[1]))
                            .filter(number -> columns[number] >= 0)
                            .forEach(number -> out[columns[number]] = Float.NaN)));
        }
    }
}
