package dev.secant.method.quasinewton;

import static dev.secant.method.quasinewton.Samples.inverse;
import static dev.secant.method.quasinewton.Samples.times;
import static dev.secant.method.quasinewton.Samples.transposed;
import static org.junit.jupiter.api.Assertions.*;

import dev.secant.linalg.InnerProduct;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.RandomMatrices_DDRM;
import org.junit.jupiter.api.Test;

class SecantUpdatesTest {
  private static final int N = 5;

  /** A random inner product, a self-adjoint B in it, and a pair y = As with A positive definite. */
  private static final class Setting {
    final Random random;
    final DMatrixRMaj basis;
    final DMatrixRMaj weight;
    final InnerProduct product;
    final SecantUpdates updates;
    final DMatrixRMaj b;
    final DMatrixRMaj root;
    final double[] s;
    final double[] y;

    Setting(long seed) {
      random = new Random(seed);
      basis = Samples.regular(N, random);
      weight = inverse(times(basis, transposed(basis)));
      product = Samples.productWithBasis(basis);
      updates = SecantUpdates.in(product);
      b = fromBasis(Samples.positiveDefinite(N, random));
      root = fromBasis(Samples.regular(N, random));
      s = Samples.vector(N, random);
      y = times(times(adjoint(root), root), s);
    }

    DMatrixRMaj fromBasis(DMatrixRMaj coordinates) {
      return times(basis, coordinates, inverse(basis));
    }

    DMatrixRMaj adjoint(DMatrixRMaj matrix) {
      return times(inverse(weight), transposed(matrix), weight);
    }

    /** The change is least if it is orthogonal to every other change that leaves Bs alone. */
    void assertLeast(DMatrixRMaj updated, DMatrixRMaj r, boolean selfAdjoint) {
      DMatrixRMaj projector = CommonOps_DDRM.identity(N);
      CommonOps_DDRM.multAddTransB(
          -1 / product.dot(s, s), new DMatrixRMaj(s), new DMatrixRMaj(times(weight, s)), projector);
      DMatrixRMaj other =
          selfAdjoint
              ? times(
                  projector, fromBasis(RandomMatrices_DDRM.symmetric(N, -1, 1, random)), projector)
              : times(RandomMatrices_DDRM.rectangle(N, N, -1, 1, random), projector);
      assertArrayEquals(new double[N], times(other, s), 1e-10);
      DMatrixRMaj left = times(inverse(basis), adjoint(r));
      DMatrixRMaj p = times(left, CommonOps_DDRM.subtract(updated, b, null), r, basis);
      DMatrixRMaj q = times(left, other, r, basis);
      double cosine =
          CommonOps_DDRM.trace(times(transposed(p), q))
              / NormOps_DDRM.normF(p)
              / NormOps_DDRM.normF(q);
      assertEquals(0, cosine, 1e-10);
    }
  }

  @Property(tries = 40, seed = "1")
  void updatesMeetTheSecantEquation(@ForAll long seed) {
    Setting in = new Setting(seed);
    for (DMatrixRMaj updated :
        List.of(
            in.updates.broyden(in.b, in.s, in.y), in.updates.psb(in.b, in.s, in.y),
            in.updates.dfp(in.b, in.s, in.y), in.updates.bfgs(in.b, in.s, in.y))) {
      assertArrayEquals(in.y, times(updated, in.s), 1e-10);
    }
    assertArrayEquals(in.s, times(in.updates.inverseBfgs(in.b, in.s, in.y), in.y), 1e-10);
  }

  @Property(tries = 40, seed = "2")
  void allButBroydensStaySelfAdjointAndTwoStayPositive(@ForAll long seed) {
    Setting in = new Setting(seed);
    assertFalse(
        MatrixFeatures_DDRM.isSymmetric(
            times(in.weight, in.updates.broyden(in.b, in.s, in.y)), 1e-10));
    assertTrue(
        MatrixFeatures_DDRM.isSymmetric(times(in.weight, in.updates.psb(in.b, in.s, in.y)), 1e-10));
    for (DMatrixRMaj updated :
        List.of(in.updates.dfp(in.b, in.s, in.y), in.updates.bfgs(in.b, in.s, in.y))) {
      assertTrue(MatrixFeatures_DDRM.isSymmetric(times(in.weight, updated), 1e-10));
      assertTrue(MatrixFeatures_DDRM.isPositiveDefinite(times(in.weight, updated)));
    }
  }

  @Property(tries = 40, seed = "3")
  void changesAreLeastInTheirNorms(@ForAll long seed) {
    Setting in = new Setting(seed);
    DMatrixRMaj identity = CommonOps_DDRM.identity(N);
    in.assertLeast(in.updates.broyden(in.b, in.s, in.y), identity, false);
    in.assertLeast(in.updates.psb(in.b, in.s, in.y), identity, true);
    in.assertLeast(in.updates.rankOne(in.b, in.s, in.y, in.y), inverse(in.root), false);
    in.assertLeast(in.updates.dfp(in.b, in.s, in.y), inverse(in.root), true);
    in.assertLeast(in.updates.inverseBfgs(in.b, in.y, in.s), inverse(in.root), true);
  }

  @Property(tries = 40, seed = "4")
  void theTwoFormsOfBfgsAreInverses(@ForAll long seed) {
    Setting in = new Setting(seed);
    DMatrixRMaj both =
        times(in.updates.bfgs(in.b, in.s, in.y), in.updates.inverseBfgs(inverse(in.b), in.s, in.y));
    assertTrue(MatrixFeatures_DDRM.isIdentity(both, 1e-10));
  }

  @Test
  void badPairsAreRefused() {
    SecantUpdates updates = SecantUpdates.euclidean();
    DMatrixRMaj b = CommonOps_DDRM.identity(2);
    double[] s = {1, 0};
    assertThrows(IllegalArgumentException.class, () -> updates.bfgs(b, s, new double[] {-1, 0}));
    assertThrows(IllegalArgumentException.class, () -> updates.dfp(b, s, new double[] {0, 1}));
    assertThrows(IllegalArgumentException.class, () -> updates.broyden(b, new double[2], s));
    assertThrows(IllegalArgumentException.class, () -> updates.psb(b, s, new double[3]));
  }
}
