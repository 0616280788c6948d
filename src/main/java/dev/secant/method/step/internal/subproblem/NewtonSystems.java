package dev.secant.method.step.internal.subproblem;

import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.MeshFields;
import dev.secant.grid.internal.Stencil;
import dev.secant.grid.internal.StencilHessian;
import dev.secant.linalg.LinearOperator;
import dev.secant.method.krylov.internal.LinearSolverRequest;
import dev.secant.method.step.internal.subproblem.MatrixSystem.Kind;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.internal.element.Partition;
import dev.secant.run.LinearSolver;
import dev.secant.run.Run;
import dev.secant.run.Work;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The one place where a run's {@link NewtonSystem} is chosen. docs/newton.md has the rules. */
public final class NewtonSystems {
  /** Up to this many unknowns, even a dense factorisation costs less than finding out more. */
  private static final int SMALL = 200;

  /** Up to this many unknowns, a Hessian that is known by its products is written out. */
  private static final int TINY = 30;

  /** The same, where a direct solver is asked for. */
  private static final int LARGEST_DENSE = 2000;

  private NewtonSystems() {}

  /**
   * The cheapest system for the Hessian of a run's objective, for a caller whose own method has
   * none. It adds no notes. Without second derivatives, products are differences of gradients.
   */
  public static NewtonSystem of(Run<Objective> run) {
    return stencil(run)
        .orElseGet(() -> choose(run, new OperatorModel(run, Curvature.of(run)), note -> {}));
  }

  /**
   * The system for Newton's method.
   *
   * @param model the Hessian by its products
   * @param differences whether second derivatives must come from the model's differences
   * @param solver the user's choice, or null to choose by cost
   */
  public static NewtonSystem of(
      Run<Objective> run, HessianModel model, boolean differences, @Nullable LinearSolver solver) {
    if (solver == null) {
      return differences ? products(run, model, false) : choose(run, model, run::note);
    }
    LinearSolverRequest request = requireSymmetric(solver);
    if (request.kind() == LinearSolverRequest.Kind.DIRECT) {
      return matrices(run, entries(run, differences), List.of(), Kind.DIRECT, run::note);
    }
    LinearOperator given = preconditioner(request, run.problem().size());
    return given == null
        ? products(run, model, false)
        : new ProductSystem(run, model, List.of(), given);
  }

  /**
   * A system for any symmetric matrices. Call {@link NewtonSystem#moveTo} after each change.
   *
   * @param solver {@code direct()}, or null to choose between that and algebraic multigrid by cost.
   *     Conjugate gradients take their own preconditioner, or else algebraic multigrid.
   */
  public static NewtonSystem ofMatrices(
      Run<?> run, SymmetricMatrices source, @Nullable LinearSolver solver) {
    LinearSolverRequest request = solver == null ? null : requireSymmetric(solver);
    if (request == null || request.kind() == LinearSolverRequest.Kind.DIRECT) {
      return matrices(
          run, source, List.of(), request == null ? Kind.CHEAPEST : Kind.DIRECT, run::note);
    }
    LinearOperator given = preconditioner(request, run.start().length);
    InverseChoice choice = new InverseChoice(run, source, List.of(), run::note);
    MatrixSystem system = new MatrixSystem(source, choice, Kind.MULTIGRID);
    return given == null ? system : system.preconditionedBy(given);
  }

  /**
   * Products with a model's matrix.
   *
   * @param diagonalOnly whether to leave the problem's hierarchy and inner product unused
   */
  public static NewtonSystem products(
      Run<Objective> run, HessianModel model, boolean diagonalOnly) {
    return diagonalOnly
        ? new ProductSystem(run, model, List.of(), null)
        : new ProductSystem(run, model, prolongations(run.problem()), model.inverse().orElse(null));
  }

  /** The geometric V-cycle, if the objective's Hessian is a stencil. */
  public static Optional<NewtonSystem> stencil(Run<Objective> run) {
    if (!(run.problem().structure(Hessian.class).orElse(null) instanceof StencilHessian stencil)) {
      return Optional.empty();
    }
    StencilSystem.Assembly assembly =
        new StencilSystem.Assembly() {
          @Override
          public boolean assemble(double[] point, double[] unused, Stencil matrix) {
            run.count(Work.MATRICES, 1);
            stencil.assemble(point, matrix);
            if (!StencilSystem.hasFiniteDiagonal(matrix)) {
              stencil.assemble(HessianMatrices.near(run, point), matrix);
            }
            return true;
          }

          @Override
          public void addRemainder(double[] vector, double[] product) {
            stencil.addRemainder(vector, product);
          }
        };
    return Optional.of(new StencilSystem(run, stencil.box(), stencil.offsets(), assembly));
  }

