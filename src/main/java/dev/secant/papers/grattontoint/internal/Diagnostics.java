package dev.secant.papers.grattontoint.internal;

import static dev.secant.linalg.internal.Vectors.dot;

import dev.secant.dsl.Minimization;
import dev.secant.grid.Grid;
import dev.secant.grid.Hierarchy;
import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.papers.grattontoint.GrattonToint.Case;
import dev.secant.problem.Hessian;
import dev.secant.view.internal.Tables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import tech.tablesaw.api.Table;

/** What the paper's figures measure along a run of [local, coarse-first, 1.0]. */
public final class Diagnostics {
  private static final int LARGEST_DENSE = 5000;

  private interface StepVisitor {
    void visit(int iteration, double[] x, double[] s, double[] y);
  }

  private final Case problem;
  private final Hierarchy hierarchy;
  private final int finest;
  private final double restrictionScale;

  public Diagnostics(Case problem, double restrictionScale) {
    this.restrictionScale = restrictionScale;
    this.problem = problem;
    finest = problem.coarseLevels();
    hierarchy = problem.structure(Hierarchy.class).orElseThrow().finest(finest + 1);
  }

  /** ‖Ga - c‖ / (‖G‖‖a‖) in max norms for each pair (a, c), with G at the new point. */
  public Table perturbations(Equation equation) {
    Hessian hessian =
        problem
            .structure(Hessian.class)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        problem + " has no Hessian; choose Q2D, MS, BR or MT."));
    int width = Grid.find(problem).orElseThrow().nodes(0) - 2;
    List<List<?>> rows = new ArrayList<>();
    follow(
        problem.method().equation(equation),
        (iteration, x, s, y) -> {
          LinearOperator matrix = hessian.at(x);
          double norm = maxNorm(matrix, width);
          for (int level = 0; level <= finest; level++) {
            double[] a = smooth(level, s);
            double[] c = smooth(level, y);
            if (level < finest && equation != Equation.SECANT) {
              Vectors.scale(equation.eigenvalue(dot(a, a), dot(a, c), dot(a, y), dot(c, c)), a, c);
            }
            Vectors.addScaled(-1, matrix.apply(a), c);
            double size = Vectors.maxAbs(c) / (norm * Vectors.maxAbs(a));
            rows.add(List.of(iteration, level < finest ? "level " + level : "exact", size));
          }
        });
    return Tables.of("iteration, pair, perturbation", rows);
  }

  /** The fraction of ‖s‖ in each level's subspace that is orthogonal to the next coarser one. */
  public Table stepFractions() {
    if (problem.size() > LARGEST_DENSE) {
      throw new IllegalArgumentException(
          "The exact projections are dense, so they take at most "
              + LARGEST_DENSE
              + " unknowns. Shrink the case with cells(32).");
    }
    List<LinearOperator> bases = new ArrayList<>();
    for (int level = 0; level < finest; level++) {
      bases.add(LinearOperator.of(orthonormalBasis(level)).transposed());
    }
    List<List<?>> rows = new ArrayList<>();
    follow(
        problem.method(),
        (iteration, x, s, y) -> {
          double below = 0;
          for (int level = 0; level <= finest; level++) {
            double[] inside = level < finest ? bases.get(level).apply(s) : s;
            double square = dot(inside, inside) / dot(s, s);
            rows.add(List.of(iteration, "level " + level, Math.sqrt(Math.max(0, square - below))));
            below = square;
          }
        });
    return Tables.of("iteration, subspace, share", rows);
  }

  private void follow(MultiSecant method, StepVisitor visitor) {
    double[] s = new double[problem.size()];
    double[] y = new double[problem.size()];
    Minimization.of(problem)
        .with(method)
        .until(problem.stop())
        .observe(
            at -> {
              double[] x = at.x();
              double[] gradient = at.gradient();
              if (at.iteration() > 0) {
                Vectors.combine(1, x, -1, s, s);
                Vectors.combine(1, gradient, -1, y, y);
                visitor.visit(at.iteration(), x, s, y);
              }
              Vectors.copy(x, s);
              Vectors.copy(gradient, y);
            })
        .run();
  }

  /** Sᵢv in a new array. */
  private double[] smooth(int level, double[] vector) {
    double[] coarse = vector.clone();
    for (int k = finest; k > level; k--) {
      coarse = hierarchy.restriction(k).apply(coarse);
      Vectors.scale(restrictionScale, coarse, coarse);
    }
    return prolong(level, coarse);
  }

  private double[] prolong(int level, double[] coarse) {
    double[] vector = coarse;
    for (int k = level + 1; k <= finest; k++) {
      vector = hierarchy.prolongation(k).apply(vector);
    }
    return vector;
  }

  private DMatrixRMaj orthonormalBasis(int level) {
    DMatrixRMaj columns = new DMatrixRMaj(problem.size(), hierarchy.size(level));
    for (int j = 0; j < columns.numCols; j++) {
      double[] unit = new double[columns.numCols];
      unit[j] = 1;
      double[] column = prolong(level, unit);
      for (int i = 0; i < column.length; i++) {
        columns.set(i, j, column[i]);
      }
    }
    var factors = DecompositionFactory_DDRM.qr(columns.numRows, columns.numCols);
    factors.decompose(columns);
    return factors.getQ(null, true);
  }

  /** In a nine-point stencil, the nodes of one of nine colours never share a row. */
  private static double maxNorm(LinearOperator matrix, int width) {
    double[] sums = new double[matrix.rows()];
    double[] probe = new double[matrix.rows()];
    for (int colour = 0; colour < 9; colour++) {
      int chosen = colour;
      Arrays.setAll(probe, k -> k % width % 3 + 3 * (k / width % 3) == chosen ? 1 : 0);
      double[] entries = matrix.apply(probe);
      Arrays.setAll(sums, k -> sums[k] + Math.abs(entries[k]));
    }
    return Vectors.maxAbs(sums);
  }
}
