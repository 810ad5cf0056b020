package example;

import java.util.List;
import java.util.Map;
import starling.sensor.ChipContract;
import starling.sensor.Driver;

/** Runs the tests that every one of Starling's own drivers must pass. */
class Aht20Test extends ChipContract {
  @Override
  protected List<Driver> plugins() {
    return List.of(new Aht20Driver());
  }

  @Override
  protected List<Row> chips() {
    return List.of(new Row("aht20", Map.of(), "temperature", -40, 85, 0.001, 0.06, 500));
  }

  @Override
  protected List<Row> otherChannels() {
    return List.of(new Row("aht20", Map.of(), "humidity", 0, 100, 0.001, 0, 500));
  }
}
