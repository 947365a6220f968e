package radcal.core.format.interferogram;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import radcal.core.ViewCache;
import radcal.core.format.array.Variable;
import radcal.core.nonlinearity.Granule;
import radcal.core.spectrum.Interferogram;

/**
 * The counts of an open file.
 *
 * @param table the count of each code, for 16-bit data
 * @param levels the DC levels by view and detector, if the file has them apart
 */
record StoredCounts(Variable counts, boolean complex, float @Nullable [] table, double @Nullable [] levels)
        implements Granule.Counts, ViewCache.Source {
    @Override
    public double read(int view, int detector, Interferogram into) {
        if (complex) {
            counts.readPairs(into.fillCounts(), view, detector);
        } else if (table == null || !counts.readCodes(into.fillCodes(table), view, detector)) {
            counts.read(into.fillCounts(), 0, view, detector);
        }
        return levels == null ? 0 : levels[view * counts.length(1) + detector];
    }

    @Override
    public Optional<ViewCache> viewCache() {
        return counts.viewCache();
    }
}
