/** Typed coefficients in immutable versions, and the ledgers that they are merged from. Functions meet only here. */
@NullMarked
package radcal.pipeline.coefficients;

import org.jspecify.annotations.NullMarked;
