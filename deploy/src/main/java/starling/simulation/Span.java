package starling.simulation;

import starling.settings.Section;

/**
 * Some steps, {@code from} and {@code to} included.
 *
 * @param every after how many steps they come again; 0 for never
 */
record Span(long from, long to, long every) {
  static Span read(Section table) {
    int from = table.integer("from", 0, 0, SimulatedWorld.MAX_STEPS);
    int to = table.integer("to", SimulatedWorld.MAX_STEPS, from, SimulatedWorld.MAX_STEPS);
    return new Span(from, to, table.integer("every", 0, to - from + 1, SimulatedWorld.MAX_STEPS));
  }

  boolean covers(long step) {
    return step >= from && stepsInto(step) <= to - from;
  }

  /** How many steps ago the latest repeat began. */
  long stepsInto(long step) {
    return every == 0 ? step - from : (step - from) % every;
  }
}
