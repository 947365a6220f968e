package radcal.pipeline.ebb;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import radcal.core.Text;
import radcal.core.blackbody.EbbFit;
import radcal.core.blackbody.EbbTransform;
import radcal.core.format.Times;
import radcal.core.format.table.Dates;
import radcal.pipeline.coefficients.Kind;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.engine.Run;
import radcal.pipeline.monitor.InstrumentAlert;
import radcal.pipeline.report.Report;

/** The steps between a channel's periods, and the drift within its last. */
final class EbbAlerts {
    private EbbAlerts() {}

    static List<InstrumentAlert> of(Run run, String channel, List<Period> periods) {
        List<InstrumentAlert> alerts = new ArrayList<>();
        List<Period> stepped =
                periods.stream().filter(period -> period.step().isPresent()).toList();
        boolean[] standing = InstrumentAlert.standing(stepped.stream()
                .mapToDouble(period -> period.step().orElseThrow().kelvin())
                .toArray());
        for (int s = 0; s < standing.length; s++) {
            Period.Step step = stepped.get(s).step().orElseThrow();
            LocalDate since = Times.date(stepped.get(s).from());
            alerts.add(run.series()
                    .alert(
                            InstrumentAlert.STEP,
                            channel,
                            since,
                            standing[s],
                            Text.of(
                                    "T_EBB of {} took a step of {} K between {} and {}, and each side is fitted apart. List its date under ebb.events to close this alert.",
                                    channel,
                                    Report.signed(Math.rint(100 * step.kelvin()) / 100),
                                    Times.date(Dates.of(step.after())),
                                    since)));
        }
        if (!periods.isEmpty()) {
            SortedMap<Long, Double> daily = residuals(run.coefficients()
                    .catalogue()
                    .version(Kind.ebb(channel), periods.get(periods.size() - 1).version())
                    .content());
            InstrumentAlert.drift(daily, run.profile().ebb().driftK()).ifPresent(change -> {
                LocalDate since = LocalDate.ofEpochDay(daily.firstKey());
                alerts.add(run.series()
                        .alert(
                                InstrumentAlert.DRIFT,
                                channel,
                                since,
                                true,
                                Text.of(
                                        "T_EBB of {} has drifted by {} K since {}, which one transform does not follow. List dates under ebb.events to fit shorter periods.",
                                        channel,
                                        Report.signed(Math.rint(100 * change) / 100),
                                        since)));
            });
        }
        return alerts;
    }

    /** The kept rows' mean residual by epoch day. */
    private static SortedMap<Long, Double> residuals(EbbFit fit) {
        EbbTransform transform = fit.transform();
        return transform == null
                ? new TreeMap<>()
                : fit.points().stream()
                        .filter(point -> !point.outlier())
                        .collect(Collectors.groupingBy(
                                point -> Times.date(point.telemetry().time()).toEpochDay(),
                                TreeMap::new,
                                Collectors.averagingDouble(
                                        point -> point.differenceK() - transform.difference(point.telemetry()))));
    }
}
