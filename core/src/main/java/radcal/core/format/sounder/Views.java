package radcal.core.format.sounder;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.format.content.SounderFile;
import radcal.core.matchup.Sun;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;

/** Gives a granule's footprints detectors and scan positions that count from 1, however its file numbers them, and the Sun's angle. */
public final class Views {
    /** The most fields of view that a sounder in a polar orbit has at one position. */
    private static final int MOST_FOVS = 9;

    private static final int IASI_POSITIONS = 30;

    /** IASI's views come in pairs whose zenith angles are closer than this, in degrees. */
    private static final double PAIRED = 0.3;

    private final Footprints stated;
    private final SounderFile.Request request;
    private final List<String> notes;
    private final Map<Footprints.Field, double[]> fields;

    private Views(Sounding granule, SounderFile.Request request) {

        stated = granule.footprints();
        this.request = request;
        notes = new ArrayList<>(granule.notes());
        fields = new EnumMap<>(stated.fields());
    }

    public static Sounding completed(Sounding granule, SounderFile.Request request) {
        Views views = new Views(granule, request);
        views.number();
        Footprints stated = views.stated;
        if (!views.fields.containsKey(Footprints.Field.SOLAR_ZENITH)) {
            views.put(
                    Footprints.Field.SOLAR_ZENITH,
                    f -> Sun.zenith(
                            stated.at(Footprints.Field.TIME, f),
                            stated.at(Footprints.Field.LATITUDE, f),
                            stated.at(Footprints.Field.LONGITUDE, f)));
        }
        return new Sounding(
                granule.layout(),
                new Footprints(stated.count(), views.fields),
                granule.observed(),
                granule.background(),
                views.notes,
                granule.flagged(),
                granule.variables());
    }

    private void put(Footprints.Field field, IntToDoubleFunction value) {
        fields.put(field, IntStream.range(0, stated.count()).mapToDouble(value).toArray());
    }

    private double view(int f) {
        return stated.at(Footprints.Field.FOV, f);
    }

    private double position(int f) {
        return stated.at(Footprints.Field.SCAN_POSITION, f);
    }

    private boolean fitsPositions(int start) {
        return IntStream.range(0, stated.count())
                .allMatch(f -> Math.floor((view(f) - start) / IasiGranules.FOVS) + 1 == position(f));
    }

    private void number() {
        DoubleSummaryStatistics views = stated.range(Footprints.Field.FOV);
        boolean iasi = request.instrument().equals("iasi");
        if (views.getCount() == 0) {
            if (iasi
                    && stated.range(Footprints.Field.SCAN_POSITION).getMax() > IASI_POSITIONS
                    && stated.range(Footprints.Field.SCAN_POSITION).getMax() <= 2 * IASI_POSITIONS) {
                notes.add("The scan positions are taken as GSI numbers them, two to each of IASI's 30.");
                put(Footprints.Field.SCAN_POSITION, f -> Math.ceil(position(f) / 2));
            }
        } else if (request.instrument().matches("airs|hirs")) {
            if (views.getMax() > 1) {
                fields.putIfAbsent(Footprints.Field.SCAN_POSITION, requireNonNull(fields.get(Footprints.Field.FOV)));
            }
            put(Footprints.Field.FOV, f -> 1);
        } else if (views.getMax() > (iasi ? IasiGranules.FOVS : MOST_FOVS)
                && (iasi || fitsPositions(0) || fitsPositions(1))) {
            // IASI's number counts through the scan line, four to a position.
            double start = start(views, IasiGranules.FOVS * IASI_POSITIONS);
            put(Footprints.Field.FOV, f -> (view(f) - start) % IasiGranules.FOVS + 1);
            put(Footprints.Field.SCAN_POSITION, f -> Math.floor((view(f) - start) / IasiGranules.FOVS) + 1);
        } else if (views.getMin() == 0 || request.viewsFrom() == 0) {
            notes.add("The detectors' numbers start at 0, so 1 is added to each.");
            put(Footprints.Field.FOV, f -> view(f) + 1);
        }
    }

    /** Whether the views count from 0 or from 1; NaN where nothing shows it. */
    private double start(DoubleSummaryStatistics views, int count) {
        if (views.getMin() == 0 || !Double.isNaN(request.viewsFrom())) {
            return views.getMin() == 0 ? 0 : request.viewsFrom();
        }
        if (views.getMax() == count || fitsPositions(0) != fitsPositions(1)) {
            return fitsPositions(0) ? 0 : 1;
        }
        // The four views of a position share a time, and each two of them a zenith angle.
        return vote(IasiGranules.FOVS, Footprints.Field.TIME, 0.1)
                .or(() -> vote(2, Footprints.Field.SENSOR_ZENITH, PAIRED))
                .map(Integer::doubleValue)
                .orElseGet(() -> {
                    notes.add(
                            "Nothing shows whether the view numbers start at 0 or 1, so no bias is given by field of view or scan position. Set sounder.views_from.");
                    return Double.NaN;
                });
    }

    /** The start under which a field changes between neighbouring views only where a new group of so many begins. */
    private Optional<Integer> vote(int group, Footprints.Field field, double tolerance) {
        int[] changes = IntStream.range(1, stated.count())
                .filter(f -> view(f) == view(f - 1) + 1
                        && Math.abs(stated.at(field, f) - stated.at(field, f - 1)) > tolerance)
                .map(f -> (int) view(f) % group)
                .toArray();
        return Stream.of(0, 1)
                .filter(start -> changes.length > 0
                        && Arrays.stream(changes).filter(rest -> rest == start).count() > 0.9 * changes.length)
                .findFirst();
    }
}
