package starling.sensor.chip;

import static starling.sensor.chip.Nanos.MILLISECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.ArrayList;
import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;

/** Lends one thing to several sensors in the order in which they asked, without blocking. */
@ApiStatus.Internal
public final class FairLock {
  /** How often to ask while waiting. */
  public static final long RETRY_NANOS = MILLISECOND;

  /** A sensor that has been silent for this long is no longer polled, and loses its place. */
  private static final long ABANDONED_NANOS = 2 * SECOND;

  private final List<Seat> seats = new ArrayList<>();
  private @Nullable Seat holder;
  private long tickets;

  /** A place for one more sensor. */
  public Seat newSeat() {
    Seat seat = new Seat();
    seats.add(seat);
    return seat;
  }

  /** One sensor's place. */
  public final class Seat {
    /** The place in the queue; 0 when not waiting. */
    private long ticket;

    private long askedNanos;

    private Seat() {}

    /** Joins the queue, and tells whether the turn has come. */
    public boolean take(long nowNanos) {
      askedNanos = nowNanos;
      ticket = ticket == 0 ? ++tickets : ticket;
      for (int i = 0; i < seats.size(); i++) {
        Seat other = seats.get(i);
        boolean ahead = other == holder || (other.ticket != 0 && other.ticket < ticket);
        if (other != this && ahead && nowNanos - other.askedNanos < ABANDONED_NANOS) {
          return false;
        }
      }
      holder = this;
      return true;
    }

    /** Ends the turn, or leaves the queue. */
    public void release() {
      ticket = 0;
      if (holder == this) {
        holder = null;
      }
    }
  }
}
