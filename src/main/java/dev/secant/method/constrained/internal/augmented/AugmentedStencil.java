package dev.secant.method.constrained.internal.augmented;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Box;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.grid.internal.StencilHessian;
import dev.secant.linalg.internal.Vectors;
import dev.secant.method.constrained.internal.model.LiftedModel;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.constraints.ConstraintSource;
import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.problem.internal.constraints.Negated;
import dev.secant.problem.internal.constraints.ObjectiveRow;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/**
 * The Hessian of an augmented Lagrangian on a grid. The energies' Hessians add up to a stencil,
 * which multigrid inverts. The dense term Jᵀ diag(ρ) J stays outside it, and costs conjugate
 * gradients about one more iteration for each constraint. Constraints of other kinds add only that
 * term.
 */
final class AugmentedStencil implements StencilHessian {
  private static final long serialVersionUID = 1;

  private final AugmentedFunction function;
  private final StencilHessian objective;
  private final double sign;

  /** The constraints that are energies on the same grid, by their numbers. */
  private final Map<Integer, StencilHessian> energies = new TreeMap<>();

  private final double[] work;
  private final double[] weights;
  private final double[] rows;
  private final DMatrixSparseCSC jacobian;
  private transient @Nullable Stencil term;

  private AugmentedStencil(
      Objective problem, AugmentedFunction function, StencilHessian objective) {
    this.function = function;
    this.objective = objective;
    sign = problem.structure(Negated.class).isPresent() ? -1 : 1;
    int row = 0;
    for (ConstraintSource.Block block : Constraints.of(problem).blocks()) {
      StencilHessian own =
          block.function() instanceof ObjectiveRow energy ? stencilOf(energy.objective()) : null;
      if (own != null && own.box().free().equals(objective.box().free())) {
        energies.put(row, own);
      }
      row += block.lower().length;
    }
    work = new double[problem.size()];
    weights = new double[row];
    rows = new double[row];
    jacobian = new DMatrixSparseCSC(1, 1);
  }

  /** Null unless the objective is an energy on a grid. */
  static @Nullable AugmentedStencil of(Objective problem, AugmentedFunction function) {
    StencilHessian own = stencilOf(stated(problem));
    return own == null || stated(problem).structure(Hierarchy.class).isEmpty()
        ? null
        : new AugmentedStencil(problem, function, own);
  }

  /** The objective in the user's sense. */
  static Objective stated(Objective problem) {
    return problem.structure(Negated.class).map(Negated::original).orElse(problem);
  }

  private static @Nullable StencilHessian stencilOf(Objective energy) {
    return energy.structure(Hessian.class).orElse(null) instanceof StencilHessian stencil
        ? stencil
        : null;
  }

  @Override
  public Box box() {
    return objective.box();
  }

  @Override
  public List<Offset> offsets() {
    return Stream.concat(Stream.of(objective), energies.values().stream())
        .flatMap(energy -> energy.offsets().stream())
        .distinct()
        .toList();
  }

  @Override
  public void assemble(double[] x, Stencil matrix) {
    function.moveTo(x, work);
    objective.assemble(x, matrix);
    for (Stencil.Term each : sign < 0 ? matrix.stored() : List.<Stencil.Term>of()) {
      Vectors.scale(sign, each.values, each.values);
    }
    energies.forEach(
        (row, energy) -> {
          if (function.estimates[row] != 0 && !energy.offsets().isEmpty()) {
            Stencil own = term == null ? new Stencil(box().free(), offsets()) : term;
            term = own;
            energy.assemble(x, own);
            for (Stencil.Term each : own.stored()) {
              Vectors.addScaled(
                  -function.estimates[row], each.values, matrix.coefficients(each.offset));
            }
          }
        });
    LiftedModel model = function.model;
    jacobian.setTo(model.jacobian);
    for (int i = 0; i < weights.length; i++) {
      boolean active = function.estimates[i] != 0 || model.lowerSides[i] == model.upperSides[i];
      weights[i] = active ? function.penalties[i] : 0;
    }
  }

  @Override
  public void addRemainder(double[] vector, double[] product) {
    Arrays.fill(rows, 0);
    for (int j = 0; j < vector.length; j++) {
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        rows[jacobian.nz_rows[k]] += jacobian.nz_values[k] * vector[j];
      }
    }
    Vectors.multiply(weights, rows, rows);
    for (int j = 0; j < vector.length; j++) {
      for (int k = jacobian.col_idx[j]; k < jacobian.col_idx[j + 1]; k++) {
        product[j] += jacobian.nz_values[k] * rows[jacobian.nz_rows[k]];
      }
    }
  }
}
