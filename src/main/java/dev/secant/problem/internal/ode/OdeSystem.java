package dev.secant.problem.internal.ode;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * A model compiled for integration. Each term that jumps, such as a comparison or {@code floor}, is
 * a switch: the rates read its value from a uniform, so that they are smooth within a step.
 */
final class OdeSystem {
  final OdeModel model;
  final List<String> parameters;
  final int size;
  final int switchCount;
  final boolean dependsOnTime;
  final Differentiated rates;

  /** The value that each switch should have, and then the argument that decides each. */
  final Differentiated switches;

  private final List<String> inputs;

  /** The parameters, the constants and the switches. */
  private final List<String> uniforms = new ArrayList<>();

  private final double[] constants;

  /** The sensitivities are by these parameters, which need not occur in the model. */
  OdeSystem(OdeModel model, List<String> parameters) {
    this.model = model;
    this.parameters = parameters;
    size = model.states().size();
    inputs = Stream.concat(model.states().stream(), Stream.of(model.time())).toList();
    List<String> named = model.constants().keySet().stream().sorted().toList();
    constants = named.stream().mapToDouble(model.constants()::get).toArray();
    uniforms.addAll(parameters);
    uniforms.addAll(named);
    dependsOnTime = Graphs.names(model.rates()).contains(model.time());
    List<Node> terms = new ArrayList<>();
    List<Node> smooth =
        Graphs.<Node>map(
            Node.all(model.rates()), (node, arguments) -> held(node.with(arguments), terms));
    switchCount = terms.size();
    rates = compile(smooth);
    Stream<Expression> arguments =
        terms.stream().map(t -> t.arguments().size() == 2 ? t.first().minus(t.last()) : t.first());
    switches = terms.isEmpty() ? rates : compile(Stream.concat(terms.stream(), arguments).toList());
  }

  /** A term, or the uniform that stands for it if it is a switch. */
  private Node held(Node term, List<Node> terms) {
    return switch (term.operation()) {
      case MOD -> {
        Node quotient = Node.of(term.first().dividedBy(term.last()));
        Node whole = held(Node.of(Operation.FLOOR, quotient), terms);
        yield Node.of(term.first().minus(term.last().times(whole)));
      }
      case LESS, LESS_OR_EQUAL, STEP, SIGN, FLOOR, CEIL -> {
        terms.add(term);
        List<String> taken = Stream.concat(inputs.stream(), uniforms.stream()).toList();
        uniforms.addAll(Formula.freshNames(1, taken));
        yield Node.name(uniforms.get(uniforms.size() - 1));
      }
      default -> term;
    };
  }

  /** Functions of the states, the time, the parameters and the constants. */
  Differentiated compile(List<? extends Expression> functions) {
    return new Differentiated(functions, inputs, parameters, uniforms);
  }

  /** The uniforms of every kernel at these parameters, with the switches last and not yet set. */
  double[] uniforms(double[] values) {
    double[] all = Arrays.copyOf(values, uniforms.size());
    System.arraycopy(constants, 0, all, values.length, constants.length);
    return all;
  }
}
