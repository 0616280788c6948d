package dev.secant.mesh;

import dev.secant.formula.internal.Formula;
import dev.secant.grid.Hierarchy;
import dev.secant.grid.internal.Definition;
import dev.secant.grid.internal.Lazy;
import dev.secant.grid.internal.MeshFields;
import dev.secant.mesh.internal.EnergySum;
import dev.secant.mesh.internal.Statement;
import dev.secant.problem.Hessian;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.internal.Points;
import dev.secant.problem.internal.assembly.NearNullVectors;
import dev.secant.problem.internal.element.Partition;
import java.util.Optional;

/**
 * An energy as a function of the values at a mesh's free nodes. Its gradient is the plain partial
 * derivatives. As {@link Structure} it offers its {@link Mesh}, its {@link Hessian}, its elements
 * and, if the mesh has coarser levels, its {@link Hierarchy}.
 *
 * <p>The names in its formulas are checked when it is first used, since {@code where} may follow.
 */
public final class MeshProblem extends MeshDomain<MeshProblem> implements Objective {
  private static final int MAX_NAME_LENGTH = 60;

  private final Mesh mesh;
  private final Formula density;
  private final Lazy<EnergySum> energy;
  private final Lazy<Hierarchy> hierarchy = new Lazy<>(this::levels);

  MeshProblem(Mesh mesh, Formula density) {
    this.mesh = mesh;
    this.density = density;
    energy = new Lazy<>(() -> new EnergySum(mesh.unknowns(), density, name()));
  }

  @Override
  public Mesh mesh() {
    return mesh;
  }

  /** This problem on every level of its mesh. */
  @Override
  public Hierarchy hierarchy() {
    return hierarchy.get();
  }

  @Override
  public int size() {
    return mesh.size();
  }

  @Override
  public String name() {
    String text = density.toString().replaceAll("\\s+", " ");
    String brief =
        text.length() <= MAX_NAME_LENGTH ? text : text.substring(0, MAX_NAME_LENGTH) + "...";
    return "∫ " + brief + " (" + mesh + ")";
  }

  /** The energy in LaTeX, with those on sides as integrals over Γ₁, Γ₂ and so on. */
  public String latex() {
    StringBuilder latex = new StringBuilder("\\int_\\Omega " + density.latex());
    int count = 0;
    for (Statement.Local side : mesh.statement().energies()) {
      latex.append(" + \\int_{\\Gamma_{").append(++count).append("}} ");
      latex.append(((Definition.Text) side.definition()).formula().latex());
    }
    return latex.toString();
  }

  /** The boundary values blended inwards. */
  @Override
  public Optional<double[]> start() {
    return Optional.of(mesh.start());
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    return energy.get().sum().evaluate(x, gradient);
  }

  @Override
  public double value(double... x) {
    return energy.get().sum().value(x);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    Points.requireLength(this, "point", x, size());
    return energy.get().diagnose(x);
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    if (kind == Partition.class || kind == Hessian.class) {
      return energy.get().sum().structure(kind);
    }
    if (kind == Hierarchy.class) {
      return mesh.levels().size() > 1 ? Optional.of(kind.cast(hierarchy())) : Optional.empty();
    }
    if (kind == MeshFields.class || kind == NearNullVectors.class) {
      return Optional.of(kind.cast(mesh.unknowns()));
    }
    return kind == Mesh.class ? Optional.of(kind.cast(mesh)) : Optional.empty();
  }

  @Override
  public String toString() {
    return name() + " in " + size() + " unknowns";
  }

  @Override
  MeshProblem withMesh(Mesh other) {
    return new MeshProblem(other, density);
  }

  private Hierarchy levels() {
    Objective[] problems = mesh.levels().stream().map(this::withMesh).toArray(Objective[]::new);
    problems[problems.length - 1] = this;
    return mesh.hierarchy().withProblems(problems);
  }
}
