package starling.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import starling.node.AlertRule;
import starling.radio.lora.RadioWiring;
import starling.sensor.Settings;
import starling.sensor.bus.BusTraffic;
import starling.settings.Section;

/** Who uses each pin of one node's header, and what its chips ask of each bus. */
final class PinAndBusClaims {
  /** By bus: SDA and SCL. The pins of the other buses depend on their overlays. */
  private static final int[][] I2C_PINS = {{0, 1}, {2, 3}};

  /** By bus: MISO, MOSI and the clock. */
  private static final int[][] SPI_PINS = {{9, 10, 11}, {19, 20, 21}};

  /** By bus and device. */
  private static final int[][] SPI_SELECT_PINS = {{8, 7}, {18, 17, 16}};

  private static final int FIRST_SPI0_PIN = 7;
  private static final int LAST_SPI0_PIN = 11;

  /**
   * One use of a pin.
   *
   * @param table where the file chose the pin; null for a bus or a preset
   */
  private record Claim(int gpio, String user, @Nullable Settings table, String key) {}

  final Set<String> overlays = new LinkedHashSet<>();
  final Set<String> devices = new LinkedHashSet<>();

  private final Section node;
  private final Set<Integer> kernelPins = new HashSet<>();
  private final List<Claim> sensorPins = new ArrayList<>();
  private final Map<Integer, Double> cycles = new TreeMap<>();
  private final Map<Integer, Map<Integer, Integer>> maxHertzByAddress = new HashMap<>();

  PinAndBusClaims(Section node) {
    this.node = node;
  }

  void addPin(int sensor, Settings table, String key, int gpio) {
    sensorPins.add(new Claim(gpio, "sensor " + (sensor + 1) + "'s " + key, table, key));
  }

  void addKernelPin(int sensor, Settings table, String key, int gpio) {
    sensorPins.add(new Claim(gpio, "the overlay of sensor " + (sensor + 1), table, key));
    kernelPins.add(gpio);
  }

  /** Alerts may share a pin with each other. */
  void addAlerts(int id, List<AlertRule> alerts, List<Section> tables) {
    Set<Integer> claimed = new HashSet<>(Set.of(AlertRule.NO_PIN));
    for (AlertRule alert : alerts) {
      if (alert.appliesTo(id) && claimed.add(alert.pin())) {
        String user = "an alert's pin on node " + id;
        sensorPins.add(new Claim(alert.pin(), user, tables.get(alert.index()), "pin"));
      }
    }
  }

  void addTraffic(int bus, int address, double cyclesPerSecond, int maxHertz) {
    cycles.merge(bus, cyclesPerSecond, Double::sum);
    maxHertzByAddress
        .computeIfAbsent(bus, none -> new HashMap<>())
        .merge(address, maxHertz, Math::max);
  }

  List<Integer> pins() {
    return sensorPins.stream().map(Claim::gpio).filter(gpio -> !kernelPins.contains(gpio)).toList();
  }

  List<BusLoad> buses() {
    List<BusLoad> loads = new ArrayList<>();
    cycles.forEach(
        (bus, load) -> {
          int slowest =
              maxHertzByAddress.getOrDefault(bus, Map.of()).values().stream()
                  .min(Integer::compare)
                  .orElse(0);
          loads.add(new BusLoad(bus, load, Math.max(BusTraffic.STANDARD_HERTZ, slowest)));
        });
    return List.copyOf(loads);
  }

  /**
   * Records each clash as a problem, and warns of a crowded bus.
   *
   * @param radio the [radio] table
   * @param board the node's LoRa board, if it has one
   * @param strict whether a sensor on a pin of an idle SPI bus 0 is a mistake, or only a risk
   * @param said what has been said of [radio], which all nodes share
   */
  void check(Section radio, LoraConfig.@Nullable Board board, boolean strict, Set<String> said) {
    List<Claim> claims = new ArrayList<>();
    for (int bus : cycles.keySet()) {
      addBus(claims, I2C_PINS, bus, "I2C bus " + bus);
    }
    if (board != null) {
      addRadio(claims, radio, board, said);
    }
    claims.addAll(sensorPins);
    Map<Integer, Claim> holders = new HashMap<>();
    for (Claim claim : claims) {
      Claim holder = holders.putIfAbsent(claim.gpio, claim);
      if (holder != null) {
        reportClash(holder, claim, radio, said);
      } else if (isSpi0(claim.gpio)
          && sensorPins.contains(claim)
          && claim.table instanceof Section table) {
        String text =
            "GPIO %d cannot be both SPI bus 0, which `provision` switches on, and %s: choose a pin outside 7 to 11"
                .formatted(claim.gpio, claim.user);
        if (strict) {
          table.problem(claim.key, text);
        } else {
          table.warn(claim.key, text);
        }
      }
    }
    buses().forEach(this::warnIfCrowded);
  }

  private static boolean isSpi0(int gpio) {
    return gpio >= FIRST_SPI0_PIN && gpio <= LAST_SPI0_PIN;
  }

  private static void addBus(List<Claim> claims, int[][] pins, int bus, String user) {
    for (int gpio : bus < pins.length ? pins[bus] : new int[0]) {
      claims.add(new Claim(gpio, user, null, ""));
    }
  }

  private void addRadio(
      List<Claim> claims, Section radio, LoraConfig.Board board, Set<String> said) {
    RadioWiring wiring = board.wiring();
    int bus = wiring.spiBus();
    addBus(claims, SPI_PINS, bus, "the radio's SPI bus " + bus);
    if (wiring.selectPin() == RadioWiring.NONE
        && bus < SPI_SELECT_PINS.length
        && wiring.spiDevice() < SPI_SELECT_PINS[bus].length) {
      claims.add(
          new Claim(
              SPI_SELECT_PINS[bus][wiring.spiDevice()],
              "the radio's chip select on SPI bus " + bus,
              null,
              ""));
    }
    Section own = node.table("radio");
    WiringReader.pins(wiring)
        .forEach(
            (key, gpio) -> {
              Section table = own.has(key) ? own : radio.has(key) && !own.has("hat") ? radio : null;
              String preset = table == null ? " (" + board.hat().label() + ")" : "";
              claims.add(new Claim(gpio, "the radio's " + key + preset, table, key));
              boolean select = gpio == SPI_SELECT_PINS[0][0] || gpio == SPI_SELECT_PINS[0][1];
              if (table != null && bus == 0 && select && (table == own || said.add(key))) {
                table.warn(
                    key,
                    "GPIO 7 and 8 belong to the SPI driver; for CE0 or CE1 set spi_device to 0 or 1");
              }
            });
  }

  /** The problem goes where the file can mend it. */
  private static void reportClash(Claim first, Claim second, Section radio, Set<String> said) {
    String text =
        "GPIO %d cannot be both %s and %s: move one of them to a free pin"
            .formatted(first.gpio, first.user, second.user);
    Claim stated = second.table != null ? second : first;
    Settings table = stated.table == null ? radio : stated.table;
    if (table != radio || said.add(text)) {
      table.problem(stated.table == null ? "type" : stated.key, text);
    }
  }

  private void warnIfCrowded(BusLoad load) {
    if (load.isCrowded(load.hertz())) {
      node.warn(
          "id",
          "its chips fill I2C bus %d to %s, so readings will be late: lower a sample_rate, or move a chip to another bus%s"
              .formatted(
                  load.bus(),
                  load.describe(load.hertz()),
                  load.hertz() < BusTraffic.FAST_HERTZ
                      ? ". One of them does not allow 400 kHz"
                      : ""));
    }
  }
}
