/** netCDF-4, HDF5 and classic netCDF in, behind one interface that reads in pieces; classic netCDF out. */
@NullMarked
package radcal.core.format.array;

import org.jspecify.annotations.NullMarked;
