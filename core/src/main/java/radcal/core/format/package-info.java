/** What all file formats share: input files, scratch space, units and times. */
@NullMarked
package radcal.core.format;

import org.jspecify.annotations.NullMarked;
