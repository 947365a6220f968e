/** The list of the functions, and the entry points of the service and the command line. */
@NullMarked
package radcal.pipeline;

import org.jspecify.annotations.NullMarked;
