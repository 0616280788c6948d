package dev.secant.grid.internal.cell;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Derivatives;
import dev.secant.formula.internal.Kernel;
import dev.secant.grid.internal.Lazy;
import dev.secant.grid.internal.Recent;
import dev.secant.grid.internal.Stencil.Offset;
import dev.secant.problem.internal.element.Lanes;
import java.util.ArrayList;
import java.util.List;

/**
 * A cell's energy and its derivatives, each compiled when first needed. Spacings and constants are
 * data, so all the levels of a problem have one program.
 */
final class CellProgram {
  /** Enough for the inside and the six sides of two problems. */
  private static final Recent<Source, CellProgram> RECENT = new Recent<>(14, CellProgram::new);

  /** The first inputs are the variables: the values at the corners, field by field. */
  record Source(
      Expression energy, int corners, int fields, List<String> inputs, List<String> uniforms) {}

  /** A nonzero second derivative: its stencil offset leads from one corner to the other. */
  record Pair(Offset offset, int corner, int other) {}

  /** A kernel with one output for each pair. */
  record SecondDerivatives(List<Pair> pairs, Kernel kernel) {}

  private final Source source;
  private final List<String> variables;
  private final Lazy<Kernel> value;
  private final Lazy<Kernel> gradient = new Lazy<>(this::differentiate);
  private final Lazy<SecondDerivatives> hessian = new Lazy<>(this::differentiateTwice);

  private CellProgram(Source source) {
    this.source = source;
    variables = source.inputs.subList(0, source.corners * source.fields);
    value = new Lazy<>(() -> compile(List.of(source.energy)));
  }

  static CellProgram of(Source source) {
    return RECENT.get(source);
  }

  Kernel value() {
    return value.get();
  }

  /** Its outputs are the value, and then the derivative by each variable. */
  Kernel gradient() {
    return gradient.get();
  }

  SecondDerivatives hessian() {
    return hessian.get();
  }

  private Kernel differentiate() {
    List<Expression> outputs = new ArrayList<>(List.of(source.energy));
    outputs.addAll(Derivatives.gradient(source.energy, variables));
    return compile(outputs);
  }

  private SecondDerivatives differentiateTwice() {
    int corners = source.corners;
    List<Expression> all = Derivatives.hessian(source.energy, variables);
    List<Expression> outputs = new ArrayList<>();
    List<Pair> pairs = new ArrayList<>();
    for (int a = 0; a < variables.size(); a++) {
      for (int b = 0; b < variables.size(); b++) {
        int from = a % corners;
        int to = b % corners;
        Offset offset =
            new Offset(
                a / corners, b / corners, step(from, to, 0), step(from, to, 1), step(from, to, 2));
        Expression entry = all.get(Lanes.packed(a, b));
        if (offset.isUpper() && (a == b || !Derivatives.isZero(entry))) {
          outputs.add(entry);
          pairs.add(new Pair(offset, from, to));
        }
      }
    }
    return new SecondDerivatives(List.copyOf(pairs), compile(outputs));
  }

  private static int step(int from, int to, int axis) {
    return (to >> axis & 1) - (from >> axis & 1);
  }

  private Kernel compile(List<Expression> outputs) {
    // A solid cell has six simplices, and their calls of exp or log would take most of its time.
    return source.corners == 8
        ? Kernel.compileWithSeries(outputs, source.inputs, source.uniforms)
        : Kernel.compile(outputs, source.inputs, source.uniforms);
  }
}
