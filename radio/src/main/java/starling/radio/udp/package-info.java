/** Frames over UDP, to listed addresses or to peers found by multicast. */
@ApiStatus.Internal
@NullMarked
package starling.radio.udp;

import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.NullMarked;
