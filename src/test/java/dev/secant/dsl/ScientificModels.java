package dev.secant.dsl;

import dev.secant.Secant;
import dev.secant.formula.Expression;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Models as scientists write them, with random true parameters, units and noise. */
public final class ScientificModels {
  /**
   * A model, the range of x (logarithmic with "log"), the number of rows, and the true parameters.
   * X and Y are the units of x and y, between 1e-9 and 1e9, and each u is uniform in (0.7, 1.4).
   */
  private static final String TABLE =
      """
      a*exp(-(x - m)^2/(2*s^2)) + c | 400*X, 700*X | 150 | a = Y, m = 500*X*u^0.5, s = 4*X*u^3, c = Y*u/3
      a*exp(-((x - m)/s)^2) + b*exp(-((x - n)/w)^2) + c*exp(-((x - p)/v)^2) + d + f*x | 0, 100*X | 300 \
      | a = Y, m = 20*X*u, s = 3*X*u, b = Y*u/2, n = 50*X*u^0.3, w = 5*X*u, c = Y*u/3, p = 80*X*u^0.3, v = 2*X*u, d = Y/5, f = Y/X/900
      c - a*g^2/((x - m)^2 + g^2) | 2870*X, 2880*X | 200 | c = Y, a = Y*u/2, g = X*u^3/8, m = (2870 + 5*u)*X
      a*exp(-((x - m)/s)^2) | 1.7e9, 1.7e9 + 86400 | 100 | a = Y, m = 1.7e9 + 40000*u, s = 3000*u^2
      lo + (hi - lo)/(1 + exp(-(x - m)/w)) | 1900*X, 2020*X | 60 | lo = Y, hi = 3*Y*u, m = (1900 + 60*u)*X, w = 6*X*u^2
      a*tanh((x - m)/w) + c | -X, X | 80 | a = Y, m = (u - 1)*X, w = X*u^3/10, c = Y*u
      lo + (hi - lo)/(1 + (h/x)^n) | log 1e-3*X, 1e3*X | 24 | lo = Y/10, hi = Y, h = X*u^8, n = 1.3*u^2
      V*x^n/(K^n + x^n) | log 1e-2*X, 1e2*X | 20 | V = Y, K = X*u^4, n = 2*u
      lo + (hi - lo)/(1 + 10^((p - x)*n)) | -11, -3 | 17 | lo = Y/10, hi = Y, p = -7*u^0.5, n = -u
      V*x/(K + x + x^2/I) | log X/100, 100*X | 25 | V = Y, K = X*u/3, I = 10*X*u
      a*exp(-x/s) + b*exp(-x/t) + c | 0, 50*X | 120 | a = Y, s = X*u, b = Y*u/2, t = 10*X*u, c = Y/20
      a*exp(-p*x) + b*exp(-q*x) + c*exp(-r*x) | log X/100, 300*X | 80 | a = Y, p = 5*u/X, b = Y*u, q = u/3/X, c = Y*u, r = u/50/X
      D*k/(k - l)*(exp(-l*x) - exp(-k*x)) | 0, 24*X | 30 | D = Y, k = 1.5*u/X, l = 0.15*u/X
      a*exp(-(x/t)^b) | log X/100, 30*X | 50 | a = Y, t = X*u^2, b = 0.6*u
      a*exp(-g*x)*sin(2*pi*f*x + p) + c | 0, X | 400 | a = Y, g = 3*u/X, f = 25*u^4/X, p = 9*u, c = Y*u
      a*cos(w*x + p) + b*cos(v*x + q) | 0, X | 300 | a = Y, w = 90*u/X, p = 9*u, b = Y*u/2, v = 300*u/X, q = 9*u
      a*sin(2*pi*(x - s)/P) + b*x + c | 0, 3650*X | 250 | a = Y, s = 100*X*u, P = 365*X*u^3, b = Y/X/300, c = 9*Y
      a*sin(w*x/2)^2*exp(-x/t) + c | 0, X | 150 | a = Y, w = 60*u^2/X, t = X*u, c = Y/9
      A*exp(-E/(8.314*x)) | 280, 340 | 13 | A = 1e13*Y, E = 8e4*u
      A*exp(-E/(1.380649e-23*x)) | 500, 900 | 20 | A = Y, E = 1e-19*u
      exp(a - E/(8.314*x)) | 280, 340 | 13 | a = 30*u, E = 6e4*u
      A*exp(B/(x - T)) | 220, 320 | 25 | A = Y, B = 300*u, T = 140*u^0.5
      A/(x^5*(exp(0.0143878/(x*T)) - 1)) | 2e-7, 3e-6 | 60 | A = 1e-30*Y, T = 5000*u
      I*(exp(x/(n*0.02585)) - 1) | 0.3, 0.7 | 30 | I = 1e-12*Y, n = 1.5*u
      a*x^b + c | log X, 1000*X | 30 | a = Y/X^b, b = -0.7*u, c = Y/10
      a*(T - x)^b | 0, 600*X | 40 | a = Y/X^b, T = (600 + 20*u^3)*X, b = 0.35*u
      a*log(x - s) + c | 10*X, 50*X | 40 | a = Y, s = 7*X*u, c = Y*u
      A/sqrt((w^2 - x^2)^2 + (g*x)^2) | 500*X, 1500*X | 200 | A = Y*X^2, w = 1000*X*u^0.5, g = 30*X*u
      a*exp(-b*exp(-k*x)) | 0, 60*X | 40 | a = Y, b = 8*u^2, k = 0.1*u/X
      K/(1 + (K/N - 1)*exp(-r*x)) | 0, 30*X | 30 | K = Y, N = Y*u/100, r = 0.35*u/X
      a*(1 + r)^x | 0, 40 | 41 | a = Y, r = 0.05*u^2
      1/(a + b*x) | 0, 10*X | 20 | a = 1/Y, b = u/Y/X
      4*d*((s/x)^12 - (s/x)^6) | 0.95*X, 2.5*X | 40 | d = Y, s = X*u^0.1
      D*(1 - exp(-a*(x - r)))^2 + c | 0.6*X, 4*X | 40 | D = Y, a = 1.5*u/X, r = X*u^0.5, c = -3*Y
      a*(1 + erf((x - m)/s)) | 0, 10*X | 50 | a = Y, m = 5*X*u, s = X*u^2/2
      """;

