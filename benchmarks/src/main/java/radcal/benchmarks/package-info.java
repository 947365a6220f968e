/** JMH benchmarks of the kernels. */
@NullMarked
package radcal.benchmarks;

import org.jspecify.annotations.NullMarked;
