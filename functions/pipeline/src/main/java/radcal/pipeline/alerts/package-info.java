/** Alerts, their books and acknowledgements, and the ways in which people are told of them. */
@NullMarked
package radcal.pipeline.alerts;

import org.jspecify.annotations.NullMarked;
