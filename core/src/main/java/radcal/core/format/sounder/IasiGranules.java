package radcal.core.format.sounder;

import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import radcal.core.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** IASI level 1C in netCDF: as EUMETSAT's Data Store delivers it, and in its earlier layout. */
final class IasiGranules {
    static final int FOVS = 4;
    static final int CHANNELS = 8461;

    /** Between two channels, cm⁻¹. Sample n lies at n − 1 steps. */
    private static final double STEP = 0.25;

    private IasiGranules() {}

    private static Geolocation geolocation(ArrayFile file, Axis[] axes, int across) {
        return new Geolocation(file, axes)
                .take(Footprints.Field.LATITUDE, "lat")
                .take(Footprints.Field.LONGITUDE, "lon")
                .nodeFromTrack()
                .put(Footprints.Field.FOV, f -> f % across % FOVS + 1)
                .put(Footprints.Field.SCAN_POSITION, f -> Math.floorDiv(f % across, FOVS) + 1);
    }

    private static Sounding scaled(
            ArrayFile file,
            String layout,
            Footprints footprints,
            Variable counts,
            Axis[] axes,
            double[] wavenumbers,
            double[] factors) {
        Spectra spectra = new Spectra(wavenumbers, Apodization.GAUSSIAN, false, (footprint, out) -> {
            counts.read(out, 0, Channels.index(footprint, axes));
            for (int k = 0; k < out.length; k++) {
                out[k] = (float) (out[k] * factors[k]);
            }
        });
        Channels.check(counts, spectra.rows(), wavenumbers, false, value -> value, footprints.count());
        return new Account(file, footprints.count()).close(layout, footprints, spectra, Optional.empty());
    }

    static Sounding dataStore(ArrayFile file) {
        Variable latitude = file.require("lat");
        int[] shape = latitude.shape();
        if (shape.length != 2 && (shape.length != 3 || shape[2] != FOVS)) {
            throw latitude.fault(
                    "its shape is {}, where (along track, 30, 4) or (along track, 120) is expected. This layout is not recognised.",
                    shape);
        }
        Axis[] axes = shape.length == 2
                ? new Axis[] {Axis.of(shape[0], "along_track"), Axis.of(shape[1], "across_track")}
                : new Axis[] {Axis.of(shape[0], "along_track"), Axis.of(shape[1], "snot"), Axis.of(FOVS, "pn")};
        Geolocation geolocation = geolocation(file, axes, latitude.size() / Math.max(1, shape[0]))
                .angles("pixel_{who}{angle}_angle", "solar_", "", "zenith", "azimuth");
        Variable date = file.require("measurement_date");
        double[] times = date.times("seconds since 2000-01-01 00:00:00");
        if (times.length == 0 || latitude.size() % times.length != 0) {
            throw date.fault(
                    "it has {} values for {} footprints. This layout is not recognised.",
                    times.length,
                    latitude.size());
        }
        geolocation.put(Footprints.Field.TIME, f -> times[f / (latitude.size() / times.length)]);
        Axis[] all = Arrays.copyOf(axes, axes.length + 1);
        all[axes.length] = Axis.any("spectral");
        Variable counts = file.require("gs_1c_spect").as(all).prepared();
        if (counts.length(axes.length) < CHANNELS) {
            throw counts.fault(
                    "it has {} samples, where IASI has {} channels. Upload whole spectra.",
                    counts.length(axes.length),
                    CHANNELS);
        }
        int first = (int) alike(file, "i_def_ns_first_1b", true)[0];
        double[] wavenumbers = IntStream.range(0, CHANNELS)
                .mapToDouble(k -> (first - 1 + k) * STEP)
                .toArray();
        if (Math.abs(wavenumbers[0] - 645) > 50) {
            throw file.fault(
                    "i_def_ns_first_1b is {}, which puts the first channel at {} cm⁻¹. Upload the file as it was delivered.",
                    first,
                    wavenumbers[0]);
        }
        return scaled(
                file, "IASI L1C Data Store", geolocation.footprints(), counts, axes, wavenumbers, factors(file, first));
    }

