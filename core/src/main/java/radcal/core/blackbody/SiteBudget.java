package radcal.core.blackbody;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import radcal.core.radiometry.ResponseError;
import radcal.core.radiometry.SpectralResponse;
import radcal.core.statistics.Budget;

/** The errors of the site method that no number of rows averages away. Each is what an assumed error of one input does to T_EBB, as a mean over the rows. */
public final class SiteBudget {
    private static final double BUOY_KELVIN = 0.1;
    private static final double SKIN_KELVIN = 0.2;
    private static final double EMISSIVITY = 0.003;
    /** A value that the user states is taken to be this much better known. */
    private static final double STATED = 0.4;
    /** Shares of the sky's radiance, and of what the air absorbs and emits. */
    private static final double SKY = 0.3;

    private static final double ATMOSPHERE = 0.1;
    /** For a radiance at the satellite that is given ready. */
    private static final double SITE_RADIANCE_KELVIN = 0.3;

    private static final int MOST_ROWS = 32;

    private SiteBudget() {}

    /** For at least one row, whose water is as far as it is stated, and a response that may be only nominal. */
    public static Map<String, Double> of(List<SiteView> views, SpectralResponse response, boolean nominal) {
        SpectralResponse moved =
                response.moved(ResponseError.of(response, nominal).shiftCm());
        List<SiteView> some = IntStream.range(0, views.size())
                .filter(i -> i % (1 + views.size() / MOST_ROWS) == 0)
                .mapToObj(views::get)
                .toList();
        Map<String, Double> terms = new TreeMap<>();
        for (SiteView stated : some) {
            SiteView view = stated.overRealWater(response);
            double level = view.difference(response);
            BiConsumer<String, Double> add =
                    (name, other) -> terms.merge(name, Math.abs(other - level) / some.size(), Double::sum);
            add.accept(ResponseError.TERM, view.difference(moved));
            if (!Double.isNaN(view.siteRadiance())) {
                add.accept("site_radiance", level + SITE_RADIANCE_KELVIN);
                continue;
            }
            Water own = stated.water().orElse(Water.UNSTATED);
            Water water = view.water().orElseThrow();
            BiConsumer<String, Water> over =
                    (name, other) -> add.accept(name, view.over(other).difference(response));
            over.accept("buoy", new Water(water.emissivity(), water.skinK() + BUOY_KELVIN, water.sky()));
            over.accept(
                    "skin_temperature",
                    new Water(water.emissivity(), water.skinK() + doubt(SKIN_KELVIN, own.skinK()), water.sky()));
            over.accept(
                    "emissivity",
                    new Water(water.emissivity() - doubt(EMISSIVITY, own.emissivity()), water.skinK(), water.sky()));
            over.accept("sky", new Water(water.emissivity(), water.skinK(), water.sky() * (1 + doubt(SKY, own.sky()))));
            add.accept(
                    "atmosphere",
                    new SiteView(
                                    view.telemetry(),
                                    view.dnSite(),
                                    Double.NaN,
                                    view.tWater(),
                                    view.transmittance() - ATMOSPHERE * (1 - view.transmittance()),
                                    (1 + ATMOSPHERE) * view.pathRadiance(),
                                    view.water())
                            .difference(response));
        }
        return Budget.rounded(terms);
    }

    private static double doubt(double usual, double stated) {
        return Double.isNaN(stated) ? usual : STATED * usual;
    }
}
