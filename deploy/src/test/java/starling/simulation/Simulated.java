package starling.simulation;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import starling.cli.Cli;

/** What {@code simulate --json} printed, by case and estimator. */
public record Simulated(Map<String, JsonObject> results) {
  /** Runs {@code simulate} with these arguments. */
  public static Simulated run(Object... arguments) {
    Object[] all = Stream.concat(Stream.of("simulate", "--json"), Stream.of(arguments)).toArray();
    Map<String, JsonObject> results = new LinkedHashMap<>();
    for (JsonElement each :
        JsonParser.parseString(Cli.ok(all).out()).getAsJsonObject().getAsJsonArray("results")) {
      JsonObject result = each.getAsJsonObject();
      String prefix = result.has("case") ? result.get("case").getAsString() + " " : "";
      results.put(prefix + result.get("estimator").getAsString(), result);
    }
    return new Simulated(results);
  }

  /** A number of one result, or one of its figures. */
  public double get(String result, String key) {
    JsonObject of = results.get(result);
    return (of.has(key) ? of : of.getAsJsonObject("figures")).get(key).getAsDouble();
  }

  /** The same of the first result. */
  public double get(String key) {
    return get(results.keySet().iterator().next(), key);
  }
}
