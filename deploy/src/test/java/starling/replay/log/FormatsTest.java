package starling.replay.log;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import starling.testkit.Needs;

/** Logs that are not delimited text give the readings that they show. */
class FormatsTest extends Logs {
  /** Written by XlsxWriter: a title, formulas, an error, dates, times of day and three sheets. */
  static final Path WORKBOOK =
      Needs.CHECKOUT.resolve("deploy/src/test/resources/starling/replay/logger.xlsx");

  @ParameterizedTest
  @CsvSource(
      delimiterString = " >> ",
      quoteCharacter = '`',
      textBlock =
          """
          {"t":0,"v":1}|{"v":2,"t":1,}||{"t":3,"x":[1],"v":"3"} >> --value v
          rtl_433 version 23.11|{"time" : "2024-02-05 10:00:00", "id" : 7, "v" : 1}|{"time" : "2024-02-05 10:00:04", "id" : 9, "kPa" : 230}|{"time" : "2024-02-05 10:01:00", "id" : 7, "v" : 2}|{"time" : "2024-02-05 10:02|{"time" : "2024-02-05 10:03:00", "id" : 7, "v" : 3} >> --value v
          tele/a/SENSOR {"Time":"2024-02-05T10:00:00","BME":{"Temperature":1}}|tele/a/LWT Online|tele/a/SENSOR {"Time":"2024-02-05T10:01:00","BME":{"Temperature":2}}|tele/a/SENSOR {"Time":"2024-02-05T10:03:00","BME":{"Temperature":3}} >> --value BME.Temperature
          2024-02-05T10:00:00+0100 z/Shed door {"v":1}|2024-02-05T10:01:00+0100 z/Shed door {"v":2}|2024-02-05T10:01:00+0100 z/b {"v":9}|2024-02-05T10:03:00+0100 z/Shed door {"v":3} >> --value v --where 'topic=z/Shed door'
          {"tst":1700000000,"payload":"{\\"v\\":1}"}|{"tst":1700000001,"payload":"{\\"v\\":2}"}|{"tst":1700000003,"payload":"{\\"v\\":3}"} >> --value v
          1700000000.5 {"a":[9,1]}|1700000001.5 {"a":[9,2]}|1700000003.5 {"a":[NaN,3]} >> --value a.1
          [|{"t":0,"v":1},|{"t":1,"v":2},|{"t":3,"v":3}|] >> ``
          10:00:00.100 -> temp: 1|10:00:01.100 -> temp: 2|10:00:02.100 -> Failed to read!|10:00:03.100 -> temp: 3 >> ``
          10:00:00.100 -> rst:0x1 (POWERON_RESET),boot:0x13|10:00:00.200 -> DHT22 test!|10:00:01.100 -> Humidity: 45.00%  Temperature: 1.00°C 33.80°F|10:00:02.100 -> Humidity: 45.00%  Temperature: 2.00°C 35.60°F|10:00:04.100 -> Humidity: 45.00%  Temperature: 3.00°C 37.40°F >> --value temperature
          10:00:00.1 > Temperature = 9 *C|10:00:00.1 > Approx. Altitude = 1 m|10:00:00.1 > |10:00:01.1 > Temperature = 9 *C|10:00:01.1 > Approx. Altitude = 2 m|10:00:03.1 > Temperature = 9 *C|10:00:03.1 > Approx. Altitude = 3 m >> --value 'Approx. Altitude'
          [2024-02-05 10:00:00] t=9 C v=1 V|[2024-02-05 10:00:01] t=9 C v=2 V|[2024-02-05 10:00:03] t=9 C v=3 V >> --value v
          Millis:0,Temp:1|millis:500,temp:2|millis:1500,temp:3 >> ``
          millis:0,v:1|millis:500,v:2|millis:1500,v:3 >> ``
          0 v=1|500 v=2|1500 v=3 >> --value v --time prefix
          ms: 0|Accel X: 0, Y: 9 m/s^2|Gyro X: 0, Y: 1 rad/s|ms: 5|Accel X: 0, Y: 9 m/s^2|Gyro X: 0, Y: 2 rad/s|ms: 15|Accel X: 0, Y: 9 m/s^2|Gyro X: 0, Y: 3 rad/s >> --value 'Gyro Y'
          air,room=loft v=1,n=5i 1700000000000000000|air,room=loft v=2,n=5i 1700000001000000000|air,room=loft v=3,n=5i 1700000003000000000 >> --value v
          10:00:00.1 -> Ready|10:00:00.2 -> a, v|10:00:01.1 -> 9, 1|10:00:02.1 -> 9, 2|10:00:03.1 -> 9|10:00:04.1 -> 9, 3 >> --value v
          10:00:00.1 -> 9;1,0|10:00:01.1 -> 9;2,0|10:00:03.1 -> 9;3,0 >> --value 2
          10:00:00.1 -> Ready to go|10:00:01.1 -> 1|10:00:02.1 -> 2|10:00:04.1 -> 3 >> ``
          10:00:00 temp: 1|10:00:01 temp: 2|10:00:03 temp: 3 >> --value 3
          Site: pond|Serial: 1|Gain: 2|Offset: 0|Rate: 1|Port: 3|time,v,remark|0,1,rssi=-70|1,2,rssi=-71|3,3,rssi=-70 >> ``
          """)
  void everyFormatGivesTheSameSteps(String text, String flags) {
    assertEquals("0:1 1:2 3:3", rows(open(text, flags)));
  }

