package starling.virtual;

import starling.radio.frame.Tagger;

/** Takes a tag's room but skips its arithmetic, for frames that never leave the process. */
final class CountedTag implements Tagger {
  @Override
  public int sendingKey() {
    return 0;
  }

  @Override
  public boolean holds(int key) {
    return true;
  }

  @Override
  public void tag(byte[] frame, int length) {}

  @Override
  public boolean verify(int key, byte[] frame, int length) {
    return true;
  }
}
