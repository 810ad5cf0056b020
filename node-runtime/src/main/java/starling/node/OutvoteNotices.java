package starling.node;

import java.nio.ByteBuffer;
import starling.fusion.Reading;
import starling.fusion.trust.Trust;

/**
 * Tells neighbours which sensors this node has voted out, so that one that has just booted does not
 * have to find that out again, perhaps with too few sensors left to do so. A notice is a reading of
 * an impossible age, whose values are the sensor's distance from the others. A node that knows no
 * notices drops it as expired.
 */
final class OutvoteNotices {
  /** The age that marks a notice. */
  static final int AGE = 0xFFFF;

  /**
   * After a neighbour boots, this many frames in a row carry notices; otherwise one in this many.
   */
  private static final int FRAMES = 16;

  private static final int MOST_IN_A_FRAME = 4;

  private final int id;
  private final ReadingInbox inbox;
  private final Trust trust;
  private final ReadingCodec codec;
  private final Reading notice;
  private int urgentFrames;
  private int quietFrames;
  private int nextSource;

  OutvoteNotices(NodePlan plan, ReadingInbox inbox, Trust trust, ReadingCodec codec) {
    this.inbox = inbox;
    this.trust = trust;
    this.codec = codec;
    id = plan.id();
    notice = new Reading(plan.subject().axes().size());
    notice.age = AGE;
  }

  /** Puts notices into the next frames, because a neighbour seems to have booted. */
  void urge() {
    urgentFrames = FRAMES;
  }

  /** Whether a frame should go even with no reading in it. */
  boolean urgent() {
    for (int source = 0; source < inbox.sourceCount() && urgentFrames > FRAMES / 2; source++) {
      if (describe(source)) {
        return true;
      }
    }
    return false;
  }

  /** Appends the notices that are due. If not all fit, each frame starts from another sensor. */
  void write(ByteBuffer out) {
    int written = 0;
    int sources = urgentFrames > 0 || quietFrames == 0 ? inbox.sourceCount() : 0;
    for (int i = 0; i < sources && written < MOST_IN_A_FRAME; i++) {
      if (describe((nextSource + i) % sources) && codec.write(notice, id, out)) {
        written++;
      }
    }
  }

  /** The frame has gone. */
  void sent() {
    urgentFrames = Math.max(0, urgentFrames - 1);
    quietFrames = (quietFrames + 1) % FRAMES;
    nextSource = (nextSource + 1) % Math.max(1, inbox.sourceCount());
  }

  private boolean describe(int source) {
    notice.axes = 0;
    for (int axis = 0; axis < notice.values.length; axis++) {
      if (trust.hasSeenBreak(source, axis)
          && ReadingCodec.isUsable(trust.departure(source, axis))) {
        notice.axes |= 1 << axis;
        notice.values[axis] = trust.departure(source, axis);
      }
    }
    notice.origin = inbox.node(source);
    notice.sensor = inbox.sensor(source);
    return notice.axes != 0;
  }

  /** Takes a neighbour's notice. */
  void take(int sender, Reading heard) {
    int source = inbox.sourceOf(heard);
    for (int axis = 0; axis < heard.values.length && source >= 0; axis++) {
      if (heard.has(axis)) {
        trust.report(source, axis, heard.values[axis], sender, sender == heard.origin);
      }
    }
  }
}
