package radcal.pipeline.store;

import static radcal.pipeline.store.Keys.Role.DERIVED;
import static radcal.pipeline.store.Keys.Role.PRUNABLE;
import static radcal.pipeline.store.Keys.Role.SOURCE;
import static radcal.pipeline.store.Keys.Trait.CONTRIBUTIONS;
import static radcal.pipeline.store.Keys.Trait.MARKED;
import static radcal.pipeline.store.Keys.Trait.NAMING;
import static radcal.pipeline.store.Keys.Trait.PASSING;
import static radcal.pipeline.store.Keys.Trait.SHORTCUT;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Every family of keys in a store, with its role. A gap in a family's form stands for one part of a path, or with three dots for
 * several. A key that fits two families belongs to the first.
 */
public enum Keys {
    UPLOAD("in/<function>/<instrument>/<name...>", SOURCE),
    PROFILE("config/<instrument>.yaml", SOURCE),
    RESPONSE("config/<instrument>/<file>", SOURCE),
    PRODUCT("products/<function>/<instrument>/<name...>/<file>", DERIVED),

    TIMELINE("coefficients/<instrument>/<kind>.periods.json", SOURCE, MARKED, NAMING),
    LATEST("coefficients/<instrument>/<kind>/latest.json", DERIVED, NAMING),
    VERSION("coefficients/<instrument>/<kind>/<hash>.<ending>", PRUNABLE),
    COEFFICIENT_FILE("coefficients/<instrument>/<kind>/<file>", DERIVED),

    ALERT_BOOK("monitor/<instrument>/alerts/<function>-<source>.json", SOURCE),
    ACKNOWLEDGEMENTS("monitor/<instrument>/acknowledged/alerts.json", SOURCE, MARKED),
    /** These need no marker, since each upload's note of its contributions names its own. */
    UPLOAD_POINTS("monitor/<instrument>/<series>/<date>/<hash>.json", SOURCE, CONTRIBUTIONS),
    SERIES("monitor/<instrument>/<name...>.json", DERIVED, MARKED),

    /** Its entries name {@link #GRANULE_SUMS}. */
    OMB_LEDGER("state/ledgers/<instrument>/omb/<date>.json", SOURCE, MARKED, CONTRIBUTIONS, NAMING),
    LEDGER("state/ledgers/<instrument>/<name...>.json", SOURCE, MARKED, CONTRIBUTIONS),
    /** Its entries name {@link #KEPT_VIEWS}. */
    VIEW_INDEX("state/index/<instrument>/views-<band>/<slot>.json", SOURCE, MARKED, CONTRIBUTIONS, NAMING),
    INDEX("state/index/<instrument>/<name>/<slot>.json", SOURCE, MARKED, CONTRIBUTIONS),
    CONTRIBUTIONS_NOTE("state/contributions/<hash>.json", SOURCE),
    WITHDRAWAL("state/withdrawn/<hash>.json", SOURCE, NAMING),
    CHOICES("state/choices/<instrument>/<kind>.json", SOURCE),
    ACTION("state/actions/<hash>.json", SOURCE),
    ACTION_LOG("state/log/<name>.json", SOURCE),
    /** What an earlier release has sent, which is read until a notifier has an outbox. */
    ANNOUNCED("state/announced/<hash>.json", SOURCE),
    OUTBOXES("state/announced/outboxes.json", SOURCE),
    UPGRADED("state/upgraded/<name>", DERIVED, PASSING),
    GRANULE_SUMS("state/sums/<instrument>/granules/<hash>.bin", PRUNABLE),
    KEPT_VIEWS("state/views/<hash>", PRUNABLE),

    DAY_TOTAL("state/days/<instrument>/<name...>/<date>.json", DERIVED, MARKED),
    SUMMED_DAYS("state/sums/<instrument>/days.json", DERIVED, MARKED),
    DAY_SUMS("state/sums/<instrument>/days/<date>.bin", DERIVED, SHORTCUT),
    MERGED_DAY("state/sums/<instrument>/merged/<date>.json", DERIVED, SHORTCUT),
    SITE_FITS("state/sites/<instrument>/<channel>.json", DERIVED, SHORTCUT),
    REANALYSIS_BASES("state/reanalysis/<instrument>/<reference>.json", DERIVED, SHORTCUT),
    LISTING("state/listing/<hash>.json", DERIVED, PASSING),
    WATCH("state/watch/<instrument>/<name>.json", DERIVED),
    FOLLOWER("state/followers/<reference>/<instrument>", DERIVED),
    ARRIVALS("state/arrivals/<instrument>.json", DERIVED),
    POSTPONED("state/postponed/<hash>.json", DERIVED),
    OPEN_RUN("state/open/<hash>.<status>", DERIVED),
    WAITER("state/waiting/<hash>/<upload>", DERIVED),
    EXISTENCE_MARKER("state/stored/<hash>", DERIVED),

