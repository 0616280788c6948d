package dev.secant.study.internal;

import dev.secant.cluster.internal.Task;
import dev.secant.dsl.internal.Minimizers;
import dev.secant.problem.Objective;
import dev.secant.run.Minimizer;
import dev.secant.run.Result;
import dev.secant.run.Stop;
import dev.secant.study.Setting.Recipe;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lists the runs of a sweep with their identities. Each problem is built once, and let go. */
final class SweepPlan {
  /**
   * What is kept of a problem.
   *
   * @param read the factors that its recipe asked for; the others cannot change it
   */
  private record Sketch(
      Map<String, Object> read,
      String name,
      int size,
      String digest,
      @Nullable RuntimeException failure) {}

  private final List<Job> jobs = new ArrayList<>();

  private SweepPlan() {}

  static List<Job> of(List<Block> blocks) {
    SweepPlan plan = new SweepPlan();
    blocks.forEach(plan::add);
    return plan.jobs;
  }

  private void add(Block block) {
    Map<String, Map<Object, Integer>> problemNames = new HashMap<>();
    for (Recipe<Objective> problem : block.problems()) {
      List<Sketch> known = new ArrayList<>();
      for (Choice setting : block.settings()) {
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException("The sweep was interrupted before its first run.");
        }
        Sketch sketch = sketch(block, problem, setting, known);
        String name = distinct(problemNames, sketch.name(), problem);
        Map<String, Map<Object, Integer>> methodNames = new HashMap<>();
        for (Recipe<Minimizer> method : block.methods()) {
          add(block, setting, problem, sketch, name, method, methodNames);
        }
      }
    }
  }

  private void add(
      Block block,
      Choice setting,
      Recipe<Objective> problem,
      Sketch sketch,
      String problemName,
      Recipe<Minimizer> recipe,
      Map<String, Map<Object, Integer>> methodNames) {
    String name = "method";
    String spelled = "";
    String stopText = "";
    Task<Result> work;
    try {
      Minimizer method = recipe.make(setting);
      name = distinct(methodNames, method.name(), recipe);
      spelled = method.toString();
      List<Stop> stops = List.copyOf(block.stops().make(setting));
      stopText =
          stops.isEmpty()
              ? "default"
              : stops.stream().map(Stop::toString).collect(Collectors.joining(", "));
      work =
          sketch.failure() != null
              ? failing(sketch.failure())
              : work(block, setting, problem, recipe);
    } catch (RuntimeException thrown) {
      work = failing(thrown);
    }
    Map<String, String> factors = setting.labels();
    String instance = Digest.of(sketch.digest(), stopText);
    String key = Digest.of(instance, spelled, new TreeMap<>(factors));
    String problemLabel = factors.getOrDefault("problem", problemName);
    String methodLabel = factors.getOrDefault("method", name);
    factors.keySet().removeAll(List.of("problem", "method"));
    KeyedRow blank =
        new KeyedRow(
            key,
            instance,
            problemLabel,
            sketch.size(),
            methodLabel,
            factors,
            spelled,
            stopText,
            Ending.error(new CancellationException("not run")));
    jobs.add(new Job(jobs.size(), blank, work));
  }

  /** Everything is made where the run takes place, so that only the recipes need to travel. */
  private static Task<Result> work(
      Block block, Choice setting, Recipe<Objective> problem, Recipe<Minimizer> method) {
    return () -> {
      Objective objective = problem.make(setting);
      List<Stop> stops = List.copyOf(block.stops().make(setting));
      return Minimizers.run(
          objective, method.make(setting), block.placed(objective).withStops(stops));
    };
  }

  private static Sketch sketch(
      Block block, Recipe<Objective> recipe, Choice setting, List<Sketch> known) {
    for (Sketch sketch : known) {
      if (setting.values().entrySet().containsAll(sketch.read().entrySet())) {
        return sketch;
      }
    }
    Map<String, Object> read = new HashMap<>();
    String name = "problem";
    int size = 0;
    Sketch sketch;
    try {
      Objective problem = recipe.make(setting.noting(read));
      name = problem.name();
      size = problem.size();
      sketch = new Sketch(read, name, size, Digest.ofProblem(problem, block.placed(problem)), null);
    } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError thrown) {
      RuntimeException failure =
          thrown instanceof RuntimeException plain ? plain : new IllegalStateException(thrown);
      sketch = new Sketch(read, name, size, Digest.of(name, size, read, thrown), failure);
    }
    known.add(sketch);
    return sketch;
  }

  private static Task<Result> failing(RuntimeException failure) {
    return () -> {
      throw failure;
    };
  }

  /** A name, numbered if another owner has it already, so that tables can tell the two apart. */
  private static String distinct(
      Map<String, Map<Object, Integer>> seen, String name, Object owner) {
    Map<Object, Integer> owners = seen.computeIfAbsent(name, unused -> new IdentityHashMap<>());
    int number = owners.computeIfAbsent(owner, unused -> owners.size() + 1);
    return number == 1 ? name : name + " (" + number + ")";
  }
}
