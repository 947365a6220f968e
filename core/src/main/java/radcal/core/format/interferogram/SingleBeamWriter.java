package radcal.core.format.interferogram;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import radcal.core.format.array.NetcdfWriter;
import radcal.core.format.array.NumberType;
import radcal.core.nonlinearity.spectrometer.Scan;
import radcal.core.nonlinearity.spectrometer.ScanLinearity;
import radcal.core.nonlinearity.spectrometer.SingleBeam;

/** Writes the spectra of a spectrometer's scans, before and after the correction, as netCDF. */
public final class SingleBeamWriter {
    private SingleBeamWriter() {}

    public static void write(Path path, List<ScanLinearity> scans, SingleBeam spectra, Map<String, String> provenance) {
        int channels = spectra.grid().count();
        try (NetcdfWriter file = new NetcdfWriter()) {
            file.dimension("record", scans.size())
                    .dimension("wavenumber", channels)
                    .attribute("title", "Single-beam spectra, in the units of the interferogram per cm-1")
                    .attribute("apodization", "3-term Blackman-Harris")
                    .attribute("resolution_cm", spectra.resolution());
            new TreeMap<>(provenance).forEach(file::attribute);
            file.variable("wavenumber", NumberType.DOUBLE, "wavenumber")
                    .described("wavenumber", "cm-1")
                    .values(spectra.grid().wavenumbers());
            byRecord(
                    file,
                    "is_reference",
                    NumberType.BYTE,
                    "0 sample, 1 reference",
                    scans,
                    one -> one.scan().name().equals(Scan.REFERENCE) ? 1 : 0);
            byRecord(
                    file,
                    "detector",
                    NumberType.INT,
                    "detector number",
                    scans,
                    one -> one.scan().detector());
            byRecord(
                    file,
                    "sweep",
                    NumberType.BYTE,
                    "0 forward, 1 reverse",
                    scans,
                    one -> one.scan().sweep());
            byRecord(
                    file,
                    "quadratic",
                    NumberType.DOUBLE,
                    "the term applied; 0 where none was measurable",
                    scans,
                    ScanLinearity::applied);
            byRecord(
                    file,
                    "gain",
                    NumberType.DOUBLE,
                    "the gain applied; NaN where it is unknown and left out",
                    scans,
                    ScanLinearity::gain);
            NetcdfWriter.Slot uncorrected = file.variable("uncorrected", NumberType.FLOAT, "record", "wavenumber")
                    .described("spectrum of y", "");
            NetcdfWriter.Slot corrected = file.variable("corrected", NumberType.FLOAT, "record", "wavenumber")
                    .described("spectrum of gain * (y + quadratic * y^2)", "");
            file.create(path);
            for (int s = 0; s < scans.size(); s++) {
                uncorrected.write((long) s * channels, spectra.uncorrected().get(s), 0, channels);
                corrected.write((long) s * channels, spectra.corrected().get(s), 0, channels);
            }
        }
    }

    private static void byRecord(
            NetcdfWriter file,
            String name,
            NumberType type,
            String meaning,
            List<ScanLinearity> scans,
            ToDoubleFunction<ScanLinearity> value) {
        file.variable(name, type, "record")
                .described(meaning, "")
                .values(scans.stream().mapToDouble(value).toArray());
    }
}
