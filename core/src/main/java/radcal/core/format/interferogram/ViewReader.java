package radcal.core.format.interferogram;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import radcal.core.Limit;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.ViewType;

/** What each view of an interferogram file looked at, and when. */
final class ViewReader {
    static final double COLDEST_BLACKBODY = 150;
    /** From here up to {@link #WARMEST_CELSIUS}, a number may be a cryogenic target in kelvin or a room in Celsius. */
    private static final double DEEP_SPACE = 5;

    private static final double WARMEST_CELSIUS = 60;
    private static final double COLDEST_ROOM = 250;
    /** Above the hottest laboratory blackbodies. */
    private static final double HOTTEST = 3500;

    private ViewReader() {}

    static List<Granule.View> read(ArrayFile file) {
        Variable kinds = file.require("view_type").as(Axis.any("view"));
        Limit.VIEWS.check(kinds.size(), file.source().name());
        Axis view = Axis.of(kinds.size(), "view");
        int[] types = codes(kinds, 3, "0 scene, 1 cold, 2 internal or 3 external blackbody");
        int[] sweeps = file.find("sweep")
                .map(sweep -> codes(sweep.as(view), 1, "0 forward or 1 reverse"))
                .orElseGet(() -> new int[types.length]);
        Variable time = file.require("time").as(view);
        double[] times = time.times(file.attributes().text("time_units"));
        Variable target = file.require("target_temperature").as(view);
        double[] targets = target.values(Quantity.TEMPERATURE);
        Variable environment =
                file.find("environment_temperature").orElse(target).as(view);
        double[] environments = environment.values(Quantity.TEMPERATURE);
        List<Granule.View> views = new ArrayList<>();
        for (int v = 0; v < types.length; v++) {
            ViewType type = ViewType.BY_CODE.get(types[v]);
            if (Double.isNaN(times[v])) {
                throw time.fault("view {} has no time. Give every view one.", v);
            }
            if (type == ViewType.COLD) {
                boolean cryogenic = file.has("environment_temperature") && !(environments[v] > COLDEST_ROOM);
                checkCold(target, v, targets[v], cryogenic);
            } else if (type != ViewType.SCENE) {
                checkBlackbody(target, v, targets[v]);
            }
            boolean source = type != ViewType.SCENE && targets[v] > 0;
            if (source && targets[v] >= COLDEST_BLACKBODY) {
                checkEnvironment(environment, v, environments[v], type);
            }
            views.add(new Granule.View(
                    type,
                    sweeps[v],
                    times[v],
                    source ? targets[v] : Double.NaN,
                    source ? environments[v] : Double.NaN));
        }
        checkOrder(target, views);
        return views;
    }

    /** Whether a cold source's stated kelvins would also make sense as Celsius. */
    static boolean mayBeCelsius(double kelvin) {
        return kelvin > DEEP_SPACE && kelvin < WARMEST_CELSIUS;
    }

    private static void checkCold(Variable target, int view, double kelvin, boolean cryogenic) {
        if (kelvin < 0 || kelvin > HOTTEST || (mayBeCelsius(kelvin) && !cryogenic)) {
            throw target.fault(
                    "cold view {} is at {} K, which is not credible for a source in these surroundings. If it is in Celsius, set units to \"degC\"; if the source emits nothing, as space does, give NaN.",
                    view,
                    kelvin);
        }
    }

    private static void checkBlackbody(Variable target, int view, double kelvin) {
        if (Double.isNaN(kelvin)) {
            throw target.fault(
                    "blackbody view {} has no temperature. Give it one; if it is a view of space, hot and cold are swapped in view_type.",
                    view);
        }
        if (kelvin < COLDEST_BLACKBODY || kelvin > HOTTEST) {
            throw target.fault(
                    "blackbody view {} has {} K, outside {} to {} K. If it is in Celsius, set units to \"degC\"; if it is the cold source, hot and cold are swapped in view_type.",
                    view,
                    kelvin,
                    COLDEST_BLACKBODY,
                    HOTTEST);
        }
    }

    private static void checkEnvironment(Variable environment, int view, double kelvin, ViewType type) {
        if (Double.isNaN(kelvin) && type != ViewType.COLD) {
            throw environment.fault(
                    "blackbody view {} has no temperature. Give the temperature of what it reflects, or leave the variable out.",
                    view);
        }
        // 50 K is under any liquid-nitrogen shroud, and over any room in Celsius.
        if (kelvin < 50 || kelvin > HOTTEST) {
            throw environment.fault(
                    "view {} has {} K, outside 50 to {} K. If it is in Celsius, set units to \"degC\".",
                    view,
                    kelvin,
                    HOTTEST);
        }
    }

    /** A cold source may be as warm as it likes, as long as the hot one is warmer. */
    private static void checkOrder(Variable target, List<Granule.View> views) {
        DoubleSummaryStatistics cold = kelvins(views, ViewType.COLD);
        DoubleSummaryStatistics internal = kelvins(views, ViewType.INTERNAL);
        DoubleSummaryStatistics external = kelvins(views, ViewType.EXTERNAL);
        double hot = internal.getCount() > 0 ? internal.getMin() : external.getMax();
        if (Double.isFinite(hot) && cold.getMax() >= hot) {
            throw target.fault(
                    "a cold view is at {} K, and the blackbody at {} K. The cold source must be the colder one, so they may be swapped in view_type.",
                    cold.getMax(),
                    hot);
        }
        for (int v = 0; v < views.size() && cold.getMax() > COLDEST_ROOM; v++) {
            if (views.get(v).type() == ViewType.COLD
                    && Double.isNaN(views.get(v).kelvin())) {
                throw target.fault(
                        "cold view {} has no temperature, which means space, while others are at {} K. Give it its temperature.",
                        v,
                        cold.getMax());
            }
        }
    }

    private static DoubleSummaryStatistics kelvins(List<Granule.View> views, ViewType type) {
        return views.stream()
                .filter(view -> view.type() == type && view.kelvin() > 0)
                .mapToDouble(Granule.View::kelvin)
                .summaryStatistics();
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
}
