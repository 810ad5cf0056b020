package starling.sensor.sht;

import static starling.sensor.chip.Nanos.MILLISECOND;

/** What differs between the two families, which share their addresses but not their commands. */
enum Family {
  /**
   * Identified by its status word. Its measure command is the one that never stretches the clock.
   */
  SHT3X(2, 0x30A2, 0xF32D, 1, 0x2400, 17 * MILLISECOND, 0, 100),
  /** Identified by its serial number. */
  SHT4X(1, 0x94, 0x89, 2, 0xFD, 9 * MILLISECOND, -6, 125);

  /** Takes an SHT3x out of periodic mode, in which it refuses a reset. */
  static final int SHT3X_BREAK = 0x3093;

  final int commandBytes;
  final int reset;
  final int identify;
  final int identityWords;
  final int measure;
  final long measureNanos;
  private final double humidityAtZero;
  private final double humiditySpan;

  Family(
      int commandBytes,
      int reset,
      int identify,
      int identityWords,
      int measure,
      long measureNanos,
      double humidityAtZero,
      double humiditySpan) {
    this.commandBytes = commandBytes;
    this.reset = reset;
    this.identify = identify;
    this.identityWords = identityWords;
    this.measure = measure;
    this.measureNanos = measureNanos;
    this.humidityAtZero = humidityAtZero;
    this.humiditySpan = humiditySpan;
  }

  /** 6666 is 25 C. */
  static double celsius(int word) {
    return -45 + 175.0 * word / 0xFFFF;
  }

  /** 8000 is 50 % on an SHT3x and 56.5 % on an SHT4x, whose scale runs past both ends. */
  double humidityPercent(int word) {
    return Math.max(0, Math.min(100, humidityAtZero + humiditySpan * word / 0xFFFF));
  }
}
