package dev.secant.papers.cutest.internal;

import dev.secant.papers.cutest.Cutest;
import dev.secant.problem.Element;
import dev.secant.problem.ElementSum;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The problems' elements. A constant term is an element with one use. */
public final class Sums {
  private static final Element QUARTIC = Element.of("a, b", "(a^2 + b^2)^2 - 4*a + 3");
  private static final Element CONSTANT = Element.of("a", "c");
  private static final Element OFFSET = Element.of("a", "w*(a - 1)^2");
  private static final Element DIFFERENCE = Element.of("a, b", "(a - b)^2");

  private Sums() {}

  public static ElementSum of(Cutest problem, int n) {
    return switch (problem) {
      case ARWHEAD -> from(n, 1).add(QUARTIC, n - 1, i -> new int[] {i, n - 1});
      case BDQRTIC ->
          from(n, 1)
              .add(
                  Element.of(
                      "a, b, c, d, z", "(3 - 4*a)^2 + (a^2 + 2*b^2 + 3*c^2 + 4*d^2 + 5*z^2)^2"),
                  n - 4,
                  i -> new int[] {i, i + 1, i + 2, i + 3, n - 1});
      case COSINE -> chain(from(n, 1), Element.of("a, b", "cos(a^2 - b/2)"), 1);
      case CRAGGLVY ->
          chain(
              from(n, i -> i == 0 ? 1 : 2),
              Element.of(
                  "a, b, c, d",
                  "(exp(a) - b)^4 + 100*(b - c)^6 + (tan(c - d) + c - d)^4 + a^8 + (d - 1)^2"),
              2);
      case DIXMAANL -> dixonMaany(n);
      case EDENSCH ->
          chain(
              plus(from(n, 8), 16), Element.of("a, b", "(a - 2)^4 + (a*b - 2*b)^2 + (b + 1)^2"), 1);
      case ENGVAL1 -> chain(from(n, 2), QUARTIC, 1);
      case FREUROTH ->
          chain(
              from(n, i -> i == 0 ? 0.5 : i == 1 ? -2 : 0),
              Element.of(
                  "a, b", "(a - 13 + ((5 - b)*b - 2)*b)^2 + (a - 29 + ((1 + b)*b - 14)*b)^2"),
              1);
      case GENROSE ->
          chain(
              plus(from(n, i -> (i + 1.0) / (n + 1)), 1),
              Element.of("a, b", "100*(b - a^2)^2 + (b - 1)^2"),
              1);
      case LIARWHD ->
          from(n, 4).add(Element.of("a, b", "4*(a^2 - b)^2 + (a - 1)^2"), n, i -> new int[] {i, 0});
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

  private static ElementSum dixonMaany(int n) {
    int m = n / 3;
    double[] weights = values(n, i -> Math.pow((i + 1.0) / n, 2));
    ElementSum sum = chain(plus(from(n, 2), 1), Element.of("a", "w*a^2").where("w", weights), 1);
    return chain(sum, Element.of("a, b", "0.26*a^2*(b + b^2)^2"), 1)
        .add(Element.of("a, b", "0.26*a^2*b^4"), 2 * m, i -> new int[] {i, i + m})
        .add(
            Element.of("a, b", "0.26*w*a*b").where("w", Arrays.copyOf(weights, m)),
            m,
            i -> new int[] {i, i + 2 * m});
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

  private static ElementSum plus(ElementSum sum, double constant) {
    return sum.add(CONSTANT.where("c", constant), new int[] {0});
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
