package starling.filter.bias;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static starling.filter.Golden.assertMatches;
import static starling.filter.Golden.flat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import starling.filter.Golden;

/** What the library's filters give beyond a node's output, against the golden vectors. */
class BiasFiltersTest {
  private static DifferenceFilter difference(
      JsonObject motion, JsonObject sensor, JsonObject prior) {
    DifferenceFilter filter =
        new DifferenceFilter(
            new DifferenceModel(
                4,
                flat(motion.get("F")),
                flat(motion.get("Q")),
                2,
                flat(sensor.get("H")),
                flat(sensor.get("A")),
                flat(sensor.get("R")),
                flat(sensor.get("B")),
                flat(sensor.get("Rd"))));
    filter.start(flat(prior.get("x0")), flat(prior.get("P0")));
    return filter;
  }

  @ParameterizedTest
  @ValueSource(strings = {"difference-kf.json", "difference-kf-general.json"})
  void theDifferenceFilterMatchesWithItsLaggedEstimate(String name) {
    JsonObject golden = Golden.load(name);
    JsonObject model = golden.getAsJsonObject("model");
    DifferenceFilter filter = difference(model, model, golden);
    filter.remember(flat(golden.get("y0")));
    double[] x = new double[4];
    double[] p = new double[16];
    for (JsonElement each : golden.getAsJsonArray("steps")) {
      JsonObject step = each.getAsJsonObject();
      boolean missing = step.get("y").isJsonNull();
      filter.step(missing ? new double[] {Double.NaN, Double.NaN} : flat(step.get("y")));
      assertMatches(flat(step.get("x")), filter.state, "x");
      assertMatches(flat(step.get("P")), filter.covariance, "P");
      if (!step.get("x_lag").isJsonNull()) {
        filter.lagged(x, p);
        assertMatches(flat(step.get("x_lag")), x, "lagged x");
        assertMatches(flat(step.get("P_lag")), p, "lagged P");
      }
    }
  }

  @Test
  void aCopyRecoversTheReadingsFromTheEstimates() {
    JsonObject golden = Golden.load("two-sensor-fusion.json");
    for (int i = 0; i < 2; i++) {
      JsonObject sensor = golden.getAsJsonArray("sensors").get(i).getAsJsonObject();
      DifferenceFilter local = difference(golden, sensor, golden);
      DifferenceFilter copy = difference(golden, sensor, golden);
      local.remember(flat(golden.get("y0"), i));
      copy.remember(flat(golden.get("y0"), i));
      double[] recovered = new double[2];
      for (JsonElement each : golden.getAsJsonArray("steps")) {
        JsonObject step = each.getAsJsonObject();
        local.step(flat(step.get("y"), i));
        assertMatches(flat(step.get("x_local"), i), local.state, "local x");
        assertTrue(local.canBeFollowed() && copy.follow(local.state, recovered));
        assertMatches(flat(step.get("y"), i), recovered, "y");
      }
    }
  }

  /** A level read with one bias that keeps this share of itself at each step. */
  private static boolean losesLevel(double kept, List<double[]> inputs) {
    return new Detectability(2, new double[] {1, 0, 0, kept}, List.of(new double[] {1, 1}), inputs)
        .loses(new double[] {1, 0});
  }

  @Test
  void aBiasHidesTheLevelOnlyIfItNeverFadesOrAnInputDrivesIt() {
    assertTrue(losesLevel(1, List.of()));
    assertFalse(losesLevel(0.9, List.of()));
    assertFalse(losesLevel(1 - 1e-6, List.of()));
    assertTrue(losesLevel(0.9, List.of(new double[] {0, 1})));
    assertEquals(1, Detectability.rank(List.of(new double[] {1, 2}, new double[] {-3, -6})));
  }
}
