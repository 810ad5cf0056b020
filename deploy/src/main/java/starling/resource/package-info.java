/** Files that ship inside the jar. */
@NullMarked
package starling.resource;

import org.jspecify.annotations.NullMarked;
