package starling.telemetry.mqtt;

/** One message for the broker. All go at QoS 1. */
record Message(String topic, String payload, boolean retained) {}
