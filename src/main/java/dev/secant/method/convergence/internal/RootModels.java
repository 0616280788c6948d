package dev.secant.method.convergence.internal;

import dev.secant.linalg.internal.Heap;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.sparse.DirectSolver;
import dev.secant.linalg.internal.sparse.PseudoInverse;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.method.internal.Jacobians;
import dev.secant.method.internal.Sensitivities;
import dev.secant.problem.SparseJacobian;
import dev.secant.problem.VectorFunction;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;

/** The Newton corrections of a system of equations, and the steps and checks made with them. */
final class RootModels {
  /** The most columns of a Jacobian that are written out one by one. */
  private static final int MOST_COLUMNS = 5000;

  /** What a factorisation may cost for each entry: as much as a long iterative solve. */
  private static final double FLOPS_PER_ENTRY = 15_000;

  /** With the tolerance, a variable counts as 0 below 1e-9 of the terms that it is added to. */
  private static final double FLOOR = 1e-3;

  private static final int MOST_TRIALS = 12;

  /**
   * The linearised equations at a point.
   *
   * @param consistent whether the correction solves them, which it need not if J is singular
   * @param solver gives the correction −J⁻¹F for any residual F
   */
  record NewtonEquations(
      Correction correction,
      double[] residual,
      boolean consistent,
      UnaryOperator<double[]> solver) {
    double error() {
      return consistent ? correction.error() : Double.POSITIVE_INFINITY;
    }

    /** A correction with each entry divided by its variable's size. */
    double[] relative(double[] step) {
      double[] relative = new double[step.length];
      for (int j = 0; j < step.length; j++) {
        double size = Math.abs(correction.x()[j]) + Math.abs(correction.step()[j]);
        relative[j] = size == 0 ? 0 : step[j] / (size + correction.floors()[j]);
      }
      return relative;
    }
  }

  private final Run<VectorFunction> run;
  private final VectorFunction function;
  private final double[] start;
  private final DirectSolver lu = DirectSolver.general();

  RootModels(Run<VectorFunction> run, double[] start) {
    this.run = run;
    this.start = start;
    function = run.problem();
  }

  double[] residual(double[] x) {
    double[] residual = new double[function.outputs()];
    if (Vectors.firstNonFinite(x) >= 0) {
      Arrays.fill(residual, Double.NaN);
    } else {
      run.evaluate(function, x, residual);
    }
    return residual;
  }

  /** The model, unless the Jacobian is too large to factorise or is not finite. */
  Optional<NewtonEquations> at(double[] x, double[] residual) {
    if (x.length > MOST_COLUMNS && function.structure(SparseJacobian.class).isEmpty()) {
      return Optional.empty();
    }
    run.count(Work.MATRICES, 1);
    DMatrixSparseCSC jacobian =
        !function.hasTangent() && !function.hasAdjoint()
            ? differenced(x, residual)
            : new Jacobians(run, Jacobians.Differences.FORWARD).sparse(x, residual);
    if (Vectors.firstNonFinite(Arrays.copyOf(jacobian.nz_values, jacobian.nz_length)) >= 0) {
      return Optional.empty();
    }
    return solver(jacobian).map(solver -> model(x, residual, jacobian, solver));
  }

  private Optional<UnaryOperator<double[]>> solver(DMatrixSparseCSC jacobian) {
    double affordable = FLOPS_PER_ENTRY * Math.max(1e5, jacobian.nz_length);
    if (lu.analyze(jacobian, run::poll).flops() > affordable || !lu.fits()) {
      return Optional.empty();
    }
    if (lu.factorize(jacobian, run::poll) && !lu.isSingular()) {
      return Optional.of(negated(lu::solve));
    }
    PseudoInverse shortest = new PseudoInverse(jacobian);
    boolean fits =
        shortest.cost().flops() <= affordable && Heap.fits((double) shortest.cost().bytes());
    return fits && shortest.factorize(run::poll)
        ? Optional.of(negated(shortest::solve))
        : Optional.empty();
  }

  private static UnaryOperator<double[]> negated(BiConsumer<double[], double[]> solve) {
    return residual -> {
      double[] step = new double[residual.length];
      solve.accept(residual, step);
      Vectors.scale(-1, step, step);
      return step;
    };
  }

