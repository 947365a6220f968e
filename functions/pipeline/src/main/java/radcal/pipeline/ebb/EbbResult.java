package radcal.pipeline.ebb;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.pipeline.document.Inline;

/** The figures of a telemetry table's result. */
record EbbResult(int extrapolatedRows, SortedMap<String, EbbResult.Transform> channels) {
    /** The transform of a channel's last row, and the fit behind it if there is one. */
    record Transform(
            String model,
            double intercept,
            double scatterK,
            SortedMap<String, Double> slopes,
            Map<String, Double> budgetK,
            @Inline Optional<Fit> fit) {}

    record Fit(
            String reason,
            int siteRows,
            List<String> outliers,
            List<EbbFit.Correlation> correlations,
            List<Model> models) {}

    record Model(String model, double crossValidationRmsK, double holdOutRmsK, double[] holdOutErrorsK) {}

    static EbbResult of(Map<String, ChannelPeriods> channels, Calibration calibration) {
        SortedMap<String, Transform> transforms = new TreeMap<>();
        channels.forEach((name, periods) -> {
            Channel channel = periods.last();
            EbbTransform used = channel.transform();
            transforms.put(
                    name,
                    new Transform(
                            used.model(),
                            used.intercept(),
                            used.scatterK(),
                            used.slopes(),
                            channel.budgetK(),
                            Optional.ofNullable(channel.fit()).map(fit -> fit(fit, channel.outliers()))));
        });
        return new EbbResult(calibration.extrapolated().size(), transforms);
    }

    private static Fit fit(EbbFit fit, List<Double> outliers) {
        return new Fit(
                fit.reason(),
                fit.count(),
                outliers.stream().map(Times::iso).toList(),
                fit.correlations(),
                fit.models().stream()
                        .map(model -> new Model(
                                model.transform().model(),
                                model.crossValidationRmsK(),
                                model.holdOutRmsK(),
                                model.holdOutErrorsK()))
                        .toList());
    }

    String verdict(int rows) {
        return Text.of(
                "{} calibrated: {}.",
                Text.count(rows, "row"),
                channels.entrySet().stream()
                        .map(channel -> Text.of(
                                "{} by the {} transform, with a scatter of {} K",
                                channel.getKey(),
                                channel.getValue().model,
                                Text.digits(channel.getValue().scatterK, 2)))
                        .toList());
    }
}
