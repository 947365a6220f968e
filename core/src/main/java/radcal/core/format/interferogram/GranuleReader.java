package radcal.core.format.interferogram;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.ViewType;
import radcal.core.radiometry.Curve;

/** Turns an interferogram file into a {@link Granule}, refusing what is physically impossible. */
public final class GranuleReader {
    private static final double COLDEST_BLACKBODY = 150;
    private static final double COLDEST_ENVIRONMENT = 50;
    private static final double WARMEST_COLD_SOURCE = 250;
    private static final double HOTTEST = 1000;
    private static final double LEAST_COS_THETA = 0.9;

    private GranuleReader() {}

    /** The file's {@code band} in lower case. */
    public static String band(ArrayFile file) {
        if (!file.has("interferogram")
                && file.has(
                        "observed_radiance",
                        "radiance",
                        "ES_RealLW",
                        "Data/ES_RealLW",
                        "NOMChannel12",
                        "Data/NOMChannel13",
                        "simulated_brightness_temperature")) {
            throw file.fault(
                    "the file has calibrated data and no variable interferogram. Upload it under in/matchup/.");
        }
        file.require("interferogram");
        String band = file.attributes().text("band").toLowerCase(Locale.ROOT);
        if (band.isEmpty()) {
            throw file.fault(
                    "the attribute band is missing. Set it to the band's name in the profile, such as lw or mw.");
        }
        return band;
    }

    /**
     * Reads everything but the counts, which the granule reads from the open file on demand.
     *
     * @param emissivity used when the file has none
     * @param laserMicrons used when the file has none; may be NaN
     * @param efficiency the modulation efficiency, likewise
     */
    public static Granule read(ArrayFile file, Curve emissivity, double laserMicrons, double efficiency) {
        Variable stored = file.require("interferogram");
        List<Granule.View> views = views(file);
        int[] detectors = detectors(file.require("detector").as(Axis.any("detector")));
        Axis view = Axis.of(views.size(), "view");
        Axis detector = Axis.of(detectors.length, "detector");
        Variable counts = stored.as(view, detector, Axis.any("sample"));
        return file.source().reading(() -> {
            Limit.SAMPLES.check(counts.length(2));
            double laser = within(file, "laser_wavelength_um", laserMicrons, 0.1, 20);
            if (Double.isNaN(laser)) {
                throw InputException.of(
                        "the attribute laser_wavelength_um is missing. Add it, or set it in the profile.");
            }
            double[] levels = file.find("dc_level")
                    .map(level -> level.as(view, detector).values())
                    .orElse(null);
            double[][] cosTheta = cosTheta(file.require("cos_theta"), detector, views);
            Curve curve = emissivity(file).orElse(emissivity);
            double modulation = within(file, "modulation_efficiency", efficiency, 0.05, 1);
            float[] table = counts.prepared().codeTable().orElse(null);
            double[] rails = counts.rails();
            return new Granule(
                    views,
                    detectors,
                    counts.length(2),
                    cosTheta,
                    laser,
                    curve,
                    modulation,
                    rails[0],
                    rails[1],
                    (v, d, into) -> {
                        if (table == null || !counts.readCodes(into.fillCodes(table), v, d)) {
                            counts.read(into.fillCounts(), 0, v, d);
                        }
                        return levels == null ? 0 : levels[v * detectors.length + d];
                    });
        });
    }

    private static double within(ArrayFile file, String attribute, double fallback, double low, double high) {
        double value = file.attributes().number(attribute, fallback);
        if (value < low || value > high) {
            throw InputException.of("{} is {}, outside {} to {}. Check its unit.", attribute, value, low, high);
        }
        return value;
    }

