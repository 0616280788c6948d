package dev.secant.papers.gratton.internal;

import dev.secant.problem.AssimilationProblem;
import dev.secant.problem.Covariance;
import dev.secant.problem.Dynamics;
import dev.secant.problem.Element;
import dev.secant.problem.Observations;
import dev.secant.problem.RowFunction;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The models of the twin experiments. The slides give no settings, so all of these are ours. */
public final class TwinModels {
  private static final int CELLS = 200;
  private static final double SPACING = 0.01;
  private static final double GRAVITY = 10;

  private TwinModels() {}

  public static Dynamics lorenz96(int n) {
    if (n < 4) {
      throw new IllegalArgumentException("Lorenz-96 needs at least 4 variables, not " + n + ".");
    }
    Element rate = Element.of("a, b, x, c", "(c - a)*b - x + 8");
    return Dynamics.rungeKutta(
        RowFunction.of(n)
            .add(rate, n, i -> new int[] {(i + n - 2) % n, (i + n - 1) % n, i, (i + 1) % n})
            .named("Lorenz-96"),
        0.025);
  }

  public static AssimilationProblem lorenz96Twin(double deviation, long seed) {
    Dynamics model = lorenz96(40);
    double[] rest = new double[40];
    Arrays.fill(rest, 8);
    rest[19] = 8.01;
    return AssimilationProblem.twin(
        model,
        model.advance(rest, 5),
        Covariance.diffusion(deviation, 1, 40),
        Observations.network(times(model, 2, 16), places(0, 40, 2), 0.1),
        seed);
  }

  /** The state is u at the faces i + ½ and then φ at the centres i. */
  public static Dynamics shallowWater() {
    double[] rise = new double[CELLS];
    Arrays.setAll(rise, i -> GRAVITY * (ridge(u(i + 1)) - ridge(i)));
    Element momentum =
        Element.of("w, u, e, p, q", "-((e^2 - w^2)/4 + q - p + rise)/h + 0.001*(e - 2*u + w)/h^2")
            .where("rise", rise)
            .where("h", SPACING);
    Element mass = Element.of("w, u, o, p, q", "(w*(o + p) - u*(p + q))/(2*h)").where("h", SPACING);
    return Dynamics.rungeKutta(
        RowFunction.of(2 * CELLS)
            .add(momentum, CELLS, i -> new int[] {u(i - 1), u(i), u(i + 1), phi(i), phi(i + 1)})
            .add(mass, CELLS, i -> new int[] {u(i - 1), u(i), phi(i - 1), phi(i), phi(i + 1)})
            .named("shallow water"),
        4.6e-3);
  }

  public static AssimilationProblem shallowWaterTwin(long seed) {
    Dynamics model = shallowWater();
    double[] truth = new double[2 * CELLS];
    Arrays.setAll(truth, i -> i < CELLS ? 0.1 : GRAVITY * (0.2 - ridge(i - CELLS)));
    double[] times = times(model, 10, 50);
    return AssimilationProblem.twin(
        model,
        truth,
        Covariance.diffusion(0.05, 5, CELLS).and(Covariance.diffusion(0.1, 5, CELLS)),
        Observations.network(times, places(0, CELLS, 10), 0.005)
            .and(Observations.network(times, places(CELLS, 2 * CELLS, 10), 0.01)),
        seed);
  }

  private static double ridge(int cell) {
    double x = (-1 + cell * SPACING) / 0.4;
    return 0.05 * Math.max(0, 1 - x * x);
  }

  private static int u(int cell) {
    return Math.floorMod(cell, CELLS);
  }

  private static int phi(int cell) {
    return CELLS + u(cell);
  }

  private static int[] places(int from, int to, int stride) {
    return IntStream.iterate(from, i -> i < to, i -> i + stride).toArray();
  }

  private static double[] times(Dynamics model, int stride, int last) {
    return Arrays.stream(places(0, last + 1, stride))
        .mapToDouble(k -> k * model.timeStep())
        .toArray();
  }
}
