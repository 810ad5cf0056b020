package starling.replay.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Fuzzer;

/** A short seeded run of the Jazzer targets. -Dfuzz.scale=100 makes it a hundred times longer. */
class FuzzIT {
  @TempDir Path folder;

  @Test
  void timesDurationsAndWholeLogs() throws Exception {
    fuzz(
        2000,
        "2024-02-29T23:59:59.125",
        "2024-02-29 10:00:00+05:30",
        "10/03/2004 18.00.00",
        "Feb 5, 2024 1:00 PM",
        "Mon Feb  5 10:00:00 UTC 2024",
        "20240205T100059Z",
        "59:59.5",
        "1.5 min",
        "250ms",
        "time,node,v\n0,a,1.5\n0.1,b,NA\n2,a,3\n1,b,1e3\n",
        "Title\nDate;Time;v;;\n13/03/2004;23.00.00;2,5;;\n14/03/2004;00.00.00;1.002;;\n",
        "micros\tv\n4294967000\t\"1\"\n704\t2 C\n1704\t3",
        "t v\n23:59:59 1\n00:00:00 2\n",
        "time  a   v\n0     x  10\n1         9\n2     x\n",
        "time,_field,v\n0,a,1\n1,a,2\n0,b,3\n1,b,4\n",
        "a/b {\"t\":1,\"p\":\"{\\\"v\\\":2}\"}\na/b {\"t\":2,\"p\":{\"v\":null},\"q\":[\"x\"]}\n",
        "10:00:00.1 -> v: 1.5 C, s=ok\n10:00:01.1 -> v: 2 C\n10:00:02.1 -> v = 3*C\n",
        "10:00:00.1 -> s,v\n10:00:01.1 -> a,1\n10:00:02.1 -> a,2\n10:00:03.1 -> a,3",
        "<row r=\"1\"><c t=\"s\"><v>0</v></c><c t=\"s\"><v>1</v></c></row>\n"
            + "<row r=\"2\"><c r=\"A2\" s=\"1\"><v>45327.5</v></c><c><f>1</f><v>2</v></c></row>");
  }

  private void fuzz(int runs, String... seeds) throws Exception {
    List<byte[]> corpus = Arrays.stream(seeds).map(seed -> seed.getBytes(UTF_8)).toList();
    Fuzzer.run(FuzzTargets.class, runs, corpus, folder);
  }
}
