package dev.secant.problem.internal.ode;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Graphs;
import dev.secant.formula.internal.Node;
import dev.secant.formula.internal.Operation;
import dev.secant.problem.Dynamics;
import dev.secant.problem.Ode;
import dev.secant.problem.internal.UpdatedMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The formulas of an {@link Ode}, as plain data.
 *
 * @param name the equations as they were typed
 * @param terms named terms, which the other formulas already have in their place
 * @param initial the initial values that have been given, by state
 */
public record OdeModel(
    String name,
    String time,
    List<String> states,
    List<Expression> rates,
    Map<String, Expression> terms,
    Map<String, Expression> initial,
    double initialTime,
    Map<String, Double> constants)
    implements Ode {

  private static final Pattern PRIMES = Pattern.compile("['′’]+(?=\\s*=)");

  public static OdeModel of(Ode ode) {
    return (OdeModel) ode;
  }

  public static OdeModel parse(String variable, List<String> equations) {
    if (variable.contains("=") || Formula.names(variable).size() != 1) {
      throw new IllegalArgumentException(
          "Name the time first and then give the equations, as in ode(\"t\", \"y' = -k*y\").");
    }
    String time = Formula.names(variable).get(0);
    Map<String, Expression> rates = new LinkedHashMap<>();
    Map<String, Expression> terms = new HashMap<>();
    for (String text : equations) {
      Matcher primes = PRIMES.matcher(text);
      boolean primed = primes.find();
      if (primed && primes.group().length() > 1) {
        throw new IllegalArgumentException(
            text
                + " is of higher order. Give first-order equations, as in \"x' = v\", \"v' = -x\".");
      }
      Formula formula = Formula.equation(primes.replaceFirst(" "));
      Node left = Node.of(formula.left());
      boolean quotient = !primed && isDerivative(left, time);
      if (formula.right().isEmpty() || !(left.isName() || quotient)) {
        throw new IllegalArgumentException(
            text + " is no differential equation. Write y' = ..., or dy/d" + time + " = ...");
      }
      String name = quotient ? left.first().name().substring(1) : left.name();
      if (name.equals(time) || rates.containsKey(name) || terms.containsKey(name)) {
        throw new IllegalArgumentException(name + " is defined twice; give it one meaning.");
      }
      (primed || quotient ? rates : terms).put(name, formula.right().orElseThrow());
    }
    if (rates.isEmpty()) {
      throw new IllegalArgumentException("Give at least one equation, such as \"y' = -k*y\".");
    }
    Map<String, Expression> resolved = resolved(terms);
    return new OdeModel(
        String.join(", ", equations),
        time,
        List.copyOf(rates.keySet()),
        rates.values().stream().map(rate -> rate.substitute(resolved)).toList(),
        resolved,
        Map.of(),
        0,
        Map.of());
  }

  private static boolean isDerivative(Node left, String time) {
    return left.operation() == Operation.DIVIDE
        && left.first().isName()
        && left.first().name().matches("d.+")
        && left.last().equals(Node.name("d" + time));
  }

  /** Definitions that may use each other, with each put in its place. */
  private static Map<String, Expression> resolved(Map<String, Expression> definitions) {
    Map<String, Expression> resolved = new HashMap<>(definitions);
    for (int depth = 1; depth < 2 * definitions.size(); depth *= 2) {
      Map<String, Expression> before = Map.copyOf(resolved);
      resolved.replaceAll((name, value) -> value.substitute(before));
    }
    for (String name : Graphs.names(List.copyOf(resolved.values()))) {
      if (resolved.containsKey(name)) {
        throw new IllegalArgumentException(
            name + " is defined by itself. If it is a rate, write " + name + "' = ...");
      }
    }
    return Map.copyOf(resolved);
  }

  @Override
  public Ode initially(String... values) {
    return initiallyAt(initialTime, values);
  }

  @Override
  public Ode initiallyAt(double at, String... values) {
    if (!Double.isFinite(at)) {
      throw new IllegalArgumentException("The initial time is " + at + "; give a number.");
    }
    Map<String, Expression> given = new HashMap<>(initial);
    for (String text : values) {
      Formula formula = Formula.equation(text);
      Node left = Node.of(formula.left());
      if (formula.right().isEmpty() || !left.isName() || !states.contains(left.name())) {
        throw new IllegalArgumentException(
            "%s is no initial value. Write one of the states %s, \"=\" and a number or a formula."
                .formatted(text, states));
      }
      given.put(left.name(), formula.right().orElseThrow().substitute(terms));
    }
    resolved(given);
    return new OdeModel(name, time, states, rates, terms, Map.copyOf(given), at, constants);
  }

  @Override
  public Ode where(Map<String, ? extends Number> values) {
    Ode changed = this;
    for (var entry : values.entrySet()) {
      if (isSettable(entry.getKey())) {
        changed = changed.where(entry.getKey(), entry.getValue().doubleValue());
      }
    }
    return changed;
  }

  private boolean isSettable(String constant) {
    return constants.containsKey(constant)
        || parameters(List.copyOf(terms.values())).contains(constant);
  }

  @Override
  public Ode where(String constant, double value) {
    if (!isSettable(constant)) {
      throw new IllegalArgumentException(
          "where() names \"%s\", but the parameters are %s.%s"
              .formatted(constant, parameters(), Formula.suggestion(constant, parameters())));
    }
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(constant + " was given " + value + "; give it a number.");
    }
    Map<String, Double> changed = UpdatedMap.with(constants, constant, value);
    return new OdeModel(name, time, states, rates, terms, initial, initialTime, changed);
  }

  /** The initial value of each state, in the parameters and constants. */
  public List<Expression> initialValues() {
    List<String> missing = states.stream().filter(state -> !initial.containsKey(state)).toList();
    if (!missing.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no initial value for %s. Give one as in .initially(\"%s = 0\"), or an unknown one as in \"%2$s = %2$s0\"."
              .formatted(String.join(", ", missing), missing.get(0)));
    }
    Map<String, Expression> values = resolved(initial);
    return states.stream().map(state -> Objects.requireNonNull(values.get(state))).toList();
  }

  @Override
  public double[][] solution(double... times) {
    return OdeSolver.simulate(this, times);
  }

  @Override
  public Dynamics dynamics(double timeStep) {
    return Dynamics.stepping(new Flow(this, timeStep), timeStep);
  }

  @Override
  public String toString() {
    return name;
  }

  @Override
  public List<String> parameters() {
    return parameters(List.of());
  }

  /** The names without a value, in the model and then in further formulas. */
  public List<String> parameters(List<Expression> further) {
    List<Expression> all = new ArrayList<>(rates);
    states.stream().filter(initial::containsKey).map(initial::get).forEach(all::add);
    all.addAll(further);
    return all.stream()
        .flatMap(formula -> formula.names().stream())
        .distinct()
        .filter(n -> !n.equals(time) && !states.contains(n) && !constants.containsKey(n))
        .toList();
  }

  /** Refuses a model in which some name has no value. */
  public void requireValues(List<String> unknown) {
    if (!unknown.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no value for %s. Give one with .where(\"%s\", value), or all with .where(fit.parameters())."
              .formatted(String.join(", ", unknown), unknown.get(0)));
    }
  }

  /** One line for each equation, and one for each initial value. */
  public List<String> latex() {
    Stream<String> equations =
        states.stream()
            .map(
                state ->
                    "\\frac{d%s}{d%s} = %s"
                        .formatted(
                            Node.name(state).latex(),
                            Node.name(time).latex(),
                            rates.get(states.indexOf(state)).latex()));
    List<String> starts = new ArrayList<>();
    String at = Expression.constant(initialTime).latex();
    for (String state : states) {
      Expression value = initial.get(state);
      if (value != null) {
        starts.add(Node.name(state).latex() + "(" + at + ") = " + value.latex());
      }
    }
    return Stream.concat(equations, starts.stream()).toList();
  }

  /** Lines of LaTeX, one below the other, with room for fractions. */
  public static String stacked(List<String> lines) {
    return "\\begin{array}{l}\\displaystyle "
        + String.join(" \\\\[1em]\n\\displaystyle ", lines)
        + "\\end{array}";
  }
}
