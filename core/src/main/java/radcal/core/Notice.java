package radcal.core;

import java.util.List;

/**
 * Something that a user should know of a result.
 *
 * @param code a name that stays the same from release to release, for programs to match
 * @param text sentences for people, which may be reworded
 */
public record Notice(String code, String text) {
    /** For remarks that came without a code. */
    public static List<Notice> of(List<String> remarks) {
        return remarks.stream().map(text -> new Notice("remark", text)).toList();
    }
}
