/** What stands in for a long history of site rows. */
@NullMarked
package radcal.core.internal.sites;

import org.jspecify.annotations.NullMarked;
