package starling.sensor;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Function;
import org.jetbrains.annotations.ApiStatus;
import starling.sensor.bus.Board;
import starling.sensor.driver.Drivers;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.World;

/** A node's sensors on emulated chips and simulated time, polled as a node polls them. */
@ApiStatus.Internal
public final class Rig implements DriverContext, SensorContext {
  /** One configured sensor and its latest step. */
  public static final class Slot {
    public final SensorSetup setup;
    public final Sample sample;
    public Sensor sensor;
    public int readings;
    private final boolean hasChannels;

    Slot(SensorSetup setup) {
      this.setup = setup;
      hasChannels = !setup.channels().isEmpty();
      sample = new Sample(setup.channels().size());
    }

    public double value() {
      return sample.value(0);
    }
  }

  /** Negative, as the monotonic clock may be. */
  public long now = Long.MIN_VALUE / 2;

  public final long start = now;
  public final EmulatedBoard chips = new EmulatedBoard(() -> now, 1);
  public final Map<String, Double> truth = new HashMap<>();
  public final List<Driver> drivers = new ArrayList<>(Drivers.all());
  public long utcAtStartMillis = 1_800_000_000_000L;
  public double[] position = {};
  public Function<EmulatedBoard, Board> boards = EmulatedBoard::direct;
  public World world;

  /** The traffic that the drivers have stated, in clock cycles a second. */
  public double statedCycles;

  private final World plausible = World.plausible(t -> utcAtStartMillis * 1_000_000 + t - start);
  private final long periodNanos;
  private final List<Slot> slots = new ArrayList<>();
  private final Set<String> claims = new HashSet<>();
  private final Map<String, AtomicLongArray> memories = new HashMap<>();
  private Board board;
  private long step;

  /** A rig whose world is {@link #truth}, and plausible where that is silent. */
  public Rig(long periodNanos) {
    this.periodNanos = periodNanos;
    world =
        (quantity, t) -> {
          Double value = truth.get(quantity);
          return value == null ? plausible.value(quantity, t) : value;
        };
  }

  /** The problems that a sensor's settings raise. */
  public List<String> problems(String driver, Map<String, ?> keys, String... channels) {
    MapSettings settings = new MapSettings(keys);
    driver(driver).configure(settings, List.of(channels), this);
    return settings.problems();
  }

  /** Adds a sensor and its emulated chip. */
  public Slot add(String driver, Map<String, ?> keys, String... channels) {
    Slot slot = addWithoutChip(driver, keys, channels);
    slot.setup.emulate(chips, (quantity, t) -> world.value(quantity, t));
    return slot;
  }

  public Slot addWithoutChip(String driver, Map<String, ?> keys, String... channels) {
    MapSettings settings = new MapSettings(keys);
    Slot slot = new Slot(driver(driver).configure(settings, List.of(channels), this));
    assertEquals(List.of(), settings.problems());
    slots.add(slot);
    return slot;
  }

  /** Starts the host, or starts it again. */
  public void boot() {
    if (board != null) {
      board.close();
    }
    board = boards.apply(chips);
    slots.forEach(slot -> slot.sensor = slot.setup.open(this));
  }

  /** Runs whole steps for at least a span. */
  public void run(long nanos) {
    for (long end = now + nanos; now < end; ) {
      step();
    }
  }

  /** Polls through one period, then samples. */
  public void step() {
    if (board == null) {
      boot();
    }
    for (long end = now + periodNanos; now < end; ) {
      long next = end;
      for (int i = 0; i < slots.size(); i++) {
        next = Math.min(next, slots.get(i).sensor.poll(now));
      }
      now = Math.max(now, next);
    }
    for (int i = 0; i < slots.size(); i++) {
      Slot slot = slots.get(i);
      slot.sample.clear();
      slot.sensor.sample(step, now, slot.sample);
      slot.readings += slot.hasChannels && slot.sample.has(0) ? 1 : 0;
    }
    step++;
  }

  /** Steps until the sensor gives a reading, which must come within a span. */
  public double await(Slot slot, long nanos) {
    for (long end = now + nanos; now < end; ) {
      step();
      if (slot.sample.has(0)) {
        return slot.value();
      }
    }
    throw new AssertionError("no reading; " + slot.sensor.health() + ": " + slot.sensor.problem());
  }

  public void assertNoViolations() {
    assertEquals(List.of(), chips.violations());
  }

  @Override
  public long periodNanos() {
    return periodNanos;
  }

  @Override
  public double[] position() {
    return position;
  }

  @Override
  public SensorSetup configurePart(Settings part, List<String> channels) {
    return driver(part.text("driver", "")).configure(part, channels, this);
  }

  @Override
  public boolean claim(String resource) {
    return claims.add(resource);
  }

  @Override
  public void useBus(int bus, int address, double cyclesPerSecond, int maxHertz) {
    statedCycles += cyclesPerSecond;
  }

  @Override
  public Board board() {
    return board;
  }

  @Override
  public AtomicLongArray memory(String name, int length) {
    return memories.computeIfAbsent(name, n -> new AtomicLongArray(length));
  }

  @Override
  public long utcMillis() {
    return utcAtStartMillis + (now - start) / 1_000_000;
  }

  private Driver driver(String name) {
    return drivers.stream().filter(d -> d.name().equals(name)).findFirst().orElseThrow();
  }
}
