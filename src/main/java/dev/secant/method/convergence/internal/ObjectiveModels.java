package dev.secant.method.convergence.internal;

import dev.secant.linalg.LinearOperator;
import dev.secant.linalg.internal.dense.Dense;
import dev.secant.method.step.internal.subproblem.Curvature;
import dev.secant.method.step.internal.subproblem.HasNewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystem;
import dev.secant.method.step.internal.subproblem.NewtonSystems;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.DifferencedObjective;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.Run;
import dev.secant.run.Stepper;
import dev.secant.run.Work;
import dev.secant.run.internal.Examiner;
import java.util.Arrays;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The local models of an objective. */
final class ObjectiveModels implements LocalModels {
  /** The most variables for a dense model: with the problem's Hessian, and by differences. */
  private static final int DENSE = 100;

  static final int DENSE_DIFFERENCED = 50;

  private final Run<Objective> run;
  private final double[] start;
  private final boolean exact;

  /** The system for a method that has none to lend. */
  private @Nullable NewtonSystem own;

  private ObjectiveModels(Run<Objective> run, double[] start) {
    this.run = run;
    this.start = start;
    Objective objective = run.problem();
    // A Hessian of the user's may be an approximation, or wrong.
    exact =
        objective.structure(Hessian.class).orElse(null) instanceof HessianAssembly.Source
            && objective.structure(Partition.class).stream()
                .flatMap(elements -> elements.groups().stream())
                .allMatch(group -> group.kind().isExact());
  }

  static Examiner examiner(Run<Objective> run, double[] start, boolean kinks) {
    return new MinimumExaminer(run, start, new ObjectiveModels(run, start), kinks);
  }

  @Override
  public Point at(double[] x) {
    double[] gradient = new double[x.length];
    return Point.of(x, run.evaluate(run.problem(), x, gradient), gradient, run);
  }

  @Override
  public double value(double[] x) {
    if (run.problem().structure(DifferencedObjective.class).isEmpty()) {
      return at(x).value();
    }
    run.count(Work.EVALUATIONS, 1);
    return run.problem().value(x);
  }

  @Override
  public Optional<double[]> gradientErrors(double[] x) {
    Runnable count = () -> run.count(Work.EVALUATIONS, 1);
    return run.problem()
        .structure(DifferencedObjective.class)
        .map(values -> values.derivativeErrors(x, start, run.bounds().orElse(null), count));
  }

  @Override
  public LocalModel model(Point at, Stepper stepper, boolean stuck) {
    if (isSmall()) {
      DMatrixRMaj own = exact ? Dense.of(Curvature.of(run).at(at.x(), at.gradient())) : null;
      return new DenseModel(this, run, at, start).build(own, LocalModel.Kind.NO_CURVATURE);
    }
    Optional<NewtonSystem> lent =
        stepper instanceof HasNewtonSystem newton ? newton.newtonSystem() : Optional.empty();
    NewtonSystem system = lent.filter(NewtonSystem::hasDiagonal).orElseGet(() -> ownSystem(at));
    // Without second derivatives the search costs as much as the run, so only a start gets it.
    boolean search = exact || lent.isPresent() || Arrays.equals(at.x(), start);
    return new IterativeModel(run, at, start, system, false).build(stuck, search, exact);
  }

  private NewtonSystem ownSystem(Point at) {
    NewtonSystem system = own;
    if (system == null) {
      system = exact ? NewtonSystems.of(run) : null;
    }
    if (system == null || !system.moveTo(at.x(), at.gradient()) || !system.hasDiagonal()) {
      LinearOperator hessian = exact ? Curvature.of(run).at(at.x(), at.gradient()) : null;
      system =
          new ProbedSystem(
              hessian == null ? Curvature.differenced(run)::at : (x, gradient, sizes) -> hessian,
              start.length);
      system.moveTo(at.x(), at.gradient());
    } else {
      own = system;
    }
    return system;
  }

  @Override
  public boolean takesNewtonSteps(Stepper stepper) {
    return !isSmall() && stepper instanceof HasNewtonSystem;
  }

  @Override
  public boolean hasCheapLargeModels() {
    return exact && !isSmall();
  }

  @Override
  public boolean isSmall() {
    return start.length <= (exact ? DENSE : DENSE_DIFFERENCED);
  }
}
