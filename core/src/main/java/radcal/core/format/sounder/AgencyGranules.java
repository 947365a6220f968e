package radcal.core.format.sounder;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.format.table.Dates;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** Level 1 of GIIRS and HIRAS as their agency delivers it. Axes are found by their lengths. */
final class AgencyGranules {
    private static final double HIRAS_EPOCH = 946_728_000;
    private static final int HIRAS_SEA = 3;
    private static final int ATTRIBUTE_FILL = 65_535;
    private static final String DATA_QUALITY = "Data Quality";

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
        Account account = new Account(file, footprints.count());
        List<Spectra> spectra = bands.stream()
                .map(band -> giirsBand(file, band, detector, account))
                .toList();
        if (bands.size() > 1) {
            account.notes.add(
                    "Both bands are placed at the long-wave detectors' positions; the mid-wave ones may lie a pixel away.");
        }
        return account.close(
                grouped ? "FY-4B GIIRS L1" : "FY-4A GIIRS L1",
                footprints,
                marked(file, Channels.joined(spectra), account),
                Optional.empty());
    }

    private static Spectra giirsBand(ArrayFile file, String band, Axis detector, Account account) {
        Spectra spectra = Channels.of(
                file.require("ES_Real" + band, "Data/ES_Real" + band),
                Channels.wavenumbers(file.require("IR" + band + "_VaildWaveLength", band + "_wnum", "Data/WN_" + band)),
                Apodization.NONE,
                false,
                detector);
        for (String name : file.names()) {
            boolean valid = name.matches("(?i)(.*/)?IR" + band + "_VaildDetector");
            if (valid || name.matches("(?i)(.*/)?QF_" + band + "ElementExploration")) {
                double[] flags = file.require(name).as(detector).values();
                spectra = account.without(spectra, name, f -> valid ? flags[f] == 0 : flags[f] > 0);
            }
        }
        return spectra;
    }

    /** Applies the mark on the whole file, and notes those whose meaning is not published. */
    private static Spectra marked(ArrayFile file, Spectra spectra, Account account) {
        Predicate<String> raised = name ->
                Arrays.stream(file.attributes().numbers(name)).anyMatch(mark -> mark != 0 && mark != ATTRIBUTE_FILL);
        List<String> unknown = Stream.of("L0QualityFlag", "PosQualityFlag", "QA_Pixel_Flag", "QA_Scan_Flag")
                .filter(raised)
                .toList();
        if (!unknown.isEmpty()) {
            account.notes.add(Text.of(
                    "The file raises {}, whose meaning is not known, and its data is used as it is. Withdraw it if that marks it as bad.",
                    unknown));
        }
        boolean bad = raised.test(DATA_QUALITY);
        return file.attributes().has(DATA_QUALITY) ? account.without(spectra, DATA_QUALITY, f -> bad) : spectra;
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
        Footprints footprints = geolocation.footprints();
        return new Account(file, footprints.count())
                .close("FY-3 HIRAS L1", footprints, Channels.joined(bands), Optional.empty());
    }
}
