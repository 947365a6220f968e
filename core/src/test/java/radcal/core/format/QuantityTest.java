package radcal.core.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuantityTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "RADIANCE|mW/ (m2 cm-1 sr)|1",
                "RADIANCE|mWm^-2sr^-1(cm^-1)^-1|1",
                "RADIANCE|mW/(m² sr cm⁻¹)|1",
                "RADIANCE|milliWatts/m**2/cm**-1/steradian|1",
                "RADIANCE|W m-2 sr-1 m|1e5",
                "RADIANCE|W cm-2 sr-1 cm|1e7",
                "RADIANCE|erg/(s cm2 sr cm-1)|1",
                "RADIANCE|1e-3 W m-2 sr-1 (cm-1)-1|1",
                "RADIANCE|RU|1",
                "RADIANCE|W m-2 sr-1|NaN",
                "RADIANCE|W m-2 um-1 sr-1|NaN",
                "RADIANCE_PER_MICRON|W m-2 sr-1 m-1|1e-6",
                "RADIANCE_PER_MICRON|mW.cm-2.sr-1.micron-1|10",
                "RADIANCE_PER_MICRON|Watts/meter^2/steradian/micrometer|1",
                "RADIANCE_PER_MICRON|watts per square metre per steradian per nm|1000",
                "RADIANCE_PER_MICRON|mW m-2 cm-1 sr-1|NaN",
                "ANGLE|angular_degree|1",
                "ANGLE|degrees_north|1",
                "ANGLE|degreeE|1",
                "ANGLE|mrad|0.0572957795130823",
                "ANGLE|degrees_west|NaN",
                "ANGLE|degC|NaN",
                "TEMPERATURE|degrees Kelvin|1",
                "TEMPERATURE|0.01 K|0.01",
                "TEMPERATURE|℃|274.15",
                "TEMPERATURE|degree_Celsius|274.15",
                "TEMPERATURE|degF|NaN",
                "TEMPERATURE|K2|NaN",
                "TEMPERATURE|K s-1|NaN",
                "TEMPERATURE|counts|NaN",
                "WAVENUMBER|1/m|0.01",
                "WAVENUMBER|cm^-1|1",
                "WAVENUMBER|um|NaN",
                "PRESSURE|millibars|1",
                "PRESSURE|kPa|10",
                "LENGTH|kilometres|1000",
                "DURATION|minutes|60",
                "DURATION|ms|0.001",
                "FRACTION|%|0.01"
            })
    void aUnitIsReadByItsParts(Quantity quantity, String unit, double one) {
        assertThat(quantity.find(unit)
                        .map(conversion -> conversion.applyAsDouble(1))
                        .orElse(Double.NaN)
                        .doubleValue())
                .isCloseTo(one, within(Double.isNaN(one) ? 1 : 1e-12 * one));
    }
}