  /** A fit without a start, and the parameters that made its data. */
  public record Case(String formula, Fitting sentence, Map<String, Double> truth) {}

  private ScientificModels() {}

  public static List<Case> cases(long seed) {
    Random random = new Random(seed);
    return TABLE.lines().map(line -> draw(line.split("\\|"), random)).toList();
  }

  private static Case draw(String[] fields, Random random) {
    Map<String, Double> known = new HashMap<>();
    known.put("X", Math.pow(10, random.nextInt(19) - 9));
    known.put("Y", Math.pow(10, random.nextInt(19) - 9));
    Map<String, Double> truth = new HashMap<>();
    List<String> definitions = Arrays.asList(fields[3].split(","));
    // Backwards, since an amplitude's unit may depend on an exponent.
    for (int k = definitions.size() - 1; k >= 0; k--) {
      String[] sides = definitions.get(k).split("=");
      known.put("u", random.nextDouble(0.7, 1.4));
      truth.put(sides[0].strip(), Expression.parse(sides[1]).value(known));
      known.putAll(truth);
    }
    String[] range = fields[1].replace("log", "").split(",");
    double low = Expression.parse(range[0]).value(known);
    double high = Expression.parse(range[1]).value(known);
    double[] x = new double[Integer.parseInt(fields[2].strip())];
    for (int i = 0; i < x.length; i++) {
      double t = i / (x.length - 1.0);
      x[i] = fields[1].contains("log") ? low * Math.pow(high / low, t) : low + t * (high - low);
    }
    String formula = "y = " + fields[0].strip();
    double[] y =
        Fitting.of(formula, Map.of("x", x, "y", x))
            .from(truth)
            .until(Secant.iterations(0))
            .run()
            .fitted();
    var extremes = Arrays.stream(y).summaryStatistics();
    double noise = 0.01 * (extremes.getMax() - extremes.getMin());
    Arrays.setAll(y, i -> y[i] + noise * random.nextGaussian());
    return new Case(formula, Fitting.of(formula, Map.of("x", x, "y", y)), truth);
  }
}
