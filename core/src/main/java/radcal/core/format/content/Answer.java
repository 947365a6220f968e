package radcal.core.format.content;

/**
 * Whether a file is in some format.
 *
 * @param nearlyBecause for a file that is not, but was probably meant to be: what it lacks; otherwise blank
 */
public record Answer(boolean yes, String nearlyBecause) {
    public static final Answer YES = new Answer(true, "");
    public static final Answer NO = new Answer(false, "");

    public static Answer of(boolean yes) {
        return yes ? YES : NO;
    }

    /** This answer, unless it is a plain no and the file comes near. */
    public Answer orNearly(boolean near, String because) {
        return equals(NO) && near ? new Answer(false, because) : this;
    }
}
