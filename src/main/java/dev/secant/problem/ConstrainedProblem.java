package dev.secant.problem;

import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.terms.DataArray;
import dev.secant.linalg.InnerProduct;
import dev.secant.problem.internal.Chain;
import dev.secant.problem.internal.constraints.ConstraintSource;
import dev.secant.problem.internal.constraints.ConstraintSource.Block;
import dev.secant.problem.internal.constraints.Constraints;
import dev.secant.problem.internal.constraints.LinearRows;
import dev.secant.problem.internal.constraints.Negated;
import dev.secant.problem.internal.constraints.ObjectiveRow;
import dev.secant.problem.internal.constraints.TextConstraints;
import dev.secant.problem.internal.element.IndexedSum;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.ejml.data.DMatrix;
import org.jspecify.annotations.Nullable;

/**
 * An objective with its sense, constraints lower ≤ c(x) ≤ upper, and bounds on the variables. It is
 * immutable, and each word returns a new one in time that does not depend on the earlier words.
 *
 * <p>It serves wherever an objective does, as in {@code compare} and {@code sweep}, and its value
 * is the objective's. A method that cannot honour the constraints is refused. A method always gets
 * a minimisation: for a maximisation, that of the negated objective.
 */
public final class ConstrainedProblem implements Objective {
  private static final long serialVersionUID = 1;

  private final Statement stated;
  private transient volatile @Nullable Constraints expanded;

  private static final class Statement implements Cloneable, Serializable {
    private static final long serialVersionUID = 1;

    Objective objective;
    boolean maximizes;
    Chain<ConstraintSource> sources = Chain.empty();
    TextConstraints names = TextConstraints.PLAIN;
    @Nullable Bounds bounds;
    @Nullable List<String> variables;

    Statement(Objective objective) {
      this.objective = objective;
    }

    Statement copy() {
      try {
        return (Statement) clone();
      } catch (CloneNotSupportedException impossible) {
        throw new AssertionError(impossible);
      }
    }
  }

  private ConstrainedProblem(Statement stated) {
    this.stated = stated;
  }

  /**
   * The problem of minimising an objective, as yet without constraints; or itself, if it is one.
   */
  public static ConstrainedProblem of(Objective objective) {
    return objective instanceof ConstrainedProblem already
        ? already
        : new ConstrainedProblem(new Statement(objective));
  }

  private ConstrainedProblem with(Consumer<Statement> change) {
    Statement copy = stated.copy();
    change.accept(copy);
    return new ConstrainedProblem(copy);
  }

  /** For a change that leaves the constraints as they are. */
  private ConstrainedProblem keeping(Consumer<Statement> change) {
    ConstrainedProblem changed = with(change);
    changed.expanded = expanded;
    return changed;
  }

  /** This problem with the objective to be maximised if the argument is true, else minimised. */
  public ConstrainedProblem maximizing(boolean maximize) {
    return maximize == maximizes() ? this : keeping(copy -> copy.maximizes = maximize);
  }

  /**
   * Adds constraints such as {@code "a + b = 1"}, {@code "1 <= a*b <= 2"} or {@code "for i =
   * 1..n-1: x[i] >= x[i-1]"}. They see the objective's variables and constants, and those of {@link
   * #where}. Variables without names are the array {@code x}.
   *
   * @throws dev.secant.formula.FormulaException if a text has a syntax error
   */
  public ConstrainedProblem subjectTo(String... relations) {
    return with(
        copy -> {
          for (String text : relations) {
            copy.sources = copy.sources.with(new ConstraintSource.Text(Formula.constraint(text)));
          }
        });
  }

  /**
   * Adds lower ≤ function(x) ≤ upper. Equal sides make an equation, and an infinity an open side.
   *
   * @throws IllegalArgumentException if the variables differ, or no number lies between the sides
   */
  public ConstrainedProblem subjectTo(Objective function, double lower, double upper) {
    if (function instanceof ConstrainedProblem) {
      throw new IllegalArgumentException(
          function.name() + " is a whole problem. To constrain its value, give its objective().");
    }
    return subjectTo(new ObjectiveRow(function), new double[] {lower}, new double[] {upper});
  }

  /** As {@link #subjectTo(Objective, double, double)}, with a pair of sides for each output. */
  public ConstrainedProblem subjectTo(VectorFunction function, double[] lower, double[] upper) {
    return subjectTo(function, lower, upper, List.of());
  }

  /** The same, with a name for each output, which tables and messages show. */
  public ConstrainedProblem subjectTo(
      VectorFunction function, double[] lower, double[] upper, List<String> names) {
    if (function.size() != size()) {
      throw new IllegalArgumentException(
          "The constraint %s has %s variables, but %s has %s; state both in the same variables."
              .formatted(function.name(), function.size(), name(), size()));
    }
    List<String> theirs = function.variables();
    List<String> ours = stated.objective.variables();
    if (!theirs.isEmpty() && !ours.isEmpty() && !theirs.equals(ours)) {
      throw new IllegalArgumentException(
          "The constraint %s has the variables %s, but %s has %s; list the same ones in the same order."
              .formatted(function.name(), theirs, name(), ours));
    }
    Block block = new Block(function, lower.clone(), upper.clone(), List.copyOf(names));
    return with(copy -> copy.sources = copy.sources.with(block));
  }

  /** Adds lower ≤ Ax ≤ upper for a copy of a dense or sparse matrix, with sides for each row. */
  public ConstrainedProblem subjectTo(DMatrix matrix, double[] lower, double[] upper) {
    return subjectTo(new LinearRows(matrix), lower, upper);
  }

