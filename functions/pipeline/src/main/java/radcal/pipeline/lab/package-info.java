/** A blackbody campaign in, the non-linearity parameter μ out. */
@NullMarked
package radcal.pipeline.lab;

import org.jspecify.annotations.NullMarked;
