package starling.radio.lora;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** What a transmitter on one fixed channel may do. Engineering guidance, not legal advice. */
public enum Region {
  /** EN 300 220-2. Its limits are in ERP, which is 2.15 dB below EIRP. */
  EU868(869_525_000, 125_000),
  /** 47 CFR 15.247. Without hopping, only a channel of 500 kHz is allowed. */
  US915(915_000_000, 500_000),
  /** Australia's class licence for low-interference devices. */
  AU915(921_500_000, 500_000),
  /** The LoRaWAN plan's defaults; national law varies. */
  AS923(923_200_000, 125_000);

  private static final long DWELL_NANOS = 400_000_000;

  /** A stretch of spectrum that must hold the whole signal. */
  public record Band(long lowHz, long highHz, double dutyCycle, double maxEirpDbm) {
    @Override
    public String toString() {
      return megahertz(lowHz) + "-" + megahertz(highHz);
    }
  }

  private final long defaultFrequencyHz;
  private final int defaultBandwidthHz;

  Region(long defaultFrequencyHz, int defaultBandwidthHz) {
    this.defaultFrequencyHz = defaultFrequencyHz;
    this.defaultBandwidthHz = defaultBandwidthHz;
  }

  /** The channel used unless another is given. */
  public long defaultFrequencyHz() {
    return defaultFrequencyHz;
  }

  /** The bandwidth used unless another is given. */
  public int defaultBandwidthHz() {
    return defaultBandwidthHz;
  }

  /** The bands, lowest first. The gaps between Europe's belong to alarms. */
  public List<Band> bands() {
    return switch (this) {
      case EU868 ->
          List.of(
              new Band(863_000_000, 865_000_000, 0.001, 16.15),
              new Band(865_000_000, 868_000_000, 0.01, 16.15),
              new Band(868_000_000, 868_600_000, 0.01, 16.15),
              new Band(868_700_000, 869_200_000, 0.001, 16.15),
              new Band(869_400_000, 869_650_000, 0.1, 29.15),
              new Band(869_700_000, 870_000_000, 0.01, 16.15));
      // The density limit leaves 26 dBm at 500 kHz, into an antenna of up to 6 dBi.
      case US915 -> List.of(new Band(902_000_000, 928_000_000, 1, 32));
      case AU915 -> List.of(new Band(915_000_000, 928_000_000, 1, 30));
      case AS923 -> List.of(new Band(915_000_000, 928_000_000, 0.01, 16));
    };
  }

  /** The band that holds a signal from edge to edge, if one does. */
  public Optional<Band> band(long frequencyHz, int bandwidthHz) {
    long half = bandwidthHz / 2;
    return bands().stream()
        .filter(band -> frequencyHz - half >= band.lowHz() && frequencyHz + half <= band.highHz())
        .findFirst();
  }

  /** The bands in words, for a message. */
  public String describeBands() {
    return bands().stream().map(Band::toString).collect(Collectors.joining(", ")) + " MHz";
  }

  /** Whether one fixed channel may have this bandwidth. */
  public boolean allows(int bandwidthHz) {
    return this != US915 || bandwidthHz == 500_000;
  }

  /** The longest that one frame may last. */
  public long maxFrameNanos(int bandwidthHz) {
    boolean limited = this == AS923 || (this == AU915 && bandwidthHz < 500_000);
    return limited ? DWELL_NANOS : Long.MAX_VALUE;
  }

  /** The names of all regions. */
  public static List<String> names() {
    return Arrays.stream(values()).map(Region::name).toList();
  }

  /** A frequency in MHz, with no trailing zeros. */
  public static String megahertz(long hertz) {
    return BigDecimal.valueOf(hertz, 6).stripTrailingZeros().toPlainString();
  }
}
