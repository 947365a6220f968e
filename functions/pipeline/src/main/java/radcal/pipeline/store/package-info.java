/** The store: objects by key, in a folder or on an overlay, and the catalogue of its keys. */
@NullMarked
package radcal.pipeline.store;

import org.jspecify.annotations.NullMarked;
