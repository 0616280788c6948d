package dev.secant.study.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.secant.grid.Hierarchy;
import dev.secant.problem.Bounds;
import dev.secant.problem.ConstrainedProblem;
import dev.secant.problem.FormulaObjective;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.problem.internal.FormulaSet;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.internal.Settings;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import java.util.stream.IntStream;

/** The hash that identifies a run. Saved rows are matched by it, so it is part of the format. */
final class Digest {
  private final StringBuilder facts = new StringBuilder();

  /** Sixteen hexadecimal digits that stand for the texts. */
  static String of(Object... parts) {
    Digest digest = new Digest();
    Arrays.stream(parts).forEach(digest::add);
    return digest.finish();
  }

  /**
   * Code cannot be compared, so a problem is identified by its output: every bit of its value and
   * gradient at the start and at a point near it, since many problems agree at a start such as 0.
   */
  static String ofProblem(Objective problem, Settings settings) {
    Digest digest = new Digest();
    digest.add(problem.name());
    digest.add(problem.size());
    // Splitting a long formula changes its last bits, which stored sweeps have recorded.
    Objective recorded =
        problem instanceof FormulaObjective
            ? problem.structure(FormulaSet.class).orElseThrow().unsplitObjective()
            : problem;
    double[] given = settings.start();
    double[] x =
        given != null ? given : problem.start().orElseGet(() -> new double[problem.size()]);
    Bounds box = settings.bounds();
    if (problem instanceof ConstrainedProblem model) {
      box = (box == null ? model : model.within(box)).bounds().orElse(null);
      settings = box == null ? settings : settings.withBounds(box);
    }
    if (box != null) {
      digest.addBits(IntStream.range(0, x.length).mapToDouble(box::lower).toArray());
      digest.addBits(IntStream.range(0, x.length).mapToDouble(box::upper).toArray());
      x = box.nearest(x);
    }
    digest.addBits(x);
    digest.addConstraints(problem, x);
    digest.addEvaluation(recorded, x, settings);
    Random random = new Random(1);
    double[] near = new double[x.length];
    for (int i = 0; i < near.length; i++) {
      near[i] = x[i] + 0.01 * (random.nextDouble() - 0.5) * (x[i] == 0 ? 1 : x[i]);
    }
    try {
      digest.addEvaluation(recorded, box == null ? near : box.nearest(near), settings);
      digest.addConstraints(problem, box == null ? near : box.nearest(near));
    } catch (RuntimeException outsideItsDomain) {
      digest.add("undefined near the start");
    }
    try {
      digest.addStructure(recorded, near);
    } catch (RuntimeException unusable) {
      digest.add("unusable structure"); // Methods that do not use it still run.
    }
    return digest.finish();
  }

  private void addEvaluation(Objective problem, double[] x, Settings settings) {
    double[] gradient = new double[x.length];
    double value =
        problem
            .structure(DifferencedObjective.class)
            .map(differenced -> differenced.evaluate(x, gradient, x, settings.bounds(), () -> {}))
            .orElseGet(() -> problem.evaluate(x, gradient));
    addBits(value);
    addBits(gradient);
  }

  private void addConstraints(Objective problem, double[] x) {
    if (problem instanceof ConstrainedProblem model) {
      add(model.maximizes());
      addBits(model.lowerSides());
      addBits(model.upperSides());
      addBits(model.constraints().value(x));
    }
  }

  /** What methods use beside values and gradients. */
  private void addStructure(Objective problem, double[] probe) {
    add(problem.structure(Hessian.class).isPresent());
    add(problem.structure(Partition.class).isPresent());
    problem.innerProduct().ifPresent(product -> addBits(product.inverse().apply(probe)));
    Hierarchy hierarchy = problem.structure(Hierarchy.class).orElse(null);
    if (hierarchy != null && hierarchy.size(hierarchy.levels() - 1) == probe.length) {
      add(hierarchy.levels());
      for (int level = 1; level < hierarchy.levels(); level++) {
        double[] coarse = Arrays.copyOf(probe, hierarchy.size(level - 1));
        addBits(hierarchy.prolongation(level).apply(coarse));
        addBits(hierarchy.restriction(level).apply(Arrays.copyOf(probe, hierarchy.size(level))));
      }
    }
  }

  private void add(Object part) {
    String text = part.toString();
    facts.append(text.length()).append(':').append(text);
  }

  /** Each step is one to one, so a change in any single entry changes the result. */
  private void addBits(double... numbers) {
    long hash = numbers.length;
    for (double number : numbers) {
      hash = (hash ^ Double.doubleToLongBits(number)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    add(hash);
  }

  private String finish() {
    try {
      byte[] hash = MessageDigest.getInstance("SHA-256").digest(facts.toString().getBytes(UTF_8));
      return HexFormat.of().formatHex(hash, 0, 8);
    } catch (NoSuchAlgorithmException absent) {
      throw new AssertionError("Every JVM has SHA-256.", absent);
    }
  }
}
