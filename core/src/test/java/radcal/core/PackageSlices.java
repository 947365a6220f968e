package radcal.core;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import radcal.core.nonlinearity.Lab;
import radcal.core.nonlinearity.Orbit;

/** The units among which no cycle is allowed. */
public final class PackageSlices implements SliceAssignment {
    @Override
    public SliceIdentifier getIdentifierOf(JavaClass type) {
        // The two facades share a package with the values that their drivers use.
        boolean facade = type.isEquivalentTo(Lab.class) || type.isEquivalentTo(Orbit.class);
        return facade
                ? SliceIdentifier.of("facades")
                : type.getPackageName().startsWith("radcal")
                        ? SliceIdentifier.of(type.getPackageName())
                        : SliceIdentifier.ignore();
    }

    @Override
    public String getDescription() {
        return "packages";
    }
}
