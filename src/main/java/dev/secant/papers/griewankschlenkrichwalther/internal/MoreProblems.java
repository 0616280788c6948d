package dev.secant.papers.griewankschlenkrichwalther.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.problem.VectorFunction;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The systems of any size from Moré, Garbow and Hillstrom (1981). Each costs O(n). */
public final class MoreProblems {
  private MoreProblems() {}

  public static VectorFunction of(int number, int n) {
    int block = number == 21 ? 2 : number == 22 ? 4 : 1;
    if (n < 1 || n % block != 0) {
      throw new IllegalArgumentException(
          "Problem " + number + " needs a positive multiple of " + block + " as n, not " + n + ".");
    }
    IntToDoubleFunction parabola = i -> node(i, n) * (node(i, n) - 1);
    double[] quadruple = {3, -1, 0, 1};
    return switch (number) {
      case 21 -> new Rosenbrock().build("21 Rosenbrock", n, i -> i % 2 == 0 ? -1.2 : 1);
      case 22 -> new Powell().build("22 Powell singular", n, i -> quadruple[i % 4]);
      case 26 -> new Trigonometric().build("26 trigonometric", n, i -> 1.0 / n);
      case 27 -> new Brown().build("27 almost linear", n, i -> 0.5);
      case 28 -> new Boundary().build("28 boundary value", n, parabola);
      case 29 -> new Integral().build("29 integral equation", n, parabola);
      case 30 -> new Tridiagonal().build("30 tridiagonal", n, i -> -1);
      case 31 -> new Banded().build("31 banded", n, i -> -1);
      default ->
          throw new IllegalArgumentException(
              "There is no problem " + number + " here; the paper uses 21, 22 and 26 to 31.");
    };
  }

  private static double node(int i, int n) {
    return (i + 1.0) / (n + 1.0);
  }

  /** An entry, or 0 beyond either end. */
  private static double at(double[] vector, int i) {
    return i >= 0 && i < vector.length ? vector[i] : 0;
  }

  private static double sum(int n, IntToDoubleFunction term) {
    double sum = 0;
    for (int i = 0; i < n; i++) {
      sum += term.applyAsDouble(i);
    }
    return sum;
  }

  private static final class Rosenbrock implements Equations {
    @Override
    public void value(double[] x, double[] f) {
      for (int i = 0; i < x.length; i += 2) {
        f[i] = 10 * (x[i + 1] - x[i] * x[i]);
        f[i + 1] = 1 - x[i];
      }
    }

    @Override
    public void tangent(double[] x, double[] v, double[] out) {
      for (int i = 0; i < x.length; i += 2) {
        out[i] = 10 * (v[i + 1] - 2 * x[i] * v[i]);
        out[i + 1] = -v[i];
      }
    }

    @Override
    public void adjoint(double[] x, double[] w, double[] out) {
      for (int i = 0; i < x.length; i += 2) {
        out[i] = -20 * x[i] * w[i] - w[i + 1];
        out[i + 1] = 10 * w[i];
      }
    }
  }

  private static final class Powell implements Equations {
    private static final double ROOT_5 = Math.sqrt(5);
    private static final double ROOT_10 = Math.sqrt(10);

    @Override
    public void value(double[] x, double[] f) {
      for (int i = 0; i < x.length; i += 4) {
        double inner = x[i + 1] - 2 * x[i + 2];
        double outer = x[i] - x[i + 3];
        f[i] = x[i] + 10 * x[i + 1];
        f[i + 1] = ROOT_5 * (x[i + 2] - x[i + 3]);
        f[i + 2] = inner * inner;
        f[i + 3] = ROOT_10 * outer * outer;
      }
    }

    @Override
    public void tangent(double[] x, double[] v, double[] out) {
      for (int i = 0; i < x.length; i += 4) {
        out[i] = v[i] + 10 * v[i + 1];
        out[i + 1] = ROOT_5 * (v[i + 2] - v[i + 3]);
        out[i + 2] = 2 * (x[i + 1] - 2 * x[i + 2]) * (v[i + 1] - 2 * v[i + 2]);
        out[i + 3] = 2 * ROOT_10 * (x[i] - x[i + 3]) * (v[i] - v[i + 3]);
      }
    }

