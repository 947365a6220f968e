package radcal.pipeline.profile;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import radcal.core.format.interferogram.SpectraWriter;
import radcal.core.nonlinearity.Mode;
import radcal.core.nonlinearity.Polarity;
import radcal.core.radiometry.Curve;

/** What lab and orbit share. The focal plane's detectors are numbered down each column in turn. */
public record InterferometerProfile(
        double laserWavelengthUm,
        double modulationEfficiency,
        double stepCm,
        int focalPlaneRows,
        int focalPlaneColumns,
        double blackbodyUncertaintyK,
        double emissivityUncertainty,
        boolean plainTransform,
        boolean freeRunning,
        String polarity,
        List<LocalDate> events,
        Map<String, InterferometerProfile.SpectralBand> bands) {
    public InterferometerProfile {
        Polarity.of(polarity);
        Range.optional("step_cm", stepCm, 0.001, 64);
        Range.check("focal_plane_rows", focalPlaneRows, 1, 256);
        Range.check("focal_plane_columns", focalPlaneColumns, 1, 256);
        Range.check("blackbody_uncertainty_k", blackbodyUncertaintyK, 0, 5);
        Range.check("emissivity_uncertainty", emissivityUncertainty, 0, 0.5);
        Range.names("bands", bands.keySet());
        bands.values()
                .forEach(band -> Range.optional(
                        "the number of valid channels", (band.validCm[1] - band.validCm[0]) / stepCm, 16, 20_000));
    }

    /** One band: where the detector responds, the channels of the product, the noise specification, the sources' emissivities, the detectors' fields by their number, and the scan mirror's polarisation. */
    public record SpectralBand(
            double[] wideCm,
            double[] validCm,
            double nednLimit,
            double[] emissivityCm,
            double[] emissivity,
            double coldEmissivity,
            double externalEmissivity,
            double[] fieldAngleDeg,
            double[] fieldRadiusDeg,
            Polarisation polarisation) {
        public SpectralBand {
            DoubleStream.concat(Arrays.stream(fieldAngleDeg), Arrays.stream(fieldRadiusDeg))
                    .forEach(degrees -> Range.check("field_angle_deg and field_radius_deg", degrees, 0, 20));
            Range.check(
                    "the number of values of field_radius_deg",
                    fieldRadiusDeg.length,
                    Math.min(1, fieldAngleDeg.length),
                    fieldAngleDeg.length);
            Range.optional("cold_emissivity", coldEmissivity, 0.5, 1);
            Range.optional("external_emissivity", externalEmissivity, 0.5, 1);
            Range.pair("wide_cm", wideCm, 10, 20_000);
            Range.pair("valid_cm", validCm, wideCm[0], wideCm[1]);
            Arrays.stream(emissivity).forEach(value -> Range.check("emissivity", value, 0.5, 1));
            Range.check(
                    "the number of values of emissivity",
                    emissivity.length,
                    Math.max(1, emissivityCm.length),
                    emissivityCm.length);
        }

        /** With a black source, and no specification of the noise. */
        static SpectralBand of(double[] wideCm, double[] validCm) {
            return new SpectralBand(
                    wideCm,
                    validCm,
                    Double.NaN,
                    new double[] {1},
                    new double[] {1},
                    Double.NaN,
                    Double.NaN,
                    new double[0],
                    new double[0],
                    new Polarisation(0, Double.NaN, 0));
        }

        public double middle() {
            return (validCm[0] + validCm[1]) / 2;
        }

        public Curve curve() {
            return Curve.of(emissivityCm, emissivity);
        }
    }

    /** As {@link Recording.Polarisation}; a product of 0 is none. */
    public record Polarisation(double product, double axisDeg, double uncertainty) {
        public Polarisation {
            Range.check("product", product, -0.2, 0.2);
            Range.check("uncertainty", uncertainty, 0, 1);
            if (product != 0) {
                Range.check("axis_deg", axisDeg, -360, 360);
            }
        }
    }

    /** The settings of lab alone. */
    public record LabSettings(double responseAboveK) {}

    /** The settings of orbit alone. */
    public record OrbitSettings(
            String mode,
            double sigma,
            double windowS,
            int largestSlip,
            double imaginaryLimit,
            double dcUncertainty,
            double responseDrift,
            double holdS,
            int trackDays,
            boolean spectralShift,
            List<String> extras) {
        public OrbitSettings {
            extras.forEach(SpectraWriter.Extra::of);
            mode = Mode.of(mode).toString();
            Range.check("sigma", sigma, 1e-14, 0.1);
            Range.check("window_s", windowS, 0, 1e9);
            Range.check("hold_s", holdS, 0, 1e9);
            Range.check("track_days", trackDays, 1, 60);
            Range.check("largest_slip", largestSlip, 0, 100);
            Range.check("imaginary_limit", imaginaryLimit, 0, 10);
            Range.check("dc_uncertainty", dcUncertainty, 0, 1);
        }
    }
}
