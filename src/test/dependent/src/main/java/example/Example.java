package example;

import static dev.secant.Secant.minimize;
import static dev.secant.Secant.objective;

import java.util.Locale;

/** Solves with the library alone: no kernel, and no Vector API. */
public final class Example {
  private Example() {}

  public static void main(String[] arguments) {
    var best = minimize(objective(1, x -> Math.cosh(x[0] - 2))).run();
    System.out.printf(Locale.ROOT, "%.3f %b%n", best.x()[0], best.converged());
  }
}
