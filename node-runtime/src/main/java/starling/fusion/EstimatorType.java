package starling.fusion;

import java.util.List;
import java.util.function.Function;

/**
 * A value of {@code estimator.type}.
 *
 * @param keys the keys of [estimator] that it reads, beside those that all estimators share
 */
public record EstimatorType(
    String name, List<String> keys, Function<EstimatorContext, EstimatorSetup> configure) {}
