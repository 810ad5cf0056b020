package starling.hardware;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.NativeLibrary;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;
import starling.board.KernelRadioPort;
import starling.cli.Main;
import starling.radio.LinkCounter;
import starling.radio.lora.ChannelSettings;
import starling.radio.lora.Hat;
import starling.radio.lora.LoraLink;
import starling.radio.lora.Modulation;
import starling.radio.lora.RadioPort;
import starling.radio.lora.RadioWiring;
import starling.radio.lora.Region;
import starling.radio.lora.SlotPlan;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.bus.OutputPin;
import starling.sensor.pi4j.Pi4jBoard;
import starling.testkit.Allocation;

/** What {@link ArmIT} runs beside the jar: prints how transfers end, and what they allocate. */
public final class RealProviderCheck {
  private static final byte[] MEASURE = {(byte) 0xFD};

  private RealProviderCheck() {}

  public static void main(String[] args) {
    StringWriter probe = new StringWriter();
    int status =
        Main.run(new PrintWriter(probe), new PrintWriter(System.err, true, UTF_8), "probe");
    System.out.println("probe=" + status + " " + probe.toString().lines().findFirst().orElse(""));
    checkBuses();
    checkPins();
    checkRadio();
  }

  private static void setFake(String name, boolean on) {
    NativeLibrary libc = NativeLibrary.getInstance("c");
    libc.getFunction(on ? "setenv" : "unsetenv").invokeInt(new Object[] {name, "1", 1});
  }

  private static void checkPins() {
    try (Board board = Pi4jBoard.linux()) {
      OutputPin pin = board.output(5);
      setFake("FAKE_UDEV_PENDING", true);
      System.out.println("pin_early=" + pin.set(true) + " " + pin.problem());
      setFake("FAKE_UDEV_PENDING", false);
      System.out.println("pin_later=" + (pin.set(true) && pin.set(false)));
      System.out.println(
          "pin_held=" + board.output(26).set(true) + " " + board.output(26).problem());
    }
  }

  private static void checkRadio() {
    try (RadioPort other = new KernelRadioPort(Hat.ADAFRUIT_RFM95W.wiring())) {
      System.out.println("radio_absent=" + other.connect());
    }
    int threads = Thread.activeCount();
    RadioWiring wiring = Hat.DRAGINO_LORA_GPS.wiring();
    RadioPort port = new KernelRadioPort(wiring);
    ChannelSettings tuning =
        new ChannelSettings(Region.US915, 915_000_000, new Modulation(7, 500_000, 5), 14, 2);
    SlotPlan plan = new SlotPlan(100_000_000, 1, 1, 100_000_000, 10_000_000);
    AtomicLongArray ledger = new AtomicLongArray(LoraLink.LEDGER_WORDS);
    try (LoraLink link = new LoraLink(port, wiring, tuning, plan, 0, ledger, 1)) {
      byte[] frame = "hello".getBytes(UTF_8);
      for (long now = 0; now < 5_000_000_000L; now += 1_000_000) {
        link.poll(now);
        if (link.sendDelayNanos(now, now, frame.length) == 0) {
          link.send(now, frame, frame.length);
        }
      }
      long mishaps = link.count(LinkCounter.SEND_ERRORS) + link.count(LinkCounter.CHIP_RESETS);
      System.out.println(
          "radio=" + (mishaps + link.count(LinkCounter.IRQ_PIN_FAULTS)) + link.problem());
      System.out.println("radio_threads=" + (Thread.activeCount() - threads));
      printBytes(
          "radio",
          200,
          BusStatus.OK,
          () -> {
            port.write(wiring.selectPin(), !port.read(wiring.irqPin()));
            return port.transfer(frame, 2) ? BusStatus.OK : BusStatus.NACK;
          });
    }
  }

  private static void checkBuses() {
    byte[] answer = new byte[6];
    try (Board board = Pi4jBoard.linux()) {
      I2cDevice chip = board.i2c(1, 0x44);
      I2cDevice owned = board.i2c(1, 0x48);
      I2cDevice absent = board.i2c(1, 0x45);
      System.out.println("chip=" + chip.write(MEASURE, 1));
      System.out.println("owned=" + owned.write(new byte[] {1, 2, 3}, 3));
      System.out.println("retry=" + owned.write(new byte[] {1, 2, 3}, 3));
      System.out.println("after=" + chip.read(answer, answer.length));
      System.out.println("absent=" + absent.write(MEASURE, 1));
      System.out.println("forbidden=" + board.i2c(2, 0x44).write(MEASURE, 1));
      System.out.println("disabled=" + board.i2c(3, 0x44).write(MEASURE, 1));
      setFake("FAKE_BUS_HUNG", true);
      System.out.println("hung=" + chip.write(MEASURE, 1));
      setFake("FAKE_BUS_HUNG", false);
      printBytes("write", 500, BusStatus.OK, () -> chip.write(MEASURE, 1));
      printBytes(
          "reading",
          500,
          BusStatus.OK,
          () -> {
            chip.write(MEASURE, 1);
            return chip.read(answer, answer.length);
          });
      printBytes("nack", 100, BusStatus.NACK, () -> absent.write(MEASURE, 1));
    }
  }

  private static void printBytes(
      String name, int times, BusStatus expected, Supplier<BusStatus> transfer) {
    Runnable transfers =
        () -> {
          for (int i = 0; i < times; i++) {
            if (transfer.get() != expected) {
              throw new AssertionError(name + " did not end as " + expected);
            }
          }
        };
    System.out.println(name + "_bytes=" + Allocation.warmBytes(transfers) / times);
  }
}
