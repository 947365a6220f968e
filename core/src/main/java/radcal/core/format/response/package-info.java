/** The spectral response of a channel, from a table or from a file of pyspectral. */
@NullMarked
package radcal.core.format.response;

import org.jspecify.annotations.NullMarked;
