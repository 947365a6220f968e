package radcal.core.format.sounder;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import radcal.core.InputException;
import radcal.core.Text;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Axis;
import radcal.core.format.array.Variable;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;
import radcal.core.spectrum.Apodization;

/** Simulated spectra for a granule's footprints, in their order: the own format, CRTM netCDF or RTTOV HDF5. */
public final class BackgroundReader {
    private static final String KELVIN = "simulated_brightness_temperature";
    private static final double SAME_PLACE_DEGREES = 0.05;

    private BackgroundReader() {}

    static boolean isOwn(ArrayFile file) {
        return file.has(KELVIN, "simulated_radiance");
    }

    /** Whether a file holds a background in a known layout. */
    public static boolean recognises(ArrayFile file) {
        return isOwn(file)
                || file.has("RADIANCE/BT", "RADIANCE/BT_CLEAR")
                || (file.has("Brightness_Temperature") && file.has("Sensor_Channel"));
    }

    /** A granule with the background in an open file, and with that file's flags and land mask. Without {@code modelChannels}, channel numbers are refused. */
    public static Sounding added(ArrayFile file, Sounding granule, double[] modelChannels) {
        return file.source().reading(() -> {
            if (!recognises(file)) {
                throw InputException.of(
                        "no background is recognised; the variables are {}. Give {} or simulated_radiance, or CRTM's or RTTOV's output.",
                        file.names(),
                        KELVIN);
            }
            Spectra observed = granule.observed();
            int count = granule.footprints().count();
            checkPlaces(file, granule.footprints());
            Account account = Account.after(granule, file);
            Spectra background = isOwn(file)
                    ? own(file, observed, count, account)
                    : file.has("Sensor_Channel")
                            ? crtm(file, observed, count, modelChannels)
                            : rttov(file, observed, count, modelChannels, account);
            return account.close(
                    granule.layout(), withOcean(file, granule.footprints()), observed, Optional.of(background));
        });
    }

    private static Spectra crtm(ArrayFile file, Spectra observed, int count, double[] modelChannels) {
        double[] wavenumbers = Channels.numbered(file.require("Sensor_Channel"), modelChannels);
        return Channels.of(
                file.require("Brightness_Temperature"),
                wavenumbers,
                modelled(observed, wavenumbers),
                true,
                Axis.of(count, "n_Profiles", "footprint"));
    }

    /** Footprints with the background's {@code ocean} variable, where their own format has no land and sea mask. */
    public static Footprints withOcean(ArrayFile file, Footprints footprints) {
        Map<Footprints.Field, double[]> fields = new EnumMap<>(footprints.fields());
        file.find("ocean")
                .ifPresent(ocean -> fields.putIfAbsent(
                        Footprints.Field.OCEAN,
                        ocean.as(Axis.of(footprints.count(), "footprint")).values()));
        return new Footprints(footprints.count(), fields);
    }

    private static void checkPlaces(ArrayFile file, Footprints footprints) {
        file.find("latitude")
                .filter(latitude -> latitude.size() == footprints.count())
                .ifPresent(latitude -> {
                    double[] values = latitude.values();
                    for (int f = 0; f < values.length; f++) {
                        if (Math.abs(values[f] - footprints.at(Footprints.Field.LATITUDE, f)) > SAME_PLACE_DEGREES) {
                            throw latitude.fault(
                                    "footprint {} is at {}°, and the granule's at {}°. Simulate this granule's footprints, in the order of observed.nc.",
                                    f,
                                    values[f],
                                    footprints.at(Footprints.Field.LATITUDE, f));
                        }
                    }
                });
    }

    /** Fast models give apodised channels: native ones as they are, IASI's own on its grid, and Hamming otherwise. */
    private static Apodization modelled(Spectra observed, double[] wavenumbers) {
        if (observed.apodization() == Apodization.NATIVE) {
            return Apodization.NATIVE;
        }
        boolean coarse = Arrays.stream(wavenumbers).allMatch(v -> Math.abs(Math.IEEEremainder(v, 0.625)) < 0.01);
        return observed.apodization() == Apodization.GAUSSIAN && !coarse ? Apodization.GAUSSIAN : Apodization.HAMMING;
    }

    static Spectra own(ArrayFile file, Spectra observed, int count, Account account) {
        Variable simulated = file.measured(KELVIN, "simulated_radiance");
        account.applied(simulated);
        boolean kelvin = file.has(KELVIN);
        double[] wavenumbers = Channels.wavenumbers(file.require("wavenumber"));
        // In a granule's own file the attribute describes the observation, and an unapodised temperature is no model's
        // output.
        boolean describesObservation =
                kelvin && file.has("observed_radiance") && observed.apodization() == Apodization.NONE;
        Optional<Apodization> stated = Channels.apodization(simulated.attributes())
                .or(() -> describesObservation ? Optional.empty() : Channels.apodization(file.attributes()));
        if (observed.apodization() == Apodization.NATIVE && stated.equals(Optional.of(Apodization.NONE))) {
            throw simulated.fault(
                    "it is unapodised, and the observation's channels are native. Simulate the instrument's own channels, and set apodization to native.");
        }
        if (stated.isEmpty() && observed.apodization() != Apodization.NATIVE) {
            account.notes.add(Text.of(
                    "The background is taken as {}-apodised; set the attribute apodization on {} if it is not.",
                    modelled(observed, wavenumbers).name().toLowerCase(Locale.ROOT),
                    simulated.name()));
        }
        return Channels.of(
                simulated,
                wavenumbers,
                stated.filter(unused -> observed.apodization() != Apodization.NATIVE)
                        .orElse(modelled(observed, wavenumbers)),
                kelvin,
                Axis.of(count, "footprint"));
    }

    /** RTTOV's list runs over all channels of one profile, then the next. */
    private static Spectra rttov(ArrayFile file, Spectra observed, int count, double[] channels, Account account) {
        Variable found = file.require("RADIANCE/BT", "RADIANCE/BT_CLEAR");
        Channels.requireGrid(found, channels);
        if ((long) channels.length * count != found.size()) {
            throw found.fault(
                    "it has {} values, where {} footprints times {} channels are expected. Simulate every footprint and channel, or name the channels in sounder.model_channels.",
                    found.size(),
                    count,
                    channels.length);
        }
        account.variables.put("background", found.name());
        Axis all = Axis.of(found.size(), "channel and profile");
        Variable list = found.as(all).prepared();
        Spectra spectra = new Spectra(channels, modelled(observed, channels), true, (footprint, out) -> {
            list.read(out, footprint * out.length);
            for (int k = 0; k < out.length; k++) {
                out[k] = out[k] > 0 ? out[k] : Float.NaN;
            }
        });
        return file.find("RADIANCE/QUALITY")
                .map(quality -> quality.as(all).prepared())
                .map(quality -> account.without(
                        spectra,
                        quality.name(),
                        (footprint, out) -> quality.read(out, footprint * out.length),
                        flag -> flag == 0))
                .orElse(spectra);
    }
}
