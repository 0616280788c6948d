package dev.secant.papers.cutest.internal;

import dev.secant.formula.internal.Formula;
import dev.secant.papers.cutest.Cutest;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import dev.secant.problem.internal.FormulaSet;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The problems as indexed formulas or, where that is shorter, as elements. Indices count from 0.
 */
public final class Sums {
  private static final Element OFFSET = Element.of("a", "w*(a - 1)^2");
  private static final Element DIFFERENCE = Element.of("a, b", "(a - b)^2");

  private Sums() {}

  public static ElementSum of(Cutest problem, int n) {
    return switch (problem) {
      case ARWHEAD -> indexed(n, i -> 1, "sum(i = 0..n-2, (x[i]^2 + x[n-1]^2)^2 - 4*x[i] + 3)");
      case BDQRTIC ->
          indexed(
              n,
              i -> 1,
              "sum(i = 0..n-5, (3 - 4*x[i])^2"
                  + " + (x[i]^2 + 2*x[i+1]^2 + 3*x[i+2]^2 + 4*x[i+3]^2 + 5*x[n-1]^2)^2)");
      case COSINE -> indexed(n, i -> 1, "sum(i = 0..n-2, cos(x[i]^2 - x[i+1]/2))");
      case CRAGGLVY ->
          chain(
              from(n, i -> i == 0 ? 1 : 2),
              Element.of(
                  "a, b, c, d",
                  "(exp(a) - b)^4 + 100*(b - c)^6 + (tan(c - d) + c - d)^4 + a^8 + (d - 1)^2"),
              2);
      case DIXMAANL ->
          indexed(
              n,
              i -> 2,
              """
              m = n/3; w = ((i + 1)/n)^2;
              1 + sum(i = 0..n-1, w*x[i]^2) + sum(i = 0..n-2, 0.26*x[i]^2*(x[i+1] + x[i+1]^2)^2)
              + sum(i = 0..2*m-1, 0.26*x[i]^2*x[i+m]^4) + sum(i = 0..m-1, 0.26*w*x[i]*x[i+2*m])
              """);
      case EDENSCH ->
          indexed(
              n,
              i -> 8,
              "16 + sum(i = 1..n-1, (x[i-1] - 2)^4 + (x[i-1]*x[i] - 2*x[i])^2 + (x[i] + 1)^2)");
      case ENGVAL1 -> indexed(n, i -> 2, "sum(i = 0..n-2, (x[i]^2 + x[i+1]^2)^2 - 4*x[i] + 3)");
      case FREUROTH ->
          chain(
              from(n, i -> i == 0 ? 0.5 : i == 1 ? -2 : 0),
              Element.of(
                  "a, b", "(a - 13 + ((5 - b)*b - 2)*b)^2 + (a - 29 + ((1 + b)*b - 14)*b)^2"),
              1);
      case GENROSE ->
          indexed(
              n,
              i -> (i + 1.0) / (n + 1),
              "1 + sum(i = 1..n-1, 100*(x[i] - x[i-1]^2)^2 + (x[i] - 1)^2)");
      case LIARWHD -> indexed(n, i -> 4, "sum(i = 0..n-1, 4*(x[i]^2 - x[0])^2 + (x[i] - 1)^2)");
      case NONDQUAR ->
          from(n, i -> i % 2 == 0 ? 1 : -1)
              .add(DIFFERENCE, new int[] {0, 1}, new int[] {n - 2, n - 1})
              .add(Element.of("a, b, c", "(a + b + c)^4"), n - 2, i -> new int[] {i, i + 1, n - 1});
      case PENALTY1 -> withWide(from(n, i -> i + 1), 1e-5, Element.of(n, Sums::sphere));
      case POWELLSG ->
          chain(
              from(n, i -> new double[] {3, -1, 0, 1}[i % 4]),
              Element.of("a, b, c, d", "(a + 10*b)^2 + 5*(c - d)^2 + (b - 2*c)^4 + 10*(a - d)^4"),
              4);
      case SCHMVETT ->
          chain(
              from(n, 0.5),
              Element.of(
                  "a, b, c",
                  "-1/(1 + (a - b)^2) - sin((3.141593*b + c)/2) - exp(-((a + c)/b - 2)^2)"),
              1);
      case VARDIM -> withWide(from(n, i -> 1 - (i + 1.0) / n), 1, Element.of(n, Sums::moment));
      case WOODS ->
          chain(
              from(n, i -> i % 2 == 0 ? -3 : -1),
              Element.of(
                  "a, b, c, d",
                  "100*(b - a^2)^2 + (1 - a)^2 + 90*(d - c^2)^2 + (1 - c)^2"
                      + " + 10*(b + d - 2)^2 + 0.1*(b - d)^2"),
              4);
    };
  }

  /** A formula in x[n] without inner sums, which expands to an element sum. */
  private static ElementSum indexed(int n, IntToDoubleFunction start, String formula) {
    FormulaSet set = FormulaSet.objective(Formula.declarations("x[n]"), Formula.indexed(formula));
    return ((ElementSum) set.where("n", n).objective()).startingAt(values(n, start));
  }

  /** (Σ xᵢ² - ¼)². */
  private static double sphere(double[] x, double[] gradient) {
    double excess = Arrays.stream(x).map(entry -> entry * entry).sum() - 0.25;
    Arrays.setAll(gradient, i -> 4 * excess * x[i]);
    return excess * excess;
  }

  /** r² + r⁴ with r = Σ i(xᵢ - 1). */
  private static double moment(double[] x, double[] gradient) {
    double r = IntStream.range(0, x.length).mapToDouble(i -> (i + 1) * (x[i] - 1)).sum();
    Arrays.setAll(gradient, i -> (2 * r + 4 * r * r * r) * (i + 1));
    return r * r + r * r * r * r;
  }

  private static ElementSum withWide(ElementSum sum, double weight, Element wide) {
    return chain(sum, OFFSET.where("w", weight), 1)
        .add(wide, IntStream.range(0, sum.size()).toArray());
  }

  /** Adds a use on consecutive variables at every multiple of the stride. */
  private static ElementSum chain(ElementSum sum, Element element, int stride) {
    int arity = element.arity();
    return sum.add(
        element,
        (sum.size() - arity) / stride + 1,
        i -> IntStream.range(i * stride, i * stride + arity).toArray());
  }

  private static ElementSum from(int n, double start) {
    return from(n, i -> start);
  }

  private static ElementSum from(int n, IntToDoubleFunction start) {
    return ElementSum.of(n).startingAt(values(n, start));
  }

  private static double[] values(int n, IntToDoubleFunction entry) {
    return IntStream.range(0, n).mapToDouble(entry).toArray();
  }
}
