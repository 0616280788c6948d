package dev.secant.problem.internal.element;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Kernel;
import dev.secant.problem.internal.element.Partition.Chunk;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a formula's compiled kernels on a chunk. Each is compiled when first needed. */
public final class CompiledKind extends ElementKind {
  // The most second derivatives that are compiled, as a base and an allowance for each variable.
  // Beyond that the formula is nearly dense, and its Hessian comes from products.
  private static final int COMPILED_ENTRIES = 1024;
  private static final int COMPILED_ENTRIES_PER_VARIABLE = 16;

  private final Expression expression;
  private final List<String> variables;
  private final List<String> inputs;
  private final Map<String, Double> constants;
  private final double[] constantValues;
  private final LazyKernel value;
  private final LazyKernel gradient;
  private final LazyKernel hessian;
  private final LazyKernel product;
  private final LazyKernel tangent;
  private final LazyKernel adjoint;

  CompiledKind(ElementDefinition definition, Formula formula, int uses, List<String> supplied) {
    super(definition, uses, supplied);
    expression = formula.expression();
    variables = definition.variables();
    inputs = join(variables, join(supplied, definition.columns()));
    constants = definition.constants();
    constantValues = constants.values().stream().mapToDouble(Double::doubleValue).toArray();
    List<String> known = join(inputs, List.copyOf(constants.keySet()));
    value = new LazyKernel(inputs, () -> List.of(expression));
    gradient = new LazyKernel(inputs, () -> join(List.of(expression), partials()));
    hessian = new LazyKernel(inputs, () -> Derivatives.hessian(expression, pivots()));
    List<String> direction = Formula.freshNames(variables.size(), known);
    List<String> all = join(inputs, direction);
    List<Expression> along = direction.stream().map(Expression::variable).toList();
    List<Expression> row = List.of(expression);
    product = new LazyKernel(all, () -> Derivatives.tangent(partials(), variables, along));
    tangent = new LazyKernel(all, () -> Derivatives.tangent(row, variables, along));
    adjoint = new LazyKernel(all, () -> Derivatives.adjoint(row, variables, along.subList(0, 1)));
  }

  @Override
  public void values(Workspace local, int count) {
    value.run(local.inputs, local.outputs, count);
  }

  @Override
  public void gradients(Workspace local, int count) {
    gradient.run(local.inputs, local.outputs, count);
  }

  /** Announces that so many gradients of uses will be asked for. */
  void expectGradients(long uses) {
    gradient.compile().kernel.expect(uses);
  }

  /** Reading runs in place lets the wait for memory overlap with the arithmetic. */
  @Override
  public Workspace evaluate(Chunk chunk, double[] x) {
    Workspace local = withData(chunk, workspace());
    chunk.locatePoint(x, local.point, local.sourceOffsets);
    for (int k = 0; k < arity(); k++) {
      if (local.sourceOffsets[k] == Chunk.COPIED) {
        local.sourceOffsets[k] = 0;
      } else {
        local.sources[k] = x;
      }
    }
    try {
      gradient.run(local.sources, local.sourceOffsets, local.outputs, chunk.count());
    } finally {
      System.arraycopy(local.point, 0, local.sources, 0, arity());
    }
    return local;
  }

  @Override
  public boolean isExact() {
    return true;
  }

  @Override
  public void hessians(Workspace local, int count, double[][] hessians) {
    if (hessians.length > 0) {
      hessian.run(local.inputs, hessians, count);
    }
  }

  @Override
  public void hessianProducts(Workspace local, int count, double[][] products) {
    product.run(local.inputsAndDirection, products, count);
  }

  /** Fills the values with the directional derivatives, and stores no gradient. */
  public void tangents(Workspace local, int count) {
    tangent.run(local.inputsAndDirection, local.outputs, count);
  }

  /** Fills the gradients, each times the weight in the first row of the direction. */
  public void adjoints(Workspace local, int count) {
    adjoint.run(local.inputsAndDirection, local.gradient, count);
  }

  /** Leaves out the second derivatives that vanish by the structure of the formula. */
  @Override
  HessianEntries findHessianEntries() {
    Map<String, Integer> numbers = new HashMap<>();
    variables.forEach(name -> numbers.put(name, numbers.size()));
    IntStream.Builder rows = IntStream.builder();
    IntStream.Builder columns = IntStream.builder();
    List<Expression> entries = new ArrayList<>();
    List<Expression> first = partials();
    for (int row = 0; row < first.size(); row++) {
      for (var second : Derivatives.partials(first.get(row), numbers.keySet()).entrySet()) {
        int column = Objects.requireNonNull(numbers.get(second.getKey()));
        if (column >= row) {
          rows.add(column);
          columns.add(row);
          entries.add(second.getValue());
        }
      }
      if (entries.size() > COMPILED_ENTRIES + COMPILED_ENTRIES_PER_VARIABLE * arity()) {
        return HessianEntries.dense(this);
      }
    }
    LazyKernel kernel = new LazyKernel(inputs, () -> entries);
    return new HessianEntries(rows.build().toArray(), columns.build().toArray()) {
      @Override
      public double[][] evaluate(Chunk chunk, double[] x, ElementDifferences differences) {
        Workspace local = load(chunk, x);
        double[][] values = local.hessianRows(0, count());
        kernel.run(local.inputs, values, chunk.count());
        return values;
      }
    };
  }

  private List<Expression> partials() {
    return Derivatives.gradient(expression, variables);
  }

  private List<String> pivots() {
    InternalVariables internal = internal();
    return IntStream.range(0, internal.rank())
        .map(internal::pivot)
        .mapToObj(variables::get)
        .toList();
  }

  private static <T> List<T> join(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private record Compiled(Kernel kernel, int[] outputOffsets) {}

  private final class LazyKernel {
    private final List<String> names;
    private final Supplier<List<Expression>> outputs;
    private final int[] zeros;
    private volatile @Nullable Compiled compiled;

    LazyKernel(List<String> names, Supplier<List<Expression>> outputs) {
      this.names = names;
      this.outputs = outputs;
      zeros = new int[names.size()];
    }

    void run(double[][] in, double[][] out, int count) {
      run(in, zeros, out, count);
    }

    void run(double[][] in, int[] offsets, double[][] out, int count) {
      Compiled known = compiled;
      Compiled code = known == null ? compile() : known;
      code.kernel.run(in, offsets, constantValues, out, code.outputOffsets, count);
    }

    private synchronized Compiled compile() {
      Compiled code = compiled;
      if (code == null) {
        List<Expression> wanted = outputs.get();
        Kernel kernel = Kernel.compile(wanted, names, List.copyOf(constants.keySet()));
        code = new Compiled(kernel, new int[wanted.size()]);
        compiled = code;
      }
      return code;
    }
  }
}
