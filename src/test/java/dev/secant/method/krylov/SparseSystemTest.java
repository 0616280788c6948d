package dev.secant.method.krylov;

import static dev.secant.Secant.*;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.secant.linalg.LinearOperator;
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

  private static void assertSameIterates(DMatrixSparseCSC matrix, LinearSolver method) {
    double[] b = new Random(3).doubles(matrix.numRows).toArray();
    assertArrayEquals(
        solve(LinearOperator.of(matrix), b).with(method).until(iterations(6)).run().x(),
        solve(matrix, b).with(method).until(iterations(6)).run().x(),
        1e-12);
  }
}
