package starling.hardware;

import java.util.function.Supplier;
import starling.sensor.bus.Board;
import starling.sensor.bus.BusStatus;
import starling.sensor.bus.I2cDevice;
import starling.sensor.pi4j.Pi4jBoard;
import starling.testkit.Allocation;

/** What {@link Arm64IT} runs beside the jar: prints how transfers end, and what they allocate. */
public final class RealProviderCheck {
  private static final byte[] MEASURE = {(byte) 0xFD};

  private RealProviderCheck() {}

  public static void main(String[] args) {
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
      printBytes("write", 2000, BusStatus.OK, () -> chip.write(MEASURE, 1));
      printBytes(
          "reading",
          2000,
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
