package example;

import java.util.Arrays;
import starling.sensor.chip.Address;
import starling.sensor.chip.Nanos;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;
import starling.sensor.emulation.World;

/** An AHT20 that measures the world's "temperature" and "humidity". */
final class Aht20Emulator extends EmulatedChip {
  private static final long MEASURE_NANOS = 80 * Nanos.MILLISECOND;

  private final int address;
  private final World world;
  private final byte[] answer = new byte[7];
  private boolean busy;
  private long startedNanos;

  Aht20Emulator(EmulatedBoard board, Address address, World world) {
    super(board, address.bus());
    this.address = address.device();
    this.world = world;
  }

  @Override
  public int address() {
    return address;
  }

  @Override
  public boolean hasChecksum() {
    return true;
  }

  @Override
  protected void powerOn(long nowNanos) {
    busy = false;
    Arrays.fill(answer, (byte) 0);
  }

  @Override
  protected boolean write(byte[] data, int length, long nowNanos) {
    if (length == 3 && data[0] == (byte) 0xAC) {
      busy = true;
      startedNanos = nowNanos;
    } else if (length != 3 || data[0] != (byte) 0xBE) {
      violation("no AHT20 command");
    }
    return true;
  }

  @Override
  protected boolean read(byte[] into, int length, long nowNanos) {
    if (busy && nowNanos - startedNanos >= MEASURE_NANOS && !strikes(Fault.NEVER_READY)) {
      busy = false;
      if (!strikes(Fault.STUCK)) {
        measure(startedNanos + MEASURE_NANOS / 2);
      }
    }
    answer[0] = (byte) (busy ? 0x98 : 0x18);
    answer[6] = Aht20Sensor.crc(answer);
    System.arraycopy(answer, 0, into, 0, Math.min(length, answer.length));
    if (length > 2 && strikes(Fault.BAD_CRC)) {
      into[2] ^= 0x10;
    }
    return true;
  }

  private void measure(long nanos) {
    double percent = world.value("humidity", nanos) + noise(0.03);
    double celsius = world.value("temperature", nanos) + noise(0.01);
    long values =
        (long) quantise(percent / 100 * 0x1p20, 0, 0xFFFFF) << 20
            | quantise((celsius + 50) / 200 * 0x1p20, 0, 0xFFFFF);
    for (int i = 1; i <= 5; i++) {
      answer[i] = (byte) (values >> (40 - 8 * i));
    }
  }
}
