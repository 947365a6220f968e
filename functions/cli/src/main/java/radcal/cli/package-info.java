/** The radcal command. It starts Quarkus only for serve and demo. */
@NullMarked
package radcal.cli;

import org.jspecify.annotations.NullMarked;
