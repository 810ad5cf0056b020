/** Puts Starling on cards and images, and updates running nodes. */
@NullMarked
package starling.provision;

import org.jspecify.annotations.NullMarked;
