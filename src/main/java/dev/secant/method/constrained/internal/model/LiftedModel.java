package dev.secant.method.constrained.internal.model;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.SparsePattern;
import dev.secant.problem.Bounds;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.Objective;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.AnnotatedObjective;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.composite.CompositeFunction;
import dev.secant.problem.internal.composite.CompositeObjective;
import dev.secant.problem.internal.constraints.ConstraintSource;
import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.problem.internal.constraints.Negated;
import dev.secant.problem.internal.constraints.ObjectiveRow;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The objective and all constraints of one run, in the user's units, with derivatives in kept
 * sparse patterns. The Lagrangian is f - yᵀc.
 *
 * <p>A sum inside a function would make the derivatives dense. It is therefore an intermediate: one
 * more variable t after the n of the problem, and one more row, sum - t = 0, after its m. Every
 * evaluation sets t to its sum, and {@link #completeMultipliers} solves for that row's multiplier,
 * so a Newton step here is exactly that of the problem as stated.
 */
public final class LiftedModel {
  /** The problem's own variables and constraints. */
  public final int variables;

  public final int constraints;

  /** The variables and rows with the intermediates. */
  public final int size;

  public final int rows;

  /** The bounds of all variables, and the sides of all rows. */
  public final double[] lower;

  public final double[] upper;
  public final double[] lowerSides;
  public final double[] upperSides;

  /** The objective and the rows at the last evaluation. */
  public double value;

  public final double[] values;

  /** The derivatives at the last call of {@link #differentiate()}. */
  public final double[] gradient;

  public final DMatrixSparseCSC jacobian;

  private final Run<Objective> run;
  private final double sign;

  /** The shared variables of the parts; the objective is the first part. */
  private final double[] x;

  private final List<Part> parts;
  private final int[] firstRows;
  private final int[] firstIntermediates;

  /** The place of each entry of the parts' Jacobians; ~j stands for entry j of the gradient. */
  private final int[] jacobianPlaces;

  private final QuasiNewtonHessian approximation;
  private int[] hessianPlaces = {};
  private @Nullable DMatrixSparseCSC hessian;

  /** The model of a run's problem. */
  public static LiftedModel of(Run<Objective> run) {
    Objective objective = ConstrainedProblem.of(run.problem()).objective();
    double[] x = run.start();
    double[] lower = corner(run, x.length, true);
    double[] upper = corner(run, x.length, false);
    ElementDifferences differences =
        run.bounds().isPresent()
            ? new ElementDifferences(lower, upper)
            : ElementDifferences.UNBOUNDED;
    List<Part> parts = new ArrayList<>();
    Objective stated = objective instanceof Negated negated ? negated.original() : objective;
    parts.add(scalarPart(x, stated, run, differences, () -> run.count(Work.EVALUATIONS, 1)));
    for (ConstraintSource.Block block : Constraints.of(run.problem()).blocks()) {
      VectorFunction function = block.function();
      Optional<FormulaSet> formulas = function.structure(FormulaSet.class);
      if (function instanceof ObjectiveRow row) {
        parts.add(scalarPart(x, row.objective(), run, differences, run::poll));
      } else if (function instanceof CompositeFunction composite) {
        parts.add(new FormulaPart(x, composite));
      } else if (formulas.isPresent()) {
        parts.add(new FormulaPart(x, formulas.get().asElements()));
      } else {
        parts.add(new VectorPart(x, function, run, differences));
      }
    }
    return new LiftedModel(run, stated == objective ? 1 : -1, x, parts);
  }

  private static Part scalarPart(
      double[] x,
      Objective function,
      Run<?> run,
      ElementDifferences differences,
      Runnable beforeCall) {
    Objective base = function;
    while (base instanceof AnnotatedObjective annotated && annotated.added().isEmpty()) {
      base = annotated.base();
    }
    if (base instanceof CompositeObjective composite) {
      return new FormulaPart(x, composite.function());
    }
    Optional<FormulaSet> formula = base.structure(FormulaSet.class);
    return formula.isPresent() && base.structure(Partition.class).isEmpty()
        ? new FormulaPart(x, formula.get().asElements())
        : new ObjectivePart(x, function, run, differences, beforeCall);
  }

  private static double[] corner(Run<?> run, int length, boolean isLower) {
    double[] corner = new double[length];
    Arrays.fill(corner, isLower ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY);
    Bounds box = run.bounds().orElse(null);
    for (int j = 0; box != null && j < box.size(); j++) {
      corner[j] = isLower ? box.lower(j) : box.upper(j);
    }
    return corner;
  }

  private LiftedModel(Run<Objective> run, double sign, double[] x, List<Part> parts) {
    this.run = run;
    this.sign = sign;
    this.x = x;
    this.parts = parts;
    Constraints all = Constraints.of(run.problem());
    variables = x.length;
    constraints = all.outputs();
    firstRows = new int[parts.size()];
    firstIntermediates = new int[parts.size() + 1];
    for (int p = 0; p < parts.size(); p++) {
      firstRows[p] = p < 2 ? 0 : firstRows[p - 1] + parts.get(p - 1).values.length;
      firstIntermediates[p + 1] = firstIntermediates[p] + parts.get(p).intermediates;
    }
    size = variables + firstIntermediates[parts.size()];
    rows = constraints + size - variables;
    lower = corner(run, size, true);
    upper = corner(run, size, false);
    lowerSides = Arrays.copyOf(all.lower(), rows);
    upperSides = Arrays.copyOf(all.upper(), rows);
    values = new double[rows];
    gradient = new double[size];
    long entries = parts.stream().mapToLong(part -> part.jacobian().nz_length).sum();
    Heap.reserveBytes("The constraints' Jacobian", (double) SparseBuilder.bytes(entries, size));
    SparseBuilder builder = new SparseBuilder(rows, size, entries);
    jacobianPlaces = new int[(int) entries];
    for (int p = 0, next = 0; p < parts.size(); p++) {
      DMatrixSparseCSC own = parts.get(p).jacobian();
      for (int j = 0; j < own.numCols; j++) {
        for (int k = own.col_idx[j]; k < own.col_idx[j + 1]; k++) {
          int i = own.nz_rows[k];
          jacobianPlaces[next++] =
              p == 0 && i == 0 ? ~column(p, j) : builder.add(row(p, i), column(p, j));
        }
      }
    }
    SparsePattern pattern = builder.pattern();
    int[] positions = pattern.positions();
    Arrays.setAll(
        jacobianPlaces,
        k -> jacobianPlaces[k] < 0 ? jacobianPlaces[k] : positions[jacobianPlaces[k]]);
    jacobian = pattern.wrap(new double[pattern.entries()]);
    approximation =
        new QuasiNewtonHessian(parts, x, lower, upper, () -> run.count(Work.EVALUATIONS, 1));
  }

  /** A new model with the patterns that the parts have after {@link PatternGrew}. */
  public LiftedModel regrown() {
    return new LiftedModel(run, sign, x, parts);
  }

  private int column(int part, int own) {
    return own < variables ? own : own + firstIntermediates[part];
  }

  private int row(int part, int own) {
    int outputs = parts.get(part).values.length;
    return own < outputs
        ? firstRows[part] + own
        : constraints + firstIntermediates[part] + own - outputs;
  }

  /** Whether every constraint is known to be linear. */
  public boolean hasLinearConstraints() {
    return parts.stream().skip(1).allMatch(part -> part.hessian() == null && !part.lacksHessian());
  }

  /** Whether a variable's bounds leave it no room. */
  public boolean isFixed(int variable) {
    return Math.nextUp(lower[variable]) >= upper[variable];
  }

  /** Returns f, and overwrites the {@link #values} and the intermediates in z. */
  public double evaluate(double[] z) {
    run.count(Work.EVALUATIONS, 1);
    System.arraycopy(z, 0, x, 0, variables);
    for (int p = 0; p < parts.size(); p++) {
      Part part = parts.get(p);
      part.evaluate(x);
      System.arraycopy(
          part.point, variables, z, variables + firstIntermediates[p], part.intermediates);
      if (p > 0) {
        System.arraycopy(part.values, 0, values, firstRows[p], part.values.length);
      }
    }
    value = sign * parts.get(0).values[0];
    return value;
  }

  /**
   * Fills the gradient and the Jacobian at the point last evaluated.
   *
   * @return whether they are finite; the derivatives by a fixed variable need not be, and are then
   *     0
   */
  public boolean differentiate() {
    Arrays.fill(gradient, 0);
    double[] entries = jacobian.nz_values;
    int next = 0;
    for (Part part : parts) {
      part.differentiate();
      DMatrixSparseCSC own = part.jacobian();
      for (int k = 0; k < own.nz_length; k++) {
        int place = jacobianPlaces[next++];
        if (place < 0) {
          gradient[~place] = sign * own.nz_values[k];
        } else {
          entries[place] = own.nz_values[k];
        }
      }
    }
    return (Vectors.firstNonFinite(gradient) < 0 && Vectors.firstNonFinite(entries) < 0)
        || clearFixedColumns();
  }

  private boolean clearFixedColumns() {
    for (int j = 0; j < variables; j++) {
      if (isFixed(j)) {
        gradient[j] = 0;
        Arrays.fill(jacobian.nz_values, jacobian.col_idx[j], jacobian.col_idx[j + 1], 0);
      }
    }
    return Vectors.firstNonFinite(gradient) < 0 && Vectors.firstNonFinite(jacobian.nz_values) < 0;
  }

  /**
   * Sets the multipliers of the intermediates' rows so that the Lagrangian is stationary in them.
   */
  public void completeMultipliers(double objectiveWeight, double[] y) {
    for (int j = size - 1; j >= variables; j--) {
      int own = constraints + j - variables;
      y[own] = 0;
      y[own] = columnProduct(j, y) - objectiveWeight * gradient[j];
    }
  }

  /** Overwrites {@code out} with as many entries of ∇f - Jᵀy as it holds. */
  public void lagrangianGradient(double[] y, double[] out) {
    for (int j = 0; j < out.length; j++) {
      out[j] = gradient[j] - columnProduct(j, y);
    }
  }

  private double columnProduct(int column, double[] y) {
    double sum = 0;
    for (int k = jacobian.col_idx[column]; k < jacobian.col_idx[column + 1]; k++) {
      sum += jacobian.nz_values[k] * y[jacobian.nz_rows[k]];
    }
    return sum;
  }

  /** The curvature of the parts that have no second derivatives. */
  public QuasiNewtonHessian approximation() {
    return approximation;
  }

  /**
   * The Hessian of the Lagrangian with both triangles and the whole diagonal, but for the low-rank
   * terms of the {@link #approximation()}. Its values are those of the last assembly.
   */
  public DMatrixSparseCSC hessian() {
    if (hessian == null) {
      long entries = (long) size + approximation.matrix().nz_length;
      for (Part part : parts) {
        DMatrixSparseCSC own = part.hessian();
        entries += own == null ? 0 : own.nz_length;
      }
      Heap.reserveBytes(
          "The Hessian of the Lagrangian", (double) SparseBuilder.bytes(entries, size));
      SparseBuilder builder = new SparseBuilder(size, size, entries);
      for (int p = 0; p <= parts.size(); p++) {
        DMatrixSparseCSC own = p < parts.size() ? parts.get(p).hessian() : approximation.matrix();
        for (int j = 0; own != null && j < own.numCols; j++) {
          for (int k = own.col_idx[j]; k < own.col_idx[j + 1]; k++) {
            builder.add(column(p, own.nz_rows[k]), column(p, j));
          }
        }
      }
      for (int j = 0; j < size; j++) {
        builder.add(j, j);
      }
      SparsePattern pattern = builder.pattern();
      hessianPlaces = pattern.positions();
      hessian = pattern.wrap(new double[pattern.entries()]);
    }
    return hessian;
  }

  /**
   * Fills the Hessian of objectiveWeight × f - yᵀc at the point last evaluated and differentiated.
   * An entry that is not finite, as that of x^1.5 at 0, is left out.
   */
  public void assembleHessian(double objectiveWeight, double[] y) {
    run.count(Work.MATRICES, 1);
    double[] entries = hessian().nz_values;
    Arrays.fill(entries, 0);
    int next = 0;
    for (int p = 0; p < parts.size(); p++) {
      Part part = parts.get(p);
      for (int i = 0; i < part.weights.length; i++) {
        part.weights[i] = p == 0 && i == 0 ? sign * objectiveWeight : -y[row(p, i)];
      }
      DMatrixSparseCSC own = part.hessian();
      if (own != null) {
        part.assembleHessian();
        next = add(own, next, entries);
      }
    }
    approximation.update();
    add(approximation.matrix(), next, entries);
  }

  private int add(DMatrixSparseCSC own, int first, double[] entries) {
    for (int k = 0; k < own.nz_length; k++) {
      double entry = own.nz_values[k];
      entries[hessianPlaces[first + k]] += Double.isFinite(entry) ? entry : 0;
    }
    return first + own.nz_length;
  }
}
