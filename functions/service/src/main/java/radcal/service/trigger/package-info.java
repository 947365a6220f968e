/** What tells the functions of an upload: a folder, a bucket or a queue. */
@NullMarked
package radcal.service.trigger;

import org.jspecify.annotations.NullMarked;
