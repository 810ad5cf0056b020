package starling.filter;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.util.Arrays;

/** Reads the golden vectors, which an independent numerical model produced. */
public final class Golden {
  private Golden() {}

  public static JsonObject load(String name) {
    try (Reader reader =
        new InputStreamReader(Golden.class.getResourceAsStream("/vectors/" + name), UTF_8)) {
      return JsonParser.parseReader(reader).getAsJsonObject();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The numbers below some indices of an array, flattened, with NaN for null. */
  public static double[] flat(JsonElement element, int... indices) {
    JsonElement at = element;
    for (int index : indices) {
      at = at.getAsJsonArray().get(index);
    }
    if (!at.isJsonArray()) {
      return new double[] {at.isJsonNull() ? Double.NaN : at.getAsDouble()};
    }
    return at.getAsJsonArray().asList().stream()
        .flatMapToDouble(item -> Arrays.stream(flat(item)))
        .toArray();
  }

  public static void assertMatches(double[] expected, double[] actual, String where) {
    for (int i = 0; i < expected.length; i++) {
      double tolerance = Double.isNaN(expected[i]) ? 0 : 1e-8 * (1 + Math.abs(expected[i]));
      assertEquals(expected[i], actual[i], tolerance, where + ", entry " + i);
    }
  }
}
