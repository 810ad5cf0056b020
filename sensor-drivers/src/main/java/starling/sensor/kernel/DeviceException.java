package starling.sensor.kernel;

/** A device cannot be opened. The message gives the cause and the fix. */
public final class DeviceException extends Exception {
  private final String advice;

  DeviceException(String advice) {
    super(advice, null, false, false);
    this.advice = advice.intern();
  }

  /** The message, as the same object each time that a fault recurs. */
  public String advice() {
    return advice;
  }

  static DeviceException forbidden(String path, String group) {
    return new DeviceException(
        "no permission to use %s: run \"sudo usermod -aG %s $USER\", then log out and in again"
            .formatted(path, group));
  }
}
