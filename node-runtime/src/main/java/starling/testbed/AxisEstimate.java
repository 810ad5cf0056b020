package starling.testbed;

/**
 * What a node published for one axis at one step. A number that it did not publish is NaN.
 *
 * @param value in the axis's unit
 * @param rate the change per second; NaN if the model has only a level
 * @param sd the standard deviation of the value
 * @param status the word in the column {@code <axis>_status}, such as "starting", "ok", "coasting"
 *     or "stale"
 * @param sources the number of nodes whose readings of the axis went into the step
 * @since 0.1.0
 */
public record AxisEstimate(double value, double rate, double sd, String status, int sources) {}