  /**
   * A V-cycle on the levels of a hierarchy from {@code top} down, if the Hessian can be assembled,
   * and otherwise the additive preconditioner on them.
   */
  public static NewtonSystem onHierarchy(Run<Objective> run, Hierarchy hierarchy, int top) {
    List<LinearOperator> prolongations = prolongations(hierarchy, top);
    return HessianMatrices.assembled(run, run.start())
        .map(source -> matrices(run, source, prolongations, Kind.MULTIGRID, run::note))
        .orElseGet(
            () ->
                new ProductSystem(
                    run, new OperatorModel(run, Curvature.of(run)), prolongations, null));
  }

  /** Refuses, by name, a solver that cannot solve for a Newton step of a minimisation. */
  public static LinearSolverRequest requireSymmetric(LinearSolver solver) {
    LinearSolverRequest request = LinearSolverRequest.of(solver);
    boolean known =
        request.kind() == LinearSolverRequest.Kind.DIRECT
            || request.kind() == LinearSolverRequest.Kind.CONJUGATE_GRADIENT;
    if (!known || !request.otherOptions().isEmpty()) {
      throw new IllegalArgumentException(
          "linearSolver(...) cannot honour %s for a symmetric Newton system. Give direct(), or conjugateGradient() with or without a preconditioner."
              .formatted(solver));
    }
    return request;
  }

  private static NewtonSystem choose(
      Run<Objective> run, HessianModel model, Consumer<String> notes) {
    int size = run.problem().size();
    if (size <= SMALL && model.inverse().isEmpty()) {
      Optional<SymmetricMatrices> source = HessianMatrices.assembled(run, run.start());
      if (source.isEmpty() && size <= TINY && run.problem().structure(Hessian.class).isPresent()) {
        source = Optional.of(HessianMatrices.byColumns(run, Curvature.of(run)));
      }
      if (source.isPresent()) {
        notes.accept("Solved the Newton systems by sparse Cholesky because they are small.");
        return matrices(run, source.get(), List.of(), Kind.DIRECT, notes);
      }
    }
    List<LinearOperator> levels = prolongations(run.problem());
    // On a mesh the iterations with the diagonal grow with the size, so they are not tried.
    Optional<SymmetricMatrices> onMesh =
        run.problem()
            .structure(MeshFields.class)
            .filter(mesh -> model.inverse().isEmpty())
            .flatMap(mesh -> HessianMatrices.assembled(run, run.start()));
    if (onMesh.isPresent()) {
      return matrices(run, onMesh.get(), levels, Kind.CHEAPEST, notes);
    }
    return new AdaptiveSystem(
        products(run, model, false),
        meanWidth(run.problem()),
        x ->
            HessianMatrices.assembled(run, x)
                .map(source -> matrices(run, source, levels, Kind.CHEAPEST, notes)));
  }

  private static SymmetricMatrices entries(Run<Objective> run, boolean differences) {
    Optional<SymmetricMatrices> assembled =
        differences ? Optional.empty() : HessianMatrices.assembled(run, run.start());
    if (assembled.isEmpty() && run.problem().size() > LARGEST_DENSE) {
      throw new IllegalArgumentException(
          ("linearSolver(direct()) needs the Hessian's entries. Here %s, which serves for at most %s"
                  + " unknowns, not %s. Write the objective as a sum of small elements, give withHessian a"
                  + " LinearOperator.of(matrix), or use conjugateGradient().")
              .formatted(
                  differences ? "differences() gives a dense matrix" : "they form a dense matrix",
                  LARGEST_DENSE,
                  run.problem().size()));
    }
    return assembled.orElseGet(
        () ->
            HessianMatrices.byColumns(
                run, differences ? Curvature.differenced(run) : Curvature.of(run)));
  }

  /** The entries of the elements' matrices over the number of their variables. */
  private static int meanWidth(Objective problem) {
    double entries = 0;
    double variables = 0;
    for (var group : problem.structure(Partition.class).map(Partition::groups).orElse(List.of())) {
      double arity = group.kind().arity();
      entries += group.uses() * arity * arity;
      variables += group.uses() * arity;
    }
    return (int) (entries / Math.max(1, variables));
  }

  private static NewtonSystem matrices(
      Run<?> run,
      SymmetricMatrices source,
      List<LinearOperator> levels,
      Kind kind,
      Consumer<String> notes) {
    return new MatrixSystem(source, new InverseChoice(run, source, levels, notes), kind);
  }

  private static @Nullable LinearOperator preconditioner(LinearSolverRequest request, int size) {
    LinearOperator given = request.preconditioner();
    if (given != null && given.rows() != size) {
      throw new IllegalArgumentException(
          "The preconditioner is for %s unknowns, but the problem has %s."
              .formatted(given.rows(), size));
    }
    return given;
  }

  private static List<LinearOperator> prolongations(Objective problem) {
    return problem
        .structure(Hierarchy.class)
        .filter(levels -> levels.size(levels.levels() - 1) == problem.size())
        .map(levels -> prolongations(levels, levels.levels() - 1))
        .orElse(List.of());
  }

  private static List<LinearOperator> prolongations(Hierarchy hierarchy, int top) {
    return IntStream.range(0, top).mapToObj(k -> hierarchy.prolongation(top - k)).toList();
  }
}
