package radcal.pipeline.profile;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import radcal.core.blackbody.EbbTransform;
import radcal.core.blackbody.Water;

/** An imager for the ebb function. Each mirror has a column {@code t_<mirror>}. */
public record EbbProfile(
        List<String> mirrors,
        List<String> singleMirrors,
        double[] counts,
        Map<String, String> columns,
        String publishedModel,
        List<LocalDate> events,
        double driftK,
        double biasLimitK,
        Map<String, EbbProfile.Channel> channels) {
    public EbbProfile {
        Range.names("mirrors", mirrors);
        Range.names("channels", channels.keySet());
        Range.check("the number of mirrors", mirrors.size(), 0, 12);
        Range.check("drift_k", driftK, 0.01, 100);
        Range.check("bias_limit_k", biasLimitK, 0.001, 100);
        Range.pair("counts", counts, -1e12, 1e12);
        mirrors = mirrors.stream().map(EbbProfile::mirror).distinct().toList();
        singleMirrors = singleMirrors.stream()
                .map(EbbProfile::mirror)
                .filter(mirrors::contains)
                .toList();
        singleMirrors = singleMirrors.isEmpty() ? mirrors : singleMirrors;
    }

    private static String mirror(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("[\\s-]+", "_").replaceFirst("^t_", "");
    }

    /** A channel's nominal band, the terms of its systematic uncertainty, and its published transforms by name. */
    public record Channel(
            double[] bandUm,
            int responseColumn,
            double waterEmissivity,
            double skinK,
            Map<String, Double> budgetK,
            Map<String, Published> published) {
        public Water water() {
            return new Water(waterEmissivity, skinK, Double.NaN);
        }

        /** Whether it takes the water as black, with a budget of its own for that. */
        public boolean isBlackWater() {
            return waterEmissivity == 1 && !budgetK.isEmpty();
        }

        public Channel {
            Range.optional("water_emissivity", waterEmissivity, 0.8, 1);
            Range.optional("skin_k", skinK, -5, 5);
            Range.pair("band_um", bandUm, 1, 100);
            Range.check("response_column", responseColumn, 0, 1000);
        }
    }

    /** T_EBB − T_OBB = intercept + Σ slope·T_mirror, with its RMS error. */
    public record Published(double intercept, SortedMap<String, Double> slopes, double scatterK) {}

    /** The transform to use for a channel until one is fitted. */
    public Optional<EbbTransform> published(String channel) {
        return Optional.ofNullable(channels.get(channel))
                .map(found -> found.published.get(publishedModel))
                .filter(found -> mirrors.containsAll(found.slopes.keySet()))
                .map(found -> new EbbTransform(
                        "published " + publishedModel, found.intercept, found.slopes, found.scatterK, null));
    }
}
