/** Instruments as data: built-in YAML profiles, and a store's own that add to them or override them. */
@NullMarked
package radcal.pipeline.profile;

import org.jspecify.annotations.NullMarked;
