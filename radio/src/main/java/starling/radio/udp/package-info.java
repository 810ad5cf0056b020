/** Frames over UDP, to listed addresses or to peers found by multicast. */
@NullMarked
package starling.radio.udp;

import org.jspecify.annotations.NullMarked;
