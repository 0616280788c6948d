package dev.secant.method.partitioned.internal;

import dev.secant.method.partitioned.ElementUpdate;
import dev.secant.problem.Element;
import dev.secant.problem.internal.element.ElementKind;
import dev.secant.problem.internal.element.Lanes;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;

/** One update of one dense matrix, by a {@link FactoredBlock} with a single use. */
public final class SingleUpdate {
  private SingleUpdate() {}

  public static double[][] apply(ElementUpdate rule, double[][] matrix, double[] s, double[] y) {
    int n = s.length;
    if (y.length != n
        || matrix.length != n
        || Arrays.stream(matrix).anyMatch(row -> row.length != n)) {
      throw new IllegalArgumentException(
          "With a step of " + n + " entries, y needs as many and the matrix as many each way.");
    }
    requireSemidefinite(new DMatrixRMaj(matrix));
    Pairs pairs = new Pairs(n, 1);
    double[][] lower = new double[Lanes.packedRows(n)][1];
    for (int a = 0; a < n; a++) {
      pairs.s[a][0] = s[a];
      pairs.y[a][0] = y[a];
      for (int b = 0; b <= a; b++) {
        lower[Lanes.packed(a, b)][0] = matrix[a][b];
      }
    }
    pairs.measure(1);
    ElementKind kind = ElementKind.of(Element.of(n, (x, gradient) -> 0), 1, List.of());
    PackedLdl factors = new PackedLdl(n, 1);
    FactoredBlock block =
        new FactoredBlock(kind, kind.internal(), 1, UpdateRule.of(rule), () -> factors);
    block.fill(lower, false);
    block.update(pairs);
    double[][] updated = new double[n][n];
    for (int a = 0; a < n; a++) {
      int row = a;
      Arrays.setAll(updated[a], b -> block.entries[Lanes.packed(row, b)][0]);
    }
    return updated;
  }

  /** The factors would silently stand for another matrix. */
  private static void requireSemidefinite(DMatrixRMaj matrix) {
    double rounding = 1e-10 * CommonOps_DDRM.elementMaxAbs(matrix) + Double.MIN_NORMAL;
    DMatrixRMaj raised = CommonOps_DDRM.identity(matrix.numRows);
    CommonOps_DDRM.add(rounding, raised, 1, matrix, raised);
    if (!MatrixFeatures_DDRM.isIdentical(matrix, CommonOps_DDRM.transpose(matrix, null), rounding)
        || !MatrixFeatures_DDRM.isPositiveDefinite(raised)) {
      throw new IllegalArgumentException(
          "The matrix must be symmetric and positive semi-definite, as it is updated as LDLᵀ.");
    }
  }
}
