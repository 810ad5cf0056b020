package starling.sensor.chip;

import org.jetbrains.annotations.ApiStatus;
import starling.sensor.bus.SharedParts;

/**
 * The moment, in one run of the host, from which a gyro may move. In the field a person or a mount
 * waits for it; on an emulated board the emulated motion does.
 */
@ApiStatus.Internal
public final class GyroStartSignal {
  private boolean given;
  private long givenNanos;

  private GyroStartSignal() {}

  /** The release with this name. */
  public static GyroStartSignal named(String name, SharedParts host) {
    return host.get(name, GyroStartSignal.class, GyroStartSignal::new);
  }

  /** Gives the release, unless it was given before. */
  public synchronized void give(long nowNanos) {
    if (!given) {
      given = true;
      givenNanos = nowNanos;
    }
  }

  /** Whether the release was given before a time. */
  public synchronized boolean isGivenBefore(long nanos) {
    return given && nanos - givenNanos > 0;
  }

  /** When it was given. */
  public synchronized long givenNanos() {
    return givenNanos;
  }
}
