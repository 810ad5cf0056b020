package starling.radio.udp;

/** Fingerprints of the last few frames, to tell a copy from a new frame. */
final class RecentFrames {
  private static final long FNV_OFFSET = 0xcbf29ce484222325L;
  private static final long FNV_PRIME = 0x100000001b3L;

  private final long[] fingerprints;
  private int next;

  RecentFrames(int capacity) {
    fingerprints = new long[capacity];
  }

  static long fingerprint(byte[] frame, int length) {
    long hash = FNV_OFFSET;
    for (int i = 0; i < length; i++) {
      hash = (hash ^ (frame[i] & 0xFF)) * FNV_PRIME;
    }
    return hash;
  }

  void add(long fingerprint) {
    fingerprints[next] = fingerprint;
    next = (next + 1) % fingerprints.length;
  }

  boolean contains(long fingerprint) {
    for (long known : fingerprints) {
      if (known == fingerprint) {
        return true;
      }
    }
    return false;
  }
}
