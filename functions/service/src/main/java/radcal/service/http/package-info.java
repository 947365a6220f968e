/** The dashboard and the event hook over HTTP, and the guard before them. */
@NullMarked
package radcal.service.http;

import org.jspecify.annotations.NullMarked;
