package dev.secant.papers.gilbertlemarechal.internal;

import dev.secant.linalg.InnerProduct;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.view.Plot;
import dev.secant.view.internal.Plots;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.decomposition.chol.CholeskyUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/**
 * A stand-in for U1TS0 (Section 3.1): potential flow div(ρ∇φ) = 0 over a bump in a channel, on
 * linear triangles. The unknowns are φ - U₀X at the 403 nodes off the inlet, outlet and top. With R
 * the Galerkin residual and K the Laplacian's matrix, f = ½RᵀK⁻¹R, and the inner product is uᵀKv.
 * Where the flow is fast, the density leans towards that of the triangle upstream.
 */
public final class Transonic implements ProblemDefinition {
  private static final int COLUMNS = 32;
  private static final int ROWS = 13;
  private static final int SIZE = (COLUMNS - 1) * ROWS;

  /** The squared speed at which upwinding begins; the speed of sound is 1. */
  private static final double ONSET = 0.7;

  /** The unknown at each corner (-1 for none), and the gradients of the corners' hat functions. */
  private record Triangle(int[] unknowns, double[] dx, double[] dy, double area) {
    double slope(double[] hats, double[] v) {
      double sum = 0;
      for (int corner = 0; corner < 3; corner++) {
        sum += unknowns[corner] < 0 ? 0 : hats[corner] * v[unknowns[corner]];
      }
      return sum;
    }

    /** Adds the flux (a, b) · ∇N to the entry of each corner. */
    void scatter(double a, double b, double[] out) {
      for (int corner = 0; corner < 3; corner++) {
        if (unknowns[corner] >= 0) {
          out[unknowns[corner]] += a * dx[corner] + b * dy[corner];
        }
      }
    }
  }

  private final double freeStream;
  private final Triangle[] triangles = new Triangle[2 * COLUMNS * ROWS];
  private final InnerProduct product;

  public Transonic(double freeStream) {
    this.freeStream = freeStream;
    for (int i = 0; i < COLUMNS; i++) {
      for (int j = 0; j < ROWS; j++) {
        triangles[2 * (i * ROWS + j)] =
            triangle(new int[] {i, i + 1, i + 1}, new int[] {j, j, j + 1});
        triangles[2 * (i * ROWS + j) + 1] =
            triangle(new int[] {i, i + 1, i}, new int[] {j, j + 1, j + 1});
      }
    }
    product = energyProduct(stiffness());
  }

  private static double abscissa(int i) {
    double a = (i - 16) / 16.0;
    return a + a * a * a;
  }

  private static double ordinate(int i, int j) {
    double cosine = StrictMath.cos(Math.PI * abscissa(i));
    double bump = Math.abs(abscissa(i)) < 0.5 ? 0.03 * cosine * cosine : 0;
    return bump + (2 - bump) * j * j / (ROWS * ROWS);
  }

  private static Triangle triangle(int[] i, int[] j) {
    int[] unknowns = new int[3];
    double[] dx = new double[3];
    double[] dy = new double[3];
    for (int a = 0; a < 3; a++) {
      int b = (a + 1) % 3;
      int c = (a + 2) % 3;
      unknowns[a] = i[a] > 0 && i[a] < COLUMNS && j[a] < ROWS ? (i[a] - 1) * ROWS + j[a] : -1;
      dx[a] = ordinate(i[b], j[b]) - ordinate(i[c], j[c]);
      dy[a] = abscissa(i[c]) - abscissa(i[b]);
    }
    double twiceArea = dx[0] * dy[1] - dx[1] * dy[0];
    Vectors.scale(1 / twiceArea, dx, dx);
    Vectors.scale(1 / twiceArea, dy, dy);
    return new Triangle(unknowns, dx, dy, twiceArea / 2);
  }

  private DMatrixSparseCSC stiffness() {
    DMatrixRMaj k = new DMatrixRMaj(SIZE, SIZE);
    for (Triangle t : triangles) {
      for (int a = 0; a < 3; a++) {
        for (int b = 0; b < 3; b++) {
          if (t.unknowns[a] >= 0 && t.unknowns[b] >= 0) {
            k.add(t.unknowns[a], t.unknowns[b], t.area * (t.dx[a] * t.dx[b] + t.dy[a] * t.dy[b]));
          }
        }
      }
    }
    return DConvertMatrixStruct.convert(k, new DMatrixSparseCSC(SIZE, SIZE), 0);
  }

