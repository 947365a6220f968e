/** Inflates the chunks of HDF5 variables, and holds them while they are read. */
@NullMarked
package radcal.core.format.array.chunks;

import org.jspecify.annotations.NullMarked;
