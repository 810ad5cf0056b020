package starling.radio;

/** What a link counts. */
public enum LinkCounter {
  /** Frames that could not be handed to the network or the chip; over UDP, once per destination. */
  SEND_ERRORS,
  /** Failed attempts to read from a socket. */
  RECEIVE_ERRORS,
  /** Frames sent to the discovery groups. */
  MULTICAST_FRAMES,
  /** Frames dropped as the node's own echo, or as a copy that came by a second path. */
  COPIES,
  /** Peers whose address was learned, or changed. */
  PEERS_LEARNED,
  /** Learned peers that were forgotten after a long silence. */
  PEERS_EXPIRED,
  /** Frames from peers for which the address table had no room. */
  PEERS_REFUSED,
  /** Times that the network interfaces or their addresses changed. */
  INTERFACE_CHANGES
}
