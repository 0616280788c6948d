package dev.secant.method.krylov;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.secant.linalg.LinearOperator;
import dev.secant.problem.LinearSystem;
import dev.secant.run.LinearSolver;
import java.util.Random;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.RandomMatrices_DSCC;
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
  void aMatrixOfFewDiagonalsMultipliesAsItsRowsDo() {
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
    assertArrayEquals(LinearOperator.of(matrix).apply(v), byDiagonals.apply(v), 1e-14);
    assertArrayEquals(
        LinearOperator.of(matrix).transposed().apply(v), byDiagonals.transposed().apply(v), 1e-14);
  }

  private static void assertSameIterates(DMatrixSparseCSC matrix, LinearSolver method) {
    double[] b = new Random(3).doubles(matrix.numRows).toArray();
    assertArrayEquals(
        solve(LinearOperator.of(matrix), b).with(method).until(iterations(6)).run().x(),
        solve(matrix, b).with(method).until(iterations(6)).run().x(),
        1e-12);
  }
}
