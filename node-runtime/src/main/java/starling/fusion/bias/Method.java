package starling.fusion.bias;

import java.util.List;
import java.util.Locale;

/** The estimators of this package, with the keys of [estimator] that each reads. */
enum Method {
  COMMON_INPUT("rounds", "max_input"),
  COMMON_INPUT_TRACE("rounds", "max_input", "tolerance"),
  DECOUPLED("share_readings", "all_biases", "max_input"),
  EM("window", "max_input"),
  ASKF("share_readings", "all_biases"),
  OTSKF("share_readings", "all_biases"),
  DIFFERENCE("share_readings", "all_biases"),
  DIFFERENCE_FUSION("centre", "all_biases");

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  final List<String> keys;

  Method(String... keys) {
    this.keys = List.of(keys);
  }

  /** Its name in the network file. */
  String type() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  boolean estimatesInput() {
    return keys.contains("max_input");
  }

  boolean isConsensus() {
    return this == COMMON_INPUT || this == COMMON_INPUT_TRACE;
  }

  boolean takesDifferences() {
    return this == DIFFERENCE || this == DIFFERENCE_FUSION;
  }
}