  /** With K = LLᵀ, the columns of L⁻ᵀ are orthonormal. */
  private static InnerProduct energyProduct(DMatrixSparseCSC k) {
    CholeskyUpLooking_DSCC cholesky = new CholeskyUpLooking_DSCC();
    if (!cholesky.decompose(k)) {
      throw new IllegalStateException("The mesh's Laplacian is not positive definite.");
    }
    DMatrixSparseCSC lower = cholesky.getL();
    LinearOperator basis =
        LinearOperator.of(
            SIZE,
            SIZE,
            (v, out) -> {
              Vectors.copy(v, out);
              TriangularSolver_DSCC.solveTranL(lower, out);
            },
            (v, out) -> {
              Vectors.copy(v, out);
              TriangularSolver_DSCC.solveL(lower, out);
            });
    LinearOperator inverse =
        LinearOperator.symmetric(
            SIZE,
            (v, out) -> {
              Vectors.copy(v, out);
              TriangularSolver_DSCC.solveL(lower, out);
              TriangularSolver_DSCC.solveTranL(lower, out);
            });
    return InnerProduct.of("Sobolev", LinearOperator.of(k), inverse).withBasis(basis);
  }

  @Override
  public double[] start() {
    return new double[SIZE];
  }

  @Override
  public Optional<InnerProduct> innerProduct() {
    return Optional.of(product);
  }

  /** The velocity (u, v) on each triangle, and what follows from q = u² + v². */
  private final class Flow {
    final double[] u = new double[triangles.length];
    final double[] v = new double[triangles.length];
    final double[] density = new double[triangles.length];
    final double[] densitySlope = new double[triangles.length];
    final double[] lean = new double[triangles.length];
    final double[] leanSlope = new double[triangles.length];

    Flow(double[] x) {
      for (int t = 0; t < triangles.length; t++) {
        u[t] = freeStream + triangles[t].slope(triangles[t].dx, x);
        v[t] = triangles[t].slope(triangles[t].dy, x);
        double q = u[t] * u[t] + v[t] * v[t];
        double base = Math.max(0, 1 - q / 6);
        density[t] = base * base * Math.sqrt(base);
        densitySlope[t] = -2.5 / 6 * base * Math.sqrt(base);
        double excess = Math.max(0, q - ONSET);
        double divisor = 0.1 + excess * excess;
        lean[t] = excess * excess / divisor;
        leanSlope[t] = 0.2 * excess / (divisor * divisor);
      }
    }

    double jump(int t) {
      return density[upstream(t)] - density[t];
    }

    double mass(int t) {
      return triangles[t].area * (density[t] + lean[t] * jump(t));
    }
  }

  private static int upstream(int triangle) {
    return triangle < 2 * ROWS ? triangle : triangle - 2 * ROWS;
  }

  /** The gradient is that of zᵀR with z = K⁻¹R held fixed. */
  @Override
  public double evaluate(double[] x, double[] gradient) {
    Flow flow = new Flow(x);
    double[] residual = new double[SIZE];
    for (int t = 0; t < triangles.length; t++) {
      triangles[t].scatter(flow.mass(t) * flow.u[t], flow.mass(t) * flow.v[t], residual);
    }
    double[] z = product.inverse().apply(residual);
    double[] bySquare = new double[triangles.length];
    // Going upstream, a triangle's derivative by q is complete when its turn comes.
    for (int t = triangles.length - 1; t >= 0; t--) {
      Triangle triangle = triangles[t];
      double zx = triangle.slope(triangle.dx, z);
      double zy = triangle.slope(triangle.dy, z);
      double byDensity = triangle.area * (flow.u[t] * zx + flow.v[t] * zy);
      bySquare[upstream(t)] += byDensity * flow.lean[t] * flow.densitySlope[upstream(t)];
      bySquare[t] +=
          byDensity
              * ((1 - flow.lean[t]) * flow.densitySlope[t] + flow.leanSlope[t] * flow.jump(t));
      triangle.scatter(
          flow.mass(t) * zx + 2 * bySquare[t] * flow.u[t],
          flow.mass(t) * zy + 2 * bySquare[t] * flow.v[t],
          gradient);
    }
    return Vectors.dot(residual, z) / 2;
  }

  @Override
  public Plot plot(double[] x) {
    Flow flow = new Flow(x);
    double[] positions = new double[COLUMNS];
    double[] speeds = new double[COLUMNS];
    Arrays.setAll(positions, i -> (abscissa(i) + abscissa(i + 1)) / 2);
    Arrays.setAll(speeds, i -> Math.hypot(flow.u[2 * ROWS * i], flow.v[2 * ROWS * i]));
    return Plots.of(positions, speeds)
        .markers()
        .level("sonic", 1)
        .labels("X", "speed along the wall");
  }
}
