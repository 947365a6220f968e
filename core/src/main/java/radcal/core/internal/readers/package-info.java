/** The one list of the file formats, and the readers that only it needs. */
@NullMarked
package radcal.core.internal.readers;

import org.jspecify.annotations.NullMarked;
