package starling.sensor.source;

import java.util.Arrays;
import java.util.List;
import starling.sensor.Health;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorCounter;
import starling.sensor.chip.Mean;

/**
 * The node's end of a source that may block, such as a file, a program or a socket. The source's
 * own thread reports values and faults here, and the node collects them without waiting for it.
 *
 * @since 0.1.0
 */
public final class Feed implements Sensor {
  private static final int MISSES_BEFORE_FAILURE = 3;

  /** What is known of one channel. */
  private static final class Track {
    final Mean mean;
    final String silence;
    Health health = Health.STARTING;
    String problem = "";
    int misses;
    long heardNanos = System.nanoTime();

    Track(Mean mean, String silence) {
      this.mean = mean;
      this.silence = silence;
    }
  }

  private final Track[] tracks;
  private final long timeoutNanos;
  private final long[] counts = new long[SensorCounter.values().length];
  private volatile Runnable onStep = () -> {};

  /**
   * A feed that has had no value yet.
   *
   * @param means how each channel's values within a step become one
   * @param silences each channel's problem once it has had no value for {@code timeoutNanos}
   * @param timeoutNanos how long a channel may be silent
   */
  public Feed(List<Mean> means, List<String> silences, long timeoutNanos) {
    this.timeoutNanos = timeoutNanos;
    tracks = new Track[means.size()];
    Arrays.setAll(tracks, i -> new Track(means.get(i), silences.get(i)));
  }

  /**
   * Has the node's thread run an action at each step.
   *
   * @param action must not block or allocate
   */
  public void onStep(Runnable action) {
    onStep = action;
  }

  /**
   * Takes a channel's value.
   *
   * @param channel the channel's index
   * @param value finite, in the channel's unit
   */
  public synchronized void report(int channel, double value) {
    Track track = tracks[channel];
    track.heardNanos = System.nanoTime();
    track.mean.add(value, track.heardNanos);
    track.health = Health.OK;
    track.problem = "";
    track.misses = 0;
  }

  /**
   * Notes that a channel's value was unusable. Three in a row are a failure.
   *
   * @param channel the channel's index
   * @param counter what is counted
   * @param cause what to check, for the log
   */
  public synchronized void miss(int channel, SensorCounter counter, String cause) {
    Track track = tracks[channel];
    counts[counter.ordinal()]++;
    track.misses = Math.min(track.misses + 1, MISSES_BEFORE_FAILURE);
    if (track.misses == MISSES_BEFORE_FAILURE) {
      fail(track, cause);
    }
  }

  /**
   * Notes that a channel cannot be read at all.
   *
   * @param channel the channel's index
   * @param counter what is counted
   * @param cause what to check, for the log
   */
  public synchronized void fail(int channel, SensorCounter counter, String cause) {
    counts[counter.ordinal()]++;
    fail(tracks[channel], cause);
  }

  /**
   * Notes that the whole source has failed.
   *
   * @param counter what is counted
   * @param cause what to check, for the log
   */
  public synchronized void fail(SensorCounter counter, String cause) {
    counts[counter.ordinal()]++;
    for (Track track : tracks) {
      fail(track, cause);
    }
  }

  private static void fail(Track track, String cause) {
    track.health = Health.FAILED;
    track.problem = track.problem.equals(cause) ? track.problem : cause;
  }

  /** Notes that the source is back, although its next value may be long in coming. */
  public synchronized void reconnected() {
    for (Track track : tracks) {
      track.health = Health.STARTING;
      track.problem = "";
    }
  }

  /**
   * Counts something that changes no channel's health.
   *
   * @param counter what is counted
   */
  public synchronized void note(SensorCounter counter) {
    counts[counter.ordinal()]++;
  }

  @Override
  public void sample(long step, long nowNanos, Sample out) {
    synchronized (this) {
      for (int channel = 0; channel < tracks.length; channel++) {
        double value = tracks[channel].mean.take(nowNanos);
        if (!Double.isNaN(value)) {
          out.set(channel, value);
        }
      }
    }
    onStep.run();
  }

  /** A source is healthy while any of its channels is. {@link #problem} tells of the others. */
  @Override
  public synchronized Health health() {
    Health best = Health.FAILED;
    for (Track track : tracks) {
      if (best != Health.OK && track.health != Health.FAILED && !isSilent(track)) {
        best = track.health;
      }
    }
    return best;
  }

  @Override
  public synchronized String problem() {
    for (Track track : tracks) {
      if (!track.problem.isEmpty() || isSilent(track)) {
        return track.problem.isEmpty() ? track.silence : track.problem;
      }
    }
    return "";
  }

  private boolean isSilent(Track track) {
    return System.nanoTime() - track.heardNanos > timeoutNanos;
  }

  @Override
  public synchronized long count(SensorCounter counter) {
    return counts[counter.ordinal()];
  }
}
