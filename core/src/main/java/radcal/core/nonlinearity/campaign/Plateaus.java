package radcal.core.nonlinearity.campaign;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.ViewType;
import radcal.core.statistics.Moments;

/**
 * A campaign's warm views, grouped by the temperature of their source.
 *
 * @param kelvins rising
 * @param views the indices of each one's views
 * @param internal those of the internal blackbody that can serve as a reference for the external one
 */
record Plateaus(Granule granule, double[] kelvins, List<int[]> views, int[] internal) {
    /** Stands for the internal blackbody among the indices of the temperatures. */
    static final int INTERNAL = -1;

    /** An internal blackbody serves as a reference while it stays within so many kelvin of its usual temperature. */
    private static final double STEADY_KELVIN = 1;
    /** It must also lie this share of the way from the cold source to the warmest. */
    private static final double LEAST_SHARE = 0.15;

    /** A source wanders by less than this while it is held, and a campaign's steps are larger. */
    private static final double SAME_SOURCE_KELVIN = 0.5;

    /** Of the external blackbody, or of the internal one if there is none. */
    static Plateaus of(Granule granule) {
        IntToDoubleFunction kelvin = view -> granule.views().get(view).kelvin();
        int[] external = granule.indices(ViewType.EXTERNAL);
        int[] warm = Arrays.stream(external.length > 0 ? external : granule.indices(ViewType.INTERNAL))
                .boxed()
                .sorted(Comparator.comparingDouble(kelvin::applyAsDouble))
                .mapToInt(view -> view)
                .toArray();
        List<int[]> views = new ArrayList<>();
        for (int from = 0, to = 0; from < warm.length; from = to) {
            while (to < warm.length
                    && kelvin.applyAsDouble(warm[to]) - kelvin.applyAsDouble(warm[from]) <= SAME_SOURCE_KELVIN) {
                to++;
            }
            views.add(Arrays.copyOfRange(warm, from, to));
        }
        return new Plateaus(
                granule,
                views.stream()
                        .mapToDouble(group -> Moments.of(
                                        Arrays.stream(group).mapToDouble(kelvin).toArray())
                                .mean())
                        .toArray(),
                views,
                external.length > 0
                        ? internal(granule, kelvin, kelvin.applyAsDouble(warm[warm.length - 1]))
                        : new int[0]);
    }

    private static int[] internal(Granule granule, IntToDoubleFunction kelvin, double warmest) {
        int[] all = granule.indices(ViewType.INTERNAL);
        double usual = Moments.median(Arrays.stream(all).mapToDouble(kelvin).toArray());
        double cold = Math.pow(
                Arrays.stream(granule.indices(ViewType.COLD))
                        .mapToDouble(kelvin)
                        .filter(Double::isFinite)
                        .max()
                        .orElse(0),
                4);
        return Arrays.stream(all)
                .filter(view -> Math.abs(kelvin.applyAsDouble(view) - usual) <= STEADY_KELVIN
                        && Math.pow(usual, 4) - cold >= LEAST_SHARE * (Math.pow(warmest, 4) - cold))
                .toArray();
    }

    /** One sweep's views of a temperature, by index, in order of time. */
    int[] of(int temperature, int sweep) {
        return Arrays.stream(temperature == INTERNAL ? internal : views.get(temperature))
                .boxed()
                .filter(view -> granule.views().get(view).sweep() == sweep)
                .sorted(Comparator.comparingDouble(
                        view -> granule.views().get(view).time()))
                .mapToInt(view -> view)
                .toArray();
    }

    /** One sweep's first view of each of the three warmest sources, warmest first. */
    int[] warmest(int sweep) {
        return IntStream.range(0, views.size())
                .mapToObj(t -> of(views.size() - 1 - t, sweep))
                .filter(own -> own.length > 0)
                .limit(3)
                .mapToInt(own -> own[0])
                .toArray();
    }

    /** Refuses a campaign that lacks the views that a fit needs. */
    void check() {
        Limit.TEMPERATURES.check(kelvins.length);
        if (kelvins.length < LabPoints.LEAST_TEMPERATURES) {
            throw InputException.of(
                    "the blackbody was viewed at {} ({} K), and the fit needs at least three temperatures. {}",
                    Text.count(kelvins.length, "temperature"),
                    Arrays.stream(kelvins).boxed().toList(),
                    granule.indices(ViewType.SCENE).length > 0
                            ? "The file has scenes: if it is an in-orbit granule, upload it under in/orbit/."
                            : "Add the other plateaus.");
        }
        for (int sweep = 0; sweep < 2; sweep++) {
            if (granule.indices(ViewType.COLD, sweep).length == 0 && warmest(sweep).length > 0) {
                throw InputException.of("sweep {} has no cold view (view_type 1) to subtract. Add one.", sweep);
            }
        }
    }
}
