package starling.sensor.emulation;

import java.util.List;
import org.jetbrains.annotations.ApiStatus;
import org.jspecify.annotations.Nullable;
import starling.sensor.Health;
import starling.sensor.Sample;
import starling.sensor.Sensor;
import starling.sensor.SensorCounter;
import starling.sensor.SensorSetup;

/**
 * Stands in for a kernel device, a program or a topic. It is on no bus, and gives the world's
 * values with a little noise. It can be unplugged, and knows the faults NACK, NEVER_READY and
 * STUCK.
 */
@ApiStatus.Internal
public final class EmulatedSource extends EmulatedChip {
  private static final int NO_BUS = -1;
  private static final double NOISE = 0.02;
  private static final String GONE = "the emulated source does not answer";

  private final SensorSetup setup;
  private final List<String> quantities;
  private final World world;
  private final double[] values;

  /** A source to add to the board, for the sensor that a set-up opens. */
  public EmulatedSource(
      EmulatedBoard board, SensorSetup setup, List<String> quantities, World world) {
    super(board, NO_BUS);
    this.setup = setup;
    this.quantities = List.copyOf(quantities);
    this.world = world;
    values = new double[quantities.size()];
  }

  /** The sensor on a set-up's source; one that has failed if the source was never added. */
  @SuppressWarnings("ReferenceEquality") // Two sensors may have equal settings.
  public static Sensor sensor(EmulatedBoard board, SensorSetup setup) {
    for (EmulatedChip chip : board.chips()) {
      if (chip instanceof EmulatedSource source && source.setup == setup) {
        return new Reader(source);
      }
    }
    return new Reader(null);
  }

  private boolean measure(Sample out) {
    synchronized (board()) {
      if (!isOn(NO_BUS) || strikes(Fault.NACK) || strikes(Fault.NEVER_READY)) {
        return false;
      }
      boolean stuck = strikes(Fault.STUCK);
      for (int i = 0; i < values.length; i++) {
        values[i] =
            stuck ? values[i] : world.value(quantities.get(i), board().nowNanos()) + noise(NOISE);
        out.set(i, values[i]);
      }
      return true;
    }
  }

  @Override
  public int address() {
    return NO_BUS;
  }

  @Override
  protected void powerOn(long nowNanos) {}

  @Override
  protected boolean write(byte[] data, int length, long nowNanos) {
    return false;
  }

  @Override
  protected boolean read(byte[] into, int length, long nowNanos) {
    return false;
  }

  private static final class Reader implements Sensor {
    private final @Nullable EmulatedSource source;
    private Health health = Health.STARTING;
    private long failures;

    Reader(@Nullable EmulatedSource source) {
      this.source = source;
    }

    @Override
    public void sample(long step, long nowNanos, Sample out) {
      health = source != null && source.measure(out) ? Health.OK : Health.FAILED;
      failures += health == Health.OK ? 0 : 1;
    }

    @Override
    public Health health() {
      return health;
    }

    @Override
    public String problem() {
      return health == Health.FAILED ? GONE : "";
    }

    @Override
    public long count(SensorCounter counter) {
      return counter == SensorCounter.BUS_ERRORS ? failures : 0;
    }
  }
}
