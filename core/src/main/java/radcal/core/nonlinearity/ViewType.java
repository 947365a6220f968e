package radcal.core.nonlinearity;

/** What a view looks at, in the order of the codes of {@code view_type}. */
public enum ViewType {
    SCENE,
    COLD,
    INTERNAL,
    EXTERNAL
}
