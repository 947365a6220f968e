package radcal.core.format.sounder;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.DoublePredicate;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import radcal.core.Text;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.array.Variable;
import radcal.core.omb.Footprints;
import radcal.core.omb.Sounding;
import radcal.core.omb.Spectra;

/** Applies a file's quality flags, and keeps account of what they removed, which variables served, and what was assumed. */
final class Account {
    private static final Pattern QUALITY =
            Pattern.compile("(?i)(^|.*[/_])(qa|qf|qc|dqf)([/_].*|\\d*)|.*(qual|flag).*|[^/]*qc\\d*/.*");

    final List<String> notes = new ArrayList<>();
    final SortedMap<String, String> variables = new TreeMap<>();
    private final SortedMap<String, Sounding.Removed> flagged = new TreeMap<>();
    private final Set<String> understood = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    private final ArrayFile file;
    private final int footprints;

    Account(ArrayFile file, int footprints) {
        this.file = file;
        this.footprints = footprints;
    }

    /** Goes on from a granule's account, for its background's file. */
    static Account after(Sounding granule, ArrayFile file) {
        Account account = new Account(file, granule.footprints().count());
        account.notes.addAll(granule.notes());
        account.flagged.putAll(granule.flagged());
        account.variables.putAll(granule.variables());
        return account;
    }

    /** Notes variables that look like quality flags, and need no warning. */
    void understand(String... names) {
        understood.addAll(List.of(names));
    }

    /** Notes the CF flags that a variable applies by itself. */
    void applied(Variable measured) {
        understood.addAll(measured.flags());
        measured.flags().forEach(flag -> notes.add(Text.of("The flag {} is applied to {}.", flag, measured.name())));
    }

    /** Spectra without the footprints that a flag marks. */
    Spectra without(Spectra spectra, String flag, IntPredicate bad) {
        int count = (int) IntStream.range(0, footprints).filter(bad).count();
        count(flag, count, (long) count * spectra.wavenumbers().length);
        return count == 0 ? spectra : Channels.masked(spectra, bad);
    }

    /** Spectra without the values whose flags, read like a spectrum, fail a test. */
    Spectra without(Spectra spectra, String flag, Spectra.Rows flags, DoublePredicate good) {
        float[] row = new float[spectra.wavenumbers().length];
        BitSet touched = new BitSet();
        long values = 0;
        for (int f = 0; f < footprints; f++) {
            flags.read(f, row);
            long before = values;
            for (float value : row) {
                values += good.test(value) ? 0 : 1;
            }
            touched.set(f, values > before);
        }
        count(flag, touched.cardinality(), values);
        return new Spectra(spectra.wavenumbers(), spectra.apodization(), spectra.kelvin(), (footprint, out) -> {
            spectra.rows().read(footprint, out);
            if (touched.get(footprint)) {
                float[] own = new float[out.length];
                flags.read(footprint, own);
                for (int k = 0; k < out.length; k++) {
                    out[k] = good.test(own[k]) ? out[k] : Float.NaN;
                }
            }
        });
    }

    private void count(String flag, int count, long values) {
        understand(flag);
        flagged.merge(
                flag,
                new Sounding.Removed(count, values),
                (a, b) -> new Sounding.Removed(Math.max(a.footprints(), b.footprints()), a.values() + b.values()));
    }

    /** The granule, with a note on each flag that removed something, and on those that could not be read. */
    Sounding close(String layout, Footprints where, Spectra observed, Optional<Spectra> background) {
        flagged.forEach((flag, removed) -> {
            if (removed.values() > 0 && understood.contains(flag)) {
                notes.add(Text.of(
                        "The flag {} removes {} in {}.",
                        flag,
                        Text.count(removed.values(), "value"),
                        Text.count(removed.footprints(), "footprint")));
            }
        });
        List<String> unread = file.names().stream()
                .filter(name -> QUALITY.matcher(name).matches() && !understood.contains(name))
                .toList();
        if (!unread.isEmpty()) {
            notes.add(Text.of(
                    "{} has quality variables whose meaning is not known, and they are not applied: {}. Set the values that they condemn to NaN before uploading.",
                    file.source().name(),
                    unread));
        }
        return new Sounding(layout, where, observed, background, notes, flagged, variables);
    }
}
