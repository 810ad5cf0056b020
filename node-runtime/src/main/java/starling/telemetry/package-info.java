/** A node's output, on its way to people and programs. Internal; the formats are not. */
@NullMarked
package starling.telemetry;

import org.jspecify.annotations.NullMarked;
