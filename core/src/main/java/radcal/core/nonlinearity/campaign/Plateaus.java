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
 */
record Plateaus(Granule granule, double[] kelvins, List<int[]> views) {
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
                views);
    }

    /** One sweep's views of a temperature, by index. */
    int[] of(int temperature, int sweep) {
        return Arrays.stream(views.get(temperature))
                .filter(view -> granule.views().get(view).sweep() == sweep)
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
                            : "Upload the whole campaign in one file.");
        }
        for (int sweep = 0; sweep < 2; sweep++) {
            if (granule.indices(ViewType.COLD, sweep).length == 0 && warmest(sweep).length > 0) {
                throw InputException.of("sweep {} has no cold view (view_type 1) to subtract. Add one.", sweep);
            }
        }
    }
}
