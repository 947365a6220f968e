/** The simulated uploads of the demo and of radcal simulate. */
@NullMarked
package radcal.cli.demo;

import org.jspecify.annotations.NullMarked;
