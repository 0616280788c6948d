package dev.secant.method.quasinewton;

import dev.secant.linalg.InnerProduct;
import dev.secant.method.quasinewton.internal.DiagonalScaling;
import dev.secant.method.quasinewton.internal.ScalarScaling;
import dev.secant.method.quasinewton.internal.Scaling;
import dev.secant.problem.Objective;
import java.util.function.Function;

/** The matrix H₀ that the stored pairs update at each iteration. */
public final class InitialMatrix {
  private final String name;
  private final Function<Objective, Scaling> factory;

  private InitialMatrix(String name, Function<Objective, Scaling> factory) {
    this.name = name;
    this.factory = factory;
  }

  /** The identity times ⟨y,s⟩/⟨y,y⟩ of the newest pair, as in M1QN2.A. */
  public static InitialMatrix scalar() {
    return new InitialMatrix(
        "scalar",
        objective ->
            new ScalarScaling(objective.innerProduct().map(InnerProduct::inverse).orElse(null)));
  }

  /** A diagonal that learns from every pair, as in M1QN3.B2 of Gilbert and Lemaréchal (1989). */
  public static InitialMatrix diagonal() {
    return new InitialMatrix("diagonal", objective -> new DiagonalScaling(objective.size()));
  }

  Scaling start(Objective objective) {
    return factory.apply(objective);
  }

  @Override
  public String toString() {
    return name;
  }
}
