package dev.secant.method.multilevel.internal.multisecant;

import dev.secant.linalg.LinearOperator;
import dev.secant.method.multilevel.MultiSecant;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Order;
import dev.secant.method.multilevel.MultiSecant.Selection;
import dev.secant.method.step.FirstStep;
import dev.secant.method.step.LineSearch;
import dev.secant.method.step.Wolfe;
import dev.secant.run.internal.Copyable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings of {@link MultiSecant}, with their defaults. */
public final class MultiSecantOptions extends Copyable<MultiSecantOptions> {
  public @Nullable String name;
  public @Nullable Integer memory;
  public @Nullable Integer coarseLevels;
  public List<LinearOperator> operators = List.of();
  public String operatorMarks = "";
  public Selection selection = Selection.LOCAL;
  public Order order = Order.FINE_FIRST;
  public Equation equation = Equation.SECANT;
  public double collinearity = 1;
  public double curvature = 1e-6;
  public double restrictionScale = 1;
  public FirstStep firstStep = FirstStep.length(1);
  public LineSearch lineSearch = Wolfe.standard();
}
