package radcal.pipeline.orbit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import radcal.core.Times;
import radcal.core.format.interferogram.GranuleWriter;
import radcal.core.simulation.Flight;
import radcal.core.simulation.Interferometer;
import radcal.core.spectrum.ChannelGrid;
import radcal.pipeline.TestStore;

class AgeingAlertTest {
    private static final double START = 1_704_067_200;

    @Test
    void theAlertOpensWithTheFirstAgedDayAndClosesOnceTheAgeingIsTracked(@TempDir Path folder) throws IOException {
        Interferometer instrument = new Interferometer(ChannelGrid.between(640, 1170, 0.625), new int[] {40}, 0.5, 7);
        TestStore store = new TestStore(folder);
        GranuleWriter.write(
                store.place("in/lab/fy4b-giirs/a.nc"),
                instrument.campaign(new double[] {200, 240, 270, 295, 320}, Double.NaN),
                "lw",
                "normal");
        for (int day = 0; day < 4; day++) {
            GranuleWriter.write(
                    store.place("in/orbit/fy4b-giirs/" + day + ".nc"),
                    instrument
                            .in(new Flight(0, 0, 0, 0, day < 2 ? 1 : 0.85, 0, 0))
                            .quarterHour(START + day * Times.DAY, 2),
                    "lw",
                    "");
            assertThat(store.drain().alerts()).hasSize(day < 2 ? 0 : 1);
        }
        assertThat(store.alerts().get(0)).contains("detector 40 in band lw", "from 2024-01-03 on", "by −1");
        assertThat(store.json("monitor/fy4b-giirs/orbit-lw.json")
                        .at("/days/2024-01-04/newest/aged/40")
                        .asDouble())
                .isCloseTo(-15, within(2.0));
        store.put("config/fy4b-giirs.yaml", "orbit: {mode: tracked, track_days: 2}");
        assertThat(store.reprocess().alerts()).isEmpty();
    }
}
