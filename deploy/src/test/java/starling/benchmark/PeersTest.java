package starling.benchmark;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jmh.annotations.Param;
import starling.fusion.registry.Estimators;

/** What the benchmarks compare gives the same estimates. */
class PeersTest {
  static Stream<String> kalmanPeers() throws NoSuchFieldException {
    return Stream.of(KalmanBenchmark.class.getField("variant").getAnnotation(Param.class).value())
        .filter(variant -> !variant.startsWith("starling"));
  }

  @ParameterizedTest
  @MethodSource("kalmanPeers")
  void kalmanFiltersAgree(String variant) {
    KalmanBenchmark peer = new KalmanBenchmark();
    KalmanBenchmark ours = new KalmanBenchmark();
    peer.variant = variant;
    ours.variant = variant.replaceFirst("\\S+", "starling");
    peer.build();
    ours.build();
    for (int step = 0; step < 5000; step++) {
      assertEquals(peer.step(), ours.step(), 1e-9);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"axes", "dense"})
  void bothFormsOfUfirAgree(String model) {
    UfirBenchmark iterative = new UfirBenchmark();
    UfirBenchmark window = new UfirBenchmark();
    iterative.variant = "iterative 53 " + model;
    window.variant = "window 53 " + model;
    iterative.build();
    window.build();
    for (int step = 0; step < 500; step++) {
      assertEquals(iterative.step(), window.step(), 1e-8);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sequential", "augmentation"})
  void waysToFuseSensorsAgree(String method) {
    SensorFusionBenchmark peer = new SensorFusionBenchmark();
    SensorFusionBenchmark smf = new SensorFusionBenchmark();
    peer.variant = method + " 16";
    smf.variant = "smf 16";
    peer.build();
    smf.build();
    for (int step = 0; step < 500; step++) {
      assertEquals(peer.step(), smf.step(), 1e-9);
    }
  }

  static Stream<String> nodeVariants() {
    return Stream.concat(
        Stream.of("trusted ufir", "estimator kalman rounds=0"),
        Estimators.all().stream()
            .flatMap(type -> Stream.of("estimator " + type.name(), "node " + type.name())));
  }

  /** A step that gave up early would be timed as a quick one. */
  @ParameterizedTest
  @MethodSource("nodeVariants")
  void whatIsTimedFollowsTheTarget(String variant) {
    NodeBenchmark benchmark = new NodeBenchmark();
    benchmark.variant = variant;
    benchmark.build();
    double squares = 0;
    for (int step = 0; step < 300; step++) {
      double error = benchmark.step() - Circle.truth(step, 0);
      squares += step < 100 ? 0 : error * error;
    }
    assertTrue(Math.sqrt(squares / 200) < 1, "it is worse than the raw readings");
  }
}
