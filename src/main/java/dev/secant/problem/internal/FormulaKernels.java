package dev.secant.problem.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Kernel;
import dev.secant.formula.internal.NameList;
import dev.secant.formula.internal.Node;
import dev.secant.linalg.internal.sparse.SparseBuilder;
import dev.secant.linalg.internal.sparse.SparsePattern;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.ejml.data.DMatrixSparseCSC;
import org.jspecify.annotations.Nullable;

/** The kernels of some formulas, compiled as needed and shared by all values of their constants. */
final class FormulaKernels {
  /** A thread's arguments and results. Kernels call no user code, so one pair serves them all. */
  private static final ThreadLocal<double[][]> BUFFERS =
      ThreadLocal.withInitial(() -> new double[2][0]);

  /** What can be computed. The gradient and the Hessian are those of the first formula. */
  enum Task {
    VALUES,
    GRADIENT_AND_VALUE,
    HESSIAN_PRODUCT,
    TANGENT,
    ADJOINT,
    JACOBIAN_ENTRIES
  }

  private record Compiled(Kernel kernel, int results) {}

  /** The Jacobian's pattern, and its entries in the pattern's order. */
  private record Layout(DMatrixSparseCSC pattern, List<Expression> entries) {}

  private final List<String> variables;
  private final List<Expression> outputs;
  private final List<String> constants;
  private final int operations;
  private final Map<String, Integer> columns = new HashMap<>();
  private final Map<Task, Compiled> compiled = new ConcurrentHashMap<>();
  private @Nullable Layout layout;

  FormulaKernels(List<String> variables, List<Expression> outputs) {
    this.variables = variables;
    this.outputs = outputs;
    operations = Graphs.order(Node.all(outputs)).size();
    variables.forEach(name -> columns.put(name, columns.size()));
    constants =
        NameList.copyOf(
            Graphs.names(outputs).stream().filter(name -> !columns.containsKey(name)).toList());
  }

  List<String> variables() {
    return variables;
  }

  List<Expression> outputs() {
    return outputs;
  }

  /** The number of distinct nodes in the outputs. */
  int operations() {
    return operations;
  }

  /** Every name that is not a variable. */
  List<String> constants() {
    return constants;
  }

  double[] run(Task task, double[] x, double[] constantValues, double[] vector) {
    Compiled known = compiled.get(task);
    Compiled code =
        known != null
            ? known
            : compiled.computeIfAbsent(task, unused -> compile(task, vector.length));
    double[] arguments = buffer(0, x.length + constantValues.length + vector.length);
    System.arraycopy(x, 0, arguments, 0, x.length);
    System.arraycopy(constantValues, 0, arguments, x.length, constantValues.length);
    System.arraycopy(vector, 0, arguments, x.length + constantValues.length, vector.length);
    double[] results = buffer(1, code.results);
    code.kernel.evaluate(arguments, results);
    return results;
  }

  DMatrixSparseCSC jacobianPattern() {
    return layout().pattern;
  }

  private static double[] buffer(int which, int length) {
    double[][] buffers = BUFFERS.get();
    if (buffers[which].length < length) {
      buffers[which] = new double[length];
    }
    return buffers[which];
  }

  private Compiled compile(Task task, int vectorLength) {
    List<String> given = Stream.concat(variables.stream(), constants.stream()).toList();
    List<String> entries = Formula.freshNames(vectorLength, given);
    List<Expression> vector = entries.stream().map(Expression::variable).toList();
    Expression first = outputs.get(0);
    List<Expression> results =
        switch (task) {
          case VALUES -> outputs;
          case GRADIENT_AND_VALUE ->
              Stream.concat(Derivatives.gradient(first, variables).stream(), Stream.of(first))
                  .toList();
          case HESSIAN_PRODUCT ->
              Derivatives.tangent(Derivatives.gradient(first, variables), variables, vector);
          case TANGENT -> Derivatives.tangent(outputs, variables, vector);
          case ADJOINT -> Derivatives.adjoint(outputs, variables, vector);
          case JACOBIAN_ENTRIES -> layout().entries;
        };
    List<String> arguments = Stream.concat(given.stream(), entries.stream()).toList();
    return new Compiled(Kernel.compile(results, List.of(), arguments), results.size());
  }

  private synchronized Layout layout() {
    if (layout == null) {
      SparseBuilder builder = new SparseBuilder(outputs.size(), variables.size());
      List<Expression> entries = new ArrayList<>();
      for (int row = 0; row < outputs.size(); row++) {
        for (var partial : Derivatives.partials(outputs.get(row), columns.keySet()).entrySet()) {
          builder.add(row, Objects.requireNonNull(columns.get(partial.getKey())));
          entries.add(partial.getValue());
        }
      }
      SparsePattern pattern = builder.pattern();
      Expression[] ordered = new Expression[entries.size()];
      for (int k = 0; k < ordered.length; k++) {
        ordered[pattern.positions()[k]] = entries.get(k);
      }
      layout = new Layout(pattern.zeros(), List.of(ordered));
    }
    return layout;
  }
}
