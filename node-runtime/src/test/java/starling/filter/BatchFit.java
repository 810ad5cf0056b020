package starling.filter;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;

/** The oracle: stacks every reading of the horizon and solves by QR, with EJML. */
final class BatchFit {
  private record Step(DMatrixRMaj inverse, DMatrixRMaj drive, List<double[]> readings) {}

  /** A fit, and the condition number of its normal equations on a unit diagonal. */
  record Fit(double[] state, double condition) {}

  private final int n;
  private final List<Step> steps = new ArrayList<>();

  BatchFit(int states) {
    n = states;
  }

  void advance(double[] transition, double[] drive) {
    DMatrixRMaj inverse = new DMatrixRMaj(n, n, true, transition);
    CommonOps_DDRM.invert(inverse);
    steps.add(new Step(inverse, new DMatrixRMaj(n, 1, true, drive), new ArrayList<>()));
  }

  void add(int age, double[] h, double y, double weight) {
    double[] reading = new double[n + 1];
    for (int i = 0; i <= n; i++) {
      reading[i] = Math.sqrt(weight) * (i < n ? h[i] : y);
    }
    steps.get(steps.size() - 1 - age).readings.add(reading);
  }

  /** Null if there are fewer readings than states. */
  Fit fit(int horizon) {
    List<double[]> rows = new ArrayList<>();
    DMatrixRMaj back = CommonOps_DDRM.identity(n);
    DMatrixRMaj offset = new DMatrixRMaj(n, 1);
    for (int age = 0; age < Math.min(horizon, steps.size()); age++) {
      Step step = steps.get(steps.size() - 1 - age);
      for (double[] reading : step.readings) {
        double[] row = new double[n + 1];
        row[n] = reading[n];
        for (int i = 0; i < n; i++) {
          row[n] -= reading[i] * offset.get(i);
          for (int j = 0; j < n; j++) {
            row[j] += reading[i] * back.get(i, j);
          }
        }
        rows.add(row);
      }
      back = CommonOps_DDRM.mult(step.inverse, back, null);
      offset =
          CommonOps_DDRM.mult(
              step.inverse, CommonOps_DDRM.subtract(offset, step.drive, null), null);
    }
    return rows.size() < n ? null : solve(new DMatrixRMaj(rows.toArray(double[][]::new)));
  }

  private Fit solve(DMatrixRMaj stacked) {
    DMatrixRMaj a = CommonOps_DDRM.extract(stacked, 0, stacked.numRows, 0, n);
    double[] norms = new double[n];
    for (int j = 0; j < n; j++) {
      norms[j] = NormOps_DDRM.normF(CommonOps_DDRM.extractColumn(a, j, null));
    }
    CommonOps_DDRM.divideCols(a, norms);
    double condition = NormOps_DDRM.conditionP2(a);
    var solver = LinearSolverFactory_DDRM.qr(a.numRows, n);
    DMatrixRMaj x = new DMatrixRMaj(n, 1);
    solver.setA(a);
    solver.solve(CommonOps_DDRM.extractColumn(stacked, n, null), x);
    CommonOps_DDRM.divideRows(norms, x);
    return new Fit(x.data, condition * condition);
  }
}
