/** Seeded physical simulators with known truth, for the demo, for trying a deployment and for tests. */
@NullMarked
package radcal.core.simulation;

import org.jspecify.annotations.NullMarked;
