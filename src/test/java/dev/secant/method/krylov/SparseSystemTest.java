package dev.secant.method.krylov;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import java.util.Random;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.RandomMatrices_DSCC;
import org.ejml.sparse.csc.mult.MatrixVectorMult_DSCC;
import org.junit.jupiter.api.Test;

class SparseSystemTest {
  @Test
  void aSparseMatrixGivesTheIteratesOfItsOperator() {
    DMatrixSparseCSC wide = RandomMatrices_DSCC.rectangle(40, 5000, 9000, new Random(1));
    assertSameIterates(wide, lsqr());
    assertSameIterates(
        CommonOps_DSCC.diag(new Random(2).doubles(9000, 1, 50).toArray()), conjugateGradient());
  }

  @Test
  void aMatrixOfFewDiagonalsMultipliesAsEjmlDoes() {
    Random random = new Random(4);
    int size = 4200;
    DMatrixSparseCSC matrix = new DMatrixSparseCSC(size, size, 6 * size);
    for (int column = 0; column < size; column++) {
      for (int row :
          new int[] {column - 70, column - 1, column, column + 1, column + 3, column + 70}) {
        if (row >= 0 && row < size) {
          matrix.nz_rows[matrix.nz_length] = row;
          matrix.nz_values[matrix.nz_length++] =
              Math.abs(row - column) == 70 ? Math.sin(row + column) : random.nextDouble();
        }
      }
      matrix.col_idx[column + 1] = matrix.nz_length;
    }
    double[] v = random.doubles(size).toArray();
    LinearOperator byDiagonals = LinearSystem.of(matrix, v).matrix();
    DMatrixRMaj column = new DMatrixRMaj(v);
    assertArrayEquals(CommonOps_DSCC.mult(matrix, column, null).data, byDiagonals.apply(v), 1e-14);
    assertArrayEquals(
        CommonOps_DSCC.multTransA(matrix, column, null, null).data,
        byDiagonals.transposed().apply(v),
        1e-14);
  }

  private static void assertSameIterates(DMatrixSparseCSC matrix, LinearSolver method) {
    DMatrixSparseCSC transposed = CommonOps_DSCC.transpose(matrix, null, null);
    LinearOperator byEjml =
        LinearOperator.of(
            matrix.numRows,
            matrix.numCols,
            (v, out) -> MatrixVectorMult_DSCC.mult(matrix, v, 0, out, 0),
            (w, out) -> MatrixVectorMult_DSCC.mult(transposed, w, 0, out, 0));
    double[] b = new Random(3).doubles(matrix.numRows).toArray();
    assertArrayEquals(
        solve(byEjml, b).with(method).until(iterations(6)).run().x(),
        solve(matrix, b).with(method).until(iterations(6)).run().x(),
        1e-12);
  }
}
