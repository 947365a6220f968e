package radcal.core.format.sounder;

import java.util.Optional;
import radcal.core.InputException;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.nonlinearity.Quality;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** The granule format, and the {@code spectra.nc} that the orbit function writes. */
final class OwnGranules {
    private OwnGranules() {}

    static Sounding granule(ArrayFile file) {
        double[] wavenumbers = Channels.wavenumbers(file.require("wavenumber"));
        Axis footprint = Axis.of(file.require("latitude").size(), "footprint");
        Footprints footprints = all(new Geolocation(file, footprint)).footprints();
        Variable radiance = file.measured("observed_radiance");
        Apodization apodization = Channels.apodization(radiance.attributes())
                .or(() -> Channels.apodization(file.attributes()))
                .orElseThrow(
                        () -> InputException.of(
                                "the attribute apodization is missing. Set it to none, hamming or gaussian, or to native for a grating or filter sounder."));
        Spectra observed = Channels.of(radiance, wavenumbers, apodization, false, footprint);
        Account account = new Account(file, footprints.count());
        account.applied(radiance);
        Optional<Spectra> background = BackgroundReader.isOwn(file)
                ? Optional.of(BackgroundReader.own(file, observed, footprints.count(), account))
                : Optional.empty();
        return account.close("radcal granule", footprints, observed, background);
    }

    static Sounding spectra(ArrayFile file) {
        if (!file.has("latitude")) {
            throw InputException.of(
                    "these spectra have no geolocation. Add latitude and longitude to the interferogram upload, and they pass through to spectra.nc.");
        }
        double[] numbers = file.require("detector").values();
        Axis[] axes = {Axis.of(file.require("time").size(), "scene"), Axis.of(numbers.length, "detector")};
        Footprints footprints = all(new Geolocation(file, axes))
                .put(Footprints.Field.FOV, f -> numbers[f % numbers.length])
                .footprints();
        double[] flags = file.require("quality_flag").as(axes).values();
        int repaired = Quality.FRINGE_SLIP.mask() | Quality.CALIBRATION_VIEW_DROPPED.mask();
        Spectra spectra = Channels.of(
                file.require("radiance"),
                Channels.wavenumbers(file.require("wavenumber")),
                Apodization.NONE,
                false,
                axes);
        Account account = new Account(file, footprints.count());
        account.understand("view_flag");
        return account.close(
                "radcal spectra",
                footprints,
                account.without(spectra, "quality_flag", f -> ((int) flags[f] & ~repaired) != 0),
                Optional.empty());
    }

    private static Geolocation all(Geolocation geolocation) {
        for (Footprints.Field field : Footprints.Field.values()) {
            geolocation.take(field, field.variable());
        }
        return geolocation;
    }
}
