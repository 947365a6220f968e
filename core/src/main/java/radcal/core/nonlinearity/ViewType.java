package radcal.core.nonlinearity;

import java.util.List;

/** What a view looks at. */
public enum ViewType {
    SCENE,
    COLD,
    INTERNAL,
    EXTERNAL;

    /** In the order of the codes of {@code view_type}. */
    public static final List<ViewType> BY_CODE = List.of(values());
}
