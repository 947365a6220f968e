package radcal.core.internal.readers;

import java.util.List;
import java.util.Optional;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.imager.AgriReader;
import radcal.core.internal.format.Answer;
import radcal.core.internal.format.Content;
import radcal.core.internal.format.Format;
import radcal.core.internal.format.SceneFile;
import radcal.core.internal.scene.GeostationaryGrid;
import radcal.core.internal.scene.Scene;
import radcal.core.internal.scene.Timing;
import radcal.core.matchup.GeoScene;

/** AGRI's level 1 as a scene. */
final class AgriScene {
    static final Format<SceneFile> FORMAT = Format.of(
            "AGRI L1",
            Content.SCENE,
            file -> Answer.of(file.arrays(AgriReader::recognises)),
            file -> new SceneFile(
                    AgriReader.platform(file.arrays()), request -> List.of(read(file.arrays(), request))));

    private AgriScene() {}

    private static Scene read(ArrayFile file, SceneFile.Request request) {
        List<String> bands = request.bands().stream()
                .filter(band -> band.startsWith("ch") && AgriReader.has(file, band))
                .toList();
        if (bands.isEmpty()) {
            throw file.fault(
                    "this is an AGRI scene with {}, and the profile has the bands {}. Upload it under in/matchup/{}-agri/.",
                    file.names().stream()
                            .filter(name -> name.contains("NOMChannel"))
                            .toList(),
                    request.bands(),
                    AgriReader.platform(file).equals("FY4B") ? "fy4b" : "fy4a");
        }
        GeoScene scene = AgriReader.read(file, bands);
        GeostationaryGrid grid = GeostationaryGrid.of(scene.extent());
        Scene.Lines lines = (channel, line, out) -> scene.temperatures().read(channel.name(), line, 0, out);
        return new Scene(
                grid,
                Timing.of(scene.lineTimes()),
                Optional.of((line, column) -> grid.zenith(grid.place(line, column))),
                bands.stream()
                        .map(band -> new Scene.Channel(band, band, true, request.conversion(band)))
                        .toList(),
                lines.of(grid));
    }
}
