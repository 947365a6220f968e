package radcal.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

/** Programs may rely on an enum's ordinals, which japicmp does not compare. New constants go at the end. */
class ReleasedEnumsTest {
    @ParameterizedTest
    @CsvFileSource(resources = "/released-enums.csv")
    void theReleasedConstantsKeepTheirOrder(String type, String constants) throws ClassNotFoundException {
        assertThat(Stream.of(Class.forName("radcal.core." + type).getEnumConstants())
                        .map(constant -> ((Enum<?>) constant).name()))
                .startsWith(constants.split(" "));
    }
}
