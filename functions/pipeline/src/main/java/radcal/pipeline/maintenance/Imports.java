package radcal.pipeline.maintenance;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import radcal.core.InputException;
import radcal.core.Limit;
import radcal.core.format.InputFile;
import radcal.core.format.array.ArrayFile;
import radcal.core.format.table.Dates;
import radcal.core.format.table.Decoded;
import radcal.pipeline.coefficients.Catalogue;
import radcal.pipeline.coefficients.Origin;
import radcal.pipeline.coefficients.Period;
import radcal.pipeline.document.Tree;
import radcal.pipeline.job.KindRules;
import radcal.pipeline.job.Run;

/** Reads a user's own coefficients from the file that is a run's input, and keeps them as versions. */
final class Imports {
    private record Stated(Optional<String> validFrom, Optional<String> validTo) {}

    private Imports() {}

    /** Returns their periods, of which there is at least one. Given times replace those of JSON, and select among those of netCDF. */
    static List<Period> keep(Run run, KindRules<?> rules, Optional<String> from, Optional<String> to) {
        InputFile input = run.inputs().file();
        Optional<Tree> json = Optional.of(input)
                .filter(file -> file.kind() != InputFile.Kind.ZIP && !file.isArray())
                .map(file -> Decoded.of(file.bytes(Limit.TABLE_BYTES)).text().strip())
                .filter(text -> text.startsWith("{"))
                .map(Tree::ofUser);
        Stated stated = json.orElseGet(Tree::empty).asUsers(Stated.class);
        double start = from.or(stated::validFrom).map(Dates::of).orElse(Double.NEGATIVE_INFINITY);
        double end = to.or(stated::validTo).map(Dates::of).orElse(Double.POSITIVE_INFINITY);
        if (!(start < end)) {
            throw InputException.of("the period ends before it starts. Correct valid_from or valid_to.");
        }
        List<KindRules.Dated<?>> contents = new ArrayList<>();
        if (input.isArray()) {
            try (ArrayFile file = ArrayFile.open(input)) {
                contents.addAll(rules.readArrays(run, file));
            }
            // A file of one date holds for whatever times the user gives.
            boolean single = contents.size() == 1;
            contents.replaceAll(one -> new KindRules.Dated<>(
                    single && from.isPresent() ? start : Math.max(start, one.from()),
                    single && to.isPresent() ? end : Math.min(end, one.to()),
                    one.content()));
            contents.removeIf(one -> !(one.from() < one.to()));
        } else {
            contents.add(new KindRules.Dated<>(
                    start, end, json.isPresent() ? rules.read(run, json.get()) : rules.readTable(run)));
        }
        if (contents.isEmpty()) {
            throw InputException.of("the file has no values for these times. Correct --from and --to.");
        }
        Catalogue catalogue = run.coefficients().catalogue();
        return contents.stream()
                .map(one -> Period.of(
                        one.from(),
                        one.to(),
                        catalogue.keep(
                                rules.kind().name(),
                                Origin.imported(one.from(), input.name()),
                                one.content(),
                                Set.of()),
                        Period.IMPORTED))
                .toList();
    }
}
