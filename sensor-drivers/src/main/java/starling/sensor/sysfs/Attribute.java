package starling.sensor.sysfs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static starling.sensor.SensorCounter.INVALID_SAMPLES;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** The file, or files, from which one channel is read. */
@FunctionalInterface
interface Attribute {
  /** No attribute is longer than a page. */
  int MAX_BYTES = 4096;

  /** Has the kernel measure, which may block, and gives the value in our unit. */
  double read() throws IOException, BadReading;

  static String text(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MAX_BYTES), UTF_8).strip();
    }
  }

  static double number(Path file) throws IOException, BadReading {
    String text = text(file);
    if (!text.matches("[-+]?\\d{1,20}(\\.\\d{1,20})?")) {
      throw new BadReading(
          INVALID_SAMPLES, file + " holds no number: check the sensor's wiring and supply");
    }
    return Double.parseDouble(text);
  }
}
