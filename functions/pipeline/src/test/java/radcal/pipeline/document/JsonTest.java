package radcal.pipeline.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SortedMap;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/** Versions are hashes of documents, so a number that is read and written again must keep every bit. */
class JsonTest {
    private final Random random = new Random(1);

    @Test
    void everyFiniteNumberComesBackAsItWas() {
        double[] numbers = DoubleStream.concat(
                        random.longs(10_000).mapToDouble(Double::longBitsToDouble),
                        DoubleStream.of(Double.MIN_VALUE, Double.MIN_NORMAL, Double.MAX_VALUE, 1e23, -0.0))
                .filter(Double::isFinite)
                .toArray();
        assertThat(Arrays.mismatch(Json.as(Json.parse(Json.bytes(numbers)), double[].class), numbers))
                .isEqualTo(-1);
    }

    @Test
    void digitsHalfwayBetweenTwoNumbersAreRoundedAsJavaRoundsThem() {
        random.doubles(1000, 0, 300).forEach(number -> {
            String halfway = new BigDecimal(number)
                    .add(new BigDecimal(Math.ulp(number) / 2))
                    .toPlainString();
            assertThat(Json.parse(halfway.getBytes(UTF_8)).asDouble()).isEqualTo(Double.parseDouble(halfway));
        });
    }

    private record Inner(double tEbbK) {}

    private record Sample(
            Optional<Integer> rows,
            Optional<Double> slope,
            Optional<String> name,
            double stdK,
            String text,
            List<Double> values,
            SortedMap<Integer, Long> bins,
            double[] kelvins,
            @Inline Inner inner,
            @Inline Tree rest) {}

    @Test
    void whatADocumentLacksIsEmptyAndWhatItAddsIsKept() {
        Sample read = Json.as(Json.parse("{\"slope\":null,\"more\":1}".getBytes(UTF_8)), Sample.class);
        assertThat(List.of(read.rows, read.slope, read.name)).containsOnly(Optional.empty());
        assertThat(new String(Json.bytes(read), UTF_8))
                .startsWith("{\"std_k\":null,\"text\":\"\",\"values\":[],\"bins\":{},\"kelvins\":[],\"t_ebb_k\":null,")
                .endsWith("\"more\":1}");
    }
}
