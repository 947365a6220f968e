package radcal.pipeline.store;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysTest {
    @ParameterizedTest
    @CsvSource({
        "coefficients/a/ebb-ir1.periods.json, TIMELINE, true",
        "coefficients/a/ebb-ir1/latest.json, LATEST, false",
        "coefficients/a/gsics-b/0123456789abcdef.nc, VERSION, false",
        "coefficients/a/gsics-b/reanalysis.nc, COEFFICIENT_FILE, false",
        "monitor/a/alerts/ebb-ir1.json, ALERT_BOOK, false",
        "monitor/a/orbit-lw/2024-01-01/0123456789abcdef.json, UPLOAD_POINTS, false",
        "monitor/a/omb/daily/2024-01-01.json, SERIES, true",
        "state/ledgers/a/omb/2024-01-01.json, OMB_LEDGER, true",
        "state/ledgers/a/nonlinearity-lw.json, LEDGER, true",
        "state/index/a/views-lw/2024-01-01T000000Z.json, VIEW_INDEX, true",
        "state/damaged/state/ledgers/a/b.json, SET_ASIDE, false"
    })
    void aKeyIsPutTogetherAgainFromItsParts(String key, Keys family, boolean marked) {
        assertThat(Keys.familyOf(key)).contains(family);
        assertThat(family.of(family.parts(key).toArray())).isEqualTo(key);
        assertThat(Keys.is(key, Keys.Trait.MARKED)).isEqualTo(marked);
    }

    @Test
    void aFolderEndsBeforeTheFirstOpenGap() {
        assertThat(Keys.VIEW_INDEX.folder("a")).isEqualTo("state/index/a/");
        assertThat(Keys.UPLOAD.folder()).isEqualTo("in/");
    }
}
