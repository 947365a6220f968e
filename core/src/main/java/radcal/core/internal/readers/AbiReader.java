package radcal.core.internal.readers;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import radcal.core.PerThread;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Attributes;
import radcal.core.format.array.Declared;
import radcal.core.format.array.Variable;
import radcal.core.format.table.Dates;
import radcal.core.internal.format.Answer;
import radcal.core.internal.format.Content;
import radcal.core.internal.format.Format;
import radcal.core.internal.format.SceneFile;
import radcal.core.internal.scene.GeostationaryGrid;
import radcal.core.internal.scene.Scene;
import radcal.core.matchup.Band;
import radcal.core.radiometry.Planck;

/** GOES ABI level 1b, of which a file holds one band of one sector. */
final class AbiReader {
    static final Format<SceneFile> FORMAT = Format.of(
            "GOES ABI L1b",
            Content.SCENE,
            file -> Answer.of(file.arrays(AbiReader::recognises)),
            file -> new SceneFile(
                    file.arrays().attributes().text("platform_ID"),
                    request -> file.file().reading(() -> read(file.arrays(), request))));

    private AbiReader() {}

    static boolean recognises(ArrayFile file) {
        return file.has("Rad") && file.has("goes_imager_projection") && file.has("band_id");
    }

    private static Scene read(ArrayFile file, SceneFile.Request request) {
        ToDoubleFunction<String> scalar =
                name -> Arrays.stream(file.require(name).values()).findFirst().orElse(Double.NaN);
        int number = (int) scalar.applyAsDouble("band_id");
        String band = request.bands().stream()
                .filter(name ->
                        (request.variable(name).isEmpty() ? name : request.variable(name)).matches("\\D*0*" + number))
                .findFirst()
                .orElseThrow(() -> file.fault(
                        "this is ABI's band {}, and the profile has {}. Upload the thermal bands, 7 to 16, under an instrument such as goes19-abi.",
                        number,
                        request.bands()));
        double first = scalar.applyAsDouble("planck_fk1");
        double wavenumber = scalar.applyAsDouble("planck_fk2") / Planck.C2;
        Band conversion =
                Band.ofEffective(wavenumber, scalar.applyAsDouble("planck_bc2"), scalar.applyAsDouble("planck_bc1"));
        // The two constants come from one wavenumber, so their ratio differs from 1 by rounding alone.
        float scale = (float) (Planck.C1 * Math.pow(wavenumber, 3) / first);
        if (!(Math.abs(scale - 1) < 0.01 && conversion.radiance(300) > 0)) {
            throw file.fault(
                    "planck_fk1, planck_fk2, planck_bc1 and planck_bc2 are missing or do not belong to one thermal band. Upload the file as NOAA delivers it.");
        }
        List<Declared> all = Declared.all(file);
        Declared image = all.stream()
                .filter(one -> one.name().equalsIgnoreCase("Rad") && one.longAxes().length == 2)
                .findFirst()
                .orElseThrow(() -> file.fault("Rad is no image. Upload the file as NOAA delivers it."));
        CfGrid grid = CfGrid.of(file, all, image);
        Variable radiance = file.require("Rad").as(grid.line(), grid.column());
        float factor = scale * (float) radiance.unit(Quantity.RADIANCE).applyAsDouble(1);
        Optional<Variable> quality = file.find("DQF").map(flags -> flags.as(grid.line(), grid.column()));
        PerThread<float[]> flags = new PerThread<>(() -> new float[grid.column().length()]);
        Scene.Lines lines = (channel, line, out) -> {
            float[] bad = flags.get();
            radiance.read(out, 0, line);
            quality.ifPresent(found -> found.read(bad, 0, line));
            for (int i = 0; i < out.length; i++) {
                out[i] = bad[i] == 0 ? factor * out[i] : Float.NaN;
            }
        };
        Attributes about = file.attributes();
        double[] times = about.has("time_coverage_start") && about.has("time_coverage_end")
                ? CfTimes.spread(
                        file,
                        Dates.of(about.text("time_coverage_start")),
                        Dates.of(about.text("time_coverage_end")),
                        grid.line().length(),
                        true)
                : CfTimes.of(file, all, image, grid);
        return new Scene(
                grid.grid(),
                times,
                Optional.of(grid.grid())
                        .filter(GeostationaryGrid.class::isInstance)
                        .map(own -> (line, column) -> ((GeostationaryGrid) own).zenith(own.place(line, column))),
                List.of(new Scene.Channel(band, "Rad", false, conversion)),
                lines.of(grid.grid()));
    }
}
