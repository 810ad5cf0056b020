package starling.radio.frame;

/** Computes and checks the tag in the last {@link Frame#TAG_BYTES} bytes of a frame. */
public interface Tagger {
  /** Which frames it encrypts, and which it is to accept. It never changes. */
  default Encryption encryption() {
    return Encryption.OFF;
  }

  /** The byte that names the sending key in a frame's header. */
  int sendingKey();

  /** Whether that byte names a key that is held. */
  boolean holds(int key);

  /** Writes the tag of a frame of this whole length, and encrypts it if its header says so. */
  void tag(byte[] frame, int length);

  /** Whether the frame's tag is right under a held key of that name. If so, it is now clear. */
  boolean verify(int key, byte[] frame, int length);
}
