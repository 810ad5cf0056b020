package starling.fusion.trust;

/** A bounded list of sensors. */
final class SensorTrackList {
  private final SensorTrack[] items;
  private int size;

  SensorTrackList(int capacity) {
    items = new SensorTrack[capacity];
  }

  int size() {
    return size;
  }

  SensorTrack get(int index) {
    return items[index];
  }

  void add(SensorTrack track) {
    items[size++] = track;
  }

  /** Removes one. The last takes its place. */
  void remove(int index) {
    items[index] = items[--size];
  }

  void clear() {
    size = 0;
  }
}