    private static List<Granule.View> views(ArrayFile file) {
        Variable kinds = file.require("view_type").as(Axis.any("view"));
        Limit.VIEWS.check(kinds.size(), file.source().name());
        Axis view = Axis.of(kinds.size(), "view");
        int[] types = codes(kinds, 3, "0 scene, 1 cold, 2 internal or 3 external blackbody");
        int[] sweeps = codes(file.require("sweep").as(view), 1, "0 forward or 1 reverse");
        Variable time = file.require("time").as(view);
        double[] times = time.times(file.attributes().text("time_units"));
        Variable target = file.require("target_temperature").as(view);
        Variable environment = file.require("environment_temperature").as(view);
        double[] targets = target.values(Quantity.TEMPERATURE);
        double[] environments = environment.values(Quantity.TEMPERATURE);
        List<Granule.View> views = new ArrayList<>();
        for (int v = 0; v < types.length; v++) {
            ViewType type = ViewType.BY_CODE.get(types[v]);
            if (Double.isNaN(times[v])) {
                throw time.fault("view {} has no time. Give every view one.", v);
            }
            if (type == ViewType.INTERNAL || type == ViewType.EXTERNAL) {
                temperature(target, v, targets[v], COLDEST_BLACKBODY);
                temperature(environment, v, environments[v], COLDEST_ENVIRONMENT);
            } else if (type == ViewType.COLD && (targets[v] < 0 || targets[v] > WARMEST_COLD_SOURCE)) {
                throw target.fault(
                        "cold view {} is at {} K, outside 0 to {} K. Hot and cold views may be swapped in view_type; if it is in Celsius, set units to \"degC\".",
                        v,
                        targets[v],
                        WARMEST_COLD_SOURCE);
            }
            boolean source = type != ViewType.SCENE && targets[v] > 0;
            views.add(new Granule.View(
                    type,
                    sweeps[v],
                    times[v],
                    source ? targets[v] : Double.NaN,
                    source ? environments[v] : Double.NaN));
        }
        return views;
    }

    private static void temperature(Variable variable, int view, double kelvin, double lowest) {
        if (Double.isNaN(kelvin)) {
            throw variable.fault(
                    "blackbody view {} has no temperature. Give it one; if it is a view of space, hot and cold are swapped in view_type.",
                    view);
        }
        if (kelvin < lowest || kelvin > HOTTEST) {
            throw variable.fault(
                    "blackbody view {} has {} K, outside {} to {} K. If it is in Celsius, set units to \"degC\"; if it is the cold source, hot and cold are swapped in view_type.",
                    view,
                    kelvin,
                    lowest,
                    HOTTEST);
        }
    }

    private static int[] codes(Variable variable, int highest, String meaning) {
        double[] values = variable.values();
        int[] codes = new int[values.length];
        for (int v = 0; v < values.length; v++) {
            codes[v] = (int) values[v];
            if (codes[v] != values[v] || codes[v] < 0 || codes[v] > highest) {
                throw variable.fault("view {} has {}. Use {}.", v, values[v], meaning);
            }
        }
        return codes;
    }

    private static int[] detectors(Variable variable) {
        Limit.DETECTORS.check(variable.size());
        double[] values = variable.values();
        int[] numbers = new int[values.length];
        Set<Integer> seen = new HashSet<>();
        for (int d = 0; d < values.length; d++) {
            numbers[d] = (int) values[d];
            if (numbers[d] != values[d] || numbers[d] < 1 || !seen.add(numbers[d])) {
                throw variable.fault("entry {} is {}. Number the detectors from 1, each once.", d, values[d]);
            }
        }
        return numbers;
    }

    private static double[][] cosTheta(Variable variable, Axis detector, List<Granule.View> views) {
        boolean single = variable.size() == detector.length()
                && views.stream().allMatch(view -> view.sweep() == views.get(0).sweep());
        double[] values = variable.as(Axis.of(single ? 1 : 2, "direction", "sweep"), detector)
                .values();
        int count = detector.length();
        for (int i = 0; i < values.length; i++) {
            if (!(values[i] >= LEAST_COS_THETA && values[i] <= 1)) {
                throw variable.fault(
                        "direction {}, detector index {} has {}, outside {} to 1. Give the cosine of the off-axis angle.",
                        i / count,
                        i % count,
                        values[i],
                        LEAST_COS_THETA);
            }
        }
        return new double[][] {
            Arrays.copyOf(values, count), Arrays.copyOfRange(values, values.length - count, values.length)
        };
    }

    private static Optional<Curve> emissivity(ArrayFile file) {
        return file.find("emissivity").map(variable -> {
            double[] values = variable.values(Quantity.FRACTION);
            for (double value : values) {
                if (!(value > 0 && value <= 1)) {
                    throw variable.fault("it has {}, outside 0 to 1. Give it as a fraction.", value);
                }
            }
            return Curve.of(
                    values.length == 1
                            ? new double[] {1}
                            : file.require("emissivity_wavenumber").values(Quantity.WAVENUMBER),
                    values);
        });
    }
}
