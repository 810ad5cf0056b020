package starling.source;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "t=21.5 h=40 | t | 21.5",
        "h=40,t=-.5e1,p=3 | t | -5",
        "h = 40; t = +21.5 | t | 21.5",
        "t=21.5, h=40 | t | 21.5",
        "t=21.5 2nd=3 | t | 21.5",
        "t=\"21.5\" | t | 21.5",
        "\uFEFFt=21.5 | t | 21.5",
        "{\"h\": null, \"t\": 21.5} | t | 21.5",
        "{\"t\": \"21.5\", \"h\": NaN} | t | 21.5",
        "{'t': 21.5} | t | 21.5",
        "{\"BME280\": {\"Temperature\": 21.5}} | BME280.Temperature | 21.5",
        "{\"probes\": [3, 21.5]} | probes.1 | 21.5",
        "21.5 | value | 21.5",
        "t=21,5 | t | NaN",
        "t=21,5 h=40,2 | t | NaN",
        "t=21,5,h=40,2 | t | NaN",
        "t=1 234 | t | NaN",
        "t=21.5C | t | NaN",
        "t=nan | t | NaN",
        "t=1e999 | t | NaN",
        "t=0x10 | t | NaN",
        "t=2t=21.5 | t | NaN",
        "out=3 | t | NaN",
        "{\"t\": 2 | t | NaN",
        "{\"t\": 21,5} | t | NaN",
        "{\"t\": true} | t | NaN",
        "unavailable | value | NaN"
      })
  void givesTheNumberOrNone(String text, String name, double value) {
    assertEquals(value, new Fields(text).number(name));
  }
}
