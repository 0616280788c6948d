package dev.secant.papers.griewankschlenkrichwalther;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.equations.AdjointBroyden;
import dev.secant.method.equations.AdjointBroyden.Storage;
import dev.secant.method.equations.DirectNewton;
import dev.secant.papers.griewankschlenkrichwalther.internal.CubeRoot;
import dev.secant.papers.griewankschlenkrichwalther.internal.IterationComparison;
import dev.secant.papers.griewankschlenkrichwalther.internal.MoreProblems;
import dev.secant.papers.griewankschlenkrichwalther.internal.TableExperiment;
import dev.secant.problem.LinearSystem;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.CodedVectorFunction;
import dev.secant.problem.internal.Points;
import dev.secant.run.EquationSolver;
import dev.secant.run.Result;
import dev.secant.view.Agreement;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.ops.DConvertMatrixStruct;
import tech.tablesaw.api.Table;

/**
 * A. Griewank, S. Schlenkrich and A. Walther, <i>Adjoint Broyden a la GMRES</i>, preprint, 2007.
 *
 * <p>The text does not say which update and which first matrix its tables use. The secant update
 * and the identity were inferred by matching them.
 */
public final class GriewankSchlenkrichWalther {
  private static final AdjointBroyden PLAIN =
      AdjointBroyden.standard().safeguards(false).unlimitedMemory().scale(1);

  /** The whole matrix as an updated LU factorisation, with no update before the first step. */
  public static final AdjointBroyden FULL = PLAIN.storage(Storage.FULL).named("full");

  /** The same updates, stored as directions and their adjoint products. */
  public static final AdjointBroyden VARIANT_0 = PLAIN.storage(Storage.ADJOINTS).named("variant 0");

  /** Minimal storage: the directions alone. */
  public static final AdjointBroyden VARIANT_1 = PLAIN.storage(Storage.MINIMAL).named("variant 1");

  /** No adjoint: the directions and their tangent products. */
  public static final AdjointBroyden VARIANT_2 = PLAIN.storage(Storage.FORWARD).named("variant 2");

  /** Our dogleg Newton method, which stands in for Matlab's fsolve. It is not that code. */
  public static final DirectNewton FSOLVE_STAND_IN =
      DirectNewton.dogleg().named("stand-in for fsolve");

  private GriewankSchlenkrichWalther() {}

  /** The run behind one cell of Tables 2 to 6. Its labels are those of {@link #published}. */
  public interface Experiment {
    /** The number of the table. */
    int table();

    /** "mgh21" to "mgh31" for a problem of Moré, Garbow and Hillstrom, or "cube_root". */
    String problem();

    /** The number of unknowns. */
    int size();

    /** The multiple of the standard start. */
    double factor();

    /** The first matrix: "none" for the identity, "P1" or "P2". */
    String preconditioner();

    /** "full", "variant0", "variant1", "variant2" or "fsolve". */
    String column();

    /** The tolerance for the 2-norm of the residual. */
    double tolerance();

    /** The equations, with the row's start. */
    VectorFunction equations();

    /** The column's method, with the row's first matrix. */
    EquationSolver method();

    /** Any method with the row's first matrix. */
    AdjointBroyden preconditioned(AdjointBroyden method);
  }

  /**
   * A problem of Moré, Garbow and Hillstrom (1981) by its number, 21, 22 or 26 to 31, with its
   * tangent, its adjoint and its standard start.
   */
  public static VectorFunction more(int number, int size) {
    return MoreProblems.of(number, size);
  }

  /** The eight problems from the starts of Tables 2 and 3, at n = 1000 but for 27 at n = 10. */
  public static List<VectorFunction> moreStarts() {
    double[][] starts = {
      {21, 1, 100}, {22, 1, 100}, {26, 0.5, -10}, {27, 1, 20},
      {28, 1, 100}, {29, 1, 100}, {30, 1, 100}, {31, 1, 10}
    };
    List<VectorFunction> all = new ArrayList<>();
    for (double[] row : starts) {
      VectorFunction problem = more((int) row[0], row[0] == 27 ? 10 : 1000);
      all.add(TableExperiment.scaledStart(row[1], problem));
      all.add(TableExperiment.scaledStart(row[2], problem).named(problem.name() + ", distant"));
    }
    return List.copyOf(all);
  }

  /** X³ = tridiag(−1, 2, −1) for a matrix X of {@code size} entries, from the identity. */
  public static VectorFunction cubeRoot(int size) {
    return CubeRoot.of(size);
  }

  /** The five-point stencil (4, −1) on a square of side × side interior nodes. */
  public static DMatrixSparseCSC poisson(int side) {
    if (side < 1 || side > 20_000) {
      throw new IllegalArgumentException("The side is " + side + "; give 1 to 20000.");
    }
    int size = side * side;
    DMatrixSparseTriplet entries = new DMatrixSparseTriplet(size, size, 5 * size);
    for (int node = 0; node < size; node++) {
      entries.addItem(node, node, 4);
      for (int neighbour : new int[] {node % side > 0 ? node - 1 : -1, node - side}) {
        if (neighbour >= 0) {
          entries.addItem(node, neighbour, -1);
          entries.addItem(neighbour, node, -1);
        }
      }
    }
    return DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
  }

  /** The matrix with ones below the diagonal and in the top right corner (Section 5). */
  public static DMatrixSparseCSC cyclicShift(int size) {
    DMatrixSparseTriplet entries =
        new DMatrixSparseTriplet(Points.requirePositive("rows", size), size, size);
    for (int j = 0; j < size; j++) {
      entries.addItem((j + 1) % size, j, 1);
    }
    return DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
  }

  /** F(x) = Ax − b as equations, with their tangent and adjoint. */
  public static VectorFunction affine(DMatrix matrix, double[] b) {
    LinearSystem system = LinearSystem.of(matrix, b);
    LinearOperator transposed = system.matrix().transposed();
    VectorFunction.Code code =
        (x, f) -> {
          system.residual(x, f);
          Vectors.scale(-1, f, f);
        };
    return new CodedVectorFunction("affine equations", system.size(), b.length, code)
        .tangent((x, v, out) -> system.matrix().apply(v, out))
        .adjoint((x, w, out) -> transposed.apply(w, out));
  }

  /** One of Tables 2 to 6 as published, with a row for each number, run times included. */
  public static Table published(int table) {
    return IterationComparison.TABLES.table(table);
  }

  /** The cells of one of Tables 2 to 6, in the printed order. */
  public static List<Experiment> experiments(int table) {
    return IterationComparison.experiments(table);
  }

  /** Makes each run with the given code, and sets its counts beside the published ones. */
  public static Agreement besidePublished(
      String title, List<Experiment> experiments, Function<Experiment, Result> run) {
    return IterationComparison.beside(title, experiments, run);
  }
}
