/** The four functions on Quarkus, with the channels that feed them, their HTTP form, health, metrics and the dashboard. */
@NullMarked
package radcal.service;

import org.jspecify.annotations.NullMarked;
