/** The status page, its JSON and its metrics, served by the node. */
@NullMarked
package starling.telemetry.status;

import org.jspecify.annotations.NullMarked;
