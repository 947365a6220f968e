package radcal.core.format.sounder;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import radcal.core.format.InputFile;
import radcal.core.format.Quantity;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Declared;
import radcal.core.format.array.Variable;
import radcal.core.omb.Reanalysis;

/** ERA5 netCDF in the old packed layout and the new one, on pressure levels or single levels, alone or in a ZIP archive. */
public final class Era5Reader implements AutoCloseable {
    private final List<ArrayFile> files = new ArrayList<>();
    private final List<Reanalysis> fields = new ArrayList<>();

    /** Whether a file has ERA5's axes. */
    public static boolean recognises(ArrayFile file) {
        return file.has("latitude")
                && file.has("longitude")
                && file.has("valid_time", "time")
                && file.has("t", "q", "o3", "z", "r", "u", "t2m", "d2m", "skt", "sst", "sp", "u10", "lsm", "tp")
                && Declared.all(file).stream()
                        .noneMatch(one -> one.standardName().matches("toa_(brightness|outgoing_radiance).*"));
    }

    /** Opens a file or archive, and adds its variables. */
    public Era5Reader add(InputFile source) {
        for (InputFile member : source.kind() == InputFile.Kind.ZIP ? source.members() : List.of(source)) {
            ArrayFile file = ArrayFile.open(member);
            files.add(file);
            if (!recognises(file)) {
                throw file.fault(
                        "this is not ERA5; its variables are {}. A ZIP archive may hold ERA5 netCDF only.",
                        file.names());
            }
            read(file);
        }
        return this;
    }

    /** Every variable added so far. */
    public List<Reanalysis> fields() {
        return fields;
    }

    private void read(ArrayFile file) {
        double[] times = file.require("valid_time", "time").times();
        double[] latitudes = even(file.require("latitude"));
        double[] longitudes = even(file.require("longitude"));
        double[] levels = file.find("pressure_level", "level")
                .map(level -> level.values(Quantity.PRESSURE))
                .orElse(new double[0]);
        int before = fields.size();
        for (String name : file.names()) {
            int[] shape = Set.of("expver", "number").contains(name)
                    ? new int[0]
                    : file.require(name).shape();
            if (shape.length < 2 || !name.matches("[A-Za-z]\\w*") || name.endsWith("bnds")) {
                continue;
            }
            Variable found = file.require(name);
            // Where ERA5 and ERA5T are mixed, each value stands under one experiment version.
            int versions = shape.length > (levels.length > 0 ? 4 : 3) && file.has("expver") ? shape[1] : 1;
            Variable variable = found.as(
                    Axis.of(times.length, "time", "valid_time"),
                    Axis.of(versions, "expver"),
                    Axis.of(Math.max(1, levels.length), "level", "pressure_level"),
                    Axis.of(latitudes.length, "latitude"),
                    Axis.of(longitudes.length, "longitude"));
            fields.add(new Reanalysis(
                    name,
                    variable.attributes().text("units"),
                    times,
                    levels,
                    latitudes,
                    longitudes,
                    (time, level, latitude, out) -> {
                        variable.read(out, 0, time, 0, level, latitude);
                        for (int version = 1; version < versions; version++) {
                            float[] other = new float[out.length];
                            variable.read(other, 0, time, version, level, latitude);
                            for (int i = 0; i < out.length; i++) {
                                out[i] = Float.isNaN(out[i]) ? other[i] : out[i];
                            }
                        }
                    }));
        }
        if (fields.size() == before || times.length == 0 || Arrays.stream(times).anyMatch(Double::isNaN)) {
            throw file.fault(
                    "there is no gridded variable with a time among {}. Download ERA5 as netCDF.", file.names());
        }
    }

    private static double[] even(Variable axis) {
        double[] values = axis.values(Quantity.ANGLE);
        double step = values.length < 2 ? 1 : Math.IEEEremainder(values[1] - values[0], 360);
        if (values.length == 0
                || !IntStream.range(1, values.length)
                        .allMatch(i ->
                                Math.abs(Math.IEEEremainder(values[i] - values[i - 1], 360) / step - 1) < 0.02)) {
            throw axis.fault("it is not evenly spaced. Download ERA5 on a regular latitude and longitude grid.");
        }
        return values;
    }

    @Override
    public void close() {
        files.forEach(ArrayFile::close);
    }
}
