package radcal.core.format.sounder;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.format.content.SounderFile;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** The netCDF diagnostics of the GSI assimilation system, which have a record for each footprint and channel. */
final class GsiReader {
    private static final String DEPARTURE = "Obs_Minus_Forecast_unadjusted";

    private static final Pattern LATER_LOOP = Pattern.compile("(?i)(?<![a-z])anl(?![a-z])|^diag_.*_0[2-9]\\.");

    private final ArrayFile file;
    private final int channels;
    private final int count;
    private final Axis record;

    private GsiReader(ArrayFile file, int channels) {
        this.file = file;
        this.channels = channels;
        record = Axis.of(file.require("Channel_Index").size(), "nobs");
        count = record.length() / Math.max(1, channels);
        if (count == 0 || record.length() % channels != 0) {
            throw file.fault(
                    "its {} records are not {} channels for each footprint. Upload the file as GSI wrote it.",
                    record.length(),
                    channels);
        }
    }

    static boolean recognises(ArrayFile file) {
        return file.has("Channel_Index") && file.has("Observation");
    }

    /** Refuses what was computed against the analysis, or a step towards it. GSI names those files anl, 02 and so on. */
    static void requireBackground(ArrayFile file) {
        double loop = file.attributes().number("Outer_Loop_Iteration", Double.NaN);
        if (loop > 1
                || (Double.isNaN(loop)
                        && LATER_LOOP
                                .matcher(file.source().name().replaceFirst(".*/", ""))
                                .find())) {
            throw file.fault(
                    "these are GSI's departures from its analysis (anl), which has seen the observations. They are O−A and not O−B. Upload the cycle's ges file.");
        }
    }

    static Sounding read(ArrayFile file, SounderFile.Request request) {
        requireBackground(file);
        double[] wavenumbers = Channels.wavenumbers(file.require("wavenumber"));
        return new GsiReader(file, wavenumbers.length)
                .read(wavenumbers, request.instrument().equals("iasi"));
    }

    private Sounding read(double[] wavenumbers, boolean iasi) {
        Account account = new Account(file, count);
        account.understand("use_flag");
        account.variables.putAll(Map.of("observation", "Observation", "background", "Observation less " + DEPARTURE));
        Spectra.Rows observations = rows("Observation");
        Spectra.Rows departures = rows(DEPARTURE);
        Spectra observed = new Spectra(wavenumbers, Apodization.NATIVE, true, (footprint, out) -> {
            observations.read(footprint, out);
            for (int k = 0; k < out.length; k++) {
                out[k] = out[k] > 30 && out[k] < 1000 ? out[k] : Float.NaN;
            }
        });
        Channels.check(file.require("Observation"), observed.rows(), wavenumbers, true, value -> value, count);
        Spectra background = new Spectra(wavenumbers, Apodization.NATIVE, true, (footprint, out) -> {
            float[] own = new float[out.length];
            observed.rows().read(footprint, out);
            departures.read(footprint, own);
            for (int k = 0; k < out.length; k++) {
                out[k] -= own[k];
            }
        });
        // A monitored channel's flag is negated, so its 0 is good too.
        return account.close(
                "GSI diagnostics",
                footprints(iasi),
                account.without(observed, "QC_Flag", rows("QC_Flag"), flag -> flag == 0),
                Optional.of(background));
    }

    private Spectra.Rows rows(String name) {
        Variable indices = file.require("Channel_Index").as(record).prepared();
        Variable values = file.require(name).as(record).prepared();
        return (footprint, out) -> {
            float[] order = new float[channels];
            float[] own = new float[channels];
            indices.read(order, footprint * channels);
            values.read(own, footprint * channels);
            Arrays.fill(out, Float.NaN);
            for (int k = 0; k < channels; k++) {
                if (!(order[k] >= 1 && order[k] <= channels) || !Float.isNaN(out[(int) order[k] - 1])) {
                    throw indices.fault(
                            "record {} has {}, where each footprint has the channels 1 to {} once. Upload the file as GSI wrote it.",
                            footprint * channels + k,
                            order[k],
                            channels);
                }
                out[(int) order[k] - 1] = own[k];
            }
        };
    }

    private Footprints footprints(boolean iasi) {
        double analysis = Times.ofDigits(Text.digits(file.attributes().number("date_time", Double.NaN), 10) + "00");
        if (Double.isNaN(analysis)) {
            throw file.fault(
                    "the attribute date_time is {}. Set it to the analysis time as yyyymmddhh.",
                    Text.quote(file.attributes().text("date_time")));
        }
        file.source().inventory().assume("Obs_Time is taken as hours from date_time.");
        Geolocation geolocation = new Geolocation(file, Axis.of(count, "footprint"));
        take(geolocation, Footprints.Field.TIME, file.require("Obs_Time"), 48, hours -> analysis + 3600 * hours);
        take(geolocation, Footprints.Field.LATITUDE, file.require("Latitude"), 90, angle -> angle);
        take(
                geolocation,
                Footprints.Field.LONGITUDE,
                file.require("Longitude"),
                360,
                angle -> Math.IEEEremainder(angle, 360));
        // GSI gives each of IASI's positions two numbers, and signs the zenith angle by the side of the track.
        file.find("Scan_Position")
                .ifPresent(found -> take(
                        geolocation,
                        Footprints.Field.SCAN_POSITION,
                        found,
                        10_000,
                        position -> iasi ? Math.ceil(position / 2) : position));
        file.find("Sat_Zenith_Angle")
                .ifPresent(found -> take(geolocation, Footprints.Field.SENSOR_ZENITH, found, 90, Math::abs));
        file.find("Sat_Azimuth_Angle")
                .ifPresent(found -> take(geolocation, Footprints.Field.SENSOR_AZIMUTH, found, 360, angle -> angle));
        file.find("Sol_Zenith_Angle")
                .ifPresent(found -> take(geolocation, Footprints.Field.SOLAR_ZENITH, found, 180, angle -> angle));
        file.find("Sol_Azimuth_Angle")
                .ifPresent(found -> take(geolocation, Footprints.Field.SOLAR_AZIMUTH, found, 360, angle -> angle));
        file.find("Water_Fraction")
                .ifPresent(found ->
                        take(geolocation, Footprints.Field.OCEAN, found, 1.01, share -> share >= 0.99 ? 1 : 0));
        return geolocation.footprints();
    }

    /** From each footprint's first record. A value larger than some size is missing. */
    private void take(
            Geolocation into, Footprints.Field field, Variable found, double largest, DoubleUnaryOperator conversion) {
        Variable variable = found.as(record).prepared();
        float[] one = new float[1];
        into.put(field, footprint -> {
            variable.read(one, footprint * channels);
            return Math.abs(one[0]) <= largest ? conversion.applyAsDouble(one[0]) : Double.NaN;
        });
    }
}