    @Override
    public void adjoint(double[] x, double[] w, double[] out) {
      for (int i = 0; i < x.length; i += 4) {
        double inner = 2 * (x[i + 1] - 2 * x[i + 2]) * w[i + 2];
        double outer = 2 * ROOT_10 * (x[i] - x[i + 3]) * w[i + 3];
        out[i] = w[i] + outer;
        out[i + 1] = 10 * w[i] + inner;
        out[i + 2] = ROOT_5 * w[i + 1] - 2 * inner;
        out[i + 3] = -ROOT_5 * w[i + 1] - outer;
      }
    }
  }

  private static final class Trigonometric implements Equations {
    /** 1 − cos x without its cancellation, which would hide residuals below 1e-13. */
    private static double versine(double x) {
      double sine = Math.sin(x / 2);
      return 2 * sine * sine;
    }

    private static double diagonal(double[] x, int i) {
      return (i + 1) * Math.sin(x[i]) - Math.cos(x[i]);
    }

    @Override
    public void value(double[] x, double[] f) {
      double total = sum(x.length, i -> versine(x[i]));
      Arrays.setAll(f, i -> total + (i + 1) * versine(x[i]) - Math.sin(x[i]));
    }

    @Override
    public void tangent(double[] x, double[] v, double[] out) {
      double total = sum(x.length, i -> v[i] == 0 ? 0 : Math.sin(x[i]) * v[i]);
      Arrays.setAll(out, i -> v[i] == 0 ? total : total + diagonal(x, i) * v[i]);
    }

    @Override
    public void adjoint(double[] x, double[] w, double[] out) {
      double total = sum(x.length, i -> w[i]);
      Arrays.setAll(out, i -> total * Math.sin(x[i]) + diagonal(x, i) * w[i]);
    }
  }

  private static final class Brown implements Equations {
    /** For each j, the product of all the other entries. */
    private static double[] others(double[] x) {
      double[] products = new double[x.length];
      double running = 1;
      for (int j = 0; j < x.length; j++) {
        products[j] = running;
        running *= x[j];
      }
      running = 1;
      for (int j = x.length - 1; j >= 0; j--) {
        products[j] *= running;
        running *= x[j];
      }
      return products;
    }

    @Override
    public void value(double[] x, double[] f) {
      double total = sum(x.length, i -> x[i]);
      Arrays.setAll(f, i -> x[i] + total - (x.length + 1));
      f[x.length - 1] = Arrays.stream(x).reduce(1, (a, b) -> a * b) - 1;
    }

    @Override
    public void tangent(double[] x, double[] v, double[] out) {
      double total = sum(x.length, i -> v[i]);
      Arrays.setAll(out, i -> v[i] + total);
      out[x.length - 1] = Vectors.dot(others(x), v);
    }

    @Override
    public void adjoint(double[] x, double[] w, double[] out) {
      int last = x.length - 1;
      double total = sum(last, i -> w[i]);
      double[] others = others(x);
      Arrays.setAll(out, j -> total + (j < last ? w[j] : 0) + others[j] * w[last]);
    }
  }

  private static final class Boundary implements Equations {
    @Override
    public void value(double[] x, double[] f) {
      double h = node(0, x.length);
      for (int i = 0; i < x.length; i++) {
        double u = x[i] + node(i, x.length) + 1;
        f[i] = 2 * x[i] - at(x, i - 1) - at(x, i + 1) + h * h * u * u * u / 2;
      }
    }

    @Override
    public void tangent(double[] x, double[] v, double[] out) {
      double h = node(0, x.length);
      for (int i = 0; i < x.length; i++) {
        double u = x[i] + node(i, x.length) + 1;
        out[i] = 2 * v[i] - at(v, i - 1) - at(v, i + 1) + 1.5 * h * h * u * u * v[i];
      }
    }

