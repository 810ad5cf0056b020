package starling.radio.frame;

/**
 * How far a node has gone towards secret frames. Nodes at neighbouring stages hear each other, so a
 * fleet that takes one stage at a time has no outage.
 */
public enum Encryption {
  /** Sends and reads only clear frames, and so needs no memory for a cipher. */
  OFF,
  /** Sends clear frames, and reads both kinds. */
  ACCEPT,
  /** Sends encrypted frames, and reads both kinds. */
  SEND,
  /** Sends and reads only encrypted frames. */
  REQUIRE;

  boolean encrypts() {
    return this == SEND || this == REQUIRE;
  }
}