  @Test
  void linesWithoutTimesMakeARowUntilALabelComesAgain() {
    assertEquals("0:1 1:2", rows(open("a: 9|v: 1|a: 9|v: 2", "--value v,a --period 1s")));
  }

  @Test
  void messagesNameTheOriginalLine() {
    open("{'t':0,'v':1}||{'t':1,'v':'ERR'}|{'t':2,|{'t':3,'v':3}", "--value v");
    assertNoted("the first on line 3: \"ERR\"");
    assertNoted("skipped line 4: not a whole JSON object");
  }

  @Test
  void aLastLineCutShortIsDropped() throws IOException {
    Path file = folder.resolve("cut.txt");
    Files.writeString(file, "v: 21.5\nv: 21.6\nv: 2");
    assertEquals("0:21.5 1:21.6", rows(open(file, "--period 1s")));
    Files.writeString(file, "10:00:00 -> 1,21\n10:00:01 -> 1,22\n10:00:02 -> 1,2");
    assertEquals("0:21 1:22", rows(open(file, "--value 2")));
  }

  @Test
  void jsonThatIsNotLinesOrPastALimitIsRefused() {
    assertRefused("[{\"t\":0,\"v\":1},{\"t\":1,\"v\":2}]", "--value v", "document");
    assertRefused("{| \"t\": [0, 1],| \"v\": [1, 2]|}", "--value v", "document");
    assertRefused("{\"v\":[" + "1,".repeat(5000) + "1]}", "", "4096 columns");
    assertRefused("{\"" + "n".repeat(201) + "\":1}", "", "200 characters");
    assertRefused("{\"v\":".repeat(20_000) + "1" + "}".repeat(20_000), "", "document");
  }

  @Test
  void aWorkbookGivesItsStoredNumbersAndDates() {
    ReadingLog log = open(WORKBOOK, "--value temp");
    assertEquals("0:1.234 1:2.5 2:- 3:-4.125", rows(log));
    assertEquals("2024-02-06T00:30:00", log.timeText(3));
    assertNoted("header on line 3");
    assertNoted("\"Data\", \"Split\" could each be the log");
    assertEquals("0:2.468 1:5 2:- 3:-8.25", rows(open(WORKBOOK, "--value double")));
    log = open(WORKBOOK, "--sheet split");
    assertEquals("0:0 1:1 2:2 3:3", rows(log));
    assertEquals("2024-02-06T00:30:00", log.timeText(3));
    assertRefused(WORKBOOK, "--sheet Log", "\"About\", \"Data\", \"Split\"");
    assertRefused("time,v|0,1", "--sheet Log", "--sheet is for");
  }

  @Test
  void aWorkbookThatIsDamagedOrPastALimitIsRefused() throws IOException {
    String head = "<row r='1'><c t='s'><v>0</v></c><c t='s'><v>1</v></c></row>";
    Map<String, String> rowAndWords =
        Map.of(
            "<row r='2'><c t='s'><v>2000000000</v></c></row>",
            "a text that is not there",
            "<row r='2000000000'/>",
            "limit of 1048576",
            "<row r='2'><c r='ZZZZZZ2'/></row>",
            "address",
            "<row r='2'><c><v>1",
            "cannot be read",
            "<row r='2'><c t='str'><v>" + "x".repeat(300_000) + "</v></c></row>",
            "262144",
            "<row r='2'>" + " ".repeat(9 << 20) + "</row>",
            "8 MiB");
    Path file = folder.resolve("log.xlsx");
    for (Map.Entry<String, String> each : rowAndWords.entrySet()) {
      Files.write(file, Workbooks.of(head + each.getKey(), "time", "v"));
      assertRefused(file, "", each.getValue());
    }
    assertRefused(
        Files.write(file, Arrays.copyOf(Files.readAllBytes(WORKBOOK), 3000)), "", "cannot be read");
    assertRefused(Files.write(file, Workbooks.zip(Map.of("log.csv", "v\n1\n"))), "", "Unzip");
  }
}
