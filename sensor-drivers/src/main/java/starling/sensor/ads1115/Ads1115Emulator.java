package starling.sensor.ads1115;

import static starling.sensor.chip.Nanos.MICROSECOND;
import static starling.sensor.chip.Nanos.SECOND;

import java.util.Arrays;
import starling.sensor.chip.Address;
import starling.sensor.emulation.EmulatedBoard;
import starling.sensor.emulation.EmulatedChip;
import starling.sensor.emulation.Fault;

/**
 * An ADS1115 on 5 V whose clock is as slow as the datasheet allows, so that a driver which waits
 * only the nominal time reads the previous result. Its own noise is half a count.
 *
 * @since 0.1.0
 */
public final class Ads1115Emulator extends EmulatedChip {
  private static final double[] FULL_SCALES = {6.144, 4.096, 2.048, 1.024, 0.512, 0.256};
  private static final int[] RATES = {8, 16, 32, 64, 128, 250, 475, 860};
  private static final int START_OR_IDLE = 0x8000;
  private static final int SINGLE_SHOT = 0x0100;

  /** A voltage over time. */
  @FunctionalInterface
  public interface Signal {
    /**
     * {@return the voltage}
     *
     * @param nowNanos the time on the board's clock
     */
    double volts(long nowNanos);
  }

  private final int address;
  private final Signal[] signals = new Signal[4];
  private final double[] noiseVolts = new double[4];
  private final int[] registers = new int[4];
  private int pointer;
  private int lastCode;
  private int codeMask = 0xFFFF;
  private boolean converting;
  private int runningConfiguration;
  private long doneNanos;

  /**
   * A chip to add to the board, with every input grounded.
   *
   * @param board the board that it will be added to
   * @param address where the chip is wired
   */
  public Ads1115Emulator(EmulatedBoard board, Address address) {
    super(board, address.bus());
    this.address = address.device();
    Arrays.fill(signals, (Signal) nowNanos -> 0);
  }

  /**
   * Wires an input to a signal.
   *
   * @param input from 0 to 3
   * @param signal its true voltage
   * @param sdVolts the standard deviation of its noise
   */
  public void connect(int input, Signal signal, double sdVolts) {
    signals[input] = signal;
    noiseVolts[input] = sdVolts;
  }

  /** Leaves the low four bits of each result zero, like an ADS1015 sold as an ADS1115. */
  public void useTwelveBits() {
    codeMask = 0xFFF0;
  }

  @Override
  public int address() {
    return address;
  }

  @Override
  protected void powerOn(long nowNanos) {
    registers[0] = 0;
    registers[1] = 0x0583;
    registers[2] = 0x8000;
    registers[3] = 0x7FFF;
    pointer = 0;
    converting = false;
  }

  @Override
  protected void generalCallReset(long nowNanos) {
    powerOn(nowNanos);
  }

  @Override
  protected boolean write(byte[] data, int length, long nowNanos) {
    catchUp(nowNanos);
    pointer = data[0] & 3;
    if ((data[0] & ~3) != 0 || (length != 1 && (length != 3 || pointer == 0))) {
      violation("a write is a pointer, alone or with two bytes for a writable register");
    } else if (length == 3) {
      int word = (data[1] & 0xFF) << 8 | (data[2] & 0xFF);
      registers[pointer] = pointer == 1 ? word & ~START_OR_IDLE : word;
      if (pointer == 1) {
        configure(word, nowNanos);
      }
    }
    return true;
  }

  @Override
  protected boolean read(byte[] into, int length, long nowNanos) {
    catchUp(nowNanos);
    if (pointer == 0 && converting && (runningConfiguration & SINGLE_SHOT) != 0) {
      violation("the result was read before the conversion ended");
    }
    int word = registers[pointer] | (pointer == 1 && !converting ? START_OR_IDLE : 0);
    for (int i = 0; i < length; i++) {
      into[i] = (byte) (i % 2 == 0 ? word >> 8 : word);
    }
    return true;
  }

  private void configure(int word, long nowNanos) {
    boolean start = (word & START_OR_IDLE) != 0;
    if (converting && start) {
      violation("a start during a conversion is ignored");
    } else if (!converting && (start || (word & SINGLE_SHOT) == 0)) {
      begin(nowNanos);
    }
  }

  private void begin(long nanos) {
    converting = true;
    runningConfiguration = registers[1];
    doneNanos = nanos + SECOND / RATES[runningConfiguration >> 5 & 7] * 10 / 9 + 25 * MICROSECOND;
  }

  /** A running conversion ends with the settings that it began with. */
  private void catchUp(long nowNanos) {
    while (converting && nowNanos - doneNanos >= 0 && !strikes(Fault.NEVER_READY)) {
      if (!strikes(Fault.STUCK)) {
        lastCode = convert(doneNanos);
      }
      registers[0] = lastCode & codeMask;
      converting = false;
      if ((registers[1] & SINGLE_SHOT) == 0) {
        begin(nowNanos - doneNanos > SECOND ? nowNanos - SECOND : doneNanos);
      }
    }
  }

  private int convert(long nanos) {
    int mux = runningConfiguration >> 12 & 7;
    double volts =
        mux >= 4
            ? pinVolts(mux - 4, nanos)
            : pinVolts(Math.max(0, mux - 1), nanos) - pinVolts(mux == 0 ? 1 : 3, nanos);
    double fullScale = FULL_SCALES[Math.min(5, runningConfiguration >> 9 & 7)];
    return quantise(volts / fullScale * 32_768 + noise(0.5), Short.MIN_VALUE, Short.MAX_VALUE);
  }

  /** The protection diodes hold a pin within 0.3 V of the rails. */
  private double pinVolts(int input, long nanos) {
    return Math.max(-0.3, Math.min(5.3, signals[input].volts(nanos) + noise(noiseVolts[input])));
  }
}
