/** The one table reader: delimited text, aligned text and xlsx as people save them. And CSV out. */
@NullMarked
package radcal.core.format.table;

import org.jspecify.annotations.NullMarked;
