/** The only list of the file formats. A new reader gets its line here. */
@NullMarked
package radcal.core.format.registry;

import org.jspecify.annotations.NullMarked;
