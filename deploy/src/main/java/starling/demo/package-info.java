/** A small live network on one machine, with faults along the way. */
@NullMarked
package starling.demo;

import org.jspecify.annotations.NullMarked;
