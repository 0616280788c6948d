package dev.secant.method.multilevel.internal.multisecant;

import static dev.secant.linalg.internal.simd.Kernels.BEST;
import static dev.secant.method.multilevel.internal.multisecant.LevelSpace.dot;

import dev.secant.linalg.internal.GradientUnit;
import dev.secant.linalg.internal.Scales;
import dev.secant.linalg.internal.Vectors;
import dev.secant.linalg.internal.parallel.Parallel;
import dev.secant.method.multilevel.MultiSecant.Equation;
import dev.secant.method.multilevel.MultiSecant.Order;
import dev.secant.method.multilevel.internal.multisecant.LevelMemory.Pair;
import dev.secant.method.multilevel.internal.multisecant.Subspaces.Projector;
import dev.secant.method.step.internal.globalization.Descent;
import dev.secant.problem.Objective;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/** One run of multi-secant L-BFGS. */
public final class MultiSecantStepper extends Descent {
  private final MultiSecantOptions options;
  private final int capacity;
  private final int subspaces;
  private final LevelSpace space;
  private final LevelMemory memory;
  private final Projector stepProjector;
  private final Projector changeProjector;
  private final GradientUnit unit = new GradientUnit();

  /** The gradient scaled by {@link #unit}, as the gradient differences in the memory are. */
  private final LevelVector levelGradient;

  /** An approximate pair with the length of its step. */
  private record Candidate(Pair pair, double length) {}

  public MultiSecantStepper(
      Run<Objective> run, MultiSecantOptions options, Subspaces subspaces, int capacity) {
    super(run);
    this.options = options;
    this.capacity = capacity;
    this.subspaces = subspaces.count();
    space = subspaces.space();
    memory = new LevelMemory(space);
    stepProjector = subspaces.projectors().get();
    changeProjector = subspaces.projectors().get();
    unit.refit(gradient);
    levelGradient = space.wrap(space.finest(), unit.scale(gradient));
    run.record("pairs", 0);
  }

  @Override
  public void step() {
    if (!(memory.size() > 0 && quasiNewtonMove()) && !steepestMove()) {
      throw failure();
    }
    levelGradient.exchange(unit.scale(gradient));
    updateMemory();
    run.record("pairs", memory.size());
  }

  private boolean quasiNewtonMove() {
    double slope = memory.direction(levelGradient, direction, x, otherX) / unit.factor();
    if (move(options.lineSearch, slope, 1, true).isPresent()) {
      return true;
    }
    run.count(Work.RESTARTS, 1);
    return false;
  }

  private boolean steepestMove() {
    memory.keepLast(0);
    double norm = Vectors.norm(gradient);
    Vectors.scale(-options.firstStep.lengthAt(value, norm) / norm, gradient, direction);
    return move(options.lineSearch, Vectors.dot(gradient, direction), 1, false).isPresent();
  }

  /** Steps 4 and 5 of the paper's Algorithm 3.1. The exact pair is applied last. */
  private void updateMemory() {
    double[] sums = Parallel.sums(x.length, 3, this::subtractPrevious);
    if (!Scales.isOrdinary(sums[2]) && unit.refit(levelGradient.values)) {
      memory.keepLast(0);
      return;
    }
    double ratio = sums[1] / sums[2];
    if (!(ratio > 0 && Double.isFinite(ratio))) {
      return;
    }
    switch (options.selection) {
      case FULL -> memory.keepLast(capacity - 1);
      case MEMORYLESS -> memory.keepLast(0);
      case LOCAL -> {
        memory.keepExact();
        memory.keepLast(capacity - subspaces - 1);
      }
    }
    LevelVector step = space.take(space.finest());
    LevelVector change = space.take(space.finest());
    otherX = step.exchange(otherX);
    otherGradient = change.exchange(otherGradient);
    space.restrict(step);
    space.restrict(change);
    space.restrict(levelGradient);
    Pair exact = new Pair(step, change, 1, true);
    List<Candidate> block = approximatePairs(new Candidate(exact, Math.sqrt(sums[0])));
    while (block.size() >= capacity) {
      memory.release(block.remove(0).pair());
    }
    memory.keepLast(capacity - 1 - block.size());
    block.forEach(candidate -> memory.add(candidate.pair()));
    memory.add(exact, levelGradient);
  }

  /**
   * Turns the previous point and gradient into s and y, and sums sᵀs if it is needed, sᵀy and yᵀy.
   */
  private void subtractPrevious(int from, int to, double[] sums, int offset) {
    BEST.combine(1, x, -1, otherX, otherX, from, to);
    BEST.combine(unit.factor(), gradient, -unit.factor(), otherGradient, otherGradient, from, to);
    sums[offset] = options.collinearity < 1 ? BEST.dot(otherX, otherX, from, to) : 0;
    sums[offset + 1] = BEST.dot(otherX, otherGradient, from, to);
    sums[offset + 2] = BEST.dot(otherGradient, otherGradient, from, to);
  }

  private List<Candidate> approximatePairs(Candidate exact) {
    IntFunction<LevelVector> steps = stepProjector.images(exact.pair().step());
    IntFunction<LevelVector> changes = changeProjector.images(exact.pair().change());
    List<Candidate> kept = new ArrayList<>();
    for (int i = 0; i < subspaces; i++) {
      int index = options.order == Order.COARSE_FIRST ? i : subspaces - 1 - i;
      LevelVector a = steps.apply(index);
      space.restrict(a);
      double square = dot(a, a);
      double length = Math.sqrt(square);
      if (!(length > 0 && Double.isFinite(length))
          || collinear(a, length, exact)
          || kept.stream().anyMatch(other -> collinear(a, length, other))) {
        space.release(a);
        continue;
      }
      LevelVector b = changes.apply(index);
      Pair pair;
      boolean positiveCurvature;
      if (options.equation == Equation.SECANT) {
        space.restrict(b);
        pair = new Pair(a, b, 1, false);
        double changeLength = Math.sqrt(dot(b, b));
        positiveCurvature =
            changeLength > 0 && dot(a, b) > options.curvature * length * changeLength;
      } else {
        pair = new Pair(a, a, eigenvalue(a, square, b, exact.pair().change()), false);
        positiveCurvature = pair.factor() > 0 && Double.isFinite(pair.factor());
        space.release(b);
      }
      if (positiveCurvature) {
        kept.add(new Candidate(pair, length));
      } else {
        memory.release(pair);
      }
    }
    return kept;
  }

  private double eigenvalue(LevelVector a, double square, LevelVector b, LevelVector y) {
    double changeSquare = Double.NaN;
    if (options.equation == Equation.EIGENVALUE_6_2
        || options.equation == Equation.EIGENVALUE_5_5) {
      space.restrict(b);
      changeSquare = dot(b, b);
    }
    return options.equation.eigenvalue(square, dot(b, a), dot(a, y), changeSquare);
  }

  private boolean collinear(LevelVector a, double length, Candidate other) {
    if (options.collinearity == 1) {
      return false;
    }
    LevelVector v = other.pair().step();
    double product = a.level <= v.level ? dot(a, v) : dot(v, a);
    return Math.abs(product) > options.collinearity * length * other.length();
  }

  @Override
  public Map<String, double[]> save() {
    Map<String, double[]> saved = super.save();
    memory.save(saved);
    unit.save(saved);
    return saved;
  }

  @Override
  public void restore(Map<String, double[]> saved) {
    super.restore(saved);
    memory.restore(saved);
    unit.restore(saved);
    levelGradient.exchange(unit.scale(gradient));
    run.record("pairs", memory.size());
  }
}