    @Override
    public void adjoint(double[] x, double[] w, double[] out) {
      tangent(x, w, out);
    }
  }

  private static final class Integral implements Equations {
    /** Sets out to (h/2) Σⱼ min(tᵢ, tⱼ)(1 − max(tᵢ, tⱼ)) term(j), by two running sums. */
    private static void smooth(IntToDoubleFunction term, double[] out) {
      int n = out.length;
      double later = 0;
      for (int i = n - 1; i >= 0; i--) {
        out[i] = node(i, n) * later;
        later += (1 - node(i, n)) * term.applyAsDouble(i);
      }
      double earlier = 0;
      for (int i = 0; i < n; i++) {
        earlier += node(i, n) * term.applyAsDouble(i);
        out[i] = node(0, n) / 2 * ((1 - node(i, n)) * earlier + out[i]);
      }
    }

    private static double shifted(double[] x, int i) {
      return x[i] + node(i, x.length) + 1;
    }

    @Override
    public void value(double[] x, double[] f) {
      smooth(j -> shifted(x, j) * shifted(x, j) * shifted(x, j), f);
      Vectors.addScaled(1, x, f);
    }

    @Override
    public void tangent(double[] x, double[] v, double[] out) {
      smooth(j -> 3 * shifted(x, j) * shifted(x, j) * v[j], out);
      Vectors.addScaled(1, v, out);
    }

    @Override
    public void adjoint(double[] x, double[] w, double[] out) {
      smooth(j -> w[j], out);
      Arrays.setAll(out, j -> w[j] + 3 * shifted(x, j) * shifted(x, j) * out[j]);
    }
  }

  private static final class Tridiagonal implements Equations {
    @Override
    public void value(double[] x, double[] f) {
      for (int i = 0; i < x.length; i++) {
        f[i] = (3 - 2 * x[i]) * x[i] - at(x, i - 1) - 2 * at(x, i + 1) + 1;
      }
    }

    @Override
    public void tangent(double[] x, double[] v, double[] out) {
      multiply(x, 1, 2, v, out);
    }

    @Override
    public void adjoint(double[] x, double[] w, double[] out) {
      multiply(x, 2, 1, w, out);
    }

    private static void multiply(double[] x, double below, double above, double[] v, double[] out) {
      for (int i = 0; i < x.length; i++) {
        out[i] = (3 - 4 * x[i]) * v[i] - below * at(v, i - 1) - above * at(v, i + 1);
      }
    }
  }

  private static final class Banded implements Equations {
    /** The sum of the terms from {@code before} places before i to {@code after} after, but i. */
    private static double band(int i, int before, int after, int n, IntToDoubleFunction term) {
      double sum = 0;
      for (int j = Math.max(0, i - before); j <= Math.min(n - 1, i + after); j++) {
        sum += j == i ? 0 : term.applyAsDouble(j);
      }
      return sum;
    }

    @Override
    public void value(double[] x, double[] f) {
      IntToDoubleFunction term = j -> x[j] * (1 + x[j]);
      Arrays.setAll(f, i -> x[i] * (2 + 5 * x[i] * x[i]) + 1 - band(i, 5, 1, x.length, term));
    }

    @Override
    public void tangent(double[] x, double[] v, double[] out) {
      IntToDoubleFunction term = j -> (1 + 2 * x[j]) * v[j];
      Arrays.setAll(out, i -> (2 + 15 * x[i] * x[i]) * v[i] - band(i, 5, 1, x.length, term));
    }

    @Override
    public void adjoint(double[] x, double[] w, double[] out) {
      IntToDoubleFunction term = i -> w[i];
      Arrays.setAll(
          out, j -> (2 + 15 * x[j] * x[j]) * w[j] - (1 + 2 * x[j]) * band(j, 1, 5, x.length, term));
    }
  }
}
