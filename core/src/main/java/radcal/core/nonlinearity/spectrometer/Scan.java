package radcal.core.nonlinearity.spectrometer;

import java.util.Map;
import radcal.core.Text;

/**
 * One sweep of one detector, as a spectrometer recorded it.
 *
 * @param name {@link #SAMPLE} or {@link #REFERENCE}
 * @param detector its number, from 1
 * @param sweep 0 forward, 1 reverse
 * @param counts in the file's units, in order of rising path difference
 * @param spacing path difference between samples, cm
 */
public record Scan(String name, int detector, int sweep, double[] counts, double spacing, Scan.Header header) {
    public static final String SAMPLE = "sample";
    public static final String REFERENCE = "reference";

    /**
     * What the file says of a measurement. A text that it lacks is blank, and a number is NaN.
     *
     * @param time seconds since 1970
     * @param resolution cm⁻¹
     * @param makersQuadratic the manufacturer's own quadratic term, which is shown and never used
     * @param setup the settings that change the instrument's response, such as the aperture, by their name in words
     */
    public record Header(
            String instrument,
            String detector,
            double time,
            double resolution,
            double makersQuadratic,
            Map<String, String> setup) {}

    /** The highest wavenumber that the sampling resolves, cm⁻¹. */
    public double nyquist() {
        return 0.5 / spacing;
    }

    /** Such as "sample, detector 1, forward sweep". */
    public String label() {
        return Text.of("{}, detector {}, {} sweep", name, detector, sweep == 0 ? "forward" : "reverse");
    }
}
