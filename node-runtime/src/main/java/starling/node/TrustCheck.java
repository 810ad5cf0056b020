package starling.node;

import static starling.problem.ProblemKey.NO_SENSOR;

import starling.fusion.trust.Condition;
import starling.problem.Check;
import starling.problem.ProblemCode;
import starling.problem.ProblemList;

/** Reports the sensors, own and heard, that the trust layer does not believe. */
record TrustCheck(NodePlan plan, SensorConditions conditions, ArrivalCheck arrivals)
    implements Check {
  @Override
  public void run(long nowNanos, ProblemList problems) {
    int axes = plan.subject().axes().size();
    for (int i = 0; i < conditions.size(); i++) {
      int node = conditions.node(i);
      int sensor = conditions.sensor(i);
      for (int axis = 0; axis < axes; axis++) {
        Condition condition = conditions.condition(i, axis);
        // A verdict outlasts the sensor's readings, but by then its silence is the problem.
        if (condition == Condition.SOUND || !arrivals.isHeard(node, sensor, axis, nowNanos)) {
          continue;
        }
        String name = plan.subject().axes().get(axis);
        if (condition == Condition.DISPUTED) {
          problems.report(ProblemCode.SENSORS_DISAGREE, plan.id(), NO_SENSOR, axis, name, nowNanos);
        } else {
          problems.report(codeOf(condition), node, sensor, axis, name, nowNanos);
        }
      }
    }
  }

  private static ProblemCode codeOf(Condition condition) {
    return condition == Condition.STUCK
        ? ProblemCode.SENSOR_STUCK
        : condition == Condition.WILD ? ProblemCode.SENSOR_WILD : ProblemCode.SENSOR_OUTVOTED;
  }
}
