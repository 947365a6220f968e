package radcal.pipeline.profile;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import radcal.core.InputException;
import radcal.core.Notice;
import radcal.core.Text;
import radcal.core.Warning;
import radcal.core.nonlinearity.Granule;
import radcal.core.nonlinearity.Recording;

/** Gives a recording the detectors' fields and the polarisation that its profile has, and says what cannot be corrected. */
final class Optics {
    /** A mean cosine that is off by more than this moves the lines by enough to cost 0.03 K. */
    private static final double SAME_COSINE = 2e-6;

    private Optics() {}

    /** The file's fields hold over the profile's. */
    static Recording of(Recording read, InterferometerProfile.SpectralBand band, Consumer<Notice> warn) {
        Recording given = read.fields().isEmpty() && band.fieldAngleDeg().length > 0
                ? read.withFields(fields(read.granule(), band))
                : read;
        Granule granule = given.granule();
        Recording recording = given.withMeanCosines(SAME_COSINE);
        List<Integer> differing = IntStream.range(0, recording.fields().size())
                .filter(d -> Stream.of(granule.cosTheta())
                        .anyMatch(sweep ->
                                Math.abs(sweep[d] - recording.fields().get(d).meanCosine()) > SAME_COSINE))
                .mapToObj(d -> granule.detectors()[d])
                .toList();
        if (!differing.isEmpty()) {
            warn.accept(Warning.COSINE_DIFFERS.of(
                    "cos_theta is not the mean cosine over the field for {}. Where it is the cosine of the field's centre, the mean is used in its place, and elsewhere it is taken as measured.",
                    Text.named("detector", differing)));
        }
        InterferometerProfile.Polarisation polarisation = band.polarisation();
        if (polarisation.product() == 0) {
            return recording;
        }
        int[] lacking = IntStream.range(0, granule.views().size())
                .filter(v -> !recording.pointing(v).isKnown())
                .toArray();
        if (lacking.length == granule.views().size()) {
            warn.accept(
                    Warning.POLARISATION_UNCORRECTED.of(
                            "The profile gives a polarisation, and the file lacks scan_angle or mirror_temperature, so that is not corrected, and only widens the uncertainty."));
        } else if (lacking.length > 0) {
            throw InputException.of(
                    "view {} has no scan_angle or no mirror_temperature. The profile's polarisation needs both for every view, the sources' too.",
                    lacking[0]);
        }
        return recording.withPolarisation(
                new Recording.Polarisation(polarisation.product(), polarisation.axisDeg(), polarisation.uncertainty()));
    }

    private static List<Recording.Field> fields(Granule granule, InterferometerProfile.SpectralBand band) {
        double[] radii = band.fieldRadiusDeg();
        return Arrays.stream(granule.detectors())
                .mapToObj(number -> {
                    if (number > band.fieldAngleDeg().length || (radii.length > 1 && number > radii.length)) {
                        throw InputException.of(
                                "the profile has no field for detector {}. List field_angle_deg for every detector from 1 on, and field_radius_deg likewise or once for all.",
                                number);
                    }
                    return new Recording.Field(
                            band.fieldAngleDeg()[number - 1], radii[radii.length == 1 ? 0 : number - 1]);
                })
                .toList();
    }
}
