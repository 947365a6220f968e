package radcal.core.format.sounder;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import radcal.core.format.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.format.table.Dates;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** Level 1 of GIIRS, HIRAS and IASI as their agencies deliver it. Axes are found by their lengths. */
final class AgencyGranules {
    private static final double HIRAS_EPOCH = 946_728_000;
    private static final int HIRAS_SEA = 3;
    private static final int IASI_FOVS = 4;

    private AgencyGranules() {}

    static Sounding giirs(ArrayFile file) {
        boolean grouped = file.has("Data/ES_RealLW", "Data/ES_RealMW");
        List<String> bands = Stream.of("LW", "MW")
                .filter(band -> file.has("ES_Real" + band, "Data/ES_Real" + band))
                .toList();
        String lead = bands.get(0);
        String latitude = grouped ? "Geolocation/Latitude_" + lead : "IR" + lead + "_Latitude";
        Axis detector = Axis.of(file.require(latitude).size(), "detector");
        double time = Dates.of(file.attributes().text("Observing Beginning Date") + " "
                + file.attributes().text("Observing Beginning Time"));
        Footprints footprints = new Geolocation(file, detector)
                .take(Footprints.Field.LATITUDE, latitude)
                .take(Footprints.Field.LONGITUDE, latitude.replace("Latitude", "Longitude"))
                .angles(
                        grouped ? "Geolocation/{who}_{angle}_" + lead : "IR" + lead + "_{who}{angle}",
                        "Solar",
                        grouped ? "Sensor" : "Satellite",
                        "Zenith",
                        "Azimuth")
                .put(Footprints.Field.TIME, f -> time)
                .put(Footprints.Field.FOV, f -> f + 1)
                .footprints();
        List<Spectra> spectra = bands.stream()
                .map(band -> {
                    double[] wavenumbers = Channels.wavenumbers(
                            file.require("IR" + band + "_VaildWaveLength", band + "_wnum", "Data/WN_" + band));
                    double[] valid = file.find("IR" + band + "_VaildDetector")
                            .map(flags -> flags.as(detector).values())
                            .orElse(null);
                    return Channels.masked(
                            Channels.of(
                                    file.require("ES_Real" + band, "Data/ES_Real" + band),
                                    wavenumbers,
                                    Apodization.NONE,
                                    false,
                                    detector),
                            f -> valid != null && valid[f] == 0);
                })
                .toList();
        return new Sounding(
                grouped ? "FY-4B GIIRS L1" : "FY-4A GIIRS L1",
                footprints,
                Channels.joined(spectra),
                Optional.empty(),
                bands.size() > 1
                        ? List.of(
                                "Both bands are placed at the long-wave detectors' positions; the mid-wave ones may lie a pixel away.")
                        : List.of());
    }

    static Sounding hiras(ArrayFile file) {
        Variable latitude = file.require("Geolocation/Latitude");
        int[] shape = latitude.shape();
        if (shape.length != 3 || (shape[2] != 4 && shape[2] != 9)) {
            throw latitude.fault(
                    "its shape is {}, where (scan, field of regard, 4 or 9 FOVs) is expected. This layout is not recognised.",
                    shape);
        }
        Axis[] axes = {Axis.of(shape[0], "scan"), Axis.of(shape[1], "regard"), Axis.of(shape[2], "fov")};
        Variable dayCount = file.require("Geolocation/Daycnt").as(axes[0], Axis.any("step"));
        int steps = dayCount.length(1);
        if (steps < shape[1]) {
            throw dayCount.fault(
                    "it has {} times for a scan of {} fields of regard. This layout is not recognised.",
                    steps,
                    shape[1]);
        }
        double[] days = dayCount.values();
        double[] milliseconds = file.require("Geolocation/Mscnt")
                .as(axes[0], Axis.of(steps, "step"))
                .values();
        Geolocation geolocation = new Geolocation(file, axes)
                .take(Footprints.Field.LATITUDE, latitude.name())
                .take(Footprints.Field.LONGITUDE, "Geolocation/Longitude")
                .angles("Geolocation/{who}_{angle}", "Solar", "Sensor", "Zenith", "Azimuth")
                .nodeFromTrack()
                .put(Footprints.Field.FOV, f -> f % shape[2] + 1)
                .put(Footprints.Field.SCAN_POSITION, f -> f / shape[2] % shape[1] + 1)
                .put(Footprints.Field.TIME, f -> {
                    int at = f / (shape[1] * shape[2]) * steps + f / shape[2] % shape[1];
                    double time = HIRAS_EPOCH + days[at] * Times.DAY + milliseconds[at] / 1000;
                    return days[at] > 0
                                    && days[at] < 40_000
                                    && milliseconds[at] >= 0
                                    && milliseconds[at] <= 1000.0 * Times.DAY
                            ? time
                            : Double.NaN;
                });
        file.find("Geolocation/LandSeaMask")
                .map(mask -> mask.as(axes).values())
                .ifPresent(mask -> geolocation.put(Footprints.Field.OCEAN, f -> mask[f] == HIRAS_SEA ? 1 : 0));
        List<Spectra> bands = Stream.of("LW", "MW1", "MW2")
                .map(band -> Channels.of(
                        file.require("Data/ES_Real" + band),
                        Channels.wavenumbers(file.require("Data/WL_" + band)),
                        Apodization.NONE,
                        false,
                        axes))
                .toList();
        return new Sounding(
                "FY-3 HIRAS L1", geolocation.footprints(), Channels.joined(bands), Optional.empty(), List.of());
    }

    static Sounding iasi(ArrayFile file) {
        Variable latitude = file.require("lat");
        int[] shape = latitude.shape();
        if (shape.length != 2) {
            throw latitude.fault(
                    "its shape is {}, where (along track, across track) is expected. This layout is not recognised.",
                    shape);
        }
        Axis[] axes = {Axis.of(shape[0], "along_track"), Axis.of(shape[1], "across_track")};
        Geolocation geolocation = new Geolocation(file, axes)
                .take(Footprints.Field.LATITUDE, "lat")
                .take(Footprints.Field.LONGITUDE, "lon")
                .angles("{who}_{angle}_angle", "solar", "satellite", "zenith", "azimuth")
                .nodeFromTrack()
                .put(Footprints.Field.FOV, f -> f % shape[1] % IASI_FOVS + 1)
                .put(Footprints.Field.SCAN_POSITION, f -> Math.floorDiv(f % shape[1], IASI_FOVS) + 1);
        iasiTimes(file, geolocation, shape);
        double[] wavenumbers = Channels.wavenumbers(file.require("wavenumber"));
        Axis channel = Axis.of(wavenumbers.length, "spectral");
        double[] divisors = file.require("scale_factor").as(channel).values();
        Variable counts =
                file.require("spectral_radiance").as(axes[0], axes[1], channel).prepared();
        Spectra spectra = new Spectra(wavenumbers, Apodization.GAUSSIAN, false, (footprint, out) -> {
            counts.read(out, 0, Channels.index(footprint, axes));
            for (int k = 0; k < out.length; k++) {
                out[k] = (float) (out[k] * 1e5 / divisors[k]);
            }
        });
        Channels.check(counts, spectra.rows(), wavenumbers, false, value -> value, shape[0] * shape[1]);
        return new Sounding("IASI L1C netCDF", geolocation.footprints(), spectra, Optional.empty(), List.of());
    }

    /** CF times, or else seconds of the day in the file's name. */
    private static void iasiTimes(ArrayFile file, Geolocation geolocation, int[] shape) {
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
