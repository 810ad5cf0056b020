/** A small live network on one machine, with faults along the way. */
@ApiStatus.Internal
@NullMarked
package starling.demo;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
