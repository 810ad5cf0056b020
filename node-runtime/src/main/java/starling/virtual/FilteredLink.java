package starling.virtual;

import java.util.function.IntPredicate;
import starling.radio.Link;
import starling.radio.LinkCounter;
import starling.radio.frame.Frame;

/** A link that loses the frames of some senders, some of the time, after it has received them. */
record FilteredLink(Link link, IntPredicate loses) implements Link {
  @Override
  public int receive(long nowNanos, byte[] frame) {
    int length = link.receive(nowNanos, frame);
    while (length >= Frame.OVERHEAD_BYTES && loses.test(Frame.senderOf(frame))) {
      length = link.receive(nowNanos, frame);
    }
    return length;
  }

  @Override
  public int maxFrameBytes() {
    return link.maxFrameBytes();
  }

  @Override
  public long poll(long nowNanos) {
    return link.poll(nowNanos);
  }

  @Override
  public long transitNanos(long nowNanos) {
    return link.transitNanos(nowNanos);
  }

  @Override
  public void heard(long nowNanos, int sender, long senderNetworkNanos, boolean fresh) {
    link.heard(nowNanos, sender, senderNetworkNanos, fresh);
  }

  @Override
  public long sendDelayNanos(long nowNanos, long networkNanos, int length) {
    return link.sendDelayNanos(nowNanos, networkNanos, length);
  }

  @Override
  public void send(long nowNanos, byte[] frame, int length) {
    link.send(nowNanos, frame, length);
  }

  @Override
  public String problem() {
    return link.problem();
  }

  @Override
  public boolean heldBack() {
    return link.heldBack();
  }

  @Override
  public long count(LinkCounter counter) {
    return link.count(counter);
  }
}
