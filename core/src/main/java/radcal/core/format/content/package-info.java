/** What a file format is made of: a probe, a reader, and the kind of content that it holds. */
@NullMarked
package radcal.core.format.content;

import org.jspecify.annotations.NullMarked;
