/** What all file formats share: input files, scratch space and units. */
@NullMarked
package radcal.core.format;

import org.jspecify.annotations.NullMarked;
