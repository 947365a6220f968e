package radcal.core.format.imager;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import radcal.core.Limit;
import radcal.core.Text;
import radcal.core.Times;
import radcal.core.format.Arrival;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Declared;
import radcal.core.format.array.Variable;
import radcal.core.format.content.Answer;
import radcal.core.format.content.Content;
import radcal.core.format.content.Format;
import radcal.core.format.table.Csv;

/** Pairs as netCDF, with a variable along one dimension for each column of the table. They are read as that table. */
public final class PairArrays {
    public static final Format<InputFile> FORMAT = Format.of(
            "imager pairs as netCDF",
            Content.PAIRS,
            file -> Answer.of(file.arrays(arrays -> arrays.has("reference_radiance", "reference_k"))),
            file -> file.file().reading(() -> table(file.arrays())));

    private static final List<String> TEXTS = List.of("band", "reference", "site", "atmosphere");
    private static final List<String> NUMBERS = List.of(
            "monitored_dn",
            "monitored_radiance",
            "monitored_k",
            "reference_radiance",
            "reference_k",
            "reference_zenith",
            "monitored_zenith",
            "solar_zenith",
            "latitude",
            "longitude",
            "monitored_rstd",
            "reference_rstd");

    private PairArrays() {}

    private static InputFile table(ArrayFile file) throws IOException {
        int count = file.require("reference_radiance", "reference_k").size();
        Limit.TABLE_ROWS.check(count);
        Map<String, List<String>> columns = new LinkedHashMap<>();
        columns.put(
                "time",
                Arrays.stream(file.require("time").times())
                        .mapToObj(time -> Double.isNaN(time) ? "" : Times.iso(time))
                        .toList());
        Function<Variable, List<String>> numbers =
                variable -> Arrays.stream(file.measured(variable.name()).values())
                        .mapToObj(value -> Double.isNaN(value) ? "" : Text.digits(value, 9))
                        .toList();
        for (String name : TEXTS) {
            Declared.texts(file, name)
                    .or(() -> file.find(name).map(numbers))
                    .or(() -> Optional.of(List.of(file.attributes().text(name)))
                            .filter(text -> !text.get(0).isEmpty()))
                    .ifPresent(cells -> columns.put(name, cells));
        }
        NUMBERS.forEach(name -> file.find(name)
                .ifPresent(variable -> columns.put(
                        name
                                + (variable.attributes().text("units").isEmpty()
                                        ? ""
                                        : " [" + variable.attributes().text("units") + "]"),
                        numbers.apply(variable))));
        columns.forEach((name, cells) -> {
            if (cells.size() != count && cells.size() != 1) {
                throw file.fault(
                        "{} has {} values, and there are {} pairs. Give each variable one value for every pair, or one for all.",
                        name,
                        cells.size(),
                        count);
            }
        });
        Csv csv = new Csv(columns.keySet().toArray(String[]::new));
        for (int row = 0; row < count; row++) {
            for (List<String> cells : columns.values()) {
                csv.cell(cells.get(cells.size() == 1 ? 0 : row));
            }
            csv.end();
        }
        InputFile source = file.source();
        source.inventory().assume("The pairs are read as a table, in which the first is on line 2.");
        return new InputFile(
                Files.write(source.scratch().newFile(), csv.bytes()),
                source.name(),
                source.scratch(),
                source.inventory(),
                Arrival.COMPLETE);
    }
}
