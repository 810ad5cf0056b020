package starling.radio.frame;

import java.util.List;

/** A tagger whose keys another thread may replace. They take effect between two frames. */
public final class RenewableTagger implements Tagger {
  private final Encryption encryption;
  private volatile Tagger latest;
  private Tagger inUse;

  /** A tagger that sends with the first key and accepts them all. */
  public RenewableTagger(List<byte[]> keys) {
    this(keys, Encryption.OFF);
  }

  /** The same, at some stage of encryption. */
  public RenewableTagger(List<byte[]> keys, Encryption encryption) {
    this.encryption = encryption;
    inUse = SivTagger.of(keys, encryption);
    latest = inUse;
  }

  /** Replaces the keys. Any thread may call it. */
  public void renew(List<byte[]> keys) {
    latest = SivTagger.of(keys, encryption);
  }

  @Override
  public Encryption encryption() {
    return encryption;
  }

  /** The first call for each frame that is sent. */
  @Override
  public int sendingKey() {
    inUse = latest;
    return inUse.sendingKey();
  }

  /** The first call for each frame that is received. */
  @Override
  public boolean holds(int key) {
    inUse = latest;
    return inUse.holds(key);
  }

  @Override
  public void tag(byte[] frame, int length) {
    inUse.tag(frame, length);
  }

  @Override
  public boolean verify(int key, byte[] frame, int length) {
    return inUse.verify(key, frame, length);
  }
}
