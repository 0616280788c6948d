package dev.secant.problem.internal;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Diagnosis;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Kernel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a formula's compiled kernels on a chunk. Each is compiled when first needed. */
final class CompiledKind extends ElementKind {
  private final Expression expression;
  private final List<String> variables;
  private final List<String> inputs;
  private final Map<String, Double> constants;
  private final double[] constantValues;
  private final LazyKernel value;
  private final LazyKernel gradient;
  private final LazyKernel hessian;
  private final LazyKernel product;

  CompiledKind(ElementDefinition definition, Formula formula, int uses, List<String> supplied) {
    super(definition, uses, supplied);
    expression = formula.expression();
    variables = definition.variables();
    inputs = join(variables, join(supplied, definition.columns()));
    constants = definition.constants();
    constantValues = constants.values().stream().mapToDouble(Double::doubleValue).toArray();
    formula.requireNames(join(inputs, List.copyOf(constants.keySet())));
    value = new LazyKernel(inputs, () -> List.of(expression));
    gradient = new LazyKernel(inputs, () -> join(List.of(expression), slopes()));
    hessian = new LazyKernel(inputs, () -> Derivatives.hessian(expression, pivots()));
    List<String> along = IntStream.range(0, variables.size()).mapToObj(k -> "#along" + k).toList();
    product =
        new LazyKernel(
            join(inputs, along),
            () ->
                Derivatives.tangent(
                    slopes(), variables, along.stream().map(Expression::variable).toList()));
  }

  @Override
  public void values(Workspace local, int count) {
    value.run(local.inputs, new double[][] {local.values}, count);
  }

  @Override
  public void gradients(Workspace local, int count) {
    gradient.run(local.inputs, local.outputs, count);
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

  @Override
  Optional<String> diagnose(double[] point, double[] data) {
    Map<String, Double> values = new HashMap<>(constants);
    for (int j = 0; j < inputs.size(); j++) {
      values.put(inputs.get(j), j < point.length ? point[j] : data[j - point.length]);
    }
    return Diagnosis.explain(expression, variables, values);
  }

  private List<Expression> slopes() {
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

  private record Compiled(Kernel kernel, int[] inputOffsets, int[] outputOffsets) {}

  private final class LazyKernel {
    private final List<String> names;
    private final Supplier<List<Expression>> outputs;
    private volatile @Nullable Compiled compiled;

    LazyKernel(List<String> names, Supplier<List<Expression>> outputs) {
      this.names = names;
      this.outputs = outputs;
    }

    void run(double[][] in, double[][] out, int count) {
      Compiled known = compiled;
      Compiled code = known == null ? compile() : known;
      code.kernel.run(in, code.inputOffsets, constantValues, out, code.outputOffsets, count);
    }

    private synchronized Compiled compile() {
      Compiled code = compiled;
      if (code == null) {
        List<Expression> wanted = outputs.get();
        Kernel kernel = Kernel.compile(wanted, names, List.copyOf(constants.keySet()));
        code = new Compiled(kernel, new int[names.size()], new int[wanted.size()]);
        compiled = code;
      }
      return code;
    }
  }
}
