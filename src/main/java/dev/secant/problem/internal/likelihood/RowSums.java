package dev.secant.problem.internal.likelihood;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Node;
import dev.secant.problem.internal.fit.FitKernel;
import dev.secant.problem.internal.fit.FitModel;
import dev.secant.problem.internal.fit.FitRows;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Sums over rows of a log density, its gradient and the lower triangle of its Hessian, in that
 * order and in one pass. It holds no rows, and compiles where it is first used.
 */
public final class RowSums implements Serializable {
  private static final long serialVersionUID = 1;

  private final FitModel model;
  private final boolean guarded;
  private transient @Nullable FitKernel kernel;

  /** If {@code guarded}, the value is NaN where a mixture has a negative component. */
  public RowSums(FitModel model, boolean guarded) {
    this.model = model;
    this.guarded = guarded;
  }

  private synchronized FitKernel kernel() {
    if (kernel == null) {
      List<String> parameters = model.parameters();
      Expression stable = LogDensities.stable(model.formula().expression(), parameters);
      List<Node> improper = new ArrayList<>(LogDensities.improperShape(stable, parameters));
      if (guarded) {
        improper.addAll(LogDensities.improperMixture(stable, parameters));
      }
      Map<String, Expression> shifts = new HashMap<>();
      Expression density = LogDensities.shifted(stable, shifts);
      List<Expression> outputs = new ArrayList<>();
      outputs.add(LogDensities.excluding(density, improper));
      outputs.addAll(Derivatives.gradient(density, parameters));
      outputs.addAll(Derivatives.hessian(density, parameters));
      if (!shifts.isEmpty()) {
        outputs.replaceAll(output -> output.substitute(shifts));
      }
      kernel = new FitKernel(model, List.copyOf(SharedExponentials.of(outputs)), model.columns());
    }
    return kernel;
  }

  public double[] over(FitRows rows, double[] x) {
    return kernel().sums(rows.columns(), rows.count(), x);
  }
}
