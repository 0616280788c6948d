package dev.secant.problem.internal.ode;

import dev.secant.formula.Expression;
import dev.secant.formula.internal.Formula;
import dev.secant.formula.internal.Node;
import dev.secant.problem.internal.fit.RowModel;
import dev.secant.problem.internal.ode.Integration.Effort;
import dev.secant.problem.internal.ode.OdeSolver.Samples;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The observed quantities of a differential equation, as the model of a fit. */
public final class OdeCurves implements RowModel {
  private static final long serialVersionUID = 1;

  private final OdeModel model;
  private final String text;

  /** For each quantity, the side in the table's columns and the side in the states. */
  private final List<Expression> observed;

  private final List<Expression> predicted;
  private final List<String> parameters;
  private final boolean rough;
  private transient @Nullable OdeSolver solver;
  private transient @Nullable OdeDraws draws;
  private transient double @Nullable [] drawnFor;

  private OdeCurves(
      OdeModel model,
      String text,
      List<Expression> observed,
      List<Expression> predicted,
      boolean rough) {
    this.model = model;
    this.text = text;
    this.observed = observed;
    this.predicted = predicted;
    this.rough = rough;
    parameters = model.parameters(predicted);
  }

  /** Reads equations such as "cases = I, log(deaths) = log(f*R)" for a table with these columns. */
  public static OdeCurves of(OdeModel model, String text, List<String> columns) {
    List<Expression> observed = new ArrayList<>();
    List<Expression> predicted = new ArrayList<>();
    Map<String, Expression> terms = new HashMap<>(model.terms());
    for (String equation : split(text)) {
      Formula formula = Formula.equation(equation);
      Expression left = formula.left();
      Expression right = formula.right().orElse(left);
      boolean swapped = !isData(left, columns) && isData(right, columns);
      Expression data = swapped ? right : left;
      Expression quantity = (swapped ? left : right).substitute(terms);
      for (String name : data.names()) {
        if (!columns.contains(name)) {
          throw new IllegalArgumentException(
              "In \"%s\", %s is no column.%s The columns are %s. Write a column, \"=\" and a formula of the states %s."
                  .formatted(
                      equation, name, Formula.suggestion(name, columns), columns, model.states()));
        }
      }
      if (data.names().isEmpty() || quantity.names().stream().noneMatch(model.states()::contains)) {
        throw new IllegalArgumentException(
            "\"%s\" does not tie a column to a state. Write a column, \"=\" and a formula of the states %s."
                .formatted(equation, model.states()));
      }
      observed.add(data);
      predicted.add(quantity);
    }
    OdeCurves curves = new OdeCurves(model, text, observed, predicted, false);
    for (String name : curves.parameters) {
      if (columns.contains(name)) {
        throw new IllegalArgumentException(
            "%s is both a parameter of the model and a column, but the model reads only the column %s. Give it a value with the model's where(...), or rename one of the two."
                .formatted(name, model.time()));
      }
    }
    curves.solver();
    return curves;
  }

  private static boolean isData(Expression side, List<String> columns) {
    return !side.names().isEmpty() && columns.containsAll(side.names());
  }

  /** The parts between commas or semicolons that are outside parentheses and backticks. */
  private static List<String> split(String text) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int from = 0;
    boolean quoted = false;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      quoted ^= c == '`';
      depth += quoted ? 0 : c == '(' ? 1 : c == ')' ? -1 : 0;
      if (!quoted && depth == 0 && (c == ',' || c == ';')) {
        parts.add(text.substring(from, i).strip());
        from = i + 1;
      }
    }
    parts.add(text.substring(from).strip());
    return parts;
  }

  private synchronized OdeSolver solver() {
    if (solver == null) {
      solver = new OdeSolver(model, predicted);
    }
    return solver;
  }

  /** Refuses a time before the initial one. NaN is a missing time. */
  public void requireTimes(double[] times) {
    solver().requireTimes(Arrays.stream(times).filter(time -> !Double.isNaN(time)).toArray());
  }

  @Override
  public String name() {
    return text + " where " + model.name();
  }

  @Override
  public Optional<String> latex() {
    List<String> lines = new ArrayList<>(model.latex());
    IntStream.range(0, observed.size())
        .forEach(q -> lines.add(observed.get(q).latex() + " = " + predicted.get(q).latex()));
    return Optional.of(OdeModel.stacked(lines));
  }

  @Override
  public List<String> parameters() {
    return parameters;
  }

  @Override
  public List<String> predictors() {
    return List.of(model.time());
  }

  @Override
  public List<String> quantities() {
    return observed.stream()
        .map(side -> Node.of(side).isName() ? Node.of(side).name() : side.toString())
        .toList();
  }

  @Override
  public Optional<RowModel> rough() {
    return Optional.of(new OdeCurves(model, text, observed, predicted, true));
  }

  @Override
  public boolean hasSwitches() {
    return solver().hasSwitches();
  }

  private Samples samples(double[][] columns) {
    int[] quantity = new int[columns[0].length];
    Arrays.setAll(quantity, row -> columns.length > 1 ? (int) columns[1][row] : 0);
    return Samples.of(columns[0], quantity);
  }

  @Override
  public double[][] predict(double[] x, double[][] columns, int[] wanted) {
    solver().requireTimes(columns[0]);
    double[][] all = new double[wanted.length == 0 ? 1 : x.length + 1][columns[0].length];
    solver().solve(x, samples(columns), all, rough ? Effort.SEARCH : Effort.FIT);
    double[][] chosen = new double[wanted.length + 1][];
    Arrays.setAll(chosen, k -> all[k < wanted.length ? wanted[k] + 1 : 0]);
    return chosen;
  }

  @Override
  public synchronized void draw(
      double[] x, double[][] columns, double[] values, SplittableRandom random) {
    if (draws == null || !Arrays.equals(drawnFor, values)) {
      draws = new OdeDraws(model, predicted, samples(columns), values);
      drawnFor = values;
    }
    draws.fill(x, random);
  }

  @Override
  public Optional<String> diagnose(double[] x, double[][] columns) {
    double[][] all = new double[x.length + 1][columns[0].length];
    return Optional.of(solver().solve(x, samples(columns), all, Effort.FIT))
        .filter(failure -> !failure.isEmpty());
  }
}
