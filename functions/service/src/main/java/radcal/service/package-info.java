/** The four functions on Quarkus, with their health and metrics. */
@NullMarked
package radcal.service;

import org.jspecify.annotations.NullMarked;
