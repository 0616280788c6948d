package dev.secant.grid.internal.multigrid;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.secant.grid.Grid;
import dev.secant.grid.Grids;
import dev.secant.grid.internal.AxisTransfer;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Shape;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Transfer;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MultigridTest {
  @Property(seed = "1", tries = 160)
  void galerkinProductsAreThoseOfTheOperators(@ForAll long seed) {
    Random random = new Random(seed);
    assertGalerkin(box(random), random);
  }

  @Test
  void galerkinProductsHoldAcrossSlabs() {
    assertGalerkin(Box.of(Grid.of(400, 370)), new Random(1));
    assertGalerkin(Box.of(Grid.of(9, 200, 250)), new Random(4096));
    assertGalerkin(Box.of(Grid.of(400, 370).periodic("x", "y")), new Random(1));
    assertGalerkin(Box.of(Grid.of(9, 200, 250).periodic("x", "y", "z")), new Random(4096));
  }

  private static void assertGalerkin(Box box, Random random) {
    Stencil fine = stencil(box, random);
    int points = random.nextBoolean() ? 2 : 4;
    AxisTransfer[] bands = new AxisTransfer[3];
    List<Integer> axes = new ArrayList<>();
    for (int a = 2; a >= 0; a--) {
      Coarsening nodes = Coarsening.of(box.axis(a));
      if (box.axis(a).count() > 1 && (box.axis(a).count() > 99 || random.nextInt(4) > 0)) {
        axes.add(a);
      }
      bands[a] = nodes.interpolationFrom(axes.contains(a) ? nodes.coarser() : nodes, points);
    }
    Galerkin product = new Galerkin(fine, axes, bands);
    product.update();
    Transfer up = Transfer.of(bands, box.fields());
    double[] v = Grids.vector(random, up.columns());
    assertArrayEquals(
        up.transposed().apply(fine.apply(up.apply(v))), product.coarse().apply(v), 1e-11);
  }

  @Property(seed = "2", tries = 160)
  void cyclesAreSymmetricAndPositiveEvenForIndefiniteMatrices(@ForAll long seed) {
    Random random = new Random(seed);
    Box box = box(random);
    Stencil matrix = stencil(box, random);
    Multigrid multigrid = Multigrid.of(matrix, box);
    multigrid.update();
    LinearOperator cycle = LinearOperator.symmetric(matrix.rows(), multigrid::cycle);
    double[] u = Grids.vector(random, matrix.rows());
    double[] v = Grids.vector(random, matrix.rows());
    double scale = Vectors.dot(u, cycle.apply(u)) + Vectors.dot(v, cycle.apply(v));
    assertTrue(Vectors.dot(u, cycle.apply(u)) > 0);
    assertEquals(Vectors.dot(u, cycle.apply(v)), Vectors.dot(v, cycle.apply(u)), 1e-9 * scale);
  }

  @Test
  void lumpingKeepsRowSumsAndRefusesOneStrongObliqueTerm() {
    Shape shape = new Shape(19, 17, 15, 1);
    Random random = new Random(5);
    Stencil matrix =
        new Stencil(shape, new Probing(shape, 1).offsets())
            .fill(
                (d, node, other) ->
                    Math.abs(d.dx()) + Math.abs(d.dy()) + Math.abs(d.dz()) > 1
                        ? random.nextDouble(-1e-4, 1e-4)
                        : -random.nextDouble(1, 2));
    Lumping lumping = new Lumping(matrix);
    Stencil lumped = lumping.update().orElseThrow();
    assertEquals(7, lumped.terms().size());
    double[] ones = new double[shape.size()];
    Arrays.fill(ones, 1);
    assertArrayEquals(matrix.apply(ones), lumped.apply(ones), 1e-13);
    matrix.coefficients(new Stencil.Offset(0, 0, 1, 1, 0))[shape.index(5, 5, 14, 0)] = 0.1;
    assertTrue(lumping.update().isEmpty());
  }

  @Property(seed = "4", tries = 160)
  void productsAreThoseOfTheCoefficients(@ForAll long seed) {
    Random random = new Random(seed);
    Stencil matrix = stencil(box(random), random);
    Shape shape = matrix.shape();
    double[] v = Grids.vector(random, shape.size());
    double[] expected = new double[v.length];
    for (int node = 0; node < shape.nodes(); node++) {
      int row = node / shape.nx();
      for (Stencil.Term term : matrix.terms()) {
        int other =
            matrix.neighbour(term.offset, node % shape.nx(), row % shape.ny(), row / shape.ny());
        if (other >= 0) {
          expected[term.offset.row() * shape.nodes() + node] +=
              term.between(node, other) * v[term.offset.column() * shape.nodes() + other];
        }
      }
    }
    assertArrayEquals(expected, matrix.apply(v));
  }

  @Property(seed = "3", tries = 50)
  void probingRecoversAStencil(@ForAll long seed) {
    Random random = new Random(seed);
    Box box = box(random);
    Probing probing = new Probing(box.free(), 2);
    assertTrue(probing.read(stencil(box, random), new Stencil(box.free(), probing.offsets())));
  }

  @Test
  void probingRefusesADenseMatrix() {
    Shape line = new Shape(20, 1, 1, 1);
    Probing probing = new Probing(line, 2);
    LinearOperator ones =
        LinearOperator.symmetric(20, (v, out) -> Arrays.fill(out, Arrays.stream(v).sum()));
    assertFalse(probing.read(ones, new Stencil(line, probing.offsets())));
  }

  private static Box box(Random random) {
    return new Box(Box.of(Grids.periodic(random, 12)).axes(), 1 + random.nextInt(2));
  }

  private static Stencil stencil(Box box, Random random) {
    Shape shape = box.free();
    Stencil matrix =
        new Stencil(
            shape, new Probing(shape, shape.nodes() > 9999 ? 1 : 1 + random.nextInt(2)).offsets());
    return matrix.fill((offset, node, other) -> random.nextGaussian());
  }
}
