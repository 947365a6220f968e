package radcal.core.format.interferogram;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.format.Inventory;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;
import radcal.core.radiometry.Curve;

/** Turns an interferogram file into a {@link Granule}, refusing what is physically impossible. */
public final class GranuleReader {
    /** 26° off the axis, beyond the field of any interferometer. */
    private static final double LEAST_COS_THETA = 0.9;

    /** Below this many kelvins a source emits too little to calibrate on, so the number is likely in Celsius. */
    public static final double COLDEST_BLACKBODY = ViewReader.COLDEST_BLACKBODY;

    private static final Axis PARTS = Axis.of(2, "complex", "ri", "part");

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
        Recording recording = recording(file, emissivity, laserMicrons, efficiency);
        if (recording.bandPassed()) {
            throw file.fault(
                    "the records are decimated, which a Granule alone cannot say. Read them with GranuleReader.recording.");
        }
        return recording.granule();
    }

    /** The same with the decimation, the detectors' fields and the views' pointing, where the file gives them. */
    public static Recording recording(ArrayFile file, Curve emissivity, double laserMicrons, double efficiency) {
        Variable stored = file.measured("interferogram");
        List<Granule.View> views = ViewReader.read(file);
        Axis view = Axis.of(views.size(), "view");
        boolean complex = complex(file, view);
        int[] detectors = file.find("detector")
                .map(numbers -> detectors(numbers.as(Axis.any("detector"))))
                .orElseGet(() -> numbered(stored, view, complex));
        Axis detector = Axis.of(detectors.length, "detector");

        Variable counts = complex
                ? stored.as(view, detector, Axis.any("sample"), PARTS)
                : stored.as(view, detector, Axis.any("sample"));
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
            double[][] cosTheta = file.find("cos_theta")
                    .map(factor -> cosTheta(factor, detector, views))
                    .orElseGet(() -> onAxis(detectors.length));
            Curve curve = emissivity(file, "emissivity").orElse(emissivity);
            double modulation = within(file, "modulation_efficiency", efficiency, 0.05, 1);
            noteFallbacks(file, laser, modulation);
            float[] table = counts.prepared().codeTable().orElse(null);
            double[] rails = counts.rails();
            Granule granule = new Granule(
                    views,
                    detectors,
                    counts.length(2) * (complex ? 2 : 1),
                    cosTheta,
                    laser,
                    curve,
                    modulation,
                    rails[0],
                    rails[1],
                    new StoredCounts(counts, complex, table, levels));
            return OpticsReader.read(file, granule, complex);
        });
    }

    /** An axis of length 2 may also be two detectors, so where both readings fit, the attribute decimation decides. */
    private static boolean complex(ArrayFile file, Axis view) {
        Variable stored = file.require("interferogram");
        int[] shape = stored.shape();
        return shape.length > 2
                && shape.length < 8
                && stored.has(view, Axis.any("detector"), Axis.any("sample"), PARTS)
                && (!stored.has(view, Axis.any("detector"), Axis.any("sample"))
                        || ((shape.length > 3 || shape[2] == 2)
                                && file.attributes().has("decimation")));
    }

    private static void noteFallbacks(ArrayFile file, double laser, double modulation) {
        Inventory inventory = file.source().inventory();
        if (!file.attributes().has("laser_wavelength_um")) {
            inventory.assume("The file has no laser_wavelength_um, so the profile's {} µm is taken.", laser);
        }
        if (!file.has("emissivity")) {
            inventory.assume("The file has no emissivity, so the profile's is taken.");
        }
        if (!file.has("dc_level")) {
            inventory.assume(
                    "The file has no dc_level, so the counts themselves must show whether they hold the DC level.");
            if (!Double.isNaN(modulation) && !file.attributes().has("modulation_efficiency")) {
                inventory.assume("The file has no modulation_efficiency, so the profile's {} is taken.", modulation);
            }
        }
    }

    private static double within(ArrayFile file, String attribute, double fallback, double low, double high) {
        double value = file.attributes().number(attribute, fallback);
        if (value < low || value > high) {
            throw InputException.of("{} is {}, outside {} to {}. Check its unit.", attribute, value, low, high);
        }
        return value;
    }

    /** What is assumed for each optional variable that a file lacks, by its name. */
    public static Map<String, String> defaults(ArrayFile file) {
        Map<String, String> defaults = new TreeMap<>(Map.of(
                "sweep", "every view is taken as a forward sweep",
                "cos_theta", "it is taken as 1, as for a detector on the axis",
                "detector", "the detectors are numbered from 1 in the file's order",
                "environment_temperature",
                        "each source is taken to reflect its own temperature, which makes it perfectly black"));
        defaults.keySet().removeIf(name -> file.has(name) || (name.equals("cos_theta") && file.has("field_angle")));
        return defaults;
    }

    /** What is odd about a granule's temperatures, and yet possible, in sentences. */
    public static List<String> doubts(Granule granule) {
        return granule.views().stream()
                .filter(view -> ViewReader.mayBeCelsius(view.kelvin()))
                .limit(1)
                .map(view -> Text.of(
                        "The cold source is stated at {} K, and is taken so, since its surroundings are as cold and the blackbody is in kelvin.",
                        view.kelvin()))
                .toList();
    }

    private static int[] numbered(Variable counts, Axis view, boolean complex) {
        int count = (complex
                        ? counts.as(view, Axis.any("detector"), Axis.any("sample"), PARTS)
                        : counts.as(view, Axis.any("detector"), Axis.any("sample")))
                .length(1);
        Limit.DETECTORS.check(count);
        return IntStream.rangeClosed(1, count).toArray();
    }

    private static double[][] onAxis(int detectors) {
        double[] ones = new double[detectors];
        Arrays.fill(ones, 1);
        return new double[][] {ones, ones};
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

    /** An emissivity in some variable: one number, or one for each of {@code emissivity_wavenumber}. */
    public static Optional<Curve> emissivity(ArrayFile file, String name) {
        return file.find(name).map(variable -> {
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
