package starling.doctor;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Judges a running node by its {@code /status.json}, and so leaves its chips to it. */
public final class RunningNode {
  /** Most faults must last for a few seconds before the node calls them problems. */
  private static final long SETTLED_SECONDS = 10;

  private static final double GOOD_QUALITY = 0.7;

  private final JsonObject status;
  private final int id;
  private final List<JsonObject> problems;

  /** Reads a node's answer. */
  public RunningNode(String json, int id) throws IOException {
    this.id = id;
    try {
      status = JsonParser.parseString(json).getAsJsonObject();
      if (status.get("node").getAsInt() != id) {
        throw new IOException("it is another node");
      }
      problems = objects("problem_details");
    } catch (RuntimeException e) {
      throw new IOException("the answer is not that of a node of this version", e);
    }
  }

  /** Whether its time stamps rest on a synchronised clock. */
  public boolean isTimeSure() {
    return status.get("estimate") instanceof JsonObject step
        && step.get("time_sure").getAsBoolean();
  }

  /** Reports the sensors, the radio, the neighbours, the other problems and the estimate. */
  public void report(Findings findings) {
    long seconds = status.get("uptime_seconds").getAsLong();
    if (seconds < SETTLED_SECONDS) {
      findings.warn(
          "node",
          "node %d has run for only %d s, so a fault may not show yet: ask again"
              .formatted(id, seconds));
    } else {
      findings.ok("node", "node %d has run for %d s".formatted(id, seconds));
    }
    objects("sensors").forEach(sensor -> sensor(sensor, findings));
    radio(findings, seconds >= SETTLED_SECONDS);
    objects("neighbours").forEach(neighbour -> neighbour(neighbour, findings));
    problems.forEach(problem -> findings.fail("problem", describe(problem)));
    if (status.get("estimate") instanceof JsonObject step && text(step, "status").equals("ok")) {
      findings.ok("estimate", "sources: " + text(step, "sources"));
    } else {
      findings.warn(
          "estimate",
          "no reading went into the last step: see to the lines above, or give a slow sensor time");
    }
  }

  private void sensor(JsonObject sensor, Findings findings) {
    String topic = "sensor " + text(sensor, "sensor");
    String remark = text(sensor, "problem");
    String line = text(sensor, "driver") + (remark.isEmpty() ? "" : ": " + remark);
    String listed =
        take(
            problem ->
                isAbout(problem, id) && text(problem, "sensor").equals(text(sensor, "sensor")));
    if (!listed.isEmpty() || text(sensor, "health").equals("failed")) {
      findings.fail(topic, listed.isEmpty() ? line : listed);
    } else if (!text(sensor, "health").equals("ok")) {
      findings.warn(topic, line + "; it is still starting: ask again");
    } else if (!remark.isEmpty()) {
      findings.warn(topic, line);
    } else {
      findings.ok(topic, line);
    }
  }

  private void radio(Findings findings, boolean settled) {
    String listed =
        take(problem -> text(problem, "code").matches("radio_fault|airtime_spent|listening_only"));
    if (!listed.isEmpty()) {
      findings.fail("radio", listed);
    } else if (settled) {
      JsonObject counters = status.getAsJsonObject("counters");
      findings.ok(
          "radio",
          text(counters, "frames_sent")
              + " frames sent, "
              + text(counters, "frames_received")
              + " received");
    } else {
      findings.unchecked("radio", "it is too early to say");
    }
  }

  private void neighbour(JsonObject neighbour, Findings findings) {
    int other = neighbour.get("node").getAsInt();
    String state = text(neighbour, "state");
    String listed =
        take(problem -> isAbout(problem, other) && text(problem, "code").startsWith("neighbour_"));
    if (!listed.isEmpty()) {
      findings.fail("neighbour", listed);
    } else if (!state.equals("ok")) {
      findings.fail(
          "neighbour",
          "node %d is %s: check its power, its service and its range, and that it has this network file and key"
              .formatted(other, state));
    } else {
      String quality = text(neighbour, "quality");
      double share = quality.isEmpty() ? 0 : Double.parseDouble(quality);
      String line = "node %d, %d %% of its frames".formatted(other, Math.round(100 * share));
      if (share >= GOOD_QUALITY) {
        findings.ok("neighbour", line);
      } else {
        findings.warn("neighbour", line + ": move a node, or add one between and set radio.hops");
      }
    }
  }

  /** Takes some problems off the list, so that each is printed once, and gives their words. */
  private String take(Predicate<JsonObject> wanted) {
    List<String> taken = problems.stream().filter(wanted).map(RunningNode::describe).toList();
    problems.removeIf(wanted);
    return String.join("; ", taken);
  }

  private static boolean isAbout(JsonObject problem, int node) {
    return problem.get("node").getAsInt() == node;
  }

  private static String describe(JsonObject problem) {
    return text(problem, "text") + " (" + text(problem, "code") + ")";
  }

  private List<JsonObject> objects(String member) {
    List<JsonObject> all = new ArrayList<>();
    status.getAsJsonArray(member).forEach(each -> all.add(each.getAsJsonObject()));
    return all;
  }

  private static String text(JsonObject object, String member) {
    JsonElement value = object.get(member);
    return value == null || value.isJsonNull() ? "" : value.getAsString();
  }
}
