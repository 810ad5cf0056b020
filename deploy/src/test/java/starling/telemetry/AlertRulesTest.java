package starling.telemetry;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import starling.cli.Cli;
import starling.problem.ProblemCode;
import starling.testkit.Needs;

/** Every problem code has its alert in the shipped Prometheus rules, and its row in the manual. */
class AlertRulesTest {
  private static final String START =
      """
      rule_files: ['%s']
      tests:
        - interval: 1m
          input_series:
            - {series: 'up{job="starling",instance="pi"}', values: '1 0 0 0 1'}
            - {series: 'starling_problem{network="n",node="1",code="sensor_stuck",about="3",sensor="2"}', values: '1'}
          alert_rule_test:
            - {eval_time: 2m, alertname: StarlingNodeDown}
            - eval_time: 3m
              alertname: StarlingNodeDown
              exp_alerts:
                - exp_labels: {severity: critical, job: starling, instance: pi}
                  exp_annotations: {summary: pi does not answer}
            - eval_time: 0m
              alertname: StarlingSensorFaulty
              exp_alerts:
                - exp_labels: {severity: warning, network: n, code: sensor_stuck, about: 3, sensor: 2}
                  exp_annotations: {summary: 'Sensor 2 of node 3 of n: sensor_stuck'}
      """;

  /** One alert while the problem lasts, however many nodes report a neighbour, and none after. */
  private static final String OF_CODE =
      """
        - interval: 1m
          input_series:
            - {series: 'starling_problem{network="n",node="1",code="%s",about="3",sensor="1",axis="t"}', values: '_ 1 stale'}
            - {series: 'starling_problem{network="n",node="%d",code="%1$s",about="3",sensor="1",axis="t",instance="b"}', values: '_ 1 stale'}
          promql_expr_test:
            - {expr: 'count(ALERTS{code="%1$s",alertstate="firing"})', eval_time: 1m, exp_samples: [{value: 1}]}
            - {expr: 'ALERTS', eval_time: 3m}
      """;

  @Test
  void promtoolFiresOneAlertForEachCode(@TempDir Path folder) throws Exception {
    StringBuilder tests =
        new StringBuilder(
            START.formatted(Needs.CHECKOUT.resolve("deploy/examples/starling.rules.yml")));
    for (ProblemCode code : ProblemCode.values()) {
      tests.append(OF_CODE.formatted(code.word(), code.namesNode() || code.namesAxis() ? 2 : 1));
    }
    Path file = Cli.write(folder, "tests.yml", tests.toString());
    Process promtool =
        new ProcessBuilder(Needs.program("promtool").toString(), "test", "rules", file.toString())
            .redirectErrorStream(true)
            .start();
    String said = new String(promtool.getInputStream().readAllBytes(), UTF_8);
    assertEquals(0, promtool.waitFor(), said);
  }

  @Test
  void theFieldGuideHasARowForEachCode() throws Exception {
    String guide = Files.readString(Needs.CHECKOUT.resolve("docs/field-guide.md"));
    for (ProblemCode code : ProblemCode.values()) {
      assertTrue(guide.contains("\n| `" + code.word() + "` |"), code.word());
    }
  }
}
