package radcal.pipeline.coefficients;

import java.util.Map;
import java.util.SortedMap;
import radcal.core.matchup.ViewAngle;

/** A band's view-angle coefficients by atmosphere, fitted to the user's simulations. They replace the profile's. */
public record ViewAngles(SortedMap<String, ViewAngle> atmospheres, Map<String, Double> budgetK) {
    public static Kind<ViewAngles> kind(String band) {
        return new Kind<>("view-angle-" + band, ViewAngles.class);
    }
}
