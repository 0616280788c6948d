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

/** Lists the runs of a sweep with their identities. Each problem is built once and not kept. */
final class SweepPlan {
  /**
   * What is kept of a problem.
   *
   * @param read the factors that its recipe asked for; the others cannot change it
   */
  private record ProblemSummary(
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
      List<ProblemSummary> known = new ArrayList<>();
      for (Choice setting : block.settings()) {
        if (Thread.currentThread().isInterrupted()) {
          throw new CancellationException("The sweep was interrupted before its first run.");
        }
        ProblemSummary summary = summary(block, problem, setting, known);
        String name = distinct(problemNames, summary.name(), problem);
        Map<String, Map<Object, Integer>> methodNames = new HashMap<>();
        for (Recipe<Minimizer> method : block.methods()) {
          add(block, setting, problem, summary, name, method, methodNames);
        }
      }
    }
  }

  private void add(
      Block block,
      Choice setting,
      Recipe<Objective> problem,
      ProblemSummary summary,
      String problemName,
      Recipe<Minimizer> recipe,
      Map<String, Map<Object, Integer>> methodNames) {
    String name = "method";
    String methodSettings = "";
    String stopText = "";
    Task<Result> work;
    try {
      Minimizer method = recipe.make(setting);
      name = distinct(methodNames, method.name(), recipe);
      methodSettings = method.toString();
      List<Stop> stops = List.copyOf(block.stops().make(setting));
      stopText =
          stops.isEmpty()
              ? "default"
              : stops.stream().map(Stop::toString).collect(Collectors.joining(", "));
      work =
          summary.failure() != null
              ? failing(summary.failure())
              : work(block, setting, problem, recipe);
    } catch (RuntimeException thrown) {
      work = failing(thrown);
    }
    Map<String, String> factors = setting.labels();
    String instance = Digest.of(summary.digest(), stopText);
    String key = Digest.of(instance, methodSettings, new TreeMap<>(factors));
    String problemLabel = factors.getOrDefault("problem", problemName);
    String methodLabel = factors.getOrDefault("method", name);
    factors.keySet().removeAll(List.of("problem", "method"));
    KeyedRow pending =
        new KeyedRow(
            key,
            instance,
            problemLabel,
            summary.size(),
            methodLabel,
            factors,
            methodSettings,
            stopText,
            Ending.error(new CancellationException("not run")));
    jobs.add(new Job(jobs.size(), pending, work));
  }

  /** Everything is made where the run takes place, so that only the recipes are serialised. */
  private static Task<Result> work(
      Block block, Choice setting, Recipe<Objective> problem, Recipe<Minimizer> method) {
    return () -> {
      Objective objective = problem.make(setting);
      List<Stop> stops = List.copyOf(block.stops().make(setting));
      return Minimizers.run(
          objective, method.make(setting), block.placed(objective).withStops(stops));
    };
  }

  private static ProblemSummary summary(
      Block block, Recipe<Objective> recipe, Choice setting, List<ProblemSummary> known) {
    for (ProblemSummary summary : known) {
      if (setting.values().entrySet().containsAll(summary.read().entrySet())) {
        return summary;
      }
    }
    Map<String, Object> read = new HashMap<>();
    String name = "problem";
    int size = 0;
    ProblemSummary summary;
    try {
      Objective problem = recipe.make(setting.noting(read));
      name = problem.name();
      size = problem.size();
      summary =
          new ProblemSummary(
              read, name, size, Digest.ofProblem(problem, block.placed(problem)), null);
    } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError thrown) {
      RuntimeException failure =
          thrown instanceof RuntimeException plain ? plain : new IllegalStateException(thrown);
      summary = new ProblemSummary(read, name, size, Digest.of(name, size, read, thrown), failure);
    }
    known.add(summary);
    return summary;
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