    /** What turns each channel's integer into mW/(m² sr cm⁻¹). */
    private static double[] factors(ArrayFile file, int first) {
        double[] from = alike(file, "i_def_scale_sond_ns_first", false);
        double[] to = alike(file, "i_def_scale_sond_ns_last", false);
        double[] powers = alike(file, "i_def_scale_sond_scale_factor", false);
        int ranges = (int) Math.min(
                alike(file, "i_def_scale_sond_nb_scale", true)[0],
                Math.min(from.length, Math.min(to.length, powers.length)));
        return IntStream.range(first, first + CHANNELS)
                .mapToDouble(sample -> IntStream.range(0, ranges)
                        .filter(r -> sample >= from[r] && sample <= to[r])
                        .mapToDouble(r -> Math.pow(10, 5 - powers[r]))
                        .findFirst()
                        .orElseThrow(() -> file.fault(
                                "sample {} is in none of the {} ranges of i_def_scale_sond_ns_first. Upload the file as it was delivered.",
                                sample,
                                ranges)))
                .toArray();
    }

    /** One number, or one list, which a file may repeat for every scan line. */
    private static double[] alike(ArrayFile file, String name, boolean single) {
        Variable variable = file.require(name);
        double[] values = variable.values();
        int length = single || variable.shape().length == 0 ? 1 : variable.length(variable.shape().length - 1);
        if (values.length == 0
                || IntStream.range(0, values.length)
                        .anyMatch(i -> Double.compare(values[i], values[i % length]) != 0)) {
            throw variable.fault("it is empty, or changes from scan to scan. Split the file where it changes.");
        }
        return Arrays.copyOf(values, length);
    }

    static Sounding earlier(ArrayFile file) {
        Variable latitude = file.require("lat");
        int[] shape = latitude.shape();
        if (shape.length != 2) {
            throw latitude.fault(
                    "its shape is {}, where (along track, across track) is expected. This layout is not recognised.",
                    shape);
        }
        Axis[] axes = {Axis.of(shape[0], "along_track"), Axis.of(shape[1], "across_track")};
        Geolocation geolocation = geolocation(file, axes, shape[1])
                .angles("{who}_{angle}_angle", "solar", "satellite", "zenith", "azimuth");
        times(file, geolocation, shape);
        double[] wavenumbers = Channels.wavenumbers(file.require("wavenumber"));
        Axis channel = Axis.of(wavenumbers.length, "spectral");
        double[] factors = Arrays.stream(
                        file.require("scale_factor").as(channel).values())
                .map(divisor -> 1e5 / divisor)
                .toArray();
        Variable counts =
                file.require("spectral_radiance").as(axes[0], axes[1], channel).prepared();
        return scaled(file, "IASI L1C netCDF", geolocation.footprints(), counts, axes, wavenumbers, factors);
    }

    /** CF times, or else seconds of the day in the file's name. */
    private static void times(ArrayFile file, Geolocation geolocation, int[] shape) {
        Variable time = file.require("time");
        if (time.attributes().text("units").contains("since")) {
            geolocation.take(Footprints.Field.TIME, "time");
            return;
        }
        Matcher stamp = Pattern.compile("_(\\d{14})").matcher(file.source().name());
        double start = stamp.find() ? Times.ofDigits(stamp.group(1)) : Double.NaN;
        double[] seconds = time.values();
        int count = shape[0] * shape[1];
        if (Double.isNaN(start) || seconds.length == 0 || count % seconds.length != 0) {
            throw time.fault(
                    "it has {} values for {} footprints and no CF unit, so the day must come from the file's name. Restore the agency's name.",
                    seconds.length,
                    count);
        }
        geolocation.put(
                Footprints.Field.TIME,
                f -> start + Math.IEEEremainder(seconds[f / (count / seconds.length)] - start % Times.DAY, Times.DAY));
    }
}
