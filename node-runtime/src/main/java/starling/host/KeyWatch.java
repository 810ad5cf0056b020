package starling.host;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.tinylog.Logger;
import starling.input.BadInputException;
import starling.radio.frame.RenewableTagger;

/** A chore that reads the keys again, so that they can change while the node runs. */
final class KeyWatch implements Runnable {
  private final Supplier<List<byte[]>> source;
  private final RenewableTagger tagger;
  private List<byte[]> keys;
  private boolean unreadable;

  KeyWatch(Supplier<List<byte[]>> source, List<byte[]> keys, RenewableTagger tagger) {
    this.source = source;
    this.keys = keys;
    this.tagger = tagger;
  }

  @Override
  public void run() {
    List<byte[]> read;
    try {
      read = source.get();
    } catch (BadInputException e) {
      if (!unreadable) {
        Logger.warn("{}; the node keeps the keys that it has", e.getMessage());
      }
      unreadable = true;
      return;
    }
    unreadable = false;
    if (!Arrays.deepEquals(read.toArray(), keys.toArray())) {
      keys = read;
      tagger.renew(read);
      Logger.info("the key file has changed; keys accepted: {}, sent with: the first", read.size());
    }
  }
}