  /**
   * Gives a value to a constant that only the text of the constraints has.
   *
   * @throws IllegalArgumentException if the objective has that name, or the value is not finite
   */
  public ConstrainedProblem where(String constant, double value) {
    return with(copy -> copy.names = copy.names.where(copy.objective, constant, value));
  }

  /** As {@link #where(String, double)}, for a copy of data that is read as {@code name[i]}. */
  public ConstrainedProblem where(String name, double[] data) {
    return with(
        copy -> copy.names = copy.names.where(copy.objective, name, DataArray.of(name, data)));
  }

  /** As {@link #where(String, double)}, for a copy of data that is read as {@code name[i, j]}. */
  public ConstrainedProblem where(String name, double[][] rows) {
    return with(
        copy -> copy.names = copy.names.where(copy.objective, name, DataArray.of(name, rows)));
  }

  /**
   * This problem inside a box. Any bounds that it has hold as well.
   *
   * @throws IllegalArgumentException if the sizes differ, or the boxes have no point in common
   */
  public ConstrainedProblem within(Bounds box) {
    if (box.size() != size()) {
      throw new IllegalArgumentException(
          "There are %s, but %s has %s.".formatted(box, name(), size()));
    }
    Bounds own = stated.bounds;
    if (own == null) {
      return keeping(copy -> copy.bounds = box);
    }
    double[] lower = new double[size()];
    double[] upper = new double[size()];
    Arrays.setAll(lower, i -> Math.max(own.lower(i), box.lower(i)));
    Arrays.setAll(upper, i -> Math.min(own.upper(i), box.upper(i)));
    return keeping(copy -> copy.bounds = Bounds.of(lower, upper));
  }

  /** This problem with a name for each variable, for text constraints, results and messages. */
  public ConstrainedProblem withVariables(List<String> names) {
    if (names.size() != size()) {
      throw new IllegalArgumentException(
          "There are %s names for %s variables.".formatted(names.size(), size()));
    }
    return keeping(copy -> copy.variables = List.copyOf(names));
  }

  /** The objective alone. */
  public Objective objective() {
    return stated.objective;
  }

  /** Whether the objective is to be maximised. */
  public boolean maximizes() {
    return stated.maximizes;
  }

  /** The same problem as methods get it: a maximisation has its objective negated. */
  public ConstrainedProblem minimization() {
    if (!maximizes()) {
      return this;
    }
    stack();
    return keeping(
        copy -> {
          copy.objective = new Negated(copy.objective);
          copy.maximizes = false;
        });
  }

  /**
   * The function c, with an output for each constraint in the order given. For a relation it is the
   * left side minus the right, and for a two-sided one its middle.
   */
  public VectorFunction constraints() {
    return stack();
  }

  /** A copy of the lower side of each constraint, or minus infinity. */
  public double[] lowerSides() {
    return stack().lower().clone();
  }

  /** A copy of the upper side of each constraint, or infinity. */
  public double[] upperSides() {
    return stack().upper().clone();
  }

  /** The text or name of a constraint, counted from 0. */
  public String constraintName(int constraint) {
    return stack().name(constraint);
  }

  /** The problem's own bounds on the variables. A run may have tighter ones. */
  public Optional<Bounds> bounds() {
    return Optional.ofNullable(stated.bounds);
  }

  private Constraints stack() {
    Constraints known = expanded;
    if (known == null) {
      Objective named = stated.variables == null ? stated.objective : this;
      known = new Constraints(named, stated.sources.toList(), stated.names);
      expanded = known;
    }
    return known;
  }

  @Override
  public int size() {
    return stated.objective.size();
  }

  @Override
  public String name() {
    return stated.objective.name();
  }

  @Override
  public List<String> variables() {
    return stated.variables == null ? stated.objective.variables() : stated.variables;
  }

  @Override
  public Optional<double[]> start() {
    return stated.objective.start();
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    return stated.objective.evaluate(x, gradient);
  }

  @Override
  public double value(double... x) {
    return stated.objective.value(x);
  }

  @Override
  public Optional<InnerProduct> innerProduct() {
    return stated.objective.innerProduct();
  }

  @Override
  public ConstrainedProblem named(String name) {
    return keeping(copy -> copy.objective = copy.objective.named(name));
  }

  @Override
  public ConstrainedProblem startingAt(double... start) {
    return keeping(copy -> copy.objective = copy.objective.startingAt(start));
  }

  @Override
  public ConstrainedProblem withInnerProduct(InnerProduct innerProduct) {
    return keeping(copy -> copy.objective = copy.objective.withInnerProduct(innerProduct));
  }

  @Override
  public ConstrainedProblem withStructure(Structure structure) {
    return keeping(copy -> copy.objective = copy.objective.withStructure(structure));
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    return kind == Constraints.class
        ? Optional.of(kind.cast(stack()))
        : stated.objective.structure(kind);
  }

  @Override
  public Optional<String> diagnose(double[] x) {
    return stated.objective.diagnose(x).or(() -> stack().diagnose(x));
  }

  /** Problems are equal if their objectives, senses and constraints are, whatever their bounds. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ConstrainedProblem same
        && objective().equals(same.objective())
        && maximizes() == same.maximizes()
        && stated.names.equals(same.stated.names)
        && stated.sources.toList().equals(same.stated.sources.toList());
  }

  @Override
  public int hashCode() {
    return 31 * objective().hashCode() + stated.sources.size();
  }

  @Override
  public String toString() {
    return "%s %s (%s, %s)"
        .formatted(
            maximizes() ? "maximize" : "minimize",
            name(),
            IndexedSum.counted(size(), "variable"),
            IndexedSum.counted(stack().outputs(), "constraint"));
  }
}
