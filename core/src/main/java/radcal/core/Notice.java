package radcal.core;

/**
 * Something that a user should know of a result.
 *
 * @param code a name that stays the same from release to release, for programs to match
 * @param text sentences for people, which may be reworded
 */
public record Notice(String code, String text) {}
