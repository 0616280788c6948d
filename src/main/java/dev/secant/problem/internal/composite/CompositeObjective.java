package dev.secant.problem.internal.composite;

import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.TermGroup;
import dev.secant.problem.ElementSum;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.Kinks;
import java.util.Optional;

/** An objective with intermediates. Its Hessian is an operator, since the matrix may be dense. */
public record CompositeObjective(CompositeFunction function) implements Objective {
  private static final double[] ONE = {1};

  /** A function with one output and no intermediates, as an element sum. */
  static ElementSum sum(CompositeFunction function) {
    Layer layer = function.layers().get(function.last());
    ElementSum sum = ElementSum.of(function.size());
    if (layer.constants()[0] != 0 || layer.groups().isEmpty()) {
      sum = sum.add(SummedRows.element(TermGroup.constant(layer.constants()[0])), new int[] {0});
    }
    for (TermGroup group : layer.groups()) {
      sum = sum.add(SummedRows.element(group), group.count(), SummedRows.indices(group));
    }
    return sum;
  }

  @Override
  public int size() {
    return function.size();
  }

  @Override
  public String name() {
    return "the formula";
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[] value = new double[1];
    function.evaluateWithAdjoint(x, value, ONE, gradient);
    return value[0];
  }

  @Override
  public double value(double... x) {
    return function.value(x)[0];
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    if (kind == Kinks.class) {
      return function.objectiveKinks().map(kind::cast);
    }
    Hessian hessian = x -> function.hessian(x, ONE);
    return Optional.of(hessian).filter(kind::isInstance).map(kind::cast);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return function.diagnose(x);
  }
}