  private NewtonEquations model(
      double[] x, double[] residual, DMatrixSparseCSC jacobian, UnaryOperator<double[]> solver) {
    double[] step = solver.apply(residual);
    double[] terms = new double[x.length];
    double[] left = residual.clone();
    double[] moved = new double[x.length];
    for (int j = 0; j < x.length; j++) {
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        int i = jacobian.nz_rows[k];
        terms[i] += Math.abs(jacobian.nz_values[k] * x[j]);
        moved[i] += Math.abs(jacobian.nz_values[k] * step[j]);
        left[i] += jacobian.nz_values[k] * step[j];
      }
    }
    boolean consistent =
        IntStream.range(0, x.length)
            .allMatch(
                i ->
                    residual[i] == 0
                        || Math.abs(left[i])
                            <= 1e-3 * (Math.abs(residual[i]) + moved[i])
                                + Correction.ROUNDING * terms[i]
                                + Searches.UNDERFLOW);
    Correction correction = new Correction(x, step, floors(x, jacobian, terms));
    return new NewtonEquations(correction, residual, consistent, solver);
  }

  /** Each variable's floor comes from the equation that shows it best, and from the start. */
  private double[] floors(double[] x, DMatrixSparseCSC jacobian, double[] terms) {
    double[] floors = new double[x.length];
    double ofZero = 0.1 * Math.max(1, Vectors.maxAbs(x));
    for (int j = 0; j < x.length; j++) {
      double least = Double.POSITIVE_INFINITY;
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        double size = terms[jacobian.nz_rows[k]] / Math.abs(jacobian.nz_values[k]);
        least = size < least ? size : least;
      }
      floors[j] =
          (Double.isFinite(least) ? FLOOR * least : 0)
              + Correction.START_FLOOR * (start[j] == 0 ? ofZero : Math.abs(start[j]));
    }
    return floors;
  }

  private DMatrixSparseCSC differenced(double[] x, double[] residual) {
    int size = x.length;
    // Equations may have any units, so each is measured against its own terms.
    double[] terms =
        new Sensitivities(run, new double[size], new double[size], new double[size])
            .at(x, residual, j -> Math.abs(x[j]));
    Arrays.setAll(terms, i -> Math.max(terms[i] + Math.abs(residual[i]), 1e-150));
    ToDoubleFunction<double[]> magnitude =
        column ->
            IntStream.range(0, size)
                .mapToDouble(i -> Math.abs(column[i]) / terms[i])
                .max()
                .orElseThrow();
    AdaptiveDifference differences = new AdaptiveDifference(this::residual, x, residual, null);
    SparseBuilder jacobian = new SparseBuilder(size, size);
    for (int j = 0; j < size; j++) {
      double length = Math.abs(x[j] != 0 ? x[j] : start[j]);
      jacobian.addColumn(j, differences.byVariable(j, length, magnitude).values());
    }
    return jacobian.build();
  }

  /** The point with zeros, if each equation there is 0, or rounding beside its other terms. */
  Optional<double[]> withZeros(NewtonEquations model) {
    return model.correction().withZeros().flatMap(this::ifRoot);
  }

  /** The same without a Jacobian, for the variables that have all but vanished since the start. */
  Optional<double[]> withVanished(double[] x) {
    double[] point = Correction.withVanished(x, start);
    return Arrays.equals(point, x) ? Optional.empty() : ifRoot(point);
  }

  private Optional<double[]> ifRoot(double[] point) {
    int size = point.length;
    double[] there = residual(point);
    double[] terms =
        Vectors.maxAbs(there) > 0
            ? new Sensitivities(run, new double[size], new double[size], new double[size])
                .at(point, there, j -> Math.abs(point[j]))
            : there;
    return IntStream.range(0, size)
            .allMatch(i -> Math.abs(there[i]) <= BackwardError.AT_STALL * terms[i])
        ? Optional.of(point)
        : Optional.empty();
  }

  /**
   * A Newton step, shortened until the next correction is smaller: Deuflhard's natural monotonicity
   * test, which does not depend on the units of the equations.
   *
   * @param mostNorm the largest ‖F‖ that is accepted
   */
  Optional<double[]> damped(NewtonEquations model, double mostNorm) {
    Correction correction = model.correction();
    double length = Vectors.norm(model.relative(correction.step()));
    double t = 1;
    for (int trials = 0; trials < MOST_TRIALS; trials++, t /= 4) {
      double[] point = along(correction, t);
      if (Arrays.equals(point, correction.x())) {
        break;
      }
      double[] there = residual(point);
      if (Vectors.norm(there) <= mostNorm
          && Vectors.norm(model.relative(model.solver().apply(there))) <= (1 - t / 4) * length) {
        return Optional.of(point);
      }
    }
    return Optional.empty();
  }

  /**
   * Whether F changes sign beyond the correction, by about as much as the model predicts. It does
   * not beside a pole or a jump, nor at a least residual that is no root.
   */
  boolean confirms(NewtonEquations model) {
    Correction correction = model.correction();
    double[] step = model.relative(correction.step());
    double length = Vectors.norm(step);
    if (length == 0) {
      return true;
    }
    double multiple = correction.visibleMultiple();
    for (double t : new double[] {multiple, -multiple}) {
      double[] there = residual(along(correction, t));
      if (Vectors.firstNonFinite(there) < 0) {
        double beyond = Vectors.dot(model.relative(model.solver().apply(there)), step) / length;
        double response = (length - beyond) / (t * length);
        // At a root of even multiplicity F turns back, so only rounding may be left of the step.
        return response >= 0.1
            || (response <= -0.1 && correction.strictError() <= Correction.ROUNDING);
      }
    }
    return false;
  }

  private static double[] along(Correction correction, double t) {
    double[] point = new double[correction.x().length];
    Vectors.combine(1, correction.x(), t, correction.step(), point);
    return point;
  }
}
