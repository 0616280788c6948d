package dev.secant.problem;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.internal.DifferencedTangent;
import dev.secant.problem.internal.Discrepancy;
import dev.secant.problem.internal.Points;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * A check of the Jacobian products of a vector function, along seeded random vectors v and w. Each
 * entry of the tangent J v is compared with central differences. The adjoint must pass the
 * dot-product test wᵀ(J v) = (Jᵀw)ᵀv, to rounding if there is a tangent and against differences if
 * there is none. It takes at most 25 evaluations at any size.
 */
public final class ProductCheck {
  private static final double DIFFERENCE_TOLERANCE = 1e-5;
  private static final double ROUNDING_TOLERANCE = 1e-10;

  private final String name;
  private final Optional<Entry> tangent;
  private final Optional<Entry> adjoint;
  private final int worstOutput;

  /** Two numbers that should be equal. */
  public interface Entry {
    /** The number from the product under test. */
    double given();

    /** The number from differences, or from the tangent. */
    double expected();

    /** Their relative difference, beyond the uncertainty of any differences. */
    double error();

    /** The largest error that passes: 1e-5 against differences, and 1e-10 against the tangent. */
    double tolerance();

    /** Whether the error is within the tolerance. */
    default boolean agrees() {
      return error() <= tolerance();
    }
  }

  private record Pair(double given, double expected, double error, double tolerance)
      implements Entry {
    @Override
    public String toString() {
      return given + " given, " + expected + " expected";
    }
  }

  private ProductCheck(VectorFunction function, double[] x) {
    name = function.name();
    SplittableRandom random = new SplittableRandom(1);
    double[] v = new double[x.length];
    Arrays.setAll(v, i -> randomEntry(random) * Math.max(1, Math.abs(x[i])));
    DifferencedTangent differences = new DifferencedTangent(function, x, v);
    if (function.hasTangent()) {
      double[] product = product(function::applyTangent, x, v, function.outputs());
      int worst = 0;
      for (int i = 1; i < product.length; i++) {
        worst =
            differences.error(i, product[i]) > differences.error(worst, product[worst]) ? i : worst;
      }
      worstOutput = worst;
      tangent =
          Optional.of(
              new Pair(
                  product[worst],
                  differences.entry(worst),
                  differences.error(worst, product[worst]),
                  DIFFERENCE_TOLERANCE));
      // A wrong tangent is no reference for the adjoint.
      if (tangent.get().agrees()) {
        adjoint = dotProducts(function, x, v, product, 0, ROUNDING_TOLERANCE);
        return;
      }
    } else {
      worstOutput = -1;
      tangent = Optional.empty();
    }
    adjoint =
        dotProducts(
            function, x, v, differences.entries(), differences.uncertainty(), DIFFERENCE_TOLERANCE);
  }

  /** Checks whichever products the function has, at a point where its values are finite. */
  public static ProductCheck of(VectorFunction function, double... x) {
    if (!function.hasTangent() && !function.hasAdjoint()) {
      throw new IllegalArgumentException(
          function.name() + " has no products to check. Add .tangent(...) or .adjoint(...).");
    }
    double[] values = function.value(Points.checked(function, "point", x));
    int bad = Vectors.firstNonFinite(values);
    if (bad >= 0) {
      throw new IllegalArgumentException(
          "Output " + bad + " is " + values[bad] + " at this point; check where it is finite.");
    }
    return new ProductCheck(function, x.clone());
  }

  /** Whether every product that the function has agrees. */
  public boolean passed() {
    return tangent.map(Entry::agrees).orElse(true) && adjoint.map(Entry::agrees).orElse(true);
  }

  /** The entry of J v that agrees least with differences, if there is a tangent. */
  public Optional<Entry> tangent() {
    return tangent;
  }

  /** The index of that entry, from 0; or -1 if there is no tangent. */
  public int worstOutput() {
    return worstOutput;
  }

  /** (Jᵀw)ᵀv against wᵀ(J v), if there is an adjoint. */
  public Optional<Entry> adjoint() {
    return adjoint;
  }

  @Override
  public String toString() {
    List<String> sentences = new ArrayList<>();
    tangent.ifPresent(
        test ->
            sentences.add(
                test.agrees()
                    ? format("The tangent of %s agrees with differences %s.", name, closeness(test))
                    : format(
                        "The tangent of %s is wrong in output %d, counting from 0: it is %.8g, but differences give %.8g.",
                        name, worstOutput, test.given(), test.expected())));
    adjoint.ifPresent(
        test ->
            sentences.add(
                test.agrees()
                    ? format(
                        "The adjoint of %s passes the dot-product test %s.", name, closeness(test))
                    : format(
                        "The adjoint of %s fails the dot-product test: (J'w).v is %.12g, but w.(J v) is %.12g.",
                        name, test.given(), test.expected())));
    if (Stream.concat(tangent.stream(), adjoint.stream())
        .anyMatch(test -> Double.isNaN(test.given()))) {
      sentences.add("A product must overwrite every entry of its output, and not add to it.");
    }
    return String.join("\n", sentences);
  }

  private static String closeness(Entry test) {
    return Discrepancy.passed(
        Discrepancy.relative(test.given(), test.expected()), test.tolerance());
  }

  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  private static double randomEntry(SplittableRandom random) {
    return (random.nextBoolean() ? 1 : -1) * random.nextDouble(0.5, 1);
  }

  /** Starts from NaN, which exposes code that adds to its output or leaves entries alone. */
  private static double[] product(
      VectorFunction.Product code, double[] x, double[] vector, int length) {
    double[] product = new double[length];
    Arrays.fill(product, Double.NaN);
    code.apply(x.clone(), vector.clone(), product);
    return product;
  }

  private static Optional<Entry> dotProducts(
      VectorFunction function,
      double[] x,
      double[] v,
      double[] tangent,
      double uncertainty,
      double tolerance) {
    if (!function.hasAdjoint()) {
      return Optional.empty();
    }
    SplittableRandom random = new SplittableRandom(2);
    double[] w = new double[tangent.length];
    Arrays.setAll(w, i -> randomEntry(random));
    double[] terms = product(function::applyAdjoint, x, w, x.length);
    double given = Vectors.dot(terms, v);
    double expected = Vectors.dot(w, tangent);
    // Measured against the terms, since the sums themselves may cancel to nearly nothing.
    Vectors.multiply(terms, v, terms);
    double scale = Math.max(Vectors.norm(terms), Vectors.norm(tangent));
    double excess = Math.max(0, Math.abs(given - expected) - uncertainty);
    return Optional.of(new Pair(given, expected, excess == 0 ? 0 : excess / scale, tolerance));
  }
}