    DUE("state/due/<hash>-<note>", DERIVED, PASSING),
    CLAIM("state/claims/<hash>", DERIVED, PASSING),
    PROBE("state/probes/<name>", DERIVED, PASSING),
    SET_ASIDE("state/damaged/<key...>", DERIVED, PASSING);

    /** What the loss of an object means. */
    public enum Role {
        /** It comes from a user or from an upload, and nothing else in the store gives it again. */
        SOURCE,
        /** It follows from the sources. */
        DERIVED,
        /** It is named by the hash of its content, and may go once no document names it. */
        PRUNABLE
    }

    /** How maintenance treats a family. */
    public enum Trait {
        /** It is added to, so it has an existence marker, which tells a lost one from a new one. */
        MARKED,
        /** It has one entry for each upload that contributes. */
        CONTRIBUTIONS,
        /** The prunable objects that it names are in use. */
        NAMING,
        /** It says that some work need not be repeated, so a rebuild deletes it. */
        SHORTCUT,
        /** It is no part of the state, and is not inspected. */
        PASSING
    }

    private static final List<Keys> ALL = List.of(values());

    private final Role role;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Trait> traits;
    /** What stands before, between and after the gaps. */
    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> fixed;

    private final Pattern pattern;

    Keys(String form, Role role, Trait... traits) {
        this.role = role;
        this.traits = List.of(traits);
        fixed = List.of(form.split("<[^>]+>", -1));
        pattern = Pattern.compile(
                form.replace("...>", "*>")
                        .replace(".", "\\.")
                        .replace("<hash>", "([0-9a-f]{16})")
                        .replaceAll("<\\w+\\*>", "(.+)")
                        .replaceAll("<\\w+>", "([^/]+)"),
                Pattern.DOTALL);
    }

    /** The key with all gaps filled. */
    public String of(Object... parts) {
        if (parts.length != fixed.size() - 1) {
            throw new IllegalArgumentException(this + " has " + (fixed.size() - 1) + " gaps");
        }
        return start(parts);
    }

    /** The deepest folder that holds all keys whose first gaps are filled so. It ends in a slash. */
    public String folder(Object... parts) {
        String start = start(parts);
        return start.substring(0, start.lastIndexOf('/') + 1);
    }

    private String start(Object... parts) {
        StringBuilder key = new StringBuilder(fixed.get(0));
        for (int i = 0; i < parts.length; i++) {
            key.append(parts[i]).append(fixed.get(i + 1));
        }
        return key.toString();
    }

    /** Whether a key lies in the folder that this family has for all instruments. */
    public boolean isAbove(String key) {
        return key.startsWith(folder());
    }

    /** Whether a key has this family's form. */
    public boolean fits(String key) {
        return key.startsWith(fixed.get(0)) && pattern.matcher(key).matches();
    }

    /** What fills the gaps of a key; nothing if it does not fit. */
    public List<String> parts(String key) {
        Matcher found = pattern.matcher(key);
        return found.matches()
                ? IntStream.rangeClosed(1, found.groupCount())
                        .mapToObj(found::group)
                        .toList()
                : List.of();
    }

    public Role role() {
        return role;
    }

    /** The family that a key belongs to. */
    public static Optional<Keys> familyOf(String key) {
        return ALL.stream().filter(family -> family.fits(key)).findFirst();
    }

    /** Whether a key's family has a trait. */
    public static boolean is(String key, Trait trait) {
        return familyOf(key).filter(family -> family.traits.contains(trait)).isPresent();
    }

    /** The objects of all families that have a trait. */
    public static Stream<Store.Entry> list(Store store, Trait trait) {
        return list(store, family -> family.traits.contains(trait));
    }

    /** The objects of some families. */
    public static Stream<Store.Entry> list(Store store, Predicate<Keys> wanted) {
        return ALL.stream()
                .filter(wanted)
                .map(Keys::folder)
                .distinct()
                .flatMap(store::list)
                .filter(entry -> familyOf(entry.key()).filter(wanted).isPresent());
    }

    /** The keys of all that radcal keeps for itself, which is everything but uploads, settings and products. */
    public static Stream<String> state(Store store) {
        return ALL.stream()
                .filter(family -> !List.of(UPLOAD, PROFILE, RESPONSE, PRODUCT).contains(family))
                .map(family -> family.folder().replaceFirst("/.*", "/"))
                .distinct()
                .flatMap(store::list)
                .map(Store.Entry::key)
                .filter(key -> !is(key, PASSING));
    }

    /** Whether a key is that of a ledger whose name starts in some way. */
    public static boolean isLedger(String key, String start) {
        return LEDGER.fits(key) && LEDGER.parts(key).get(1).startsWith(start);
    }
}
