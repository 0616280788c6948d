package dev.secant.method.leastsquares.internal;

import dev.secant.linalg.internal.Vectors;
import dev.secant.method.internal.search.SearchBudget;
import dev.secant.method.internal.search.StartSearch.Minimum;
import dev.secant.problem.Bounds;
import dev.secant.problem.internal.fit.GroupedFit;
import dev.secant.problem.internal.fit.Groups;
import dev.secant.problem.internal.fit.LocalFit;
import dev.secant.problem.internal.fit.ModelProblem;
import dev.secant.run.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds the start of a fit with groups. Searches on all the rows together and on a few groups alone
 * propose the shared parameters. With the best of those held, each group is fitted by itself.
 */
public final class GroupSearch {
  private static final int SAMPLE = 1024;
  private static final int PROBED_GROUPS = 5;

  /** With more groups, one is searched only if the proposals do not lead to a typical fit. */
  private static final int ALWAYS_SEARCHED = 30;

  /** A typical fit has at most this many times the median noise of the probed groups. */
  private static final double TYPICAL = 2;

  private final GroupedFit problem;
  private final Groups groups;
  private final Bounds bounds;
  private final double[] given;
  private final SearchBudget budget;
  private final int[] linear;
  private final List<double[]> proposals = new ArrayList<>();

  private GroupSearch(Run<?> run, GroupedFit problem, double[] given) {
    this.problem = problem;
    groups = problem.groups();
    bounds = run.bounds().orElseGet(() -> LevenbergMarquardtStepper.unbounded(given.length));
    this.given = bounds.nearest(given);
    budget = new SearchBudget(run);
    linear = Guesses.of(rows(problem.pooled()), groups.gather(bounds, 0)).linear();
  }

  /** A start that keeps each given value; NaN marks a parameter to search for. */
  public static double[] find(Run<?> run, GroupedFit problem, double[] given) {
    double[] start = new GroupSearch(run, problem, given).find();
    run.note("Searched for a start: first for the shared parameters, and then group by group.");
    return start;
  }

  private double[] find() {
    int[] probed = probedGroups();
    proposals.add(search(problem.pooled(), groups.gather(bounds, 0), groups.gather(given, 0)).x());
    for (int group : probed) {
      Bounds box = groups.gather(bounds, group);
      proposals.add(search(problem.part(group), box, groups.gather(given, group)).x());
    }
    double[] medians = new double[problem.pooled().size()];
    Arrays.setAll(medians, j -> median(proposals.stream().mapToDouble(x -> x[j]).toArray()));
    proposals.add(0, medians);
    double[] shared = medians;
    double[] noises = {Double.POSITIVE_INFINITY};
    for (double[] proposal : proposals) {
      double[] trial =
          Arrays.stream(probed).mapToDouble(g -> noise(g, refine(g, proposal))).toArray();
      if (Arrays.stream(trial).sum() < Arrays.stream(noises).sum()) {
        shared = proposal;
        noises = trial;
      }
    }
    double limit = groups.count() <= ALWAYS_SEARCHED ? 0 : TYPICAL * median(noises);
    double[] start = given.clone();
    for (int group = 0; group < groups.count(); group++) {
      double[] own = problem.part(group).outputs() == 0 ? shared : fit(group, shared, limit).x();
      int[] indices = groups.indices(group);
      for (int j = 0; j < own.length; j++) {
        double value = groups.isSeparate(j) && Double.isFinite(own[j]) ? own[j] : shared[j];
        start[indices[j]] = Double.isNaN(given[indices[j]]) ? value : given[indices[j]];
      }
    }
    return bounds.nearest(start);
  }

  /** A few groups, evenly spaced among those with at least the median number of rows. */
  private int[] probedGroups() {
    double[] sizes =
        IntStream.range(0, groups.count()).mapToDouble(g -> problem.part(g).outputs()).toArray();
    double least = Math.max(1, median(sizes));
    int[] large = IntStream.range(0, sizes.length).filter(g -> sizes[g] >= least).toArray();
    int count = Math.min(PROBED_GROUPS, large.length);
    return IntStream.range(0, count).map(k -> large[k * large.length / count]).toArray();
  }

  private Minimum fit(int group, double[] shared, double limit) {
    Minimum near = refine(group, shared);
    boolean allLinear =
        IntStream.range(0, shared.length)
            .allMatch(j -> !groups.isSeparate(j) || Arrays.binarySearch(linear, j) >= 0);
    if (allLinear || noise(group, near) <= limit || budget.isSpent()) {
      return near;
    }
    Minimum far = search(problem.part(group), held(group, shared), groups.gather(given, group));
    // A mirror image, such as a negative width, must not replace the sign that other groups have.
    return near.value() <= (1 + 1e-4) * far.value() || Double.isNaN(far.value()) ? near : far;
  }

  /** A local run on one group, from the best of the proposals for its own parameters. */
  private Minimum refine(int group, double[] shared) {
    Bounds box = held(group, shared);
    double[] known = groups.gather(given, group);
    boolean[] movable = new boolean[shared.length];
    IntStream.range(0, movable.length).forEach(j -> movable[j] = box.lower(j) < box.upper(j));
    LocalFit sample = rows(problem.part(group));
    var method = new VariableProjection(sample, linear, box, movable, budget, cost(sample));
    List<Minimum> starts = new ArrayList<>();
    for (double[] proposal : proposals) {
      double[] x = new double[shared.length];
      Arrays.setAll(x, j -> box.clamp(j, Double.isNaN(known[j]) ? proposal[j] : known[j]));
      starts.add(new Minimum(x, x, method.project(x), false));
    }
    return method.refine(starts.stream().min(Comparator.comparing(Minimum::value)).get().x());
  }

  /** One group's bounds, with the shared parameters fixed. */
  private Bounds held(int group, double[] shared) {
    Bounds box = groups.gather(bounds, group);
    double[] known = groups.gather(given, group);
    for (int j = 0; j < shared.length; j++) {
      double value = box.clamp(j, Double.isNaN(known[j]) ? shared[j] : known[j]);
      box = groups.isSeparate(j) ? box : box.within(j, value, value);
    }
    return box;
  }

  private Minimum search(LocalFit part, Bounds box, double[] known) {
    LocalFit sample = rows(part);
    ModelProblem rough = sample instanceof ModelProblem model ? model.rough().orElse(null) : null;
    if (rough != null) {
      double[] x = TrajectorySpace.best(rough, box, box.nearest(known), budget);
      return new Minimum(x, x, Vectors.norm(sample.value(x)), false);
    }
    return FitSearch.best(
        new FitSpace(sample, part.outputs(), box, box.nearest(known), budget, cost(sample)),
        sample,
        budget);
  }

  private double noise(int group, Minimum minimum) {
    int rows = Math.min(SAMPLE, problem.part(group).outputs());
    return minimum.value() / Math.sqrt(Math.max(1, rows - groups.separate().size()));
  }

  private double cost(LocalFit sample) {
    return (double) sample.outputs() / problem.outputs();
  }

  private static LocalFit rows(LocalFit part) {
    return part.sample(SAMPLE);
  }

  private static double median(double[] values) {
    return Arrays.stream(values).sorted().toArray()[values.length / 2];
  }
}
