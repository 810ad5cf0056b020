package starling.node;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import starling.fusion.Reading;
import starling.fusion.Readings;
import starling.radio.Link;
import starling.radio.frame.Endpoint;
import starling.radio.frame.FrameCounter;
import starling.radio.frame.FrameKind;

/**
 * The queue for the radio. Readings wait until they are too old to use; a round's payload is
 * dropped at the round's deadline. A frame is made only when the link is clear, so that it carries
 * all that has gathered, and the time at which it is really sent.
 */
final class Outbox {
  private final int id;
  private final int maxAge;
  private final ReadingCodec codec;
  private final Endpoint endpoint;
  private final Journal journal;
  private final Readings readings;
  private final ByteBuffer round;
  private @Nullable OutvoteNotices notices;
  private long unprovenFrames;
  private boolean noticesDue;
  private boolean readingsDue;
  private boolean roundDue;

  Outbox(NodePlan plan, ReadingCodec codec, Endpoint endpoint, Journal journal) {
    this.codec = codec;
    this.endpoint = endpoint;
    this.journal = journal;
    id = plan.id();
    maxAge = plan.nodeSpec().maxAge();
    int ownCapacity = plan.sensors().size() * (maxAge + 1);
    int capacity = ownCapacity + (plan.hops() > 1 ? plan.readingCapacity() : 0);
    readings = new Readings(capacity, plan.subject().axes().size());
    round = ByteBuffer.allocate(Byte.BYTES + plan.estimator().payloadBytes());
  }

  /** Has frames of readings carry these notices too. */
  void carry(OutvoteNotices newNotices) {
    notices = newNotices;
  }

  /**
   * Whether a neighbour has just booted: since the last call, frames came from a boot that has not
   * yet answered a challenge.
   */
  boolean heardNewBoot() {
    long before = unprovenFrames;
    unprovenFrames = endpoint.count(FrameCounter.UNPROVEN);
    return unprovenFrames > before;
  }

  /** Makes everything a step older, and drops what no neighbour could use any more. */
  void startStep() {
    for (int i = 0; i < readings.size(); i++) {
      Reading reading = readings.get(i);
      if (++reading.age > maxAge) {
        reading.axes = 0;
        journal.count(NodeCounter.OVERFLOWED_READINGS);
      }
    }
    readings.removeEmpty();
  }

  /** Queues a reading whose age is as of the present step. When full, the oldest gives way. */
  void add(Reading reading) {
    if (readings.add(reading) == null) {
      readings.removeFirst(1);
      readings.add(reading);
      journal.count(NodeCounter.OVERFLOWED_READINGS);
    }
  }

  /**
   * Drops the queued readings when the node forgets its past, since their ages are then unknown.
   */
  void clear() {
    readings.clear();
  }

  /** Lets the readings go as soon as the link is clear. */
  void releaseReadings() {
    readingsDue = readings.size() > 0;
    noticesDue = notices != null && notices.urgent();
  }

  /** The buffer for a round's payload, which goes out unless it is left empty. */
  ByteBuffer openRound(int number) {
    roundDue = true;
    return round.clear().put((byte) number);
  }

  /** The round's deadline has passed. */
  void closeRound() {
    if (roundDue && round.position() > Byte.BYTES) {
      journal.count(NodeCounter.UNSENT_ROUNDS);
    }
    roundDue = false;
  }

  /** Sends what it can, and returns how long until it could send more. */
  long send(long nowNanos, long networkNanos) {
    while (noticesDue || (readingsDue && readings.size() > 0)) {
      ByteBuffer payload = endpoint.payload();
      int count = 0;
      while (count < readings.size() && codec.write(readings.get(count), id, payload)) {
        count++;
      }
      if (count == 0 && readings.size() > 0) {
        // A relayed reading can be too long for our frames, if it came over a link with longer
        // ones.
        journal.count(NodeCounter.OVERFLOWED_READINGS);
        readings.removeFirst(1);
        continue;
      }
      if (notices != null) {
        notices.write(payload);
      }
      long delayNanos = endpoint.send(nowNanos, networkNanos, FrameKind.READINGS, payload);
      if (delayNanos > 0) {
        return delayNanos;
      }
      readings.removeFirst(count);
      noticesDue = false;
      if (notices != null) {
        notices.sent();
      }
    }
    readingsDue = false;
    if (roundDue && round.position() > Byte.BYTES) {
      ByteBuffer payload = endpoint.payload().put(round.array(), 0, round.position());
      long delayNanos = endpoint.send(nowNanos, networkNanos, FrameKind.ROUND, payload);
      if (delayNanos > 0) {
        return delayNanos;
      }
    }
    roundDue = false;
    return Link.NEVER;
  }
}
