package dev.secant.problem.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Diagnosis;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.terms.Layer;
import dev.secant.formula.internal.terms.TermGroup;
import dev.secant.linalg.LinearOperator;
import dev.secant.problem.Objective;
import dev.secant.problem.Structure;
import dev.secant.problem.VectorFunction;
import dev.secant.problem.internal.FormulaKernels.Task;
import dev.secant.problem.internal.assembly.HessianAssembly;
import dev.secant.problem.internal.assembly.JacobianAssembly;
import dev.secant.problem.internal.assembly.PartitionHessian;
import dev.secant.problem.internal.composite.CompositeFunction;
import dev.secant.problem.internal.element.ElementDifferences;
import dev.secant.problem.internal.element.Partitions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** Plain formulas that are evaluated as they were written, in one block of compiled code. */
final class WholeFormulas implements VectorFunction {
  private static final double[] NONE = {};

  private final FormulaKernels kernels;
  private final Map<String, Double> constants;
  private final double[] constantValues;

  /** Takes a value for each of the kernels' constants. */
  WholeFormulas(FormulaKernels kernels, Map<String, Double> constants) {
    this.kernels = kernels;
    this.constants = constants;
    constantValues =
        kernels.constants().stream()
            .mapToDouble(name -> constants.getOrDefault(name, Double.NaN))
            .toArray();
  }

  /** The results at x, at the head of an array that this thread's next call overwrites. */
  private double[] run(Task task, double[] x, double[] vector) {
    return kernels.run(task, x, constantValues, vector);
  }

  @Override
  public int size() {
    return kernels.variables().size();
  }

  @Override
  public int outputs() {
    return kernels.outputs().size();
  }

  @Override
  public String name() {
    return "the formulas";
  }

  @Override
  public void evaluate(double[] x, double[] outputs) {
    System.arraycopy(run(Task.VALUES, x, NONE), 0, outputs, 0, outputs());
  }

  @Override
  public void applyTangent(double[] x, double[] vector, double[] product) {
    System.arraycopy(run(Task.TANGENT, x, vector), 0, product, 0, outputs());
  }

  @Override
  public void applyAdjoint(double[] x, double[] vector, double[] product) {
    System.arraycopy(run(Task.ADJOINT, x, vector), 0, product, 0, size());
  }

  @Override
  public <S extends Structure> Optional<S> structure(Class<S> kind) {
    return kind == Kinks.class
        ? asElements().structure(kind)
        : Optional.of(new Jacobian()).filter(kind::isInstance).map(kind::cast);
  }

  /** The first formula. */
  Objective objective() {
    return new First();
  }

  /** Explains the first formula at fault, after the words that {@code heading} gives its index. */
  Optional<String> diagnose(double[] x, IntFunction<String> heading) {
    double[] values = value(x);
    int first = 0;
    while (first < values.length && Double.isFinite(values[first])) {
      first++;
    }
    Map<String, Double> point = new HashMap<>(constants);
    for (int i = 0; i < x.length; i++) {
      point.put(kernels.variables().get(i), x[i]);
    }
    // A missing value explains more than a missing derivative in an earlier formula.
    for (int k = first % values.length; k < values.length; k++) {
      Expression output = kernels.outputs().get(k);
      Optional<String> fault = Diagnosis.explain(output, variablesOf(output), point);
      if (fault.isPresent()) {
        return Optional.of(heading.apply(k) + fault.get());
      }
    }
    return Optional.empty();
  }

  private List<String> variablesOf(Expression output) {
    return output.names().stream().filter(name -> !constants.containsKey(name)).toList();
  }

  /** Each formula as one use of an element on the variables that it has. */
  private CompositeFunction asElements() {
    List<TermGroup> groups = new ArrayList<>();
    for (Expression output : kernels.outputs()) {
      List<String> own = new ArrayList<>(variablesOf(output));
      if (own.isEmpty()) {
        own.add(kernels.variables().get(0));
      }
      Map<String, double[]> data = new LinkedHashMap<>();
      for (String name : Graphs.names(List.of(output))) {
        Double value = constants.get(name);
        if (value != null) {
          data.put(name, new double[] {value});
        }
      }
      int[] indices = own.stream().mapToInt(kernels.variables()::indexOf).sorted().toArray();
      List<String> sorted = Arrays.stream(indices).mapToObj(kernels.variables()::get).toList();
      groups.add(
          new TermGroup("the formula", output, sorted, data, indices, new int[] {groups.size()}));
    }
    return new CompositeFunction(
        kernels.variables(), List.of(new Layer(groups, new double[outputs()])));
  }

  private final class First implements Objective {
    @Override
    public int size() {
      return WholeFormulas.this.size();
    }

    @Override
    public String name() {
      return "the formula";
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
      double[] results = run(Task.GRADIENT_AND_VALUE, x, NONE);
      System.arraycopy(results, 0, gradient, 0, size());
      return results[size()];
    }

    @Override
    public double value(double... x) {
      return run(Task.VALUES, x, NONE)[0];
    }

    @Override
    public <S extends Structure> Optional<S> structure(Class<S> kind) {
      return kind == Kinks.class
          ? asElements().objectiveKinks().map(kind::cast)
          : Optional.of(new SecondDerivatives()).filter(kind::isInstance).map(kind::cast);
    }
  }

  private final class SecondDerivatives implements HessianAssembly.Source {
    @Override
    public LinearOperator at(double[] x) {
      Points.requireLength(WholeFormulas.this, "point", x, size());
      double[] point = x.clone();
      return LinearOperator.symmetric(
          size(),
          (vector, product) -> {
            Points.requireLength(WholeFormulas.this, "vector", vector, size());
            System.arraycopy(run(Task.HESSIAN_PRODUCT, point, vector), 0, product, 0, size());
          });
    }

    @Override
    public Optional<HessianAssembly> assembly(ElementDifferences differences) {
      return new PartitionHessian(Partitions.require(asElements().objective(), "A Hessian"))
          .assembly(differences);
    }
  }

  /** Without the derivatives that vanish by structure. */
  private final class Jacobian implements JacobianAssembly {
    @Override
    public long entries() {
      return kernels.jacobianPattern().nz_length;
    }

    @Override
    public DMatrixSparseCSC pattern() {
      return kernels.jacobianPattern().copy();
    }

    @Override
    public void fill(double[] x, double @Nullable [] outputs, DMatrixSparseCSC matrix) {
      Points.requireLength(WholeFormulas.this, "point", x, size());
      System.arraycopy(
          run(Task.JACOBIAN_ENTRIES, x, NONE), 0, matrix.nz_values, 0, matrix.nz_length);
      if (outputs != null) {
        evaluate(x, outputs);
      }
    }
  }
}
