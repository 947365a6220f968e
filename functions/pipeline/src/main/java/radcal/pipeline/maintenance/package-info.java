/** What a user does to a store by hand: withdraw, import, pin, rebuild and prune. */
@NullMarked
package radcal.pipeline.maintenance;

import org.jspecify.annotations.NullMarked;
