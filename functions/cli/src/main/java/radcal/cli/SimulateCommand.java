package radcal.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import radcal.cli.demo.DemoStory;
import radcal.cli.demo.SimulatedUploads;
import radcal.core.InputException;
import radcal.core.simulation.Flight;
import radcal.pipeline.document.Json;
import radcal.pipeline.store.Store;

@Command(
        description = "Write simulated uploads into the store, and their truth into its truth.json.",
        showDefaultValues = true)
final class SimulateCommand extends StoreCommand {
    static final String TRUTH = "truth.json";

    enum Kind {
        LAB,
        ORBIT,
        EBB,
        SCENES,
        SOUNDER,
        STORY,
        CRIS,
        OVERPASS
    }

    @Parameters(
            paramLabel = "KIND",
            description =
                    "Some of lab, orbit, ebb, scenes and sounder; none means all five. story is the days that follow those in the demo. cris is a sounder like CrIS, from its campaign to a granule of decimated records. overpass is CrIS and IASI over the same places.",
            showDefaultValue = picocli.CommandLine.Help.Visibility.NEVER)
    List<Kind> kinds = new ArrayList<>();

    @Option(names = "--seed")
    long seed = 1;

    @Option(names = "--band", description = "lab, orbit: lw or mw")
    String band = "lw";

    @Option(names = "--detectors", description = "lab, orbit: how many of the 128")
    int detectors = 3;

    @Option(names = "--temperatures", description = "lab: sources from 180 to 320 K; the middle one is 1.5 K off")
    int temperatures = 11;

    @Option(names = "--views", description = "orbit: views in a cycle; over 16 leaves out the external blackbody")
    int views = 14;

    @Option(names = "--cycles", description = "orbit: cycles of calibration views and scenes")
    int cycles = 1;

    @Option(
            names = "--drift",
            description =
                    "orbit: in 15 minutes the optics warm by 1 K, the gain rises 0.2 %% and zero path difference moves 0.1 sample")
    boolean drift;

    @Option(names = "--jitter", description = "orbit: scatter of zero path difference, in samples")
    double jitter;

    @Option(names = "--ageing", description = "orbit: the non-linearity over the laboratory's")
    double ageing = 1;

    @Option(names = "--cubic", description = "lab, orbit: the cubic term over the square one at 320 K")
    double cubic;

    @Option(names = "--shift", description = "orbit: the error of the spectral scale, in ppm")
    double shift;

    @Option(names = "--scans", description = "cris: scans of 30 scenes; 45 are six minutes")
    int scans = 4;

    @Option(
            names = "--moon",
            description = "cris: the share of the first detector's field that the Moon fills in the second scan")
    double moon;

    @Option(names = "--pixels", description = "scenes: side of the fine image")
    int pixels = 400;

    @Option(names = "--disk", description = "scenes: a full disk, not a region")
    boolean disk;

    @Option(names = "--reference", description = "scenes: fy4a-agri or fy4b-agri")
    String reference = "fy4a-agri";

    @Option(names = "--footprints", description = "sounder: in each granule")
    int footprints = 72;

    @Option(names = "--days", description = "sounder, overpass, story: one upload a day")
    int days = 1;

    @Option(names = "--bias", description = "scenes, sounder, overpass: the true bias in kelvin")
    double bias = 0.4;

    @Override
    public Integer call() throws IOException {
        boolean sane = detectors >= 1
                && detectors <= 128
                && temperatures >= 3
                && temperatures <= 200
                && views >= 10
                && cycles >= 1
                && (long) views * cycles <= 20_000
                && pixels >= 100
                && pixels <= 20_000
                && footprints >= 1
                && footprints <= 500_000
                && days >= 1
                && Math.abs(bias) <= 5
                && Set.of("lw", "mw").contains(band)
                && Set.of("fy4a-agri", "fy4b-agri").contains(reference);
        if (!sane) {
            throw InputException.of(
                    "an option is out of range. Use 1 to 128 detectors, 3 to 200 temperatures, 10 to 20000 views, 100 to 20000 pixels, a bias within 5 K, and a band and reference that --help lists.");
        }
        if (!(jitter >= 0
                && jitter <= 2
                && ageing >= 0
                && ageing <= 3
                && Math.abs(cubic) <= 1
                && Math.abs(shift) <= 500)) {
            throw InputException.of(
                    "an option is out of range. Use a jitter up to 2, an ageing up to 3, a cubic term within 1 and a shift within 500.");
        }
        if (!(scans >= 1 && scans <= 500 && moon >= 0 && moon <= 0.3)) {
            throw InputException.of("an option is out of range. Use 1 to 500 scans, and a Moon of up to 0.3.");
        }
        double share = drift ? 1 : 0;
        Flight flight = new Flight(share, 0.002 * share, 0.1 * share, jitter, ageing, cubic, shift);
        Store opened = open(true);
        ObjectNode truth = (ObjectNode)
                opened.read(TRUTH).map(blob -> Json.parse(blob.bytes())).orElseGet(Json::object);
        SimulatedUploads uploads = new SimulatedUploads(opened, truth, seed);
        for (Kind kind : kinds.isEmpty() ? EnumSet.range(Kind.LAB, Kind.SOUNDER) : kinds) {
            switch (kind) {
                case LAB -> uploads.campaign(band, detectors, temperatures, cubic);
                case ORBIT -> uploads.granule(band, detectors, views, cycles, flight);
                case EBB -> uploads.lake();
                case SCENES -> uploads.scenes(reference, pixels, disk, bias);
                case SOUNDER -> uploads.soundings(footprints, days, bias);
                case OVERPASS -> uploads.overpasses(days, bias);
                case CRIS -> uploads.builtSounder(scans, moon);
                case STORY -> {
                    DemoStory story = new DemoStory(uploads, days);
                    for (int day = 1; day <= days; day++) {
                        story.upload(day);
                    }
                    truth.set("story", Json.tree(DemoStory.PLANTED));
                }
            }
        }
        opened.write(TRUTH, Json.pretty(truth));
        uploads.written().forEach(key -> say("{}", opened.location(key)));
        emit(Map.of("uploads", uploads.written(), "truth", truth));
        return 0;
    }
}
