package radcal.core.format.telemetry;

import java.util.List;
import java.util.stream.Stream;
import radcal.core.Times;
import radcal.core.blackbody.SiteView;
import radcal.core.blackbody.Telemetry;
import radcal.core.format.table.Csv;

/** Writes simulated telemetry as an upload. */
public final class TelemetryWriter {
    private TelemetryWriter() {}

    /** One channel's rows as CSV, with or without their site measurements. */
    public static byte[] csv(String channel, List<SiteView> rows, boolean site) {
        Csv csv = new Csv(Stream.of(
                        Stream.of("time", "channel", "dn_space", "dn_blackbody", "t_blackbody"),
                        rows.get(0).telemetry().mirrors().keySet().stream().map(mirror -> "t_" + mirror),
                        Stream.of("dn_site", "t_water", "transmittance", "path_radiance")
                                .filter(unused -> site))
                .flatMap(names -> names)
                .toArray(String[]::new));
        for (SiteView row : rows) {
            Telemetry telemetry = row.telemetry();
            csv.cell(Times.iso(telemetry.time()))
                    .cell(channel)
                    .cell(telemetry.dnSpace(), 1)
                    .cell(telemetry.dnBlackbody(), 4)
                    .cell(telemetry.tBlackbody(), 2);
            telemetry.mirrors().values().forEach(kelvin -> csv.cell(kelvin, 2));
            if (site) {
                csv.cell(row.dnSite(), 4)
                        .cell(row.tWater(), 4)
                        .cell(row.transmittance(), 6)
                        .cell(row.pathRadiance(), 5);
            }
            csv.end();
        }
        return csv.bytes();
    }
}
